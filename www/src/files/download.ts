// Handing files to the user: as downloads, or on the clipboard.

import { type Child, button, h, list, openDialog } from "../dom";
import { slipWarning } from "../fields";
import { notify, notifyFailure } from "../notices";
import { solvers } from "../solver/client";
import type { Content, Start, TextFile } from "../solver/protocol";
import { isXta } from "../solver/wasm";
import { earlierText, isOld, stamp } from "../stamp";
import { hasErrors, state, watch } from "../state";
import { titleOf } from "./gallery";

/** A file, with the end of its name and what the user should know about it. */
export interface Made {
  content: Blob | string;
  ending: string;
  notes?: string[];
}

/** For each format's name, how to make the file. */
export type Formats = Record<string, () => Promise<Made> | Made>;
export type Section = [heading: string, formats: Formats];

/** The title of the game in `text`, as a part of a file's name. */
export function fileStem(text: string): string {
  return (
    titleOf(text)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-") ?? "game"
  );
}

export const ownEnding = (text: string): string => (isXta(text) ? "xta" : "ptg");

export function downloadAs(content: Blob | string, name: string): void {
  const href = URL.createObjectURL(
    typeof content === "string" ? new Blob([content], { type: "application/octet-stream" }) : content,
  );
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function exportFailed(error: unknown): void {
  notifyFailure("Nothing was exported.", error);
}

export async function madeOf(file: Promise<TextFile>, ending: string): Promise<Made> {
  const { text, notes } = await file;
  return { content: text, ending, notes };
}

/** Has the solver write a file. */
export const written = (content: Content, ending: string, start?: Start): Promise<Made> =>
  madeOf(solvers.views.call("export", content, { start }), ending);

/** The file that has just been asked for, with a note if it is not for what the page shows when it is ready. */
async function stamped(file: Promise<Made>): Promise<Made> {
  const asked = { ...stamp(), text: state.text };
  const slips = slipWarning();
  const made = await file;
  const late =
    isOld(asked) && `The text changed while the file was being made, so it is for ${earlierText(asked)}.`;
  return { ...made, notes: [late, slips, ...(made.notes ?? [])].filter((note) => typeof note === "string") };
}

/** Saves the file under the game's title. */
export async function download(file: Promise<Made>): Promise<void> {
  const stem = fileStem(state.text);
  const { content, ending, notes = [] } = await stamped(file);
  // Without the mark, spreadsheets take a CSV file for their own code page.
  const needsMark = ending.endsWith("csv") && typeof content === "string" && /\P{ASCII}/u.test(content);
  downloadAs(needsMark ? `\ufeff${content}` : content, `${stem}.${ending}`);
  if (notes.length > 0) notify("info", [h("strong", {}, "The file was exported. Please note:"), list(notes)]);
}

/** The clipboard is asked at once, while the click still counts, and gets the file when that is ready. */
async function copy(file: Promise<Made>, format: string): Promise<void> {
  const type = format === "PNG" ? "image/png" : "text/plain";
  const blob = file.then(({ content }) => new Blob([content], { type }));
  const write = async (): Promise<void> =>
    "ClipboardItem" in globalThis || type !== "text/plain"
      ? navigator.clipboard.write([new ClipboardItem({ [type]: blob })])
      : navigator.clipboard.writeText(await (await blob).text());
  const [isCopied, { notes = [] }] = await Promise.all([
    write().then(
      () => true,
      () => false,
    ),
    stamped(file),
  ]);
  if (!isCopied) throw new Error("This browser will not let the page copy it. Download it instead.");
  notify("info", [`The ${format} is on your clipboard.`, list(notes)], notes.length > 0 ? undefined : 5);
}

let isCopying = false;

function subject(): string {
  if (hasErrors()) return "The text has errors, so only the text itself can be exported.";
  return isOld(stamp()) ? "" : `For ${stamp().settings}`;
}

/** A dialog with a button for each format of each section. */
export function showExports(sections: Section[], advice?: Child): void {
  const way = (label: string, copies: boolean): HTMLElement =>
    h(
      "label",
      {},
      h("input", {
        type: "radio",
        name: "way",
        checked: copies === isCopying,
        onchange: () => (isCopying = copies),
      }),
      label,
    );
  const run = (format: string, make: Formats[string]): void => {
    dialog.close();
    const file = (async () => make())();
    (isCopying ? copy(file, format) : download(file)).catch(exportFailed);
  };
  const rows = sections.map(([heading, formats]) => {
    const buttons = Object.entries(formats).map(([format, make]) => button(format, () => run(format, make)));
    return h(
      "div",
      { class: "row spread", role: "group", "aria-label": heading },
      h("h3", {}, heading),
      h("span", { class: "row" }, ...buttons),
    );
  });
  const ways = h(
    "fieldset",
    { class: "switch" },
    h("legend", {}, "How"),
    way("Download", false),
    way("Copy", true),
  );
  const dialog = openDialog(
    "Export",
    h("div", { class: "row spread" }, ways, h("span", { class: "muted" }, subject())),
    ...rows,
    advice && h("p", { class: "muted" }, advice),
  );
  // What it offers is of this text, and Undo and Back still work behind a dialog.
  dialog.addEventListener(
    "close",
    watch(["text"], () => dialog.close()),
  );
}
