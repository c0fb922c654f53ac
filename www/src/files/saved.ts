// The games that are saved in this browser: their labels, all of them as one file, and the way back to old ones.

import { downloadZip } from "client-zip";

import { button, count, h, list, openDialog } from "../dom";
import { type Draft, drafts, recall } from "../storage";
import { downloadAs, exportFailed, fileStem, ownEnding } from "./download";
import { titleOf } from "./gallery";
import { type Version, removeVersion, versions } from "./versions";

const linesOf = (text: string): string[] => text.split("\n", 500).map((line) => line.trim());

/** What tells `text` from the `others` of its title: the first of the lines that the fewest of them share. */
function distinction(text: string, others: string[]): string {
  const theirs = others.map((other) => new Set(linesOf(other)));
  const lines = linesOf(text).filter((line) => line !== "");
  const shares = lines.map((line) => theirs.filter((other) => other.has(line)).length);
  const fewest = Math.min(...shares);
  const line = fewest < others.length ? lines[shares.indexOf(fewest)] : undefined;
  if (line === undefined) return count(text.trimEnd().split("\n").length, "line");
  return line.length > 40 ? `${line.slice(0, 20)}…${line.slice(-19)}` : line;
}

/** A label for each, with its title and its time, and more where a title comes twice. */
export function draftLabels(all: Draft[]): string[] {
  const titles = all.map(({ text }) => titleOf(text));
  return all.map(({ text, saved }, index) => {
    const namesakes = all.filter((_, other) => other !== index && titles[other] === titles[index]);
    const rivals = namesakes.slice(0, 20).map((other) => other.text);
    const when = new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
    return [titles[index], rivals.length > 0 && distinction(text, rivals), when].filter(Boolean).join(" · ");
  });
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
    list(draftLabels(all)),
  );
}

/** Lists the deleted games and the earlier versions. `onRemoval` is called when some are gone for good. */
export function showVersions(restore: (version: Version) => void, onRemoval: () => void): void {
  const all = versions();
  const labels = draftLabels(all);
  const row = (version: Version, index: number): HTMLElement => {
    const open = (): void => {
      dialog.close();
      restore(version);
    };
    const cause = version.cause === "deleted" ? "Deleted" : "Before an edit";
    const label = h("span", {}, h("span", { class: "muted" }, `${cause}: `), labels[index]);
    return h("div", { class: "row spread version" }, label, button("Restore", open));
  };
  const removeAll = (): void => {
    if (!confirm(`Remove ${count(all.length, "text")} for good? This cannot be undone.`)) return;
    all.forEach(removeVersion);
    dialog.close();
    onRemoval();
  };
  const dialog = openDialog(
    "Deleted games and earlier versions",
    h("p", {}, "What you restore is saved as a game of its own, beside the others."),
    ...all.map(row),
    h("div", { class: "row" }, button("Remove them all for good…", removeAll)),
  );
}
