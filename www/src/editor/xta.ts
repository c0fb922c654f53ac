// Highlighting and completion for XTA. The solver's parser decides what is right; this only helps.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream } from "@codemirror/language";

const words = (list: string): string[] => list.split(" ");
const STRUCTURE = words("process system state branchpoint commit urgent init trans");
const KEYWORDS = words(
  "select guard sync assign const meta typedef struct scalar int bool clock hybrid chan broadcast double void " +
    "if else for while do return break continue forall exists sum and or not imply true false",
);
const SETTINGS = {
  delta: "the greatest shift",
  semantics: "excess or conservative",
  query: "adds a query",
  ask: "the query to answer, or its number",
  cost: "what to minimise",
  title: "",
  exact: "the edge before is never shifted",
  "turn-based": "the environment moves wherever only it can",
};

function token(stream: StringStream, mode: { inComment: boolean }): string | null {
  if (mode.inComment || stream.match("/*")) {
    mode.inComment = !stream.match(/^.*?\*\//);
    if (mode.inComment) stream.skipToEnd();
    return "comment";
  }
  // Places in the drawing are only noise to a reader; the other comments of ours change the answer.
  if (stream.match(/^\/\/\s*rptg:(?!\s*(at|via|label)\b).*/)) return "string";
  if (stream.match(/^\/\/.*/)) return "comment";
  if (stream.match(/^\d+(\.\d+)?/)) return "number";
  if (stream.match(/^-u?->|^->/)) return "keyword";
  if (!stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u)) {
    stream.next();
    return null;
  }
  return STRUCTURE.includes(stream.current())
    ? "typeName"
    : KEYWORDS.includes(stream.current())
      ? "keyword"
      : null;
}

/** The names in the code around the cursor, the nearest first. */
function names({ state: { doc }, pos }: CompletionContext, from: number): string[] {
  const code = (start: number, end: number): string[] =>
    doc
      .sliceString(Math.max(0, start), end)
      .replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, "")
      .match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
  return [...code(from - 50_000, from).reverse(), ...code(pos, pos + 50_000)];
}

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*/u);
  const from = word?.from ?? context.pos;
  const before = context.state.sliceDoc(context.state.doc.lineAt(from).from, from);
  if ((!word && !context.explicit) || (/\/\/|\/\*/.test(before) && !before.includes("rptg:"))) return null;
  const options: Completion[] = /rptg:\s*$/.test(before)
    ? Object.entries(SETTINGS).map(([label, detail]) => ({ label, detail }))
    : [...new Set([...names(context, from), ...STRUCTURE, ...KEYWORDS])].map((label) => ({ label }));
  // A word that is whole needs no list.
  return options.some(({ label }) => label === word?.text) ? null : { from, options };
}

export const xta = StreamLanguage.define({
  startState: () => ({ inComment: false }),
  token,
  languageData: { autocomplete: complete, commentTokens: { line: "//" } },
});
