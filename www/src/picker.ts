// The state of a network that the views start from: a location for each process, the variables and the clocks.

import { button, fill, h, select } from "./dom";
import { Field } from "./fields";
import { ClockFields } from "./numbers";
import type { NetworkView, Outline, ProcessView, Start, VariableView } from "./solver/protocol";
import { type State, state, update, watch } from "./state";

/** Up to this many processes and variables share one row with the clocks. */
const FEW = 4;

type Part = ProcessView | VariableView;

const admits = (part: Part, value: number): boolean =>
  "sites" in part
    ? part.sites.some(([site]) => site === value)
    : Number.isInteger(value) && part.range[0] <= value && value <= part.range[1];

/** What was picked for `part`, if the text still allows that; or else its initial value. */
export function pickedValue(part: Part): number {
  const value = Object.hasOwn(state.picked, part.name) ? state.picked[part.name] : undefined;
  return value !== undefined && admits(part, value) ? value : part.initial;
}

const restart = (change: Partial<State>): void => update({ ...change, play: { ...state.play, moves: [] } });

/** The change that leads back to the initial state. */
export const nothingPicked = (): Partial<State> => ({ picked: {}, plane: { ...state.plane, point: [] } });

export function pick(part: Part, value: number): void {
  const others = Object.entries(state.picked).filter(([name]) => name !== part.name);
  restart({ picked: Object.fromEntries(value === part.initial ? others : [...others, [part.name, value]]) });
}

/** The state that was picked, with any values of the clocks. */
export function pickedPlace({ processes, variables }: NetworkView): Start {
  const changed = [...processes, ...variables].filter((part) => pickedValue(part) !== part.initial);
  return { changes: changed.map((part) => [part.cell, pickedValue(part)]), clocks: null };
}

/** The state that was picked, unless it is the initial one, or the text is no network. */
export function pickedStart({ network, clocks: names }: Outline): Start | undefined {
  const [changes, clocks] = [
    network ? pickedPlace(network).changes : [],
    state.plane.point.slice(0, names.length),
  ];
  return network && (changes.length > 0 || clocks.some((value) => value !== "0"))
    ? { changes, clocks }
    : undefined;
}

/** The control of one process or variable. */
interface Control {
  element: HTMLElement;
  show(value: number): void;
}

function numberControl(part: VariableView): Control {
  const [min, max] = part.range;
  const input = h("input", { type: "number", class: "number", min, max, required: true });
  const isRight = (): boolean => input.value !== "" && admits(part, Number(input.value));
  const field = new Field(input, {
    commit: () => (isRight() ? undefined : `this must be a whole number from ${min} to ${max}.`),
  });
  // A slip must not stand beside the answer for its prefix.
  input.addEventListener("input", () => pick(part, Number(isRight() ? input.value : field.held)));
  return { element: h("label", {}, `${part.name} =`, input), show: (value) => field.show(String(value)) };
}

function control(part: Part): Control {
  if ("sites" in part) {
    const options = part.sites.map(([site, name]): [string, string] => [String(site), name]);
    const menu = select(options, "", (site) => pick(part, Number(site)));
    const element = h("label", {}, part.name || "Location", menu);
    return { element, show: (site) => (menu.value = String(site)) };
  }
  if (!part.isBoolean) return numberControl(part);
  const box = h("input", { type: "checkbox", onchange: () => pick(part, Number(box.checked)) });
  return { element: h("label", {}, box, part.name), show: (value) => (box.checked = value === 1) };
}

export class StatePicker {
  private readonly clocks = new ClockFields((point) => restart({ plane: { ...state.plane, point } }));
  private readonly summary = h("summary");
  private readonly reset = button("Back to the initial state", () => restart(nothingPicked()), {
    class: "link",
  });
  readonly element = h("details", { class: "picker", hidden: true });
  private controls: Control[] = [];
  private builtFor = "";

  constructor(isOpen: boolean) {
    this.element.open = isOpen;
  }

  reflect(outline: Outline): void {
    const { network } = outline;
    this.element.hidden = !network;
    if (!network) return;
    const parts: Part[] = [...network.processes, ...network.variables];
    const key = JSON.stringify(parts, (name, value: unknown) => (name === "drawn" ? null : value));
    if (key !== this.builtFor) {
      this.builtFor = key;
      this.controls = parts.map(control);
      const labels = this.controls.map(({ element }) => element);
      const last = [this.clocks.element, this.reset];
      const rows =
        parts.length <= FEW
          ? [[...labels, ...last]]
          : [labels.slice(0, network.processes.length), labels.slice(network.processes.length), last];
      const more =
        network.omitted > 0 &&
        h("p", { class: "muted" }, `${network.omitted} more keep their initial values.`);
      fill(
        this.element,
        this.summary,
        h("div", { class: "stack" }, ...rows.map((row) => h("div", { class: "row" }, ...row)), more),
      );
    }
    parts.forEach((part, index) => this.controls[index]?.show(pickedValue(part)));
    this.clocks.reflect(outline.clocks, state.plane.point);
    this.reset.hidden = !pickedStart(outline);
    this.summary.textContent = this.reset.hidden ? "From the initial state" : "From a state that you picked";
  }
}

/** Keeps what was picked with its name, when an edit or another query moves locations or clocks. */
export function mountPicker(): void {
  let last: Outline | undefined;
  watch(["parsed"], () => {
    const [before, now] = [last, (last = state.parsed?.outline)];
    if (!before?.network || !now?.network) return;
    const { processes } = now.network;
    const moved = before.network.processes.flatMap(({ name, sites }): [string, number][] => {
      const site = sites.find(([index]) => index === state.picked[name])?.[1];
      const own = processes.find((process) => process.name === name);
      const index = own?.sites.find(([, other]) => other === site)?.[0] ?? own?.initial;
      return site !== undefined && index !== undefined && index !== state.picked[name] ? [[name, index]] : [];
    });
    if (moved.length > 0) update({ picked: { ...state.picked, ...Object.fromEntries(moved) } });
    if (before.clocks.join() === now.clocks.join()) return;
    const point = now.clocks.map((name) => state.plane.point[before.clocks.indexOf(name)] ?? "0");
    update({ plane: { ...state.plane, point } });
  });
}
