// Every TeX export of the gallery compiles. The documents stay in target/tex, to be looked at.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { ROOT } from "../tools/browser.js";
import { EXAMPLES, eventually, link, pageTest } from "./session.js";

const FOLDER = join(ROOT, "target/tex");
// Each fragment gets a page of its own size.
const PREAMBLE = String.raw`\documentclass{article}
\usepackage{amsmath, pgfplots}
\usetikzlibrary{patterns, arrows.meta, shapes.geometric}
\pdfhorigin=5pt \pdfvorigin=5pt
\def\sheet#1{\setbox0=#1\pdfpagewidth=\dimexpr\wd0+10pt \pdfpageheight=\dimexpr\ht0+\dp0+10pt \shipout\box0}
\begin{document}`;

/** What pdfLaTeX has against the fragments. */
function complaints(name, fragments) {
  mkdirSync(FOLDER, { recursive: true });
  const sheets = fragments.map(
    (text) => `\\sheet{${text.includes("tikzpicture") ? "\\hbox" : "\\vbox"}{${text}}}`,
  );
  writeFileSync(join(FOLDER, `${name}.tex`), [PREAMBLE, ...sheets, "\\end{document}"].join("\n"));
  const { stdout, error } = spawnSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", name], {
    cwd: FOLDER,
    encoding: "utf8",
  });
  assert.ifError(error);
  return stdout.match(/^!.*|Missing character.*/gm) ?? [];
}

/** Every TeX file that Export offers at `address`, of the sections that match. */
async function fragmentsAt({ page, press, exported }, address, wanted = /./) {
  await page.goto("about:blank");
  await page.goto(address);
  await page.locator("#value:not(:empty)").waitFor();
  await page.locator("#automaton .node").first().waitFor();
  await eventually(async () =>
    assert.equal(
      await page.locator("#views [aria-busy=true]:visible, .diagram > [aria-busy=true]:visible").count(),
      0,
    ),
  );
  if (await page.locator(".card:visible").count())
    await page.locator(".card:not([aria-busy])").first().waitFor();
  await press("Export…");
  const offered = await page
    .getByRole("dialog")
    .getByRole("button", { name: /TikZ|pgfplots|LaTeX/ })
    .evaluateAll((all) => all.map((it) => [it.closest("[role=group]").ariaLabel, it.textContent]));
  await page.keyboard.press("Escape");
  const fragments = [];
  for (const [section, format] of offered)
    if (wanted.test(section)) fragments.push(String(await exported(section, format)));
  assert.ok(fragments.length > 0, address);
  return fragments;
}

test("the check notices TeX that does not compile", () =>
  assert.match(
    complaints("broken", ["\\tikz \\draw (0,0) -- (999cm,0); % tikzpicture\n"]).join(),
    /Dimension too large/,
  ));

for (const half of [0, 1])
  pageTest(`the gallery's TeX compiles, part ${half + 1}`, "", async (user) => {
    const [site, fragments] = [user.page.url(), []];
    for (const name of EXAMPLES.filter((_, index) => index % 2 === half))
      fragments.push(...(await fragmentsAt(user, `${site}#example=${name}`)));
    assert.deepEqual(complaints(`gallery-${half + 1}`, fragments), []);
  });

const CHAIN = Array.from({ length: 200 }, (_, index) => `min L${index}\nL${index} -> L${index + 1}\n`).join(
  "",
);
const AWKWARD = [
  ["#example=night-flight&view=robustness", /curve/],
  ["#example=train&view=strategy", /plot/],
  ["#example=dinner&view=strategy", /map/],
  ["#example=train&view=pipeline", /stage/],
  ["#example=train&view=pipeline&stage=bands", /stage/],
  ["#example=paper-mixed-guards&view=algorithm", /step/],
  ["#example=train&view=machine", /machine/],
  ["#example=job-shop&view=play&side=neither", /time/],
  ["#example=doubling-16", /plot/],
  [link(`${CHAIN}target L200`), /All of/],
  [link("min A at (0, 0)\ntarget T at (900000, 9000)\nA -> T"), /automaton/],
  [link("min A price 1\ntarget B\nA -> B when x = 1 cost 100000"), /plot/],
  [link("min A price 3000000000\ntarget B\nA -> B when x >= 31536000"), /plot/],
  [
    link(
      'clock τ_1\nmin ℓ_1 price 1\nmax q_2\ntarget "Ω & 50% #[^~]"\nℓ_1 -> q_2 when τ_1 = 1\nq_2 -> "Ω & 50% #[^~]" when τ_1 <= 2',
    ),
    /./,
  ],
];

pageTest("so does that of each view, and of awkward games", "", async (user) => {
  const [site, fragments] = [user.page.url(), []];
  for (const [hash, wanted] of AWKWARD) fragments.push(...(await fragmentsAt(user, site + hash, wanted)));
  assert.deepEqual(complaints("awkward", fragments), []);
});
