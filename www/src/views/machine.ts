// A two-counter machine, its five-clock automaton, and a run in which the user may cheat and challenge.

import { Diagram } from "../diagram/diagram";
import { signsOf } from "../diagram/legend";
import { groupKey } from "../diagram/scene";
import { type Child, button, fill, h, table, withCode } from "../dom";
import { openText } from "../files/library";
import { diagramFormats, offerPicture } from "../files/pictures";
import { costText, numberInput, reflect, shown } from "../numbers";
import { problemsOf, solvers } from "../solver/client";
import type { Conduct, Graph, MachineRequest, RunView, Summary } from "../solver/protocol";
import { Latest, Task, failure, retryButton } from "../solver/task";
import { type State, state, update } from "../state";
import { ConductForm } from "./machine-conduct";
import { MachineSource } from "./machine-source";
import type { Panel } from "./view";

const INTRO =
  "Section 4 of the paper: with five clocks these games can run any two-counter machine, so no solver can handle them all. " +
  "A counter at n is a clock at 1/2ⁿ, and to change it the controller must guess how long to wait. " +
  "If the wait was exactly right, a challenge costs 2; if it was off by e, the challenge that says so costs at least 2 + e. " +
  "An honest controller is off only by the environment's shift, which vanishes with δ. A cheat's error does not.";

/** On the body, while this tab is open. It has a game and a δ of its own, so the editor's must not stand above it. */
const OWN_GAME = "own-game";

const change = (patch: Partial<State["machine"]>): void =>
  update({ machine: { ...state.machine, conducts: [], ...patch } });

const request = (conducts: Conduct[]): MachineRequest => ({
  machine: state.machine.text,
  delta: state.machine.delta,
  conducts,
});

function verdict({ end, exceedsTwo, rows }: RunView): string {
  if (!end) return `Next: ${rows.at(-1)?.instruction ?? ""}`;
  const [ending, cost] = end;
  switch (ending) {
    case "halted":
      return `The automaton has reached the halting target, at a cost of ${shown(cost)}.`;
    case "challenged":
      return `The challenge ends the play at a cost of ${shown(cost)}, which is ${exceedsTwo ? "more than" : "within"} 2.`;
    case "stuck":
      return "The controller is stuck, which costs inf: no move is legal, since the guess was too far off or δ is too large for it.";
    case "trapped":
      return (
        "The controller is stuck, which costs inf: its wait left the clock at 0, which encodes no counter, " +
        "and the play can only go round a loop for ever. No wait can be shorter than δ."
      );
  }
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

export function machinePanel(): Panel {
  const drawing = new Task();
  const running = new Task();
  const trying = new Latest();
  const problem = h("p", { class: "bad", role: "alert" });
  const solving = new Task(undefined, solvers.machine);
  const diagram = new Diagram(h("div", { class: "framed" }), "The machine's automaton");
  offerPicture(diagram.element, () => ["The machine's automaton", diagramFormats(diagram, "machine.")]);
  const source = new MachineSource((text) => change({ text }));
  const delta = numberInput(state.machine.delta, "positive", (delta) => change({ delta }));
  /** The steps that have been run. A link may ask for more than can be. */
  let done: Conduct[] = [];

  /** A step goes into the state only once it has been carried out. */
  function step(conduct: Conduct): void {
    const conducts = [...done, conduct];
    solvers.views.call("run", request(conducts), { signal: trying.next() }).then(
      ({ obstacle }) =>
        obstacle ? fill(problem, `The step was not run: ${obstacle}.`) : change({ conducts }),
      (error: unknown) => fill(problem, ...withCode(problemsOf(error).join(" "))),
    );
  }

  const form = new ConductForm({
    step,
    back: () => change({ conducts: done.slice(0, -1) }),
    restart: () => change({}),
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
    document.body.classList.add(OWN_GAME);
    source.reflect();
    reflect(delta, state.machine.delta);
    trying.next();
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
    showRun();
  }

  function showRun(): void {
    const { conducts } = state.machine;
    const asked = request(conducts);
    const render = (view: RunView): Child[] => {
      done = conducts.slice(0, view.steps);
      form.adapt(view, JSON.stringify(asked));
      follow(view);
      const cut = `Only ${view.steps} of the ${conducts.length} steps were run: ${view.obstacle ?? ""}.`;
      return [
        view.obstacle && h("p", { class: "bad" }, cut),
        h("p", { class: "callout", role: "status" }, verdict(view)),
        ...record(view),
      ];
    };
    const recover = (error: unknown): Child[] => {
      form.adapt(null, "");
      return [failure(error)];
    };
    void running.run("run", asked, render, { recover });
  }

  const setup = h(
    "div",
    { class: "columns" },
    h("div", { class: "stack" }, source.field, h("label", {}, "δ =", delta), source.keeping),
    form.element,
  );
  return {
    label: "Two counters",
    element: h(
      "div",
      { class: "stack" },
      h("p", { class: "muted" }, INTRO),
      setup,
      problem,
      solving.element,
      running.element,
      drawing.element,
    ),
    keys: ["machine"],
    refresh,
    leave() {
      for (const task of [drawing, running, solving]) task.expire();
      trying.next();
      drawn = { key: "" };
      document.body.classList.remove(OWN_GAME);
    },
  };
}
