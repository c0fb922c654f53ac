// The paper's transformations, stage by stage, each solved and compared with the original.

import { Diagram } from "../diagram/diagram";
import { signsOf } from "../diagram/legend";
import { groupKey } from "../diagram/scene";
import { type Child, button, count, fill, h, list } from "../dom";
import { example } from "../files/gallery";
import { openText } from "../files/library";
import { diagramFormats, offerPicture } from "../files/pictures";
import { solvers } from "../solver/client";
import type { Graph, Idle, Outline, Stage, StageSize, StageView } from "../solver/protocol";
import { Latest, Task, failure } from "../solver/task";
import { state, update } from "../state";
import { type Panel, nameOf } from "./view";

/** What stands in place of a stage's meaning when it had nothing to do. */
const IDLE: Record<Idle, string> = {
  noDelta: "Section 5.1. At δ = 0 no edge is perturbed. Raise δ to see each one become a gadget.",
  nothingToPerturb: "Section 5.1. This game has no perturbed edge that can fire, so no gadget is made.",
  noReset: "Section 5.3. The game of stage 2 has no reset, so it needs no further copies.",
  noCycle: "Section 5.4. The game of stage 3 has no cycle, so this stage has nothing to split.",
};
const SHOWCASE = "paper-pipeline";
/** The paper's name for each stage's game, and its section. */
const STAGES: Record<Stage, [label: string, meaning: string]> = {
  dwell: [
    "1. Dwell-time PTG",
    "Section 5.1. Each perturbed edge becomes a gadget: the controller leaves δ early, and the environment waits up to 2δ.",
  ],
  bands: [
    "2. Dwell-time FRPTG",
    "Section 5.2, the game with fractional resets. Each location gets a copy for each whole value of the clock, which then keeps only its fractional part.",
  ],
  "reset-free": [
    "3. Reset-free FRPTG",
    "Section 5.3. Each reset leads on to a fresh copy of the game, and the last one to a target of cost inf.",
  ],
  split: [
    "4. Split at ℓmin",
    "Section 5.4. A cyclic component is split at ℓmin, its location of least price, which is then visited only once. Its other locations get a copy for after that visit.",
  ],
};

function sizeText(size: StageSize | undefined): Child[] {
  if (typeof size === "object")
    return [count(size.built[0], "location"), h("br"), count(size.built[1], "edge")];
  return [size ? { tooLarge: "too large to build", refused: "does not apply" }[size] : "…"];
}

function agreement({ differing }: StageView): HTMLElement {
  if (differing === null)
    return h("strong", { class: "muted" }, "Unresolved, so the values cannot be compared.");
  if (differing.length > 0)
    return h(
      "strong",
      { class: "bad" },
      `✗ Mapped back, its values differ at ${differing.slice(0, 8).join(", ")}${differing.length > 8 ? " and more" : ""}.`,
    );
  return h("strong", { class: "good" }, "✓ Solved and mapped back, its values equal the original's.");
}

/** Opens the example in which every stage has work to do, at the stage that is on show. */
function openShowcase(): void {
  const { stage } = state;
  openText(example(SHOWCASE) ?? "", { example: SHOWCASE });
  update({ view: "pipeline", stage });
}

function meaningOf(stage: Stage, idle: Idle | null): Child[] {
  if (idle === null) return [STAGES[stage][1]];
  const isWorthShowing = idle === "noReset" || idle === "noCycle";
  return [
    IDLE[idle],
    " ",
    isWorthShowing && button("Open an example that has one", openShowcase, { class: "link" }),
  ];
}

export function pipelinePanel(): Panel {
  const task = new Task();
  const sizing = new Latest();
  const diagram = new Diagram(h("div", { class: "framed" }), "The transformed game");
  /** What the stage that is drawn was built for. */
  let caption = "";
  offerPicture(diagram.element, () => ["This stage", diagramFormats(diagram, `${state.stage}.`, caption)]);
  const stages = (Object.keys(STAGES) as Stage[]).map((stage) => {
    const size = h("small", {}, "…");
    return {
      stage,
      size,
      element: h("button", { onclick: () => update({ stage }) }, STAGES[stage][0], size),
    };
  });
  /** What is drawn, so that a change of selection only changes what is lit. */
  let drawn: { inputs: unknown[]; graph?: Graph } = { inputs: [] };

  function light(graph: Graph, outline: Outline): void {
    const chosen = outline.graph.nodes.findIndex(({ name }) => name === state.selection);
    diagram.show(graph, {
      nodes: graph.nodes.flatMap(({ origin }, index) => (origin === chosen ? [index] : [])),
    });
    diagram.onPick = (picked) =>
      update({
        selection:
          picked && "origin" in picked && picked.origin !== null ? nameOf(outline, picked.origin) : null,
      });
  }

  function render(view: StageView, outline: Outline): Child[] {
    drawn.graph = view.graph;
    caption = `Stage ${STAGES[state.stage][0]}, at δ = ${outline.delta}, under ${outline.semantics} semantics.`;
    light(view.graph, outline);
    const groups = view.graph.nodes.flatMap(({ groups }) =>
      groups.map((_, level) => groupKey(groups.slice(0, level + 1))),
    );
    const setAll = (keys: string[]): void => {
      diagram.reset();
      for (const key of keys) diagram.unfolded.add(key);
      light(view.graph, outline);
    };
    const folds =
      groups.length > 0
        ? [button("Unfold all", () => setAll(groups)), button("Fold all", () => setAll([]))]
        : [];
    const actions = h(
      "span",
      { class: "row" },
      ...folds,
      button("Open in the editor", () => openText(view.text)),
    );
    return [
      h("p", { class: "muted" }, ...meaningOf(state.stage, view.idle)),
      diagram.element,
      h("div", { class: "row spread" }, agreement(view), actions),
      h("p", { class: "muted" }, signsOf(view.graph)),
      list(view.notes),
    ];
  }

  function leave(): void {
    task.expire();
    sizing.next();
    drawn = { inputs: [] };
  }
  return {
    label: "Pipeline",
    element: h(
      "div",
      { class: "stack" },
      h("div", { class: "row stages" }, ...stages.map(({ element }) => element)),
      task.element,
    ),
    keys: ["stage", "selection"],
    refresh(outline) {
      const inputs = [outline, state.stage, state.effort];
      if (outline && inputs.every((input, index) => input === drawn.inputs[index])) {
        if (drawn.graph) light(drawn.graph, outline);
        return;
      }
      if (drawn.inputs[1] !== state.stage) diagram.reset();
      for (const { stage, element } of stages) element.ariaPressed = String(stage === state.stage);
      leave();
      drawn = { inputs };
      for (const { size } of stages) size.setAttribute("aria-busy", "true");
      if (!outline) return;
      const { stage } = state;
      const recover = (error: unknown): Child[] => [
        h("p", { class: "muted" }, STAGES[stage][1]),
        failure(error),
      ];
      void task.run("stage", { stage }, (view) => render(view, outline), { recover });
      const showSizes = (sizes?: StageSize[]): void =>
        stages.forEach(({ size: element }, index) => {
          fill(element, ...sizeText(sizes?.[index]));
          element.removeAttribute("aria-busy");
        });
      solvers.views.call("sizes", null, { signal: sizing.next() }).then(showSizes, () => showSizes());
    },
    leave,
  };
}
