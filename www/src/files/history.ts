// The entries of the tab's history.
//
// An entry's address can be out of date: a reload takes it as it was when the key was pressed, and after Back it
// can no longer be changed. So each entry has an ID, under which the tab also notes what its address should be.

import { freshId, recall, remember } from "../storage";

let entry = "";

/** Notes the address of the entry that was on show last, which may just have been left. */
export function noteAddress(address: string): void {
  // An older note must not outlive one that did not fit.
  if (!remember(`address.${entry}`, address, "tab")) remember(`address.${entry}`, null, "tab");
}

export function replaceAddress(address: string): void {
  noteAddress(address);
  history.replaceState({ entry }, "", address);
}

/** Adds an entry, with `address` or else the present one. */
export function pushAddress(address?: string): void {
  entry = freshId();
  history.pushState({ entry }, "", address);
}

/** Takes up the entry that the tab has come to, and brings its address up to date. */
export function arrive(): void {
  entry = (history.state as { entry?: string } | null)?.entry ?? freshId();
  history.replaceState({ entry }, "", recall(`address.${entry}`, "tab"));
}
