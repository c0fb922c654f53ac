// Which draft a text is saved in. A draft is overwritten only by an edit of itself, and only with a way back.

import { wasm } from "../solver/wasm";
import { type Draft, drafts, freshId, loadDraft, saveDraft } from "../storage";
import { type Version, dropOldestVersion, keepVersion } from "./versions";

/** What this tab knows of the draft that it saves in. */
export interface Slot {
  id: string;
  /** As this tab last saw it. Another tab may have changed it since. */
  text: string;
  /** Whether a small edit may overwrite it without keeping a version. */
  hasWayBack: boolean;
}

export const slotOf = ({ id, text }: Draft): Slot => ({ id, text, hasWayBack: false });

export function slotWith(text: string): Slot | undefined {
  const draft = drafts().find((saved) => saved.text === text);
  return draft && slotOf(draft);
}

/** Whether the draft is still what this tab last saw. */
export const isIntact = ({ id, text }: Slot): boolean => loadDraft(id)?.text === text;

/** How many characters at the start and at the end of `before` are also those of `after`. */
function commonEnds(before: string, after: string): number {
  const most = Math.min(before.length, after.length);
  let start = 0;
  while (start < most && before[start] === after[start]) start++;
  let end = 0;
  while (start + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return start + end;
}

/** Whether so little of `before` is left that `after` is no edit of it. */
export function isAnotherGame(before: string, after: string): boolean {
  if (2 * commonEnds(before, after) >= before.length) return false;
  const sample = before.split("\n", 200).filter((line) => line.trim() !== "");
  const kept = sample.filter((line) => after.includes(line));
  return 2 * kept.length < sample.length;
}

/** Whether `after` lacks several lines of `before`, as after a paste or a cut. Typing changes one at a time. */
function dropsLines(before: string, after: string): boolean {
  const remaining = new Set(after.split("\n"));
  const dropped = before.split("\n").filter((line) => line.trim() !== "" && !remaining.has(line));
  return dropped.length > 1;
}

function store(id: string, text: string): boolean {
  while (!saveDraft(id, text)) if (!dropOldestVersion()) return false;
  return true;
}

function saveApart(text: string): Slot | undefined {
  const twin = slotWith(text);
  if (twin) return twin;
  const id = freshId();
  return store(id, text) ? { id, text, hasWayBack: true } : undefined;
}

/** Saves `text` in `slot` if it may, and else in a draft of its own. Undefined if the browser refuses. */
export function saveIn(slot: Slot | undefined, text: string): Slot | undefined {
  if (!slot || !isIntact(slot) || isAnotherGame(slot.text, text)) return saveApart(text);
  const [before, after] = [wasm.withoutSettings(slot.text), wasm.withoutSettings(text)];
  const needsVersion = slot.hasWayBack ? dropsLines(before, after) : before !== after;
  if (needsVersion) keepVersion(slot.text, "edited");
  return store(slot.id, text)
    ? { id: slot.id, text, hasWayBack: slot.hasWayBack || needsVersion }
    : undefined;
}

/** Moves the game to the deleted ones. If another tab has changed its draft, that newer game stays. */
export function deleteSlot(slot: Slot): Version | undefined {
  // The draft goes first, so that there is room for its copy.
  if (isIntact(slot)) saveDraft(slot.id, null);
  return keepVersion(slot.text, "deleted");
}
