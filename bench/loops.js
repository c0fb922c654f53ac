// The budgets of long loops, of ordinary shapes, and of small games with large numbers.

import { spawnSync } from "node:child_process";

import { NATIVE, ROUNDS, figure, output, repeat, saved, table } from "./tools.js";

const RPTG = "target/release/rptg";
const STRATEGY = ["strategy", "--epsilon", "1/100"];

/** Each game of `tests/files`, its command, and what the answer must say. */
const FILES = [
  ["loops/earning-loop", ["solve"], "= -2000"],
  ["loops/earning-loop", ["robustness", "--up-to", "1"], "tends to -inf"],
  ["loops/tick-day", ["solve"], "= 43199"],
  ["loops/idle-year", ["solve"], "= 31536000"],
  ["loops/robustness-idle", ["robustness", "--up-to", "1"], "every δ below 1, but not at 1"],
  ["loops/explain-hangs", ["solve"], "no legal move"],
  ["loops/strategy-escapes-budget", STRATEGY, "= 86400"],
  ["loops/strategy-small-gain", STRATEGY, "first 1000001 moves"],
  ["loops/strategy-blames-budget", STRATEGY, "can wait in E"],
  ["loops/wrong-explanation", ["solve"], "B → B"],
  ["loops/bound-not-attained", ["solve", "--bound", "2"], "only in the limit"],
  ["false-limit", ["solve"], "= 2500000001/1000000000"],
];

/** The time of the whole process, which must print `words`. */
function timed(words, ...args) {
  const { stdout, stderr } = spawnSync(RPTG, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  if (!(stdout + stderr).includes(words)) throw new Error(`rptg ${args.join(" ")} does not say ${words}`);
  return Math.min(...repeat(ROUNDS, () => Number(output(NATIVE, "process", RPTG, ...args))));
}

const generated = (name, size) => saved(`${name}-${size}.ptg`, output(NATIVE, "game", name, String(size)));

/** Prints the tables of the shapes and of the seeded sets. Returns rows of what was measured, its figure and its budget. */
export function loops() {
  const files = FILES.map(([name, command, words]) => timed(words, ...command, `tests/files/${name}.ptg`));
  const shapes = JSON.parse(output(NATIVE, "shapes")).map(([name, size]) => {
    const paths = [size, 10 * size].map((count) => generated(name, count));
    const times = (command) => paths.map((path) => timed('"status":"solved"', ...command, "--json", path));
    return { name, size, solve: times(["solve"]), strategy: times(STRATEGY) };
  });
  table([
    ["Shape", "n", "`solve`, ms", "At 10n", "`strategy`, ms", "At 10n"],
    ...shapes.map(({ name, size, solve, strategy }) => [name, ...[size, ...solve, ...strategy].map(figure)]),
  ]);
  const sets = JSON.parse(output(NATIVE, "small-games"));
  const names = [
    "δ = 1/1,000,000, mixed signs",
    "Constants to 86,400, mixed signs",
    "The same, no negative number",
  ];
  table([
    ["1,000 games with", "Solved", "Too large", "Slowest solved, ms"],
    ...sets.map(({ solved, tooLarge, slowest }, index) => [
      names[index],
      ...[solved, tooLarge, slowest].map(figure),
    ]),
  ]);
  const growth = (key) => Math.max(...shapes.map((shape) => shape[key][1] / shape[key][0]));
  const [few, many] = [700, 7000].map((size) => timed("", "check", generated("holes", size)));
  return [
    ["The slowest command on `tests/files/loops`, whole process, ms", Math.max(...files), 1000],
    ["A shape at 10n against n, `solve`, worst", growth("solve"), 15],
    ["The same, `strategy`", growth("strategy"), 15],
    ["`check` on 700 or 7,000 edges under as many `!=` terms, the slower, ms", Math.max(few, many), 1000],
    [
      "Small games left unresolved though not too large, worst set, %",
      Math.max(...sets.map(({ solved, tooLarge }) => 100 - (100 * solved) / (1000 - tooLarge))),
      0.5,
    ],
  ];
}
