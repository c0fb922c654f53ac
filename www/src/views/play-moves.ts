// The two halves of a play's view: the moves on offer, and the moves that were made.

import { type Child, button, h, table } from "../dom";
import { numberInput, readNumber } from "../numbers";
import type { Move, Outline, PlayView, Turn } from "../solver/protocol";
import { nameOf } from "./view";

export function clockText({ clocks: names }: Outline, values: string[]): string {
  return names.map((name, index) => `${name} = ${values[index] ?? "0"}`).join(", ");
}

export function edgeText(outline: Outline, edge: number): string {
  const link = outline.graph.links.find((link) => link.edge === edge);
  if (!link) return `edge ${edge}`;
  return nameOf(outline, link.destination) + (link.label.length > 0 ? ` (${link.label.join(", ")})` : "");
}

/** A number to enter and a button, as one line. */
function entry(
  lead: string,
  label: string,
  value: string,
  range: string,
  action: string,
  submit: (number: string) => void,
): HTMLFormElement {
  const input = numberInput(value, "any");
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

/** What the user can do now. `play` is given all the moves so far. With `hint`, its numbers are filled in. */
export function offers(
  view: PlayView,
  outline: Outline,
  hint: Move | null,
  play: (moves: Move[]) => void,
): Child[] {
  const pending = view.moves[view.turns.length];
  if (pending) {
    const shift = (shift: string): void => play([...view.moves.slice(0, -1), { ...pending, shift }]);
    const form = entry(
      "Perturb it",
      "by",
      hint?.shift ?? "0",
      `[-${outline.delta}, ${outline.delta}]`,
      "Shift",
      shift,
    );
    form.append(
      button("−δ", () => shift(`-${outline.delta}`)),
      button("+δ", () => shift(outline.delta)),
    );
    const advice = hint && h("p", { class: "good" }, `The worst shift is ${hint.shift ?? "0"}.`);
    return [
      h(
        "p",
        {},
        `The controller proposes to wait ${pending.delay} and go to ${edgeText(outline, pending.edge)}.`,
      ),
      form,
      advice,
    ];
  }
  const each = view.choices.map(({ edge, delays, example }) => {
    const lead = `To ${edgeText(outline, edge)}`;
    if (example === null) return h("p", { class: "muted" }, `${lead}: no delay is legal.`);
    return entry(lead, "wait", hint?.edge === edge ? hint.delay : example, delays, "Go", (delay) =>
      play([...view.moves, { edge, delay, shift: null }]),
    );
  });
  return [
    ...each,
    hint &&
      h(
        "p",
        { class: "good" },
        `The best move is to wait ${hint.delay} and go to ${edgeText(outline, hint.edge)}.`,
      ),
  ];
}

function loss({ lost, location }: Turn, { graph }: Outline): string {
  if (!lost) return "";
  const owner = graph.nodes[location]?.role === "min" ? "controller" : "environment";
  const parts = [lost[0] !== "0" && `${owner} ${lost[0]}`, lost[1] !== "0" && `environment ${lost[1]}`];
  return parts.filter(Boolean).join(", ") || "0";
}

export function history({ turns, hasSolver }: PlayView, outline: Outline): HTMLElement {
  const headings = [
    "From",
    "With",
    "Wait",
    "Shift",
    "To",
    "Cost",
    ...(hasSolver ? ["Lost against the best"] : []),
  ];
  const row = (turn: Turn): Child[] => {
    const cells = [
      nameOf(outline, turn.location),
      clockText(outline, turn.clocks),
      turn.delay,
      turn.shift ?? "–",
      nameOf(outline, turn.destination),
      turn.cost,
    ];
    return hasSolver ? [...cells, loss(turn, outline)] : cells;
  };
  return table("The moves so far", headings, turns.map(row));
}
