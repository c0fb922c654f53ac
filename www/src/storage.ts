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

export function loadDraft(id: string): Draft | null {
  try {
    const { text, saved } = JSON.parse(recall(`draft.${id}`) ?? "") as Partial<Draft>;
    return typeof text === "string" ? { id, text, saved: Number(saved) || 0 } : null;
  } catch {
    return null;
  }
}

/** Each draft has a key of its own, so that two tabs never overwrite each other's list. */
export function saveDraft(id: string, text: string | null): boolean {
  return remember(`draft.${id}`, text === null ? null : JSON.stringify({ text, saved: Date.now() }));
}

/** The latest first. */
export function drafts(): Draft[] {
  try {
    const ids = Object.keys(localStorage).flatMap((key) => key.split(`${PREFIX}draft.`).slice(1));
    return ids.flatMap((id) => loadDraft(id) ?? []).sort((left, right) => right.saved - left.saved);
  } catch {
    return [];
  }
}
