// The settings in the text: statements in `.ptg`, and comments in XTA. They are found without the outline, so that
// the slider need never wait for one.

import { exact } from "../numbers";
import { isXta } from "../solver/wasm";
import { state } from "../state";
import { editor } from "./editor";
import { preview } from "./edits";

/** Each matches what leads up to the value, and the value. */
const STATEMENTS = {
  delta:
    /^([ \t]*(?:delta|δ|𝛿)(?![\p{L}\p{N}_])(?![ \t]*(?:->|→))[ \t=]*)((?:[ \t]*(?!\/\/)[^\s#;]){0,3000})/imu,
  semantics: /^([ \t]*semantics\b(?![ \t]*(?:->|→))[ \t=]*)(\w*)/im,
};
type Keyword = keyof typeof STATEMENTS;

const comment = (keys: string): RegExp =>
  new RegExp(String.raw`(\/[/*][ \t]*rptg:[ \t]*(?:${keys})\b[ \t]*)((?:[ \t]*(?!\*\/)\S){0,3000})`, "g");

/** Of several comments, the last one counts. */
const lastComment = (keys: string, text: string): RegExpExecArray | undefined =>
  [...text.matchAll(comment(keys))].at(-1);

function find(keyword: Keyword, text: string): RegExpExecArray | undefined {
  return isXta(text) ? lastComment(keyword, text) : (STATEMENTS[keyword].exec(text) ?? undefined);
}

/** The setting as the text has it, right or wrong; null if it has none. */
export function settingText(keyword: Keyword): string | null {
  return find(keyword, state.text)?.[2] ?? null;
}

/** What stays the same in `text` as the slider and the switch of semantics change it. */
export function withoutSettings(text: string): string {
  const patterns = isXta(text) ? { delta: comment("delta"), semantics: comment("semantics") } : STATEMENTS;
  return text
    .replace(patterns.delta, (whole, _, value: string) =>
      exact(value) === null || value.startsWith("-") ? whole : "",
    )
    .replace(patterns.semantics, (whole, _, value: string) =>
      /^(excess|conservative)$/i.test(value) ? "" : whole,
    )
    .replace(/^\n/gm, "");
}

/** `before` is told the new text, before anything that watches it. */
export function setSetting(keyword: Keyword, value: string, before?: (text: string) => void): void {
  const found = find(keyword, state.text);
  const [whole = "", lead = ""] = found ?? [];
  const afterHeading = /^(?:[ \t]*(?:title\b|delta\b|#|\/\/).*\n){0,50}/i.exec(state.text)?.[0].length ?? 0;
  const changes = found
    ? {
        from: found.index + lead.length,
        to: found.index + whole.length,
        insert: /[ \t=]$/.test(lead) ? value : ` ${value}`,
      }
    : {
        from: afterHeading,
        to: afterHeading,
        insert: `${isXta(state.text) ? "// rptg: " : ""}${keyword} ${value}\n`,
      };
  before?.(preview([changes]));
  // As typing, so that one drag of the slider is one step of the history.
  editor.dispatch({ changes, userEvent: "input.type" });
}

/** What XTA text says about the query to answer, or about the cost. */
export function choiceText(key: "ask" | "cost"): string | undefined {
  return lastComment(key, state.text)?.[2];
}

/** Says in XTA text what to answer, or at what cost. "" takes a choice back. */
export function choose(choices: { ask?: string; cost?: string }): void {
  const { text } = state;
  const changes = Object.keys(choices).flatMap((key) =>
    [...text.matchAll(comment(key === "ask" ? "ask|target" : key))].map(({ 0: whole, index }) => {
      const end = index + whole.length;
      const rest =
        (whole.startsWith("/*") ? /^[ \t]*\*\// : /^/).exec(text.slice(end, end + 80))?.[0].length ?? 0;
      const hasLine = (index === 0 || text[index - 1] === "\n") && text[end + rest] === "\n";
      return { from: index, to: end + rest + Number(hasLine) };
    }),
  );
  const lines = Object.entries(choices).map(([key, value]) => value && `// rptg: ${key} ${value}\n`);
  const insert = (text.endsWith("\n") ? "" : "\n") + lines.join("");
  editor.dispatch({ changes: [...changes, { from: text.length, insert }] });
}
