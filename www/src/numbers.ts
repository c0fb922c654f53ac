// Exact numbers are text in the page. The solver reads them; here they are only shown and typed.

import { h } from "./dom";
import type { Shown } from "./solver/protocol";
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

/** Calls `accept` whenever `input` holds a right number, and explains a wrong one once it is entered. */
export function bindNumber(
  input: HTMLInputElement,
  range: Range,
  accept?: (number: string) => void,
): HTMLInputElement {
  input.autocomplete = "off";
  input.addEventListener("input", () => {
    const number = readNumber(input, range);
    if (number !== null) accept?.(number);
  });
  input.addEventListener("keydown", (event) => event.key === "Enter" && input.reportValidity());
  return input;
}

export function numberInput(
  value: string,
  range: Range,
  accept?: (number: string) => void,
): HTMLInputElement {
  return bindNumber(h("input", { class: "number", value }), range, accept);
}

/** Shows `value` in `input`, unless the user is typing there. */
export function reflect(input: HTMLInputElement, value: string): void {
  if (document.activeElement === input) return;
  input.value = value;
  input.setCustomValidity("");
  input.removeAttribute("aria-invalid");
}
