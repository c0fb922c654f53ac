// Reads the text whenever it changes, and shows its errors and warnings, inline and as a list.

import { setDiagnostics } from "@codemirror/lint";

import { byId, fill, h, withCode } from "../dom";
import { Refused, solvers } from "../solver/client";
import type { Diagnostic, Outline } from "../solver/protocol";
import { loadNetworkReader } from "../solver/reader";
import { Latest } from "../solver/task";
import { state, update, watch } from "../state";
import { editor } from "./editor";

function item({ severity, line, from, to, message, hint }: Diagnostic): HTMLElement {
  const onclick = (): void => {
    editor.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    editor.focus();
  };
  const kind = h(
    "strong",
    { class: severity },
    severity === "error" ? "Error" : "Warning",
    to > 0 && `, line ${line}`,
    ": ",
  );
  return h(
    "li",
    {},
    h(
      "button",
      { onclick },
      kind,
      ...withCode(message),
      hint && h("span", { class: "muted" }, ...withCode(` (${hint})`)),
    ),
  );
}

function show(diagnostics: Diagnostic[]): void {
  // Each dispatch lays the page out, which a move of δ has no time for.
  if (diagnostics.length === 0 && byId("problems").hidden) return;
  const inline = diagnostics
    .filter(({ to }) => to > 0)
    .map(({ from, to, severity, message, hint }) => ({
      from,
      to,
      severity,
      message,
      renderMessage: () =>
        h("span", {}, ...withCode(message), hint && h("div", { class: "muted" }, ...withCode(hint))),
    }));
  editor.dispatch(setDiagnostics(editor.state, inline));
  fill(byId("problems"), ...diagnostics.slice(0, 100).map(item));
  byId("problems").hidden = diagnostics.length === 0;
  // The list takes its room from the editor, and must not cover the line that is being typed.
  if (editor.hasFocus && diagnostics.length > 0) editor.dispatch({ scrollIntoView: true });
}

function showRefusal(error: unknown): void {
  show(error instanceof Refused ? error.diagnostics : []);
}

/** The rest of a network's problems show only once it is unfolded, which its drawing must not wait for. */
async function check(signal: AbortSignal): Promise<void> {
  try {
    const { diagnostics, timeScale } = await solvers.reading.call("check", null, { signal });
    show(diagnostics);
    update({ timeScale });
  } catch (error) {
    showRefusal(error);
    // The curve over δ waits for a scale, and then says what is wrong itself.
    update({ timeScale: state.timeScale ?? "2" });
  }
}

async function read(signal: AbortSignal): Promise<void> {
  const { text } = state;
  let outline: Outline;
  try {
    outline = await solvers.reading.call("outline", null, { signal });
    if (outline.network) await loadNetworkReader();
  } catch (error) {
    if (signal.aborted) return;
    showRefusal(error);
    if (error instanceof Refused) update({ refused: text });
    return;
  }
  if (signal.aborted) return;
  if (outline.network) void check(signal);
  show(outline.diagnostics);
  update({ parsed: { text, outline }, refused: null, timeScale: outline.timeScale ?? state.timeScale });
}

export function mountProblems(): void {
  const latest = new Latest();
  watch(["text", "opened", "effort"], () => void read(latest.next()));
}
