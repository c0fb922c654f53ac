// What is asked of an UPPAAL model: one of its queries or a goal that is typed, and the cost.

import { byId, fill, h, select } from "./dom";
import { choose, settings } from "./editor/settings";
import { Field } from "./fields";
import type { NetworkView, Questions } from "./solver/protocol";
import { outline, state, watch } from "./state";

const row = byId("question");
/** A query that starts like this is shown as its goal alone. */
const REACH = "control: A<> ";

const suggestions = h("datalist", { id: "goals" });
const goal = h("input", {
  class: "code",
  list: "goals",
  placeholder: "such as P.Done && n > 2",
});
const field = new Field(goal, { commit: ask });
const [queryPlace, costPlace] = [h("span"), h("span")];
let builtFor = "";

/** Whatever is typed goes into the text, where its errors are shown like any other. */
function ask(typed: string): undefined {
  const before = outline()?.network?.questions?.cost;
  choose({ ask: typed.trim() });
  const after = outline()?.network?.questions;
  // The last query may have named what to minimise, which a bare goal does not.
  if (before && after?.query?.startsWith(REACH) && after.cost !== before) choose({ cost: before });
}

function queryMenu({ queries, number }: Questions): HTMLElement | false {
  const options = queries.map(([text], index): [string, string] => [
    String(index + 1),
    `${index + 1}. ${text}`,
  ]);
  const menu = select(
    [["", number === null ? "the goal as typed" : "the first that fits"], ...options],
    String(number ?? ""),
    (ask) => choose({ ask }),
  );
  queries.forEach(([, problem], index) => {
    const option = menu.options[index + 1];
    if (option && problem !== null)
      Object.assign(option, { disabled: true, text: `${option.text} (${problem.replaceAll("`", "")})` });
  });
  return queries.length > 0 && h("label", {}, "Query", menu);
}

function costMenu({ costs, cost, number, query }: Questions): HTMLElement {
  const names = [...new Set([cost ?? "", ...costs, "time", settings().cost ?? "time"])];
  // Which query fits best depends on the cost, so the one on show is kept.
  const onchange = (cost: string): void => choose(number === null ? { cost } : { ask: String(number), cost });
  return h(
    "label",
    {},
    "Minimise",
    select(
      names.map((name) => [name, name || (query === null ? "not chosen" : "nothing")]),
      cost ?? settings().cost ?? "",
      onchange,
    ),
  );
}

function build({ processes }: NetworkView, questions: Questions): void {
  const focused = [...row.querySelectorAll("select, input")].indexOf(document.activeElement as Element);
  const places = processes.flatMap(({ name, sites }) => sites.map(([, site]) => `${name}.${site}`));
  fill(suggestions, ...places.slice(0, 500).map((value) => h("option", { value })));
  fill(queryPlace, queryMenu(questions));
  fill(costPlace, costMenu(questions));
  row.querySelectorAll<HTMLElement>("select, input")[focused]?.focus();
}

function refresh(): void {
  const network = state.parsed?.outline.network;
  const questions = network?.questions;
  row.hidden = !questions;
  if (!network || !questions || !outline()) return;
  const key = JSON.stringify([
    questions,
    settings().cost,
    network.processes.map(({ name, sites }) => [name, sites]),
  ]);
  if (key !== builtFor) build(network, questions);
  builtFor = key;
  const asked = questions.query ?? settings().ask ?? "";
  goal.title = asked;
  field.show(asked.startsWith(REACH) ? asked.slice(REACH.length) : asked);
  // A long query gets a row of its own.
  row.style.setProperty("--letters", String(goal.value.length));
}

export function mountQuestion(): void {
  fill(row, queryPlace, h("label", { class: "goal" }, "Goal", goal), suggestions, costPlace);
  watch(["parsed"], refresh);
}
