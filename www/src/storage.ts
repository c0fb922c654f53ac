// What the browser keeps between visits. Keys and shapes are a promise: see docs/interfaces.md.

const PREFIX = "rptg.v1.";

export interface Draft {
  id: string;
  text: string;
  /** In milliseconds since 1970. */
  saved: number;
}

/** Who keeps a value: the browser, or only this tab until it is closed. */
type Keeper = "browser" | "tab";

const store = (keeper: Keeper): Storage => (keeper === "tab" ? sessionStorage : localStorage);

export function freshId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
}

export function recall(key: string, keeper: Keeper = "browser"): string | null {
  try {
    return store(keeper).getItem(PREFIX + key);
  } catch {
    return null;
  }
}

/** Stores `value`, or removes the key for null. False if the browser refuses. */
export function remember(key: string, value: string | null, keeper: Keeper = "browser"): boolean {
  try {
    if (value === null) store(keeper).removeItem(PREFIX + key);
    else store(keeper).setItem(PREFIX + key, value);
    return true;
  } catch {
    return false;
  }
}

/** The IDs of what is stored under `kind.ID`. */
export function storedIds(kind: string): string[] {
  const start = `${PREFIX}${kind}.`;
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(start));
    return keys.map((key) => key.slice(start.length));
  } catch {
    return [];
  }
}

/** The text that is stored under `kind.ID`, with its time. */
export function loadText(kind: string, id: string): Draft | null {
  try {
    const { text, saved } = JSON.parse(recall(`${kind}.${id}`) ?? "") as Partial<Draft>;
    return typeof text === "string" ? { id, text, saved: Number(saved) || 0 } : null;
  } catch {
    return null;
  }
}

export const loadDraft = (id: string): Draft | null => loadText("draft", id);

/** Each draft has a key of its own, so that two tabs never overwrite each other's list. */
export function saveDraft(id: string, text: string | null): boolean {
  return remember(`draft.${id}`, text === null ? null : JSON.stringify({ text, saved: Date.now() }));
}

/** The latest first. */
export function drafts(): Draft[] {
  const all = storedIds("draft").flatMap((id) => loadDraft(id) ?? []);
  return all.sort((left, right) => right.saved - left.saved);
}
