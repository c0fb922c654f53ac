// The Share button.

import { type Child, button, byId, count, h } from "../dom";
import { slipWarning } from "../fields";
import { notify } from "../notices";
import { state } from "../state";
import { downloadAs, fileStem, ownEnding } from "./download";
import { linkToShare } from "./library";

/** Mail and chat programs may cut a link that has more characters than this. */
const LONGEST_SAFE = 2000;
/** Firefox opens no address of more than a mebibyte. */
const LONGEST = 1_000_000;

function fileButton(): Child {
  const { text } = state;
  const save = (): void => downloadAs(text, `${fileStem(text)}.${ownEnding(text)}`);
  return button("Download the file", save, { class: "link" });
}

async function copy(link: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(link);
    return true;
  } catch {
    return false;
  }
}

/** Copies a link that opens the game, and the view, anywhere. */
export async function share(): Promise<void> {
  const link = linkToShare();
  const length = count(link.length, "character");
  if (link.length > LONGEST) {
    notify("failure", [`The link would have ${length}, too many for a browser to open. `, fileButton()]);
    return;
  }
  const slips = slipWarning();
  const warnings = [
    slips && h("p", { class: "bad" }, slips),
    link.length > LONGEST_SAFE &&
      h("p", {}, `It has ${length}, and some mail and chat programs cut so long a link. `, fileButton()),
  ];
  const isCopied = await copy(link);
  const field = h("input", { readonly: true, value: link, "aria-label": "The link" });
  field.addEventListener("focus", () => field.select());
  const lead = isCopied ? "The link is on your clipboard." : "Copy this link.";
  const seconds = isCopied && !warnings.some(Boolean) ? 8 : undefined;
  notify("info", [`${lead} It holds the whole game.`, ...warnings, field], seconds);
}

export function mountShare(): void {
  byId("share").addEventListener("click", () => void share());
}
