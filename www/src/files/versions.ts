// The way back: saved games that were deleted, and saved games as they were before an edit.

import { type Draft, freshId, loadText, remember, storedIds } from "../storage";

const CAUSES = ["deleted", "edited"] as const;
export type Cause = (typeof CAUSES)[number];

/** `saved` is when it was deleted or edited. */
export interface Version extends Draft {
  cause: Cause;
}

/** How many versions from before an edit are kept. Deleted games stay until the user removes them. */
const MOST_EDITED = 30;

function versionsFor(cause: Cause): Version[] {
  const found = storedIds(cause).flatMap((id) => loadText(cause, id) ?? []);
  return found.map((draft) => ({ ...draft, cause })).sort((left, right) => right.saved - left.saved);
}

/** The deleted games and then the others, each with the latest first. */
export const versions = (): Version[] => CAUSES.flatMap(versionsFor);

export function removeVersion({ cause, id }: Version): void {
  remember(`${cause}.${id}`, null);
}

/** Undefined if the browser has no room for it. */
export function keepVersion(text: string, cause: Cause): Version | undefined {
  const others = versionsFor(cause);
  const id = others.find((other) => other.text === text)?.id ?? freshId();
  const saved = Date.now();
  if (!remember(`${cause}.${id}`, JSON.stringify({ text, saved }))) return undefined;
  if (cause === "edited") versionsFor(cause).slice(MOST_EDITED).forEach(removeVersion);
  return { id, text, saved, cause };
}

/** Frees the room of the oldest version from before an edit, if there is one. */
export function dropOldestVersion(): boolean {
  const oldest = versionsFor("edited").at(-1);
  if (oldest) removeVersion(oldest);
  return oldest !== undefined;
}
