// Files that are picked, dropped or pasted.

import { byId, h, list } from "../dom";
import { notify, notifyFailure } from "../notices";
import { problemsOf, solvers } from "../solver/client";
import type { TextFile } from "../solver/protocol";
import { isXta } from "../solver/wasm";
import { openText } from "./library";

/** Enough for the longest text in UTF-16, and for the solver to see that a file is longer than that. */
const MOST_BYTES = 2 * 16 * 2 ** 20 + 4;

const stem = ({ name }: File): string => name.replace(/\.\w+$/, "");
const isQueries = ({ name }: File): boolean => /\.q$/i.test(name);

/** The file as text for the editor. A model gets the queries of the `.q` file with its name among `beside`. */
async function read(file: File, beside: File[] = []): Promise<TextFile> {
  const bytes = await file.slice(0, MOST_BYTES).arrayBuffer();
  if (new TextDecoder().decode(bytes.slice(0, 4)) === "PK\x03\x04")
    throw new Error("It is a ZIP archive. Unpack it, and open the games in it.");
  const queries = beside.find((other) => stem(other) === stem(file));
  const { text, notes } = await solvers.views.call("import", bytes, {
    text: queries ? (await read(queries)).text : "",
  });
  // UPPAAL's models have no titles, and the menu of saved games needs one.
  const needsTitle = stem(file) !== "" && isXta(text) && !/rptg:\s*title\b/.test(text);
  return {
    text: needsTitle
      ? `// rptg: title "${stem(file).replace(/["\\\p{C}\p{Zl}\p{Zp}“„”]/gu, " ")}"\n${text}`
      : text,
    notes,
  };
}

async function bringIn(file: File, beside: File[]): Promise<void> {
  try {
    if (isQueries(file)) throw new Error("It has only queries. Pick it together with its model.");
    const { text, notes } = await read(file, beside);
    openText(text, {}, true);
    if (notes.length > 0) notify("info", [h("strong", {}, "The file was opened. Please note:"), list(notes)]);
  } catch (error) {
    notifyFailure("The file could not be opened.", error);
  }
}

/** Saves each file as a game, and shows the last. */
async function bringInAll(files: File[], beside: File[]): Promise<void> {
  const remarks: string[] = [];
  let saved = 0;
  for (const file of files) {
    const remark = (text: string): number => remarks.push(`${file.name}: ${text}`);
    try {
      const { text, notes } = await read(file, beside);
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

export function mountImports(): void {
  const picker = byId("file") as HTMLInputElement;
  const claim = (event: Event, picked: Iterable<File> | null | undefined): void => {
    const all = [...(picked ?? [])];
    const [models, queries] = [all.filter((file) => !isQueries(file)), all.filter(isQueries)];
    const first = models[0] ?? queries[0];
    if (!first) return;
    event.preventDefault();
    event.stopPropagation();
    void (models.length > 1 ? bringInAll(models, queries) : bringIn(first, queries));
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
    // In the editor, `.ptg` and XTA are simply pasted, and so is a scrap such as "<= 2".
    const isGame = target.closest(".cm-editor")
      ? /<nta|^[ \t]*Transitions/im.test(text)
      : /->|→|<nta|Transitions/.test(text);
    claim(event, text ? (isGame ? [new File([text], "")] : []) : event.clipboardData?.files);
  };
  addEventListener("paste", onPaste, { capture: true });
}
