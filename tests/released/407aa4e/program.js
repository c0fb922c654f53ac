// A program that uses all that this release added to the npm package. Without an argument, it never loads the
// WebAssembly itself.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import init, { convert, initSync, robustness, solve, strategy, verify } from "rptg";
import * as withoutEnding from "rptg/rptg";

const read = (name) => readFileSync(new URL(import.meta.resolve(`rptg/${name}`)));
const start = {
  bytes: () => initSync({ module: read("rptg_bg.wasm") }),
  compiled: () => initSync({ module: new WebAssembly.Module(read("rptg_bg.wasm")) }),
  async: () => init({ module_or_path: read("rptg_bg.wasm") }),
}[process.argv[2]];
await start?.();
for (const name of ["licences.txt", "LICENSE-APACHE", "LICENSE-MIT"]) assert.ok(read(name).length > 0);

/** Later releases may add fields. */
function has(answer, fields) {
  assert.deepEqual(Object.fromEntries(Object.keys(fields).map((key) => [key, answer[key]])), fields);
}

const oven = "clocks x, y\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2 and y <= 3";
const solved = solve(oven);
has(solved, { format: 1, status: "solved", clocks: ["x", "y"], values: undefined });
has(solved.surfaces.Heat[0], { value: { terms: { x: "-5" }, constant: "10" } });
for (const { terms, op, bound } of solved.surfaces.Heat[0].where)
  assert.deepEqual([typeof terms, /^(<|<=|=|>=|>)$/.test(op), typeof bound], ["object", true, "string"]);
has(solve("clocks x, y\ntarget Prize cost -inf").surfaces.Prize[0], { where: [], value: "-inf" });
has(withoutEnding.solve(oven, { initialOnly: true }), { status: "solved", surfaces: undefined });
const starved = solve(oven, { maxWork: 0, fullBounds: true });
has(starved, { status: "unresolved", surfaces: undefined, upperBounds: undefined });
assert.ok(Array.isArray(starved.upperSurfaces.Heat));

const open = "min Wait price 1\ntarget Done\nWait -> Done when x > 2";
has(solve(open, { bound: 2 }).initial[0], { value: "2", withinBound: true, attained: false });
assert.equal(typeof solve(open, { maxWork: 0 }).initial[0].lowerBound, "string");
const constant = `const fee = 1\n${open} cost fee`;
for (const fee of [5, "10/2"]) has(solve(constant, { set: { fee } }).initial[0], { value: "7" });

const guest = `hybrid clock fuel;
  process Guest() {
    clock x;
    state Road { fuel' == 3 }, Door { fuel' == 0 }, Inside;
    init Road;
    trans Road -> Door { guard x >= 20; }, Door -u-> Inside { };
  }
  system Guest;`;
const queries = "control: A<> Guest.Door\ncontrol: A<> Guest.Inside";
for (const query of [1, "1", "control: A<> Guest.Door"]) {
  const answer = solve(guest, { queries, query, cost: "fuel" });
  has(answer, { query: "control: A<> Guest.Door", cost: "fuel" });
  has(answer.initial[0], { value: "60" });
}
has(solve(guest, { target: "Guest.Door", cost: "time" }).initial[0], { value: "20" });
has(solve(guest, { queries, query: 2, cost: "fuel" }).initial[0], { value: "inf" });
has(solve(guest, { queries, query: 2, cost: "fuel", turnBased: true }).initial[0], { value: "60" });
has(solve(convert(oven, { to: "xta" }).text).initial[0], { value: "10" });

const found = strategy(oven);
has(found, { status: "solved", memory: "none", optimal: true, N: found.cellRules.Heat.length });
has(found, { rules: undefined, environment: undefined });
has(found.cellRules.Heat[0], { edge: 0 });
assert.equal(typeof found.cellRules.Heat[0].for.constant, "string");
has(found.gameEdges[0], { edge: 0, source: "Heat", destination: "Done" });
for (const saved of [found, JSON.stringify(found), { cellRules: found.cellRules }]) {
  const verdict = verify(oven, saved);
  has(verdict, { status: "solved", values: undefined, illegalMoves: [], illegalRules: undefined });
  has(verdict.initial[0], { value: "10" });
  has(verdict.surfaces.Heat[0], { value: solved.surfaces.Heat[0].value });
  const later = oven.replace("x = 2", "x = 3");
  assert.throws(() => verify(later, saved));
  const [illegal] = verify(later, saved, { allowIllegal: true }).illegalRules;
  has(illegal, { location: "Heat", phase: 0 });
  assert.equal(typeof illegal.message, "string");
}
// `gameEdges` tells that the numbers now stand for other edges.
assert.throws(() => verify(oven.replace("Heat ->", "target Burnt\nHeat -> Burnt\nHeat ->"), found));

const courier = "min Wait price 1 invariant x <= 30\ntarget Sent\nWait -> Sent when x >= 25 uncontrollable";
const patient = strategy(courier);
has(patient.sitStill.Wait[0], { from: "0", fromClosed: true, to: "30", toClosed: true });
has(verify(courier, { rules: {}, sitStill: patient.sitStill }).initial[0], { value: "30" });
const everywhere = { cellRules: { Wait: [{ where: [], sitStill: true }] } };
has(verify(`clocks x, y\n${courier}`, everywhere, { allowIllegal: true }).initial[0], { value: "30" });

const curve = robustness(oven, { clock: 1, clockValues: { y: "2" } });
has(curve, { status: "solved", clock: "1", clockValues: { x: "1", y: "2" }, limit: "5" });
console.log("done");
