// A two-counter machine, its five-clock automaton, and a run in which the user may cheat and challenge.

import { Diagram } from "../diagram/diagram";
import { signsOf } from "../diagram/legend";
import { groupKey } from "../diagram/scene";
import { type Child, button, fill, h, select, table, withCode } from "../dom";
import { openText } from "../files/library";
import { diagramFormats, offerPicture } from "../files/pictures";
import { costText, numberInput, readNumber, reflect, shown } from "../numbers";
import { problemsOf, solvers } from "../solver/client";
import type { Conduct, Graph, RunView, Summary } from "../solver/protocol";
import { Task, retryButton } from "../solver/task";
import { type State, state, update } from "../state";
import { recall, remember } from "../storage";
import type { Panel } from "./view";

const CHALLENGES: [string, string][] = [
  ["", "lets it pass"],
  ["tooSmall", "challenges: the wait was too long"],
  ["tooLarge", "challenges: the wait was too short"],
  ["wrongBranch", "challenges: the counter was only 1"],
];
const INTRO =
  "Section 4 of the paper: with five clocks these games can run any two-counter machine, so no solver can handle them all. " +
  "A counter at n is a clock at 1/2ⁿ, and to change it the controller must guess how long to wait. " +
  "If the wait was exactly right, a challenge costs 2; if it was off by e, the challenge that says so costs at least 2 + e. " +
  "An honest controller is off only by the environment's shift, which vanishes with δ. A cheat's error does not.";

const change = (patch: Partial<State["machine"]>): void =>
  update({ machine: { ...state.machine, conducts: [], ...patch } });

/** False for a link's machine, whose edits must not overwrite the saved one. */
const showsOwnMachine = (): boolean => [null, state.machine.text].includes(recall("machine"));

function verdict({ outcome, halted, exceedsTwo, rows }: RunView): string {
  if (!outcome) return `Next: ${rows.at(-1)?.instruction ?? ""}`;
  if (halted) return `The automaton has reached the halting target, at a cost of ${shown(outcome)}.`;
  if (outcome.exact === "inf")
    return "The controller is stuck, which costs inf: the clocks are too far from any encoding.";
  return `The challenge ends the play at a cost of ${shown(outcome)}, which is ${exceedsTwo ? "more than" : "within"} 2.`;
}

function valueOf({ reason, initial: [start] }: Summary): Child[] {
  if (!start) return [];
  const words = start.value
    ? "The solver finds that the optimal cost of this five-clock game is exactly "
    : "The optimal cost of this five-clock game is ";
  const retry = !start.value && [
    `Only bounds are known: ${reason ?? ""}. `,
    retryButton("Try ten times harder", 10),
  ];
  return [
    h(
      "p",
      { "data-testid": "machine-value" },
      words,
      h("strong", {}, costText(start)),
      ". ",
      ...(retry || []),
    ),
  ];
}

function record({ rows, moves }: RunView): Child[] {
  const configurations = rows.map(({ instruction, counters, clocks, decoded, faithful }) => [
    instruction,
    counters.join(", "),
    ...clocks.map(({ exact }) => exact),
    h(
      "span",
      { class: faithful ? "good" : "bad" },
      `${decoded.map((counter) => counter ?? "?").join(", ")} ${faithful ? "✓" : "✗"}`,
    ),
  ]);
  const steps = moves.map(({ name, clocks, delay, shift, cost }) => [name, ...clocks, delay, shift, cost]);
  const run = table("The run", ["Instruction", "c1, c2", "x1", "z", "Decoded"], configurations);
  requestAnimationFrame(() => run.scrollTo(0, run.scrollHeight));
  const last = table("Moves", ["Location", "x1", "z", "x2", "y1", "y2", "Wait", "Shift", "Cost"], steps);
  return [run, h("details", {}, h("summary", {}, "The moves of the last instruction"), last)];
}

/** The form in which the user says how both players behave during the next instruction. */
function conductForm(submit: (conduct: Conduct) => void): {
  element: HTMLFormElement;
  adapt: (view: RunView) => void;
} {
  const [cheat, shift, wrongBranch] = [
    numberInput("0", "any"),
    numberInput("0", "any"),
    h("input", { type: "checkbox" }),
  ];
  const [challenge, step] = [
    select(CHALLENGES, "", () => undefined),
    h("button", { class: "primary" }, "Step"),
  ];
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    const [by, perturbed] = [readNumber(cheat, "any"), readNumber(shift, "any")];
    if (by && perturbed)
      submit({
        cheat: by,
        shift: perturbed,
        wrongBranch: wrongBranch.checked,
        challenge: (challenge.value || null) as Conduct["challenge"],
      });
  };
  const element = h(
    "form",
    { class: "stack", onsubmit },
    h(
      "div",
      { class: "row" },
      h("label", {}, "The controller cheats by waiting", cheat, "longer"),
      h("label", {}, wrongBranch, "and takes the wrong decrement"),
    ),
    h(
      "div",
      { class: "row" },
      h("label", {}, "The environment adds", shift),
      h("label", {}, "and", challenge),
    ),
    h(
      "div",
      { class: "row" },
      step,
      button("Step back", () => change({ conducts: state.machine.conducts.slice(0, -1) })),
      button("Restart", () => change({})),
    ),
  );
  const adapt = ({ outcome, isForced, decrements }: RunView): void => {
    element.reset();
    for (const input of [cheat, shift, challenge]) input.disabled = isForced || outcome !== null;
    [wrongBranch.disabled, step.disabled] = [!decrements, outcome !== null];
  };
  return { element, adapt };
}

export function machinePanel(): Panel {
  const [drawing, running, problem] = [new Task(), new Task(), h("p", { class: "bad", role: "alert" })];
  const solving = new Task(undefined, solvers.machine);
  const diagram = new Diagram(h("div", { class: "framed" }), "The machine's automaton");
  offerPicture(diagram.element, () => ["The machine's automaton", diagramFormats(diagram, "machine.")]);
  const source = h("textarea", {
    rows: 5,
    spellcheck: "false",
    "aria-label": "The machine",
    oninput: () => {
      if (showsOwnMachine()) remember("machine", source.value);
      change({ text: source.value });
    },
  });
  const borrowed = h(
    "div",
    { class: "row" },
    h("span", { class: "muted" }, "This browser has another machine saved."),
    button("Open that one", () => change({ text: recall("machine") ?? source.value })),
    button("Save this one instead", () => {
      remember("machine", source.value);
      refresh();
    }),
  );
  const delta = numberInput(state.machine.delta, "positive", (delta) => change({ delta }));
  const request = (conducts: Conduct[]): { machine: string; delta: string; conducts: Conduct[] } => ({
    machine: state.machine.text,
    delta: state.machine.delta,
    conducts,
  });
  const form = conductForm((conduct) => {
    const conducts = [...state.machine.conducts, conduct];
    solvers.views.call("run", request(conducts)).then(
      () => change({ conducts }),
      (error: unknown) => fill(problem, ...withCode(problemsOf(error).join(" "))),
    );
  });
  let drawn: { key: string; effort?: State["effort"]; graph?: Graph } = { key: "" };

  /** Opens the instruction that has just run, to show the way that the token took. */
  function follow({ location, moves }: RunView): void {
    if (!drawn.graph) return;
    diagram.reset();
    diagram.unfolded.add(groupKey(drawn.graph.nodes[moves[0]?.location ?? 0]?.groups.slice(0, 1) ?? []));
    diagram.show(drawn.graph, { nodes: moves.map((move) => move.location), token: location });
  }

  function refresh(): void {
    if (source.value !== state.machine.text) source.value = state.machine.text;
    reflect(delta, state.machine.delta);
    borrowed.hidden = showsOwnMachine();
    fill(problem);
    const key = JSON.stringify(request([]));
    if (key !== drawn.key || state.effort !== drawn.effort) {
      drawn = { key, effort: state.effort };
      solving.expire();
      const render = ({ text, graph }: { text: string; graph: Graph }): Child[] => {
        drawn.graph = graph;
        void solving.run("initial", { bound: null }, valueOf, { text });
        const advice = h(
          "span",
          { class: "muted" },
          `Click a module to unfold it, and its name to fold it. ${signsOf(graph)}`,
        );
        return [
          diagram.element,
          h(
            "div",
            { class: "row spread" },
            advice,
            button("Open in the editor", () => openText(text)),
          ),
        ];
      };
      const recover = (): Child[] => {
        solving.show();
        return [];
      };
      void drawing.run("automaton", request([]), render, { recover });
    }
    void running.run("run", request(state.machine.conducts), (view) => {
      form.adapt(view);
      follow(view);
      return [h("p", { class: "callout", role: "status" }, verdict(view)), ...record(view)];
    });
  }

  const setup = h(
    "div",
    { class: "columns" },
    h("div", { class: "stack" }, source, h("label", {}, "δ =", delta)),
    form.element,
  );
  return {
    label: "Two counters",
    element: h(
      "div",
      { class: "stack" },
      h("p", { class: "muted" }, INTRO),
      setup,
      borrowed,
      problem,
      solving.element,
      running.element,
      drawing.element,
    ),
    keys: ["machine"],
    refresh,
    leave() {
      for (const task of [drawing, running, solving]) task.expire();
      drawn = { key: "" };
    },
  };
}
