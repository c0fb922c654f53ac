// What the benchmark's parts share: running programs, and printing tables.

import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";

export const [NATIVE, BASELINE] = [
  "target/release/examples/measure",
  "target/baseline/release/examples/measure",
];
export const [ROUNDS, RUNS] = [3, 4];

export const output = (command, ...args) =>
  execFileSync(command, args, { encoding: "utf8", maxBuffer: 1 << 26, stdio: "pipe" });
export const repeat = (times, run) => Array.from({ length: times }, run);
export const figure = (number) => Number(number.toPrecision(3)).toLocaleString("en");

export function table([headings, ...rows]) {
  const lines = [headings, headings.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}

/** Writes a generated file, and returns its path. */
export function saved(name, text) {
  mkdirSync("target/bench", { recursive: true });
  writeFileSync(`target/bench/${name}`, text);
  return `target/bench/${name}`;
}

export const wholeProcess = (path, ...flags) =>
  Number(output(NATIVE, "process", "target/release/rptg", "solve", path, "--json", ...flags));
