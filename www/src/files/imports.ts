// Files that are picked, dropped or pasted.

import { button, byId, capitalised, h, list, openDialog, withCode } from "../dom";
import { notify, notifyFailure } from "../notices";
import { problemsOf, solvers } from "../solver/client";
import type { Operations } from "../solver/protocol";
import { openText } from "./library";

/** Enough for the longest text in UTF-16, and for the solver to see that a file is longer than that. */
const MOST_BYTES = 2 * 16 * 2 ** 20 + 4;

async function read(file: Blob, target?: string): Promise<Operations["import"][1]> {
  const bytes = await file.slice(0, MOST_BYTES).arrayBuffer();
  if (new TextDecoder().decode(bytes.slice(0, 4)) === "PK\x03\x04")
    throw new Error("It is a ZIP archive. Unpack it, and open the games in it.");
  return solvers.views.call("import", bytes, { target, text: "" });
}

async function bringIn(file: Blob, target?: string): Promise<void> {
  try {
    const { text, notes, candidates } = await read(file, target);
    if (candidates.length > 0) {
      askForTarget(file, candidates, notes);
      return;
    }
    openText(text, {}, true);
    if (notes.length > 0) notify("info", [h("strong", {}, "The file was opened. Please note:"), list(notes)]);
  } catch (error) {
    notifyFailure("The file could not be opened.", error);
  }
}

/** Saves each file as a game, and shows the last. */
async function bringInAll(files: File[]): Promise<void> {
  const remarks: string[] = [];
  let saved = 0;
  for (const file of files) {
    const remark = (text: string): number => remarks.push(`${file.name}: ${text}`);
    try {
      const { text, notes, candidates } = await read(file);
      if (candidates.length > 0) throw new Error("Open it on its own, to choose its target.");
      if (openText(text, {}, true)) saved++;
      else remark("This browser will not store it.");
      notes.forEach(remark);
    } catch (error) {
      problemsOf(error).forEach(remark);
    }
  }
  const heading = `${saved} of ${files.length} files are saved, in the menu of examples.`;
  notify(saved < files.length ? "failure" : "info", [h("strong", {}, heading), list(remarks)]);
}

function askForTarget(file: Blob, candidates: string[], reasons: string[]): void {
  const choose = (name: string): void => {
    dialog.close();
    void bringIn(file, name);
  };
  const buttons = candidates.slice(0, 1000).map((name) => button(name, () => choose(name)));
  const dialog = openDialog(
    "Which location is the target?",
    ...reasons.map((reason) => h("p", {}, ...withCode(`${capitalised(reason)}.`))),
    h("p", {}, "You can ask instead what it costs to reach one of these."),
    h("div", { class: "row" }, ...buttons),
  );
}

export function mountImports(): void {
  const picker = byId("file") as HTMLInputElement;
  const claim = (event: Event, picked: Iterable<File> | null | undefined): void => {
    const [first, ...others] = picked ?? [];
    if (!first) return;
    event.preventDefault();
    event.stopPropagation();
    void (others.length > 0 ? bringInAll([first, ...others]) : bringIn(first));
  };
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", (event) => {
    claim(event, picker.files);
    picker.value = "";
  });
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", (event) => claim(event, event.dataTransfer?.files), { capture: true });
  const onPaste = (event: ClipboardEvent): void => {
    const [text, target] = [event.clipboardData?.getData("text/plain") ?? "", event.target as Element];
    if (target.closest("input, textarea")) return;
    // In the editor, our own language is simply pasted, and so is a scrap such as "<= 2".
    const isGame = target.closest(".cm-editor")
      ? /<nta|^[ \t]*Transitions/im.test(text)
      : /->|→|<nta|Transitions/.test(text);
    claim(event, text ? (isGame ? [new File([text], "")] : []) : event.clipboardData?.files);
  };
  addEventListener("paste", onPaste, { capture: true });
}
