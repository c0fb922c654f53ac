// The budgets of models with variables and processes.

import { readFileSync } from "node:fs";

import { NATIVE, ROUNDS, RUNS, output, repeat, saved, wholeProcess } from "./tools.js";

const CASES = "tests/cases/networks";

/** Two processes that each count to `most` and take turns with a clock: 4 (most + 1)² states. */
const counters = (most) => `
process Counter(const int[0, 1] id) {
  clock x; int[0, ${most}] n;
  state Idle, Busy { x <= 2 }; init Idle;
  trans Idle -> Busy { assign x = 0; }, Busy -> Idle { guard x >= 1 && n < ${most}; assign n++; };
}
system Counter;
// rptg: query E<> false`;

const FISCHER = `
int id;
process P(const int[1, 6] me) {
  clock x;
  state Idle, Ask { x <= 2 }, Wait, In; init Idle;
  trans
    Idle -> Ask { guard id == 0; assign x = 0; }, Ask -> Wait { assign x = 0, id = me; },
    Wait -> Ask { guard id == 0; assign x = 0; }, Wait -> In { guard x > 2 && id == me; }, In -> Idle { assign id = 0; };
}
system P;
// rptg: query E<> P(1).In && P(2).In`;

const fastest = (run) => Math.min(...repeat(ROUNDS * RUNS, run));

/** The time of the whole process, which must give `value`. */
function timed(value, path, ...flags) {
  const answer = JSON.parse(output("target/release/rptg", "solve", path, "--json", ...flags));
  if (answer.initial[0].value !== value) throw new Error(`${path} is not worth ${value}`);
  return fastest(() => wholeProcess(path, ...flags));
}

/** The microseconds that reading and unfolding take for each state. */
function unfolding(most) {
  const path = saved(`counters-${most}.xta`, counters(most));
  return fastest(() => {
    const { milliseconds, states } = JSON.parse(output(NATIVE, "load", path));
    if (states !== 4 * (most + 1) ** 2) throw new Error(`${path} has ${states} states`);
    return (1000 * milliseconds) / states;
  });
}

/** Rows of what was measured, with its figure and its budget. */
export function networks() {
  const rows = readFileSync(`${CASES}/ANSWERS.tsv`, "utf8").trim().split("\n").slice(1);
  const cases = rows.map((row) => {
    const [name, query, delta, semantics, value] = row.split("\t");
    return timed(value, `${CASES}/${name}`, "--query", query, "--delta", delta, "--semantics", semantics);
  });
  const [small, large] = [unfolding(69), unfolding(220)];
  return [
    ["The mobile phone as a network, whole process, ms", timed("109", "gallery/antennas.xta"), 50],
    ["The task graph's energy, whole process, ms", timed("1320", "gallery/task-graph.xta"), 30],
    ["The task graph's time, whole process, ms", timed("12", "gallery/task-graph.xta", "--cost", "time"), 30],
    [
      "job-shop(5, 3) as a network, whole process, ms",
      timed("30", "gallery/job-shop.xta", "--set", "JOBS=5"),
      1500,
    ],
    [
      "Six processes of Fischer's protocol, whole process, ms",
      timed("inf", saved("fischer.xta", FISCHER)),
      2000,
    ],
    [`The slowest row of \`${CASES}\`, whole process, ms`, Math.max(...cases), 200],
    ["Unfolding 195,364 states, µs for each", large, 5],
    ["The same, against unfolding a tenth as many", large / small, 1.5],
  ];
}
