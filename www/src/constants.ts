// A slider and a field for each constant. Like δ's, they change its definition in the text.

import { byId, count, fill, h } from "./dom";
import { editor } from "./editor/editor";
import { tellOfReplacement } from "./editor/settings";
import { exact, hundredths, numberInput, position, reflect } from "./numbers";
import type { ConstantView, Range } from "./solver/protocol";
import { catchUp } from "./solver/reader";
import { isXta } from "./solver/wasm";
import { hasErrors, outline, state, watch } from "./state";

/** Past this many, the controls start folded. */
const FEW = 4;

const box = byId("constants") as HTMLDetailsElement;
/** Where each definition stands in `text`. Our own changes keep that true, so a drag need not wait for outlines. */
let known = { text: "", ranges: new Map<string, Range>() };
let built = { key: "", refreshers: [] as ((constant: ConstantView) => void)[] };

/** Puts `insert` in place of the constant's definition, and gives that. */
function redefine(name: string, insert: string): string | undefined {
  if (known.text !== state.text) catchUp();
  const range = known.ranges.get(name);
  if (!range || known.text !== state.text) return undefined;
  const old = state.text.slice(...range);
  const changes = editor.state.changes({ from: range[0], to: range[1], insert });
  for (const [other, [from, to]] of known.ranges)
    known.ranges.set(other, [changes.mapPos(from, -1), changes.mapPos(to, 1)]);
  known.text = changes.apply(editor.state.doc).toString();
  editor.dispatch({ changes, userEvent: "input.type" });
  return old;
}

function define(name: string, value: string): void {
  // UPPAAL's `/` rounds, unless one side has a point.
  const old = redefine(name, isXta(state.text) ? value.replace("/", ".0/") : value);
  if (old !== undefined && exact(old.replace(".0/", "/")) === null)
    tellOfReplacement(name, old, () => redefine(name, old));
}

function control({ name, value }: ConstantView): HTMLElement {
  const field = numberInput(value, "any", (number) => define(name, number));
  const slider = h("input", { type: "range", "aria-label": name });
  field.ariaLabel = `${name}, exactly`;
  /** The value that a fraction's slider counts hundredths of. A whole number's counts units. */
  let unit: string | null = null;
  /** The value that the slider gave last. Its range must not move under the user's hand. */
  let slid: string | undefined;
  slider.addEventListener("input", () => {
    const number = unit === null ? String(slider.valueAsNumber) : hundredths(slider.valueAsNumber, unit);
    slid = number;
    reflect(field, number);
    define(name, number);
  });
  built.refreshers.push(({ value }) => {
    reflect(field, value);
    slider.ariaValueText = value;
    if (value === slid) return;
    slid = undefined;
    unit = /^-?\d{1,15}$/.test(value) ? null : value;
    const at = unit === null ? position(value) : 100;
    [slider.min, slider.max] = [String(Math.min(0, 2 * at)), String(Math.max(at < 0 ? 0 : at + 2, 2 * at))];
    slider.valueAsNumber = at;
  });
  return h("div", { class: "constant" }, h("code", { title: name }, name), slider, field);
}

function refresh(): void {
  const current = outline();
  // A value that broke the text must stay within reach of the control that gave it.
  box.inert = hasErrors() && known.text !== state.text;
  box.ariaBusy = box.inert ? "true" : null;
  if (!state.parsed) box.hidden = true;
  if (!current) return;
  const { constants } = current;
  known = { text: state.text, ranges: new Map(constants.map(({ name, range }) => [name, range])) };
  box.hidden = constants.length === 0;
  const key = JSON.stringify([state.opened, constants.map(({ name }) => name)]);
  if (key !== built.key) {
    built = { key, refreshers: [] };
    fill(box, h("summary", {}, count(constants.length, "constant")), h("div", {}, ...constants.map(control)));
    box.open = constants.length <= FEW;
  }
  constants.forEach((constant, index) => built.refreshers[index]?.(constant));
}

export function mountConstants(): void {
  watch(["text", "parsed", "refused"], refresh);
}
