// Reads the text whenever it changes, and shows its errors and warnings, inline and as a list.

import { setDiagnostics } from "@codemirror/lint";

import { byId, fill, h, withCode } from "../dom";
import { Refused, solvers } from "../solver/client";
import type { Checked, Diagnostic } from "../solver/protocol";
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

export function mountProblems(): void {
  const latest = new Latest();
  watch(["text", "opened", "effort"], () => {
    const [{ text }, signal] = [state, latest.next()];
    const refused = (error: unknown): void => {
      show(error instanceof Refused ? error.diagnostics : []);
      // A game that was once read keeps its last drawing.
      byId("undrawn").hidden = state.parsed !== null || !(error instanceof Refused);
    };
    const checked = ({ diagnostics, timeScale }: Checked): void => {
      show(diagnostics);
      update({ timeScale });
    };
    const unfit = (error: unknown): void => {
      refused(error);
      // The curve over δ waits for a scale, and then says what is wrong itself.
      update({ timeScale: state.timeScale ?? "2" });
    };
    solvers.reading.call("outline", null, { signal }).then((outline) => {
      // The rest of a network's problems show only once it is unfolded, which its drawing must not wait for.
      if (outline.network) solvers.reading.call("check", null, { signal }).then(checked, unfit);
      show(outline.diagnostics);
      byId("undrawn").hidden = true;
      update({ parsed: { text, outline }, timeScale: outline.timeScale ?? state.timeScale });
    }, refused);
  });
}
