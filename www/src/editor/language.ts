// Highlighting and completion for `.ptg`. The solver's parser decides what is right; this only helps.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream } from "@codemirror/language";

import { wasm } from "../solver/wasm";
import { state } from "../state";

const STATEMENTS = {
  min: "the controller's location",
  max: "the environment's location",
  target: "ends the play",
  delta: "the greatest shift",
  semantics: "when guards are checked",
  title: "",
  clock: "renames x",
  clocks: "several clocks",
  const: "deadline = 60",
  var: "n in [0, 3] = 0",
};
const LOCATION_CLAUSES = {
  price: "per unit of time",
  initial: "the play starts here",
  dwell: "[least, most]",
  urgent: "no delay",
  invariant: "x <= 4",
  at: "(x, y)",
  label: "(x, y) of its name",
};
const TARGET_CLAUSES = {
  cost: "a number, or points",
  invariant: "x <= 4",
  at: "(x, y)",
  label: "(x, y) of its name",
};
const EDGE_CLAUSES = {
  when: "a guard",
  and: "",
  or: "",
  not: "",
  set: "n := n + 1",
  reset: "x, or x := 3",
  wrap: "fractional part",
  cost: "for taking the edge",
  exact: "never shifted",
  uncontrollable: "the environment may interrupt with it",
  via: "(x, y) of each bend",
  label: "(x, y) of its label",
};

const STATEMENT = new RegExp(`^(${Object.keys(STATEMENTS).join("|")}|controller|environment|δ)$`, "i");
const CLAUSE = new RegExp(
  `^(${Object.keys({ ...LOCATION_CLAUSES, ...EDGE_CLAUSES }).join("|")}|excess|conservative|forced|in)$`,
  "i",
);

function token(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^(#|\/\/).*/)) return "comment";
  if (stream.match(/^"(\\.|[^"\\])*"?/)) return "string";
  if (stream.match(/^(\d[\d./]*|inf\b|∞)/i)) return "number";
  if (!stream.match(/^[\p{L}_][\p{L}\p{N}\p{M}_]*/u)) {
    stream.next();
    return null;
  }
  const before = stream.string.slice(0, stream.start).trim();
  if (!before)
    return STATEMENT.test(stream.current()) && !stream.match(/^\s*(->|→)/, false) ? "typeName" : null;
  const isName = /(->|→)$/.test(before) || /^(min|max|target|controller|environment)$/i.test(before);
  return !isName && CLAUSE.test(stream.current()) ? "keyword" : null;
}

function keywords(described: Record<string, string>): Completion[] {
  return Object.entries(described).map(([label, detail]) => ({ label, detail, type: "keyword" }));
}

function optionsAfter(before: string): Completion[] {
  const known = state.parsed?.outline;
  const locations = (): Completion[] =>
    (known?.graph.nodes ?? []).map(({ name, role }) => ({
      label: wasm.quote(name),
      detail: role,
      type: "variable",
    }));
  if (before === "") return [...keywords(STATEMENTS), ...locations()];
  if (/(->|→)$/.test(before)) return locations();
  if (/^semantics$/i.test(before))
    return keywords({ excess: "at the proposed time", conservative: "for every shift" });
  const named = (names: string[]): Completion[] => names.map((label) => ({ label, type: "variable" }));
  const [clocks, variables, constants] = [
    known?.clocks ?? ["x"],
    known?.network?.variables.map(({ name }) => name) ?? [],
    known?.constants.map(({ name }) => name) ?? [],
  ];
  if (/\b(reset|wrap)$/i.test(before)) return named(clocks);
  if (/\bset$/i.test(before)) return named(variables);
  if (/\b(when|and|or|not|invariant)$/i.test(before)) return named([...clocks, ...variables, ...constants]);
  if (/(\b(price|cost)|[-+*/%<>=(≤≥])$/i.test(before)) return named([...variables, ...constants]);
  if (/->|→/.test(before)) return keywords(EDGE_CLAUSES);
  if (/^target\s+\S/i.test(before)) return keywords(TARGET_CLAUSES);
  return /^(min|max|controller|environment)\s+\S/i.test(before) ? keywords(LOCATION_CLAUSES) : [];
}

function complete(context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*/u);
  const from = word?.from ?? context.pos;
  const before = context.state.sliceDoc(context.state.doc.lineAt(from).from, from).trim();
  if ((!word && !context.explicit) || /#|\/\//.test(before) || before.split('"').length % 2 === 0)
    return null;
  const options = optionsAfter(before);
  // A word that is whole needs no list.
  return options.some(({ label }) => label === word?.text) ? null : { from, options };
}

export const ptg = StreamLanguage.define({
  token,
  languageData: { autocomplete: complete, commentTokens: { line: "#" } },
});
