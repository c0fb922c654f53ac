// Files that are picked, dropped or pasted.

import { byId, h, list } from "../dom";
import { notify, notifyFailure } from "../notices";
import { problemsOf, solvers } from "../solver/client";
import type { TextFile } from "../solver/protocol";
import { isXta, wasm } from "../solver/wasm";
import { openText } from "./library";

/** Enough for the longest text in UTF-16, and for the solver to see that a file is longer than that. */
const MOST_BYTES = 2 * 16 * 2 ** 20 + 4;

const stem = ({ name }: File): string => name.replace(/\.\w+$/, "");
const isQueries = ({ name }: File): boolean => /\.q$/i.test(name);

async function decoded(file: File, queries: string): Promise<TextFile> {
  const bytes = await file.slice(0, MOST_BYTES).arrayBuffer();
  if (new TextDecoder().decode(bytes.slice(0, 4)) === "PK\x03\x04")
    throw new Error("It is a ZIP archive. Unpack it, and open the games in it.");
  return solvers.views.call("import", bytes, { text: queries });
}

/** The file as text for the editor. An UPPAAL model gets the queries of the `.q` files in `beside`. */
async function read(file: File, beside: File[]): Promise<TextFile> {
  const queries: string[] = [];
  for (const other of beside) queries.push((await decoded(other, "")).text);
  const { text, notes } = await decoded(file, queries.join("\n"));
  if (!isXta(text)) {
    const unused = beside.map(({ name }) => `${name} is not used: only an UPPAAL model has queries.`);
    return { text, notes: [...notes, ...unused] };
  }
  const strangers = beside.filter((other) => stem(other) !== stem(file));
  notes.push(...strangers.map(({ name }) => `The queries of ${name} were added to it.`));
  // UPPAAL's models have no titles, and the menu of saved games needs one.
  if (stem(file) === "" || wasm.settings(text).title !== null) return { text, notes };
  const title = stem(file).replace(/["\\\p{C}\p{Zl}\p{Zp}“„”]/gu, " ");
  return { text: `// rptg: title "${title}"\n${text}`, notes };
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

/** Saves each file as a game, with the `.q` file of its name, and shows the last. */
async function bringInAll(files: File[], beside: File[]): Promise<void> {
  const unmatched = beside.filter((other) => !files.some((file) => stem(file) === stem(other)));
  const remarks = unmatched.map(({ name }) => `${name}: It is not used, since no model has its name.`);
  let saved = 0;
  for (const file of files) {
    const remark = (text: string): number => remarks.push(`${file.name}: ${text}`);
    try {
      const { text, notes } = await read(
        file,
        beside.filter((other) => stem(other) === stem(file)),
      );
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
