// Sets TeX fragments on the pages of a plain article, and finds what does not stay on them.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { ROOT } from "../tools/browser.js";

const FOLDER = join(ROOT, "target/tex");
const PREAMBLE = String.raw`\documentclass[letterpaper]{article}
\usepackage{amsmath, pgfplots}
\usetikzlibrary{patterns}
\pdfpagewidth=\paperwidth \pdfpageheight=\paperheight
\pagestyle{empty}
\begin{document}`;
/** Where that article has its text, in inches from the upper left corner of the paper; and how far ink may stand out. */
const TEXT = { left: 1.858, right: 6.632, top: 1.733, bottom: 9.344 };
const SLACK = 0.1;
const DOTS_PER_INCH = 24;

function run(program, ...parameters) {
  const { stdout, error } = spawnSync(program, parameters, { cwd: FOLDER, maxBuffer: 1 << 28 });
  assert.ifError(error);
  return stdout;
}

/** Each page of a PDF, with a byte of grey for each dot. */
function* pages(name) {
  const all = run("pdftoppm", "-gray", "-r", String(DOTS_PER_INCH), `${name}.pdf`);
  for (let start = 0; start < all.length;) {
    const [header, width, height] = /^P5\s(\d+) (\d+)\s255\s/.exec(all.toString("latin1", start, start + 32));
    const end = start + header.length + width * height;
    yield { width: Number(width), dots: all.subarray(start + header.length, end) };
    start = end;
  }
}

function hasInkInMargin({ width, dots }) {
  return dots.some((grey, index) => {
    if (grey > 250) return false;
    const x = ((index % width) + 0.5) / DOTS_PER_INCH;
    const y = (Math.floor(index / width) + 0.5) / DOTS_PER_INCH;
    return x < TEXT.left - SLACK || x > TEXT.right + SLACK || y < TEXT.top - SLACK || y > TEXT.bottom + SLACK;
  });
}

/** What pdfLaTeX has against the fragments, and each page that has ink outside its text. */
export function complaints(name, fragments) {
  mkdirSync(FOLDER, { recursive: true });
  const document = [PREAMBLE, ...fragments.map((text) => `${text}\n\\bigskip\n`), "\\end{document}"];
  writeFileSync(join(FOLDER, `${name}.tex`), document.join("\n"));
  const log = String(run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", name));
  const found = log.match(/^!.*|Missing character.*|^Overfull .*/gm) ?? [];
  if (found.some((line) => line.startsWith("!"))) return found;
  const printed = [...pages(name)];
  assert.ok(printed.length > 0, `${name} has no pages`);
  const spilt = printed.flatMap((page, index) => (hasInkInMargin(page) ? [index + 1] : []));
  return [...found, ...spilt.map((page) => `Ink in the margin of page ${page}`)];
}

/** The words on the paper of a document that has been compiled. */
export const printedText = (name) => String(run("pdftotext", `${name}.pdf`, "-"));
