// The games that are saved in this browser: the warning that they may not last, and all of them as one file.

import { downloadZip } from "client-zip";

import { button, count, h, list, openDialog } from "../dom";
import { type Draft, drafts, recall } from "../storage";
import { downloadAs, exportFailed, fileStem, ownEnding } from "./download";
import { titleOf } from "./gallery";

export function draftLabel({ text, saved }: Draft): string {
  const when = new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return `${titleOf(text)} · ${when}`;
}

/** Downloads a ZIP archive with a file for each saved game, and the saved machine. */
async function exportSaved(): Promise<void> {
  const taken = new Set<string>();
  const games = drafts().map(({ text, saved }) => {
    let name = `${fileStem(text)}.${ownEnding(text)}`;
    for (let copy = 2; taken.has(name); copy++) name = `${fileStem(text)}-${copy}.${ownEnding(text)}`;
    taken.add(name);
    return { name, input: text, lastModified: new Date(saved) };
  });
  const machine = recall("machine");
  const machines = machine ? [{ name: "two-counters.machine", input: machine }] : [];
  downloadAs(await downloadZip([...games, ...machines]).blob(), "rptg-saved-games.zip");
}

export function showSaved(): void {
  const all = drafts();
  const run = (): void => {
    dialog.close();
    exportSaved().catch(exportFailed);
  };
  const dialog = openDialog(
    "Saved games",
    h(
      "p",
      {},
      "Your games are saved only in this browser, and a browser may clear what it stores. " +
        "Safari does so after a week without a visit. Export them to keep them.",
    ),
    h(
      "div",
      { class: "row" },
      button(`Export ${count(all.length, "game")} as ZIP`, run, { class: "primary" }),
      h("span", { class: "muted" }, "To bring them back, unpack it and pick all its games with Open."),
    ),
    list(all.map(draftLabel)),
  );
}
