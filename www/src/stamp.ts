// What an answer is for, so that one that is out of date can say so.

import { state } from "./state";

export interface Stamp {
  text: string;
  /** Such as "δ = 1/10, excess semantics". */
  settings: string;
}

/** The stamp of the last text that had no errors. Every answer is for that, at the moment when it is shown. */
export function stamp(): Stamp {
  if (!state.parsed) return { text: state.text, settings: "" };
  const { text, outline } = state.parsed;
  return { text, settings: `δ = ${outline.delta}, ${outline.semantics} semantics` };
}

export const isOld = ({ text }: Stamp): boolean => text !== state.text;

export function earlierText({ settings }: Stamp): string {
  return settings ? `an earlier text (${settings})` : "an earlier text";
}
