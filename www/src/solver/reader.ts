// Reads a text on this thread. A gesture cannot wait for a worker: the next one needs the places that it leaves.

import { type State, hasErrors, outline, state, update } from "../state";
import { wholeSolver } from "./client";
import type { Outline } from "./protocol";
import { type WholeExports, wasm } from "./wasm";

/** A longer text would stall the page. */
const LONGEST = 2_000_000;

let whole: WholeExports | undefined;

/** Loads what reads a network. */
export async function loadNetworkReader(): Promise<void> {
  whole ??= await wholeSolver();
}

/** The outline of `text`. It throws the reader's refusal. */
export function readNow(text: string): Outline {
  const read = (whole?.callView ?? wasm.call)("outline", text, {}, null) as Outline | undefined;
  if (!read) throw new Error("This would turn the game into a network. Make that change in the text.");
  return read;
}

/** Brings the outline up to the text, unless that has errors, and makes `change` in the same step. */
export function catchUp(change: Partial<State> = {}): void {
  const { text } = state;
  let { parsed } = state;
  if (parsed && !outline() && !hasErrors() && text.length <= LONGEST) {
    try {
      parsed = { text, outline: readNow(text) };
    } catch {
      // The worker is reading it too, and will say what is wrong.
    }
  }
  update({ ...change, parsed });
}
