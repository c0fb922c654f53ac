// The controller's rules in words, and how another strategy compares with them.

import { type Child, button, count, h, list, table, withCode } from "../dom";
import { download, exportFailed, written } from "../files/download";
import { numberInput, reflect, shown } from "../numbers";
import type { Audit, Outline, StrategyView } from "../solver/protocol";
import { Task } from "../solver/task";
import { state, update } from "../state";
import type { Panel } from "./view";

const MEANING_OF_N =
  "N is the paper's size of a strategy: cut each unit of the clock into N intervals, and on each of them one rule applies and the cost is one line.";

function rules({ summary, phases, omitted }: StrategyView, outline: Outline): Child[] {
  const tables = phases.flatMap(({ heading, locations }) => {
    const rows = locations.flatMap(([location, rules]) =>
      rules.map((rule, index) => [index === 0 && h(outline.network ? "span" : "strong", {}, location), rule]),
    );
    return [heading && h("h3", {}, heading), table(heading ?? "Rules", ["In", "Rule"], rows, "wrap")];
  });
  const downloads = h(
    "div",
    { class: "row" },
    button(
      "Download JSON",
      () => void download(written({ strategyJson: state.goal }, "strategy.json")).catch(exportFailed),
    ),
    button(
      "Download CSV",
      () => void download(written({ strategyCsv: state.goal }, "strategy.csv")).catch(exportFailed),
    ),
    omitted > 0 && h("span", { class: "muted" }, `The downloads have ${count(omitted, "more rule")}.`),
  );
  return [
    h(
      "p",
      {},
      ...withCode(summary),
      outline.network && " These are its rules for the states that it can lead to from the initial one.",
    ),
    /\bN = \d/.test(summary) && h("p", { class: "muted" }, MEANING_OF_N),
    ...(phases.length > 0 ? tables : [h("p", {}, "The controller has no state from which it can win.")]),
    downloads,
  ];
}

function verdict({ guarantee, optimum, illegal }: Audit, { delta, clocks, network }: Outline): Child[] {
  const subject = state.audit?.json ? "Your strategy" : "The strategy designed for δ = 0";
  const cost = guarantee.exact === "inf" ? "can fail to reach a target" : `guarantees ${shown(guarantee)}`;
  const text = `${subject} ${cost} at δ = ${delta}, where the optimal cost is ${shown(optimum)}.`;
  const more =
    !network && ` The ${clocks.length > 1 ? "maps" : "plots"} show what it guarantees from every state.`;
  return [
    h(
      "div",
      { class: "callout stack" },
      h("p", {}, text, more),
      illegal.length > 0 && h("strong", {}, "Its rules that are now illegal"),
      list(illegal),
    ),
    h("h3", {}, `For comparison, the strategy designed for δ = ${delta}`),
  ];
}

export function strategyPanel(): Panel {
  const [synthesis, audit] = [new Task(), new Task()];
  const epsilon = numberInput(state.goal.epsilon, "positive", (epsilon) =>
    update({ goal: { ...state.goal, epsilon } }),
  );
  const beat = numberInput(state.goal.beat, "any", (beat) => update({ goal: { ...state.goal, beat } }));
  const beating = h("label", { hidden: true }, "or, in place of -inf, below", beat);
  const compare = button("What if it was designed for δ = 0?", () =>
    update({ audit: state.audit?.json === null ? null : { json: null } }),
  );
  const file = h("input", { type: "file", accept: ".json", hidden: true });
  file.addEventListener("change", () => {
    void file.files?.[0]?.text().then((json) => update({ audit: { json } }));
    file.value = "";
  });
  const own = button("Check a strategy file…", () =>
    state.audit?.json ? update({ audit: null }) : file.click(),
  );
  const controls = h(
    "div",
    { class: "row" },
    h("label", {}, "Within ε =", epsilon),
    beating,
    compare,
    own,
    file,
  );
  const leave = (): void => [synthesis, audit].forEach((task) => task.expire());
  return {
    label: "Strategy",
    element: h("div", { class: "stack" }, controls, audit.element, synthesis.element),
    keys: ["goal", "audit"],
    refresh(outline) {
      reflect(epsilon, state.goal.epsilon);
      reflect(beat, state.goal.beat);
      [compare.ariaPressed, own.ariaPressed] = [
        String(state.audit?.json === null),
        String(Boolean(state.audit?.json)),
      ];
      audit.element.hidden = !state.audit;
      leave();
      if (!outline) return;
      void synthesis.run("strategy", state.goal, (view) => {
        beating.hidden = !view.beats;
        return rules(view, outline);
      });
      if (state.audit)
        void audit.run("audit", { ...state.audit, goal: state.goal }, (answer) => verdict(answer, outline));
    },
    leave,
  };
}
