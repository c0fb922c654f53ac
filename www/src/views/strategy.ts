// The controller's rules in words, and how another strategy compares with them.

import { type Child, button, capitalised, count, h, list, table, withCode } from "../dom";
import { download, exportFailed, written } from "../files/download";
import { numberInput, reflect, shown } from "../numbers";
import type { Audit, Outline, StrategyView } from "../solver/protocol";
import { Task, failure } from "../solver/task";
import { state, update } from "../state";
import type { Panel } from "./view";

const MEANING_OF_N =
  "N is the paper's size of a strategy: cut each unit of the clock into N intervals, and on each of them one rule applies and the cost is one line.";

const sentence = (text: string): string => `${capitalised(text)}.`;

/** The guards that a strategy can break. */
function cautionBox(cautions: string[]): Child {
  const lines = cautions.map((caution) => h("p", {}, ...withCode(sentence(caution))));
  return lines.length > 0 && h("div", { class: "callout caution stack" }, ...lines);
}

function ruleTable({ heading, locations }: StrategyView["phases"][number], isNetwork: boolean): HTMLElement {
  const label = heading ?? "Rules";
  if (!isNetwork) {
    const rows = locations.flatMap(([location, rules]) =>
      rules.map((rule, index) => [index === 0 && h("strong", {}, location), rule]),
    );
    return table(label, ["In", "Rule"], rows, "wrap rules");
  }
  const groups = locations.map(([location, rules]) =>
    h(
      "tbody",
      {},
      h("tr", {}, h("th", { scope: "rowgroup" }, location)),
      ...rules.map((rule) => h("tr", {}, h("td", {}, rule))),
    ),
  );
  const box = { class: "scroll wrap rules stacked", tabindex: 0, role: "group", "aria-label": label };
  return h("div", box, h("table", {}, ...groups));
}

/** What the tables lack, and where to find it. */
function omissions({ choice, shown, listed, total }: StrategyView): Child {
  const sentences = [
    choice,
    shown < listed && `Only the first ${shown} of ${count(listed, "rule")} are shown here.`,
    shown < total && "The downloads have all the rules.",
  ].filter(Boolean);
  return sentences.length > 0 && h("p", { class: "muted" }, sentences.join(" "));
}

/** They stand outside the answer, which takes no click while a newly typed ε makes it old. */
function downloadButtons(): HTMLElement {
  return h(
    "div",
    { class: "row", hidden: true },
    button(
      "Download JSON",
      () => void download(written({ strategyJson: state.goal }, "strategy.json")).catch(exportFailed),
    ),
    button(
      "Download CSV",
      () => void download(written({ strategyCsv: state.goal }, "strategy.csv")).catch(exportFailed),
    ),
  );
}

function ruleTables({ phases }: StrategyView, outline: Outline): Child[] {
  return phases.flatMap((phase) => [
    phase.heading && h("h3", {}, phase.heading),
    ruleTable(phase, Boolean(outline.network)),
  ]);
}

function description(view: StrategyView): Child[] {
  const [first = "", ...rest] = view.summary;
  return [
    h("p", { class: !view.wins && "callout caution" }, ...withCode(first)),
    ...rest.map((text) => h("p", {}, ...withCode(text))),
    cautionBox(view.cautions),
    view.sized && h("p", { class: "muted" }, MEANING_OF_N),
    view.wins && view.total === 0 && h("p", {}, "The controller needs no rule, since it never has to move."),
    omissions(view),
  ];
}

function verdict(audit: Audit, { delta, clocks, network }: Outline): Child[] {
  const { start, guarantee, optimum, mismatch, cautions, illegal, illegalCount } = audit;
  const subject = state.audit?.json ? "Your strategy" : "The strategy designed for δ = 0";
  const outcome = guarantee.exact === "inf" ? "does not win" : `guarantees ${shown(guarantee)}`;
  const from = start ? ` from ${start}` : "";
  const best = optimum ? shown(optimum) : "unresolved";
  const sentences = [
    `${subject} ${outcome}${from} at δ = ${delta}, where the optimal cost is ${best}.`,
    mismatch && `It ${mismatch}.`,
    !network && `The ${clocks.length > 1 ? "maps" : "plots"} show what it guarantees from every state.`,
  ];
  return [
    h(
      "div",
      { class: "callout stack" },
      h("p", {}, ...withCode(sentences.filter(Boolean).join(" "))),
      illegal.length > 0 && h("strong", {}, "Its rules that are now illegal"),
      list(illegal),
      illegal.length < illegalCount &&
        h("p", {}, `These are the first ${illegal.length} of its ${count(illegalCount, "illegal rule")}.`),
    ),
    cautionBox(cautions),
    h("h3", {}, `For comparison, the strategy designed for δ = ${delta}`),
  ];
}

export function strategyPanel(): Panel {
  const [synthesis, tables, audit] = [new Task(), new Task(), new Task()];
  const downloads = downloadButtons();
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
  const leave = (): void => [synthesis, tables, audit].forEach((task) => task.expire());
  return {
    label: "Strategy",
    element: h(
      "div",
      { class: "stack" },
      controls,
      audit.element,
      synthesis.element,
      downloads,
      tables.element,
    ),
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
      const render = (view: StrategyView): Child[] => {
        beating.hidden = !view.beats;
        downloads.hidden = false;
        tables.show(...ruleTables(view, outline));
        return description(view);
      };
      const recover = (error: unknown): Child[] => {
        downloads.hidden = true;
        tables.show();
        return [failure(error)];
      };
      void synthesis.run("strategy", state.goal, render, { recover });
      if (state.audit)
        void audit.run("audit", { ...state.audit, goal: state.goal }, (answer) => verdict(answer, outline));
    },
    leave,
  };
}
