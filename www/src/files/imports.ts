// Files that are picked, dropped or pasted.

import { button, byId, h, list, openDialog } from "../dom";
import { notify, notifyFailure } from "../notices";
import { solvers } from "../solver/client";
import { openText } from "./library";

/** Enough for the longest text in UTF-16, and for the solver to see that a file is longer than that. */
const MOST_BYTES = 2 * 16 * 2 ** 20 + 4;

async function bringIn(file: Blob, target?: string): Promise<void> {
  try {
    const bytes = await file.slice(0, MOST_BYTES).arrayBuffer();
    const { text, notes, candidates } = await solvers.views.call("import", bytes, { target, text: "" });
    if (candidates.length > 0) {
      askForTarget(file, candidates);
      return;
    }
    openText(text, {}, true);
    if (notes.length > 0) notify("info", [h("strong", {}, "The file was opened. Please note:"), list(notes)]);
  } catch (error) {
    notifyFailure("The file could not be opened.", error);
  }
}

function askForTarget(file: Blob, candidates: string[]): void {
  const choose = (name: string): void => {
    dialog.close();
    void bringIn(file, name);
  };
  const buttons = candidates.slice(0, 1000).map((name) => button(name, () => choose(name)));
  const dialog = openDialog(
    "Which location is the target?",
    h("p", {}, "The model has no reachability query to tell."),
    h("div", { class: "row" }, ...buttons),
  );
}

export function mountImports(): void {
  const picker = byId("file") as HTMLInputElement;
  const claim = (event: Event, file: Blob | undefined): void => {
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    void bringIn(file);
  };
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", (event) => {
    claim(event, picker.files?.[0]);
    picker.value = "";
  });
  addEventListener(
    "dragover",
    (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault(),
  );
  addEventListener("drop", (event) => claim(event, event.dataTransfer?.files[0]), { capture: true });
  const onPaste = (event: ClipboardEvent): void => {
    const [text, target] = [event.clipboardData?.getData("text/plain") ?? "", event.target as Element];
    if (target.closest("input, textarea")) return;
    // In the editor, our own language is simply pasted, and so is a scrap such as "<= 2".
    const isGame = target.closest(".cm-editor")
      ? /<nta|^[ \t]*Transitions/im.test(text)
      : /->|→|<nta|Transitions/.test(text);
    claim(event, text ? (isGame ? new Blob([text]) : undefined) : event.clipboardData?.files[0]);
  };
  addEventListener("paste", onPaste, { capture: true });
}
