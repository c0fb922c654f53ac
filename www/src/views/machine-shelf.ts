// The two-counter machine that this browser keeps, and the earlier ones that it has replaced.

import { recall, remember } from "../storage";

export interface Shelved {
  text: string;
  /** In milliseconds since 1970. */
  replaced: number;
}

const [SAVED, EARLIER] = ["machine", "earlier-machines"];

/** What this tab saved last. Anything else that is saved was written by another tab, or on another visit. */
let written: string | null = null;
/** That text before the run of deletions that is under way. */
let beforeDeleting: string | null = null;

export const savedMachine = (): string | null => recall(SAVED);

/** The latest first. */
export function earlierMachines(): Shelved[] {
  try {
    const all = JSON.parse(recall(EARLIER) ?? "[]") as Partial<Shelved>[];
    return all.flatMap(({ text, replaced }) =>
      typeof text === "string" ? [{ text, replaced: Number(replaced) || 0 }] : [],
    );
  } catch {
    return [];
  }
}

/** Adds `text` to the earlier machines. False if the browser refuses. */
export function shelve(text: string): boolean {
  if (!text.trim()) return true;
  const others = earlierMachines().filter((other) => other.text !== text);
  return remember(EARLIER, JSON.stringify([{ text, replaced: Date.now() }, ...others]));
}

/** Whether `next` still has half of `text`, at its start and its end. */
function keepsHalf(text: string, next: string): boolean {
  const most = Math.min(text.length, next.length);
  let start = 0;
  while (start < most && text[start] === next[start]) start++;
  let end = 0;
  while (start + end < most && text.at(-1 - end) === next.at(-1 - end)) end++;
  return 2 * (start + end) >= text.length;
}

/** The text that would be lost if `next` took the place of `saved`. Small edits of this tab's own text lose none. */
function atStake(saved: string, next: string): string | null {
  if (saved !== written) return saved;
  const isDeleting = next.length < saved.length;
  if (!isDeleting) beforeDeleting = null;
  else beforeDeleting ??= saved;
  const whole = beforeDeleting ?? saved;
  return keepsHalf(whole, next) ? null : whole;
}

/** Saves `text`, once what it replaces is safe. False if the browser refuses either. */
export function saveMachine(text: string): boolean {
  const saved = savedMachine();
  if (saved !== written) beforeDeleting = null;
  const lost = saved === null || saved === text ? null : atStake(saved, text);
  if (lost !== null && !shelve(lost)) return false;
  if (!remember(SAVED, text)) return false;
  if (saved !== text) written = text;
  return true;
}

/** Saves `text` in place of another machine, however alike they are. */
export function replaceMachine(text: string): boolean {
  written = null;
  return saveMachine(text);
}
