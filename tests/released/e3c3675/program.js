// A program that uses the whole of the release's npm package, started in each way that it allows.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import init, { check, convert, initSync, reduce, robustness, solve, strategy, transform, verify } from "rptg";
import * as byFileName from "rptg/rptg.js";

const read = (name) => readFileSync(new URL(import.meta.resolve(`rptg/${name}`)));
const start = {
  bytes: () => initSync({ module: read("rptg_bg.wasm") }),
  compiled: () => initSync({ module: new WebAssembly.Module(read("rptg_bg.wasm")) }),
  async: () => init({ module_or_path: read("rptg_bg.wasm") }),
}[process.argv[2]];
assert.ok((await start()).memory instanceof WebAssembly.Memory);
assert.equal(JSON.parse(read("package.json")).name, "rptg");

/** Later releases may add fields. */
function has(answer, fields) {
  assert.deepEqual(Object.fromEntries(Object.keys(fields).map((key) => [key, answer[key]])), fields);
}

const oven = "delta 1/10\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2";
const common = { format: 1, status: "solved", delta: "1/10", semantics: "excess", diagnostics: [] };

has(check(oven), { format: 1, diagnostics: [] });
has(check("min A\nmin B\ntarget T\nA -> T", {}).diagnostics[0], { severity: "warning", line: 2 });
assert.throws(
  () => check("min A\nA -> B"),
  (error) => {
    has(error.diagnostics[0], { severity: "error", line: 2, column: 6, from: 11, to: 12 });
    return error instanceof Error && typeof error.diagnostics[0].message === "string";
  },
);
assert.throws(() => solve(oven, { detla: "1" }));
assert.throws(() => solve(oven, { delta: 0.1 }));

const solved = solve(oven, { bound: 11, explain: true, maxWork: 1e6, maxPieces: 1e6 });
has(solved, { ...common, bound: "11" });
has(solved.initial[0], { location: "Heat", value: "21/2", withinBound: true });
assert.deepEqual(solved.values.Heat, [
  { x: "0", value: "21/2", after: { slope: "-5", intercept: "21/2" } },
  { x: "19/10", value: "1", after: "inf" },
]);
has(byFileName.solve(oven, { delta: "0.25" }).initial[0], { value: "45/4" });
const hopeless = solve(oven, { semantics: "conservative", explain: true });
assert.deepEqual([hopeless.initial[0].value, typeof hopeless.explanation], ["inf", "string"]);
const starved = solve(oven, { maxWork: 0 });
has(starved, { status: "unresolved", limitMet: "work", values: undefined });
assert.deepEqual([typeof starved.reason, typeof starved.initial[0].upperBound], ["string", "string"]);
assert.equal(typeof starved.upperBounds, "object");

const found = strategy(oven, { epsilon: "1/10", beat: -20, via: "dwell" });
has(found, { ...common, memory: "none", epsilon: "1/10", optimal: true });
has(found.rules.Heat[0], { from: "0", fromClosed: true, to: "19/10", edge: 0, until: "2" });
assert.ok(found.N > 0 && found.environment.perturbations.length > 0);
assert.deepEqual(found.environment.rules, {});
has(strategy(oven, { maxWork: 0 }), { status: "unresolved", optimal: false, N: 0, rules: undefined });
for (const saved of [found, JSON.stringify(found), { rules: found.rules }]) {
  has(verify(oven, saved), { ...common, values: solved.values, illegalMoves: [] });
  assert.throws(() => verify(oven, saved, { delta: "1/2" }));
  const [illegal] = verify(oven, saved, { delta: "1/2", allowIllegal: true }).illegalMoves;
  has(illegal, { location: "Heat", phase: 0, rule: found.rules.Heat[0] });
}
// A program may turn a strategy to another edge.
const twoWays = `${oven}\ntarget Burnt cost 4\nHeat -> Burnt when x = 2`;
const edited = strategy(twoWays);
for (const rule of edited.rules.Heat) rule.edge = 1;
has(verify(twoWays, edited).initial[0], { value: "29/2" });

const curve = robustness(oven, { upTo: 3, budget: "6", location: "Heat", clock: 1 });
has(curve, {
  format: 1,
  status: "solved",
  location: "Heat",
  clock: "1",
  upTo: "3",
  unperturbed: "5",
  limit: "5",
});
has(curve.curve[0], { x: "0", value: "5", after: { slope: "5", intercept: "5" } });
has(curve.reachable, { kind: "upTo", delta: "1", attained: true });
has(curve.withinBudget, { kind: "upTo", delta: "1/5", attained: true });
assert.equal(typeof curve.summary[0], "string");
const partial = robustness(oven, { maxWork: 0 });
has(partial, { status: "unresolved", curve: undefined, known: [], reachable: { kind: "unresolved" } });
assert.ok(Array.isArray(partial.partialCurve));

for (const stage of ["dwell", "bands", "reset-free", "split"]) {
  const answer = transform(oven, { stage });
  has(answer, { format: 1, stage });
  has(
    answer.locations.find(({ origin }) => origin === "Heat"),
    { part: "main", unrolled: false },
  );
  assert.ok(answer.edges.includes(0));
  assert.equal(solve(answer.text).initial[0].value, "21/2");
}
for (const [to, sign] of Object.entries({
  ptg: /Heat -> Done/,
  uppaal: /<nta>/,
  tikz: /tikzpicture/,
  dot: /digraph/,
}))
  assert.match(convert(oven, { to }).text, sign);
assert.equal(solve(convert(oven, { to: "uppaal" }).text, { target: "Heat" }).initial[0].value, "0");
const automaton = reduce("a: inc c1 goto b\nb: halt", { delta: "1/50", semantics: "conservative" });
assert.match(automaton.text, /delta 1\/50\nsemantics conservative\nclocks x1, z, x2, y1, y2/);
console.log("done");
