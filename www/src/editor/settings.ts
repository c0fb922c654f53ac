// The settings in the text. The solver's reader finds them and words their changes, without waiting for an outline.

import { button, h } from "../dom";
import { notify } from "../notices";
import type { SettingsView } from "../solver/protocol";
import { wasm } from "../solver/wasm";
import { state } from "../state";
import { editor } from "./editor";
import { apply, preview } from "./edits";

let latest: { text: string; settings: SettingsView } | undefined;

export function settings(): SettingsView {
  const { text } = state;
  if (latest?.text !== text) latest = { text, settings: wasm.settings(text) };
  return latest.settings;
}

/** Says that a control has put a number in place of `expression`, and offers to put that back. */
export function tellOfReplacement(name: string, expression: string, restore: () => void): void {
  const onclick = (): void => {
    notice.remove();
    restore();
  };
  const notice = notify("info", [
    `${name} was `,
    h("code", {}, expression),
    " in the text, and is now a number. ",
    button("Put it back", onclick, { class: "link" }),
  ]);
}

/** `before` is told the new text, before anything that watches it. */
export function setSetting(key: "delta" | "semantics", value: string, before?: (text: string) => void): void {
  const expression = key === "delta" && settings().deltaExpression;
  const changes = wasm.setSetting(state.text, key, value);
  before?.(preview(changes));
  // As typing, so that one drag of the slider is one step of the history.
  editor.dispatch({ changes, userEvent: "input.type" });
  if (expression)
    tellOfReplacement("δ", expression, () => apply(wasm.setSetting(state.text, key, expression)));
}

/** Says in XTA text which query or goal to answer, or at what cost. "" takes a choice back. */
export function choose({ ask, cost }: { ask?: string; cost?: string }): void {
  apply(wasm.choose(state.text, ask, cost));
}
