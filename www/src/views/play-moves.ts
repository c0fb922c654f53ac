// The two halves of a play's view: the moves on offer, and the moves that were made.

import { type Child, button, count, h, table } from "../dom";
import { discardTyping, numberInput, readNumber, shown } from "../numbers";
import type { Move, Outline, PlayView, Thwarted, TurnView } from "../solver/protocol";
import { state } from "../state";

type Proposal = Extract<Thwarted, { kind: "take" }>;

export function clockText({ clocks: names }: Outline, values: string[]): string {
  return names.map((name, index) => `${name} = ${values[index] ?? "0"}`).join(", ");
}

function edgeText({ captions }: PlayView, edge: number): string {
  return captions.find(([own]) => own === edge)?.[1] ?? `edge ${edge}`;
}

/** "go to B"; in a network, "take P: A → B". */
const stepText = (view: PlayView, edge: number): string =>
  `${view.hasMoveNames ? "take" : "go to"} ${edgeText(view, edge)}`;

/** The fields that the user has typed in at this turn. They outlive a change of δ or of a price. */
const typed = { turn: "", inputs: new Map<string, HTMLInputElement>() };

function forgetTyping(): void {
  typed.inputs.forEach(discardTyping);
  typed.inputs.clear();
}

/** The field of the line that `key` names: as the user left it, or else holding `value`. */
function fieldOf(key: string, value: string): HTMLInputElement {
  const input = typed.inputs.get(key) ?? numberInput(value, "any");
  input.oninput = () => typed.inputs.set(key, input);
  return input;
}

/** A number to enter and a button, as one line. */
function entry(
  lead: string,
  label: string,
  input: HTMLInputElement,
  range: string,
  action: string,
  submit: (number: string) => void,
): HTMLFormElement {
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    const number = readNumber(input, "any");
    if (number !== null) submit(number);
  };
  const parts = [
    h("span", {}, lead),
    h("label", {}, label, input),
    h("span", { class: "muted exact" }, `in ${range}`),
    h("button", { class: "primary" }, action),
  ];
  return h("form", { class: "row choice", "aria-label": lead, onsubmit }, ...parts);
}

/** "wait 2 and go to B", or "sit still". */
function actionText(view: PlayView, { edge, delay }: Move): string {
  return edge === null ? "sit still" : `wait ${delay} and ${stepText(view, edge)}`;
}

/** A line for each edge on offer, with the numbers of `hinted` filled in. */
function edgeOffers(
  view: PlayView,
  [lead, label, action]: [string, string, string],
  hinted: [edge: number | null, delay: string] | null,
  take: (edge: number, delay: string) => void,
): Child[] {
  const lines = view.choices.map(({ edge, delays, example }) => {
    const name = `${lead} ${edgeText(view, edge)}`;
    if (example === null) return h("p", { class: "muted" }, `${name}: no delay is legal.`);
    const input = fieldOf(`${edge} ${name}`, hinted?.[0] === edge ? hinted[1] : example);
    return entry(name, label, input, delays, action, (delay) => take(edge, delay));
  });
  const rest = `The list leaves out ${count(view.omittedChoices, "more edge")}.`;
  return [...lines, view.omittedChoices > 0 && h("p", { class: "muted" }, rest)];
}

/** How the environment can answer the `pending` move. */
function replies(
  view: PlayView,
  outline: Outline,
  pending: Move,
  hint: Move | null,
  reply: (answer: Partial<Move>) => void,
): Child[] {
  const { delta } = outline;
  const shift = (shift: string): void => reply({ shift });
  const input = fieldOf("shift", hint?.shift ?? "0");
  const shifting = entry("Perturb it", "by", input, `[-${delta}, ${delta}]`, "Shift", shift);
  shifting.append(
    button("−δ", () => shift(`-${delta}`)),
    button("+δ", () => shift(delta)),
  );
  const passing =
    pending.edge !== null &&
    h(
      "div",
      {},
      button("Let it happen", () => shift("0")),
    );
  const interruption = hint?.interruption ?? null;
  const advice = interruption
    ? `The worst answer is to interrupt after ${interruption[1]} and ${stepText(view, interruption[0])}.`
    : view.shiftable
      ? `The worst shift is ${hint?.shift ?? "0"}.`
      : "The worst answer is to let it happen.";
  return [
    h(
      "p",
      {},
      `The controller proposes to ${actionText(view, pending)}.${pending.edge === null ? " Time will run out, so you must move." : ""}`,
    ),
    view.shiftable ? shifting : passing,
    ...edgeOffers(
      view,
      [view.hasMoveNames ? "Interrupt with" : "Interrupt, to", "after", "Interrupt"],
      interruption,
      (edge, delay) => reply({ interruption: [edge, delay] }),
    ),
    hint && h("p", { class: "good" }, advice),
  ];
}

/** What the user can do now. `play` is given all the moves so far. With `hint`, its numbers are filled in. */
export function offers(
  view: PlayView,
  outline: Outline,
  hint: Move | null,
  play: (moves: Move[]) => void,
): Child[] {
  const turn = JSON.stringify([state.opened, view.here.name, view.clocks, view.moves]);
  if (hint || turn !== typed.turn) forgetTyping();
  typed.turn = turn;

  const pending = view.moves[view.turns.length];
  if (pending)
    return replies(view, outline, pending, hint, (answer) =>
      play([...view.moves.slice(0, -1), { ...pending, ...answer }]),
    );
  const propose = (edge: number | null, delay: string): void =>
    play([...view.moves, { edge, delay, shift: null, interruption: null }]);
  const still =
    view.timeout !== null &&
    h(
      "div",
      { class: "row" },
      button("Sit still", () => propose(null, "0"), { class: "primary" }),
      h(
        "span",
        { class: "muted" },
        view.timeout === "0"
          ? "The environment must move at once."
          : `The environment must move within ${view.timeout}.`,
      ),
    );
  return [
    ...edgeOffers(
      view,
      [view.hasMoveNames ? "Take" : "To", "wait", "Go"],
      hint && [hint.edge, hint.delay],
      propose,
    ),
    still,
    hint && h("p", { class: "good" }, `The best move is to ${actionText(view, hint)}.`),
  ];
}

const LOSSES =
  "“Lost against the best” is how much worse a player's choice made the final cost, for that player, than its best choice would have.";

function loss({ lost, from }: TurnView): string {
  if (!lost) return "";
  const owner = from.role === "min" ? "controller" : "environment";
  const parts = [lost[0] !== "0" && `${owner} ${lost[0]}`, lost[1] !== "0" && `environment ${lost[1]}`];
  return parts.filter(Boolean).join(", ") || "0";
}

/** The most interruptions that get a sentence at once. The table has them all. */
const MOST_NOTES = 3;

function interruptionText({ hasMoveNames }: PlayView, turn: TurnView, meant: Proposal): string {
  const [step, stepped] = hasMoveNames ? ["take", "took"] : ["go to", "went to"];
  const subject = hasMoveNames ? "The controller" : `In ${turn.from.name} the controller`;
  const late =
    meant.until === null
      ? ""
      : ` It could do so that late because a shift can stretch the controller's wait to ${meant.until}.`;
  return (
    `${subject} proposed to wait ${meant.delay} and ${step} ${meant.to}, ` +
    `but after ${turn.delay} the environment interrupted and ${stepped} ${turn.to}.${late}`
  );
}

/** What became of the proposals that were interrupted, in the turns from `first` on. */
export function interruptionNotes(view: PlayView, first: number): Child[] {
  const notes = view.turns
    .slice(first)
    .flatMap((turn) => (turn.thwarted?.kind === "take" ? [interruptionText(view, turn, turn.thwarted)] : []));
  return notes.slice(0, MOST_NOTES).map((note) => h("p", {}, note));
}

export function history(
  { turns, hasSolver, hasMoveNames, timeline, toll }: PlayView,
  outline: Outline,
): HTMLElement {
  // The name of a network's state is long, and the timeline shows it.
  const headings = hasMoveNames
    ? ["Time", "Wait", "Shift", "Move", "Cost"]
    : ["From", "With", "Wait", "Shift", "To", "Cost"];
  const rows = (turn: TurnView, index: number): Child[][] => {
    const time = timeline?.times[index + 1];
    const place = hasMoveNames ? [time && shown(time)] : [turn.from.name, clockText(outline, turn.clocks)];
    const result = [turn.to, turn.cost, ...(hasSolver ? [loss(turn)] : [])];
    if (turn.thwarted === null) return [[...place, turn.delay, turn.shift ?? "–", ...result]];
    if (turn.thwarted.kind === "sitStill") return [[...place, turn.delay, "sat still", ...result]];
    const blanks = (cells: unknown[]): string[] => cells.map(() => "");
    const { delay, to } = turn.thwarted;
    return [
      [...(hasMoveNames ? blanks(place) : place), delay, "proposed", to, ...blanks(result.slice(1))],
      [...(hasMoveNames ? place : blanks(place)), turn.delay, "interrupted", ...result],
    ];
  };
  const last = toll && toll !== "0" && [...headings.slice(2).map(() => ""), "the target's cost", toll];
  return h(
    "div",
    { class: "stack" },
    table("The moves so far", hasSolver ? [...headings, "Lost against the best"] : headings, [
      ...turns.flatMap(rows),
      ...(last ? [last] : []),
    ]),
    hasSolver && h("p", { class: "muted" }, LOSSES),
  );
}
