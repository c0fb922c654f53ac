// The entries of the tab's history.
//
// An entry's address can be out of date: a reload takes it as it was when the key was pressed, after Back it can no
// longer be changed, and a browser refuses changes that are too many or too long. So each entry has an ID, under which
// the tab also notes what its address should be.

import { freshId, recall, remember } from "../storage";

let entry = "";

/** Tells whether the browser allowed it. */
function write(method: "pushState" | "replaceState", id: string, address?: string | null): boolean {
  try {
    history[method]({ entry: id }, "", address);
    return true;
  } catch {
    return false;
  }
}

/** Notes the address of the entry that was on show last, which may just have been left. */
export function noteAddress(address: string): void {
  // An older note must not outlive one that did not fit.
  if (!remember(`address.${entry}`, address, "tab")) remember(`address.${entry}`, null, "tab");
}

export function replaceAddress(address: string): void {
  noteAddress(address);
  write("replaceState", entry, address);
}

/** Adds an entry, with `address` or else the present one. */
export function pushAddress(address?: string): void {
  const id = freshId();
  if (write("pushState", id, address)) entry = id;
  else if (address) noteAddress(address);
}

/** Takes up the entry that the tab has come to, and gives its fragment, brought up to date. */
export function arrive(): string {
  entry = (history.state as { entry?: string } | null)?.entry ?? freshId();
  const noted = recall(`address.${entry}`, "tab");
  write("replaceState", entry, noted);
  return noted ?? location.hash;
}
