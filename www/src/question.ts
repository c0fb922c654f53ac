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
// The menus are made once: a click on one commits the goal, and must still find the menu there.
const queryMenu = select([], "", (ask) => choose({ ask }));
const costMenu = select([], "", minimise);
const queryLabel = h("label", {}, "Query", queryMenu);
let builtFor = "";

/** Whatever is typed goes into the text, where its errors are shown like any other. */
function ask(typed: string): undefined {
  const before = outline()?.network?.questions?.cost;
  choose({ ask: typed.trim() });
  const after = outline()?.network?.questions;
  const isBareGoal = (after?.query ?? settings().ask)?.startsWith(REACH);
  // The last query may have named what to minimise, which a bare goal does not.
  if (before && isBareGoal && after?.cost !== before) choose({ cost: before });
}

function minimise(cost: string): void {
  const number = state.parsed?.outline.network?.questions?.number ?? null;
  // Which query fits best depends on the cost, so the one on show is kept.
  choose(number === null ? { cost } : { ask: String(number), cost });
}

function listQueries({ queries, number }: Questions): void {
  const options = queries.map(([text, problem], index) => {
    const note = problem === null ? "" : ` (${problem.replaceAll("`", "")})`;
    return h(
      "option",
      { value: String(index + 1), disabled: problem !== null },
      `${index + 1}. ${text}${note}`,
    );
  });
  const unnumbered = h(
    "option",
    { value: "" },
    number === null ? "the goal as typed" : "the first that fits",
  );
  fill(queryMenu, unnumbered, ...options);
  queryMenu.value = String(number ?? "");
  queryLabel.hidden = queries.length === 0;
}

function listCosts({ costs, cost, query }: Questions): void {
  const names = [...new Set([cost ?? "", ...costs, "time", settings().cost ?? "time"])];
  const none = query === null ? "not chosen" : "nothing";
  fill(costMenu, ...names.map((value) => h("option", { value }, value || none)));
  costMenu.value = cost ?? settings().cost ?? "";
}

function build({ processes }: NetworkView, questions: Questions): void {
  const places = processes.flatMap(({ name, sites }) => sites.map(([, site]) => `${name}.${site}`));
  fill(suggestions, ...places.slice(0, 500).map((value) => h("option", { value })));
  listQueries(questions);
  listCosts(questions);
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
  const goalLabel = h("label", { class: "goal" }, "Goal", goal);
  fill(row, queryLabel, goalLabel, suggestions, h("label", {}, "Minimise", costMenu));
  watch(["parsed"], refresh);
}
