// The npm package as a user gets it: packed, and installed outside the checkout.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { ROOT, releases } from "../tools/browser.js";

const place = mkdtempSync(join(tmpdir(), "rptg-"));
const run = (command, ...args) => execFileSync(command, args, { cwd: place, encoding: "utf8" });
const tool = (name, ...args) => run(join(ROOT, "node_modules/.bin", name), ...args);
const typeCheck = (file) =>
  tool("tsc", "--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", file);
after(() => rmSync(place, { recursive: true }));

writeFileSync(join(place, "package.json"), '{"type": "module"}');
run(
  "npm",
  "install",
  "--offline",
  "--no-audit",
  "--no-fund",
  run("npm", "pack", "--silent", join(ROOT, "pkg")).trim(),
);
writeFileSync(join(place, "load.js"), 'export * from "rptg"; export * as inBrowser from "rptg/rptg.js";');
const rptg = await import(pathToFileURL(join(place, "load.js")));
const game = readFileSync(join(ROOT, "tests/cases/named/bouyer-2004.ptg"), "utf8");

test("solve gives the case's values as plain objects", () => {
  const expected = JSON.parse(readFileSync(join(ROOT, "tests/cases/named/bouyer-2004.json")));
  const answer = rptg.solve(game);
  assert.deepEqual(answer.values, expected.values);
  assert.deepEqual(answer.initial, [{ location: "A", value: "43/3" }]);
  assert.equal(rptg.solve(game, { delta: "0.1", bound: 14 }).initial[0].withinBound, false);
  assert.equal(rptg.solve(game, { maxWork: 5 }).status, "unresolved");
  assert.deepEqual(Object.keys(rptg.solve("min __proto__\ntarget constructor").values), [
    "__proto__",
    "constructor",
  ]);
});

test("the other operations work together", () => {
  assert.deepEqual(rptg.check(game), { format: 1, diagnostics: [] });
  const strategy = rptg.strategy(game, { epsilon: "1/10" });
  assert.equal(strategy.rules.A[0].until, "4/3");
  assert.equal(rptg.verify(game, strategy).initial[0].value, "43/3");
  assert.ok(
    rptg.verify(game, JSON.stringify(strategy), { delta: "1/10", allowIllegal: true }).illegalMoves.length >
      0,
  );
  for (const { text } of [
    rptg.transform(game, { stage: "reset-free" }),
    rptg.convert(game, { to: "uppaal" }),
  ]) {
    assert.equal(rptg.solve(text).initial[0].value, "43/3");
  }
  assert.equal(rptg.robustness(game, { upTo: "1/4", budget: 15 }).limit, "43/3");
  assert.match(rptg.reduce("a: inc c1 goto b\nb: halt").text, /clocks x1, z, x2, y1, y2/);
});

test("every operation takes several clocks", () => {
  const text = readFileSync(join(ROOT, "gallery/dinner.ptg"), "utf8");
  const { clocks, surfaces, values } = rptg.solve(text);
  assert.deepEqual([clocks, values], [["rice", "fish"], undefined]);
  assert.deepEqual(surfaces.Fish, [
    {
      where: [{ terms: { fish: "1" }, op: "<=", bound: "6" }],
      value: { terms: { fish: "-1" }, constant: "6" },
    },
  ]);
  assert.equal(rptg.solve(text, { initialOnly: true }).surfaces, undefined);
  assert.equal(rptg.verify(text, rptg.strategy(text)).initial[0].value, "76/5");
  assert.equal(rptg.robustness(text, { location: "Fish", clockValues: { fish: 2 } }).limit, "4");
  const hostile = rptg.solve("clocks __proto__, y\nmin A price 1\ntarget T\nA -> T when __proto__ = 1");
  assert.deepEqual(Object.keys(hostile.surfaces.A[0].value.terms), ["__proto__"]);
});

test("a network takes its question from the options", () => {
  const [graph, job] = ["task-graph.xta", "job.ptg"].map((name) =>
    readFileSync(join(ROOT, "gallery", name), "utf8"),
  );
  const { query, cost, initial } = rptg.solve(graph, { query: 1, cost: "time", turnBased: false });
  assert.deepEqual([query, cost, initial[0].value], ["control: A<> done[6]", "time", "12"]);
  assert.equal(
    rptg.solve(graph, { queries: "control_t*: A<> done[2]", query: "2", cost: "time" }).initial[0].value,
    "3",
  );
  assert.equal(rptg.solve(job, { set: { deadline: 11 } }).initial[0].value, "110");
  assert.equal(rptg.solve(rptg.convert(job, { to: "xta" }).text).initial[0].value, "128");
});

test("an answer says if a strategy loses, can break a guard, or was made for another δ", () => {
  const fault = (name) => readFileSync(join(ROOT, `tests/faults/misleading/${name}.xta`), "utf8");
  const lost = rptg.strategy(fault("crossing"), { set: { DOWN: 100 }, delta: "1/2" });
  assert.deepEqual([lost.status, lost.wins], ["solved", false]);
  assert.match(lost.summary[0], /^No strategy wins/);

  const hasty = rptg.strategy(fault("compressor"), { delta: 1 });
  assert.deepEqual([hasty.wins, hasty.breaksGuards], [true, true]);
  assert.match(hasty.diagnostics[0].message, /at x = 9, where its guard does not hold/);

  const verdict = rptg.verify(fault("crossing"), rptg.strategy(fault("crossing"), { delta: "1/2" }));
  assert.deepEqual([verdict.delta, verdict.madeFor], ["0", { delta: "1/2" }]);
  assert.deepEqual(verdict.clocks, ["Train.x", "Gate.y"]);
  assert.match(verdict.diagnostics[0].message, /made for δ = 1\/2/);
});

test("refused input throws an Error that carries diagnostics", () => {
  const refuses = (call, message) =>
    assert.throws(call, (error) => error instanceof Error && message.test(error.diagnostics[0].message));
  refuses(() => rptg.check("min A\nA -> B"), /unknown location/);
  refuses(() => rptg.solve(game, { detla: "1" }), /unknown option `detla`/);
  refuses(() => rptg.solve(game, { delta: 0.1 }), /exact number/);
  refuses(() => rptg.solve(game, "1/10"), /invalid type/);
  refuses(() => rptg.solve(42), /must be a string/);
  refuses(() => rptg.transform(game, {}), /stage/);
  refuses(() => rptg.verify(game, undefined), /cannot be read/);
});

test("the declarations type a user's program, and have no `any`", () => {
  writeFileSync(
    join(place, "user.ts"),
    `import { solve, strategy, verify } from "rptg";
     const answer = solve("", { bound: "1/2" });
     export const x: string = answer.status === "solved" ? answer.values.A[0].x : answer.reason;
     verify("", strategy("", { epsilon: "1/10" }));
     // @ts-expect-error
     solve("", { semantics: "lenient" });`,
  );
  typeCheck("user.ts");
  assert.doesNotMatch(readFileSync(join(place, "node_modules/rptg/rptg.d.ts"), "utf8"), /[:[,<|] ?any\b/);
});

test("in Node, each operation works as the first call, with no initialisation", () => {
  const operations = Object.keys(rptg.inBrowser).filter((name) => !["default", "initSync"].includes(name));
  assert.equal(operations.length, 8);
  for (const name of operations) {
    const program = `import { ${name} } from "rptg";
      try { ${name}("?"); } catch (error) { console.log(error.diagnostics[0].line); }`;
    assert.equal(run("node", "--input-type=module", "--eval", program), "1\n", name);
  }
});

test("a program that is bundled without the WebAssembly can still pass its own", () => {
  writeFileSync(
    join(place, "own.js"),
    `import { readFileSync } from "node:fs";
     import { initSync, solve } from "rptg";
     initSync({ module: readFileSync("node_modules/rptg/rptg_bg.wasm") });
     console.log(solve("target T cost 7").initial[0].value);`,
  );
  const bundle = (...args) => tool("esbuild", "--bundle", "--format=esm", "--log-level=error", ...args);
  bundle("own.js", "--platform=node", "--outfile=bundled.js");
  assert.equal(run("node", "bundled.js"), "7\n");
  assert.doesNotMatch(bundle("load.js", "--platform=browser"), /node:fs/);
});

test("the package carries its licence, and those of the crates in it", () => {
  const read = (name) => readFileSync(join(place, "node_modules/rptg", name), "utf8");
  assert.equal(JSON.parse(read("package.json")).license, "MIT OR Apache-2.0");
  assert.match(read("LICENSE-MIT") + read("LICENSE-APACHE"), /the rptg contributors[^]*Apache License/);
  assert.match(read("licences.txt"), /^num-bigint \d/m);
});

for (const release of releases()) {
  test(`programs written against ${release} still run and compile`, () => {
    for (const name of ["program.js", "types.ts"])
      copyFileSync(join(ROOT, "tests/released", release, name), join(place, name));
    for (const start of ["bytes", "compiled", "async"])
      assert.equal(run("node", "program.js", start), "done\n");
    // The first release had to be started.
    if (release !== "e3c3675") assert.equal(run("node", "program.js"), "done\n");
    assert.equal(typeCheck("types.ts"), "");
  });
}
