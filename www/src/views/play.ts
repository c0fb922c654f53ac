// A play against the solver, or between its two sides.

import { type Child, button, capitalised, count, fill, h, select, withCode } from "../dom";
import { share } from "../files/share";
import type { Source } from "../files/pictures";
import { ClockFields, shown } from "../numbers";
import { StatePicker, pickedStart } from "../picker";
import { figureWithLegend } from "../plots/chart";
import { Refused, problemsOf } from "../solver/client";
import type { Move, Outline, Pause, PlayRequest, PlayView } from "../solver/protocol";
import { Task, failure, retryButton } from "../solver/task";
import { type PlaySetup, type Side, state, update } from "../state";
import { clockText, history, interruptionNotes, offers } from "./play-moves";
import { timeline, variables } from "./timeline";
import { type Panel, listLocations } from "./view";

const SIDES: [Side, string][] = [
  ["controller", "the controller"],
  ["environment", "the environment"],
  ["both", "both sides"],
  ["neither", "neither side"],
];

const restart = (change: Partial<PlaySetup> = {}): void =>
  update({ play: { ...state.play, moves: [], ...change } });

function request({ graph }: Outline, moves: Move[]): PlayRequest {
  const { side, from, clocks } = state.play;
  const named = graph.nodes.findIndex(({ name }) => name === from);
  return {
    location:
      named >= 0
        ? named
        : Math.max(
            0,
            graph.nodes.findIndex(({ initial }) => initial),
          ),
    clocks,
    moves,
    userIsController: side === "controller" || side === "both",
    userIsEnvironment: side === "environment" || side === "both",
    goal: state.goal,
  };
}

/** The moves as they were before the user's last decision, or null if there was none. */
function undone(view: PlayView, outline: Outline): Move[] | null {
  const { userIsController, userIsEnvironment } = view.hasSolver
    ? request(outline, [])
    : { userIsController: true, userIsEnvironment: true };
  for (const [index, move] of [...view.moves.entries()].reverse()) {
    const [turn, before] = [view.turns[index], view.moves.slice(0, index)];
    if (turn?.contested && userIsEnvironment)
      return [...before, { ...move, shift: null, interruption: null }];
    if ((turn?.from ?? view.here).role === "min" ? userIsController : userIsEnvironment) return before;
  }
  return null;
}

function status(view: PlayView, outline: Outline): string {
  const now = view.timeline?.times.at(-1);
  // A network's state is shown by its tokens and its variables.
  const where = view.hasMoveNames
    ? `at time ${now ? shown(now) : "0"}`
    : `in ${view.here.name} with ${clockText(outline, view.clocks)}`;
  if (view.brokenInvariant !== null) {
    const breach = `${clockText(outline, view.clocks)} breaks the invariant ${view.brokenInvariant} of ${view.here.name}`;
    return view.turns.length === 0
      ? `No play can start here: ${breach}. Such a state costs inf.`
      : `Stuck after the shift: ${breach}, so the play costs inf.`;
  }
  if (view.outcome && view.here.role !== "target")
    return `Stuck ${where}: no move is legal, so the play costs inf.`;
  if (view.outcome) return `The play has ended ${where}. It cost ${shown(view.outcome)}.`;
  return (
    `${capitalised(where)}, at a cost of ${shown(view.cost)} so far.` +
    (view.prospect ? ` Best play from here makes it ${shown(view.prospect)}.` : "")
  );
}

function pauseNote(pause: Pause, moves: number): Child[] {
  switch (pause) {
    case "solversTurn":
      return [`After ${count(moves, "move")} it is still the solver's turn.`];
    case "budget":
      return [
        "The solver's budget is too small for its next move. ",
        retryButton("Try ten times harder", 10),
      ];
    case "tooLong":
      return [`A play has at most ${count(moves, "move")}, so this one stops here.`];
  }
}

export function playPanel(): Panel {
  const task = new Task();
  const side = select(SIDES, "controller", (side) => restart({ side: side as Side }));
  const from = select([], "", (from) => restart({ from }));
  const [clocks, problem] = [
    new ClockFields((clocks) => restart({ clocks })),
    h("p", { class: "bad", role: "alert" }),
  ];
  const [start, picker] = [
    h("span", { class: "row" }, h("label", {}, "from", from), clocks.element),
    new StatePicker(false),
  ];
  /** Whether the user has just acted here, so that the focus should move on to the next choice. */
  let isPlaying = false;

  /** A move goes into the state only once it has proved legal. */
  function attempt(outline: Outline, moves: Move[], view: PlayView): void {
    isPlaying = true;
    const accept = (): Child[] => {
      queueMicrotask(() => restart({ moves }));
      return [...task.element.childNodes];
    };
    const recover = (error: unknown): Child[] => {
      fill(problem, ...withCode(problemsOf(error).join(" ")));
      return error instanceof Refused ? [...task.element.childNodes] : render(view, outline);
    };
    void task.run("play", request(outline, moves), accept, { start: pickedStart(outline), recover });
  }

  function render(view: PlayView, outline: Outline): Child[] {
    update({ tokens: view.timeline?.sites ?? [view.here.location] });
    const isWatching = view.hasSolver && state.play.side === "neither";
    const choices = h("div", { class: "stack" });
    const offer = (hint: Move | null): void =>
      fill(choices, ...offers(view, outline, hint, (moves) => attempt(outline, moves, view)));
    const isUsersTurn = !view.outcome && view.pause === null;
    if (isUsersTurn) offer(null);
    if (view.pause) fill(choices, h("p", {}, ...pauseNote(view.pause, view.turns.length)));
    // Without a solver the user plays both sides, whatever was chosen.
    side.disabled = !view.hasSolver;
    side.value = view.hasSolver ? state.play.side : "both";
    const back = undone(view, outline);
    const actions = h(
      "div",
      { class: "row" },
      view.pause === "solversTurn" &&
        button("Play on", () => attempt(outline, view.moves, view), { class: "primary" }),
      !isWatching && button("Hint", () => offer(view.hint), { disabled: !isUsersTurn || !view.hint }),
      !isWatching && button("Undo move", () => back && attempt(outline, back, view), { disabled: !back }),
      !isWatching && button("Restart", () => restart()),
      button("Copy a link to this play", () => void share()),
    );
    const [asked, start] = [request(outline, state.play.moves), pickedStart(outline)];
    const source = (index: number): Source => ({
      heading: view.figures[index]?.title ?? "",
      stem: ["clocks", "cost", "timeline"][index] ?? "",
      motif: { play: [asked, index] },
      start,
    });
    const charts = view.figures.slice(0, 2).map((figure, index) => figureWithLegend(figure, source(index)));
    const record = [history(view, outline), h("div", { class: "columns" }, ...charts)];
    const lead = h("p", { class: "callout", role: "status" }, view.explanation ?? status(view, outline));
    return [
      view.caveat && h("p", { class: "muted" }, view.caveat),
      lead,
      // The user's last move may be among those that the solver has answered.
      ...interruptionNotes(view, Math.max(0, state.play.moves.length - 1)),
      ...(view.timeline && outline.network
        ? [
            variables(
              view.timeline,
              outline.network,
              outline.clocks.map((name, index) => `${name} = ${view.clocks[index] ?? "0"}`),
            ),
            view.figures[2] && timeline(view.timeline, outline.network, [view.figures[2], source(2)]),
          ]
        : []),
      choices,
      problem,
      actions,
      ...(view.turns.length > 0 ? record : []),
    ];
  }

  const leave = (): void => {
    task.expire();
    update({ tokens: null });
  };
  return {
    label: "Play",
    element: h(
      "div",
      { class: "stack" },
      h("div", { class: "row" }, h("label", {}, "You play", side), start),
      picker.element,
      task.element,
    ),
    keys: ["play", "goal", "picked", "plane"],
    refresh(outline) {
      if (!side.disabled) side.value = state.play.side;
      problem.textContent = "";
      if (!outline) {
        leave();
        return;
      }
      const asked = request(outline, state.play.moves);
      start.hidden = outline.network !== null;
      picker.reflect(outline);
      listLocations(from, outline, asked.location ?? 0);
      clocks.reflect(outline.clocks, state.play.clocks);
      const recover = (error: unknown): Child[] => [
        failure(error),
        h(
          "div",
          {},
          button("Restart", () => restart()),
        ),
      ];
      void task
        .run("play", asked, (view) => render(view, outline), { start: pickedStart(outline), recover })
        .then(() => {
          if (isPlaying)
            task.element.querySelector<HTMLElement>("input, button:enabled")?.focus({ preventScroll: true });
          isPlaying = false;
        });
    },
    leave,
  };
}
