// The budgets of games with several clocks.

import { readFileSync, readdirSync } from "node:fs";

import { solveInBrowser } from "./page.js";
import { NATIVE, ROUNDS, RUNS, output, repeat, saved, wholeProcess } from "./tools.js";

const CASES = "tests/cases/several";
const FIRST_MACHINE =
  "a: inc c1 goto b\nb: inc c1 goto c\nc: dec c1 goto d zero e\nd: inc c2 goto c\ne: halt";

const jobShop = (...size) => saved(`job-shop-${size.join("x")}.ptg`, output(NATIVE, "job-shop", ...size));
const reduction = (name, machine) =>
  saved(`${name}.ptg`, output("target/release/rptg", "reduce", saved(name, machine)));

/** Rows of what was measured, with its figure and its budget. */
export async function severalClocks(site) {
  const games = [
    { name: "mobile-phone", path: `${CASES}/mobile-phone.ptg`, value: "109", budget: 30 },
    { name: "mobile-phone-excess", path: `${CASES}/mobile-phone-excess.ptg`, value: "1111/10", budget: 100 },
    { name: "job-shop(3, 6)", path: jobShop("3", "6"), value: "47", budget: 50 },
    { name: "job-shop(5, 3)", path: jobShop("5", "3"), value: "30", budget: 1000, megabytes: 300 },
    {
      name: "The reduction of one increment",
      path: reduction("increment", "a: inc c1 goto b\nb: halt"),
      value: "1001/500",
      budget: 50,
    },
    {
      name: "The reduction of the page's first machine, `--initial-only`",
      path: reduction("first-machine", FIRST_MACHINE),
      value: "1001/500",
      budget: 10_000,
      flags: ["--initial-only"],
    },
  ].map((game) => ({ flags: [], ...game, process: [], runs: [], wasm: [] }));
  const others = readdirSync(CASES)
    .map((name) => `${CASES}/${name}`)
    .filter((path) => path.endsWith(".ptg") && !games.some((game) => game.path === path));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { path, flags, value, process, runs, wasm } of games) {
      process.push(...repeat(RUNS, () => wholeProcess(path, ...flags)));
      runs.push(...repeat(RUNS, () => JSON.parse(output(NATIVE, "library", path, ...flags))));
      const inBrowser = await solveInBrowser(
        site,
        readFileSync(path, "utf8"),
        RUNS,
        flags.length > 0 ? "initial" : "summary",
      );
      wasm.push(...inBrowser.times);
      if (runs.at(-1).value !== value || inBrowser.value !== value)
        throw new Error(`${path} is not worth ${value}`);
    }
  }
  const fastest = (path) => Math.min(...repeat(ROUNDS * RUNS, () => wholeProcess(path)));
  const slowdown = ({ wasm, runs }) => Math.min(...wasm) / Math.min(...runs.map(({ solve }) => solve));
  return [
    ...games.flatMap(({ name, process, budget, runs, megabytes }) => [
      [`${name}, whole process, ms`, Math.min(...process), budget],
      ...(megabytes ? [[`${name}, MB`, runs[0].kilobytes / 1024, megabytes]] : []),
    ]),
    [`The slowest other game in \`${CASES}\`, whole process, ms`, Math.max(...others.map(fastest)), 200],
    ["Several clocks: WebAssembly against native, worst", Math.max(...games.map(slowdown)), 2],
  ];
}
