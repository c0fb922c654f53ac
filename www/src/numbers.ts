// Exact numbers are text in the page. The solver reads them; here they are only shown and typed.

import { fill, h } from "./dom";
import { Field } from "./fields";
import type { Headline, Shown } from "./solver/protocol";
import { wasm } from "./solver/wasm";

/** `text` in lowest terms, or null if it is no number. */
export function exact(text: string): string | null {
  try {
    return wasm.number(text);
  } catch {
    return null;
  }
}

/** Roughly where a number in lowest terms lies, for pixels. */
export function position(number: string): number {
  const [numerator = "0", denominator = "1"] = number.split("/");
  return Number(numerator) / Number(denominator);
}

/** `steps` hundredths of a number in lowest terms. */
export function hundredths(steps: number, number: string): string {
  const [numerator = "0", denominator = "1"] = number.split("/");
  return exact(`${String(BigInt(steps) * BigInt(numerator))}/${denominator}00`) ?? "0";
}

export function shown({ exact, decimal }: Shown): string {
  return decimal ? `${exact} ${decimal}` : exact;
}

/** The line of a tooltip that gives a cost, or an upper bound on it. */
export function costLine(cost: Shown, isBound: boolean): string {
  if (!isBound) return `cost: ${shown(cost)}`;
  return cost.exact === "inf" ? "cost: unresolved" : `cost ≤ ${shown(cost)}`;
}

/** A state's cost, or what is known of it. */
export function costText({ value, lowerBound: low, upperBound: high }: Headline): string {
  if (value) return shown(value);
  const bounds = [
    low && `at least ${shown(low)}`,
    high && high.exact !== "inf" && `at most ${shown(high)}`,
  ].filter(Boolean);
  return bounds.length > 0 ? `unresolved: ${bounds.join(", ")}` : "unresolved";
}

export type Range = "any" | "optional" | "non-negative" | "positive";

export function allows(range: Range, number: string): boolean {
  if (range === "any" || range === "optional") return true;
  return !number.startsWith("-") && (range === "non-negative" || number !== "0");
}

/** The number in `input`, in lowest terms; "" for an empty optional one. If it is wrong, marks it and gives null. */
export function readNumber(input: HTMLInputElement, range: Range): string | null {
  let [number, problem] = ["", ""];
  try {
    if (range !== "optional" || input.value.trim()) number = wasm.number(input.value);
    if (!allows(range, number)) problem = `this must be ${range}`;
  } catch (error) {
    problem = (error as Error).message;
  }
  input.setCustomValidity(problem);
  input.setAttribute("aria-invalid", String(problem !== ""));
  return problem ? null : number;
}

const fields = new WeakMap<HTMLInputElement, Field>();

/**
 * Calls `accept` whenever `input` holds a right number. While it holds a wrong one, the number from before
 * the typing counts again: the answer for `0,2` must not be that for its prefix, 0.
 */
export function bindNumber(
  input: HTMLInputElement,
  range: Range,
  accept?: (number: string) => void,
): HTMLInputElement {
  const field = new Field(input, {
    commit: () => (readNumber(input, range) === null ? `${input.validationMessage}.` : undefined),
  });
  fields.set(input, field);
  input.addEventListener("input", () => {
    const number = readNumber(input, range) ?? exact(field.held);
    if (number !== null || range === "optional") accept?.(number ?? "");
  });
  return input;
}

export function numberInput(
  value: string,
  range: Range,
  accept?: (number: string) => void,
): HTMLInputElement {
  return bindNumber(h("input", { class: "number", value }), range, accept);
}

/** Shows `value` in a field for a number, unless the user is typing there or has a slip there to mend. */
export function reflect(input: HTMLInputElement, value: string): void {
  fields.get(input)?.show(value);
}

/** Drops what was typed in a field for a number, with its error. */
export function discardTyping(input: HTMLInputElement): void {
  fields.get(input)?.discard();
}

/** A field for each clock. `set` is given all their values when one changes. */
export class ClockFields {
  readonly element = h("span", { class: "row" });
  private values: string[] = [];

  constructor(private readonly set: (values: string[]) => void) {}

  /** Missing values are 0. */
  reflect(names: string[], values: string[]): void {
    this.values = names.map((_, index) => values[index] ?? "0");
    if (this.element.dataset.names !== names.join()) {
      this.element.dataset.names = names.join();
      const field = (index: number): HTMLElement =>
        numberInput("0", "non-negative", (value) => this.set(this.values.with(index, value)));
      fill(this.element, ...names.map((name, index) => h("label", {}, `${name} =`, field(index))));
    }
    this.element
      .querySelectorAll("input")
      .forEach((input, index) => reflect(input, this.values[index] ?? "0"));
  }
}

/** The shortest decimal within a few pixels of `value`, and a radius of a few pixels, which the solver reads exactly. */
export function underPointer(value: number, perPixel: number): [value: string, radius: string] {
  const places = Math.max(0, Math.min(100, Math.ceil(-Math.log10(perPixel * 4))));
  const decimal = (number: number, digits: number): string =>
    number < 1e20 ? number.toFixed(Math.min(100, digits)) : String(BigInt(number));
  return [decimal(value, places), decimal(perPixel * 6, places + 2)];
}
