// Handing files to the user.

import { h, list } from "../dom";
import { notify, notifyFailure } from "../notices";
import { solvers } from "../solver/client";
import type { Content } from "../solver/protocol";
import { isXta } from "../solver/wasm";
import { state } from "../state";
import { titleOf } from "./gallery";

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

/** Saves `content` under the game's title, with `ending` after a dot. */
export function download(content: Blob | string, ending: string): void {
  downloadAs(content, `${fileStem(state.text)}.${ending}`);
}

export function exportFailed(error: unknown): void {
  notifyFailure("Nothing was exported.", error);
}

/** Has the solver write a file, and saves it. */
export async function exportFile(content: Content, ending: string): Promise<void> {
  try {
    const { text, notes } = await solvers.views.call("export", content);
    // Without the mark, spreadsheets take a CSV file for their own code page.
    download(ending.endsWith("csv") && /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text, ending);
    if (notes.length > 0)
      notify("info", [h("strong", {}, "The file was exported. Please note:"), list(notes)]);
  } catch (error) {
    exportFailed(error);
  }
}
