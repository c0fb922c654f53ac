// Prints the figures of docs/performance.md. scripts/bench builds what this needs.

import { readFileSync } from "node:fs";
import { cpus } from "node:os";

import { launch, serve } from "../www/tools/browser.js";
import { loops } from "./loops.js";
import { networks } from "./networks.js";
import { firstScreen, gallery, largePlot, solveInBrowser } from "./page.js";
import { severalClocks } from "./several.js";
import {
  BASELINE,
  NATIVE,
  ROUNDS,
  RUNS,
  figure,
  output,
  repeat,
  saved,
  table,
  wholeProcess,
} from "./tools.js";

const GAMES = [
  "doubling-12",
  "doubling-14",
  "doubling-16",
  "doubling-18",
  "plant-1000",
  "plant-fine",
  "plant-10000",
  "mesh-1000",
  "mesh-10000",
];
const median = (numbers) => numbers.toSorted((left, right) => left - right)[numbers.length >> 1];

function generate(name) {
  const text =
    name === "plant-fine"
      ? output(NATIVE, "game", "plant", "1000").replace("1/10", "1/1000000")
      : output(NATIVE, "game", ...name.split("-"));
  return saved(`${name}.ptg`, text);
}

const [server, browser] = await Promise.all([serve(), launch()]);
const site = { browser, server, url: `${server.origin}/dist/` };

/** One round of a game: its size, its peak memory, and the times of each run. */
async function measure(path) {
  const runs = repeat(RUNS, () => JSON.parse(output(NATIVE, "library", path)));
  const baseline = JSON.parse(output(BASELINE, "library", path));
  const wasm = await solveInBrowser(site, readFileSync(path, "utf8"), RUNS);
  const { value, pieces } = runs[0];
  if (baseline.value !== value || wasm.value !== value || baseline.pieces !== pieces)
    throw new Error(`the solvers disagree on ${path}`);
  return { runs, baseline, wasm, process: repeat(RUNS, () => wholeProcess(path)) };
}

function summarise(rounds) {
  const fastest = (times) => Math.min(...rounds.flatMap(times));
  const last = rounds.at(-1);
  return {
    pieces: last.runs[0].pieces,
    process: fastest(({ process }) => process),
    solve: fastest(({ runs }) => runs.map(({ solve }) => solve)),
    write: fastest(({ runs }) => runs.map(({ write }) => write)),
    megabytes: last.runs[0].kilobytes / 1024,
    baseline: fastest(({ baseline }) => baseline.solve),
    wasm: fastest(({ wasm }) => wasm.times),
    wasmMegabytes: last.wasm.bytes / 2 ** 20,
  };
}

const games = GAMES.map((name) => ({ name, path: generate(name), rounds: [] }));
// A shared machine has slow spells, which only ever add time. So the games take turns, and the best run counts.
for (let round = 0; round < ROUNDS; round++)
  for (const { path, rounds } of games) rounds.push(await measure(path));
const results = Object.fromEntries(games.map(({ name, rounds }) => [name, summarise(rounds)]));
const several = await severalClocks(site);
const [transferred, examples, stall] = [await firstScreen(site), await gallery(site), await largePlot(site)];
console.log(
  `${cpus()[0].model}, ${cpus().length} cores; ${output("rustc", "-V").trim()}; Chromium ${browser.version()}\n`,
);
await browser.close();
server.close();

table([
  [
    "Game",
    "Pieces",
    "Process, ms",
    "Solve, ms",
    "Write, ms",
    "Peak, MB",
    "BigRational solve, ms",
    "Wasm solve, ms",
    "Wasm peak, MB",
  ],
  ...Object.entries(results).map(([name, { pieces, ...rest }]) => [
    name,
    pieces.toLocaleString("en"),
    ...Object.values(rest).map(figure),
  ]),
]);

const ratio = (larger, smaller) => results[larger].process / results[smaller].process;
const worst = (key, hasMaps) =>
  Math.max(
    ...examples.filter((example) => example.hasMaps === hasMaps).map((example) => median(example[key])),
  );
const budgets = [
  ["doubling(12), whole process, ms", results["doubling-12"].process, 15],
  ...[
    ["doubling-18", 1000, 400],
    ["plant-10000", 500, 150],
    ["mesh-10000", 2000, 200],
  ].flatMap(([name, time, memory]) => [
    [`${name.replace("-", "(")}), whole process, ms`, results[name].process, time],
    [`${name.replace("-", "(")}), MB`, results[name].megabytes, memory],
  ]),
  [
    "doubling(k + 2) against doubling(k), worst",
    Math.max(...[12, 14, 16].map((k) => ratio(`doubling-${k + 2}`, `doubling-${k}`))),
    5,
  ],
  ["plant(10000) against plant(1000)", ratio("plant-10000", "plant-1000"), 13],
  ["mesh(10000) against mesh(1000)", ratio("mesh-10000", "mesh-1000"), 20],
  ["δ = 1/1,000,000 against δ = 1/10", ratio("plant-fine", "plant-1000"), 1.5],
  [
    "WebAssembly against native, worst",
    Math.max(...Object.values(results).map(({ wasm, solve }) => wasm / solve)),
    2,
  ],
  [
    "doubling(16), whole process against writing alone",
    results["doubling-16"].process / results["doubling-16"].write,
    3,
  ],
  ...loops(),
  ...several,
  ...networks(),
  ["Gallery, one clock: from moving δ to the new value, slowest example, ms", worst("moves", false), 16],
  ["Gallery, several clocks: the same, ms", worst("moves", true), 100],
  [
    "Gallery: both curves over δ, slowest example, ms",
    Math.max(worst("curves", false), worst("curves", true)),
    1000,
  ],
  ["Longest stall of the page while plotting 65,537 pieces, ms", stall, 100],
  ["Transferred before the first value and plot, kB gzipped", transferred / 1000, 700],
];
table([
  ["Work", "Measured", "Budget", "Met"],
  ...budgets.map(([work, measured, budget]) => [
    work,
    figure(measured),
    figure(budget),
    measured <= budget ? "yes" : "**no**",
  ]),
]);
