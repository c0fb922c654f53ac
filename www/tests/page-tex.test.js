// Every TeX export of the gallery compiles, and stays on the page. The documents stay in target/tex, to be looked at.

import assert from "node:assert/strict";
import { test } from "node:test";

import { complaints, printedText } from "./latex.js";
import { EXAMPLES, eventually, file, link, pageTest } from "./session.js";

/** Every TeX file that Export offers at `address`, of the sections that match. */
async function fragmentsAt({ page, press, exported }, address, wanted = /./) {
  await page.goto("about:blank");
  await page.goto(address);
  await page.locator("#value:not(:empty)").waitFor({ state: "attached" });
  await page.locator("#automaton .node").first().waitFor();
  await eventually(async () =>
    assert.equal(
      await page.locator("#views [aria-busy=true]:visible, .diagram > [aria-busy=true]:visible").count(),
      0,
    ),
  );
  if (await page.locator(".card:visible").count()) {
    // A card is drawn only once it is in view.
    await page.locator(".card").first().scrollIntoViewIfNeeded();
    await page.locator(".card:not([aria-busy])").first().waitFor();
  }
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

test("the check notices TeX that does not compile, and TeX that leaves the page", () => {
  const rows = "x \\\\".repeat(80);
  const faults = [
    ["\\tikz \\draw (0,0) -- (999cm,0);", /Dimension too large/],
    ["\\tikz \\draw (0,0) -- (13cm,0);", /Overfull .hbox[^]*Ink in the margin of page 1/],
    [`\\[ \\begin{cases} ${rows} \\end{cases} \\]`, /Overfull .vbox[^]*Ink in the margin/],
    ["\\noindent\\llap{\\rule{1cm}{1cm}}", /^Ink in the margin of page 1$/],
    ["\\noindent\\rule{\\linewidth}{\\textheight}", /^$/],
  ];
  for (const [fragment, complaint] of faults)
    assert.match(complaints("broken", [fragment]).join(), complaint);
});

const PARTS = 6;

for (let part = 0; part < PARTS; part++)
  pageTest(`the gallery's TeX stays on the page, part ${part + 1}`, "", async (user) => {
    const site = user.page.url();
    const fragments = [];
    for (const name of EXAMPLES.filter((_, index) => index % PARTS === part)) {
      fragments.push(...(await fragmentsAt(user, `${site}#example=${name}`)));
      // A network has its plots in the Values tab alone.
      if (!(await user.page.locator(".card:visible").count())) continue;
      if (await user.page.locator(".picker:visible").count()) continue;
      fragments.push(...(await fragmentsAt(user, `${site}#example=${name}&view=strategy`, /plot|map/)));
    }
    for (const fragment of fragments.filter((text) => /axis|OptCost/.test(text)))
      assert.match(fragment, /delta\} = [\d/]+, under (excess|conservative) semantics/);
    assert.deepEqual(complaints(`gallery-${part + 1}`, fragments), []);
  });

for (const size of [6, 12])
  pageTest(`every row of the values of doubling(${size}) is on the paper`, "", async (user) => {
    const name = `doubling-${size}`;
    const fragments = await fragmentsAt(user, `${user.page.url()}#example=${name}`, /The values/);
    const rows =
      String(await user.exported("The values", "CSV"))
        .trim()
        .split("\n").length - 1;
    assert.deepEqual(complaints(name, fragments), []);
    assert.ok(rows > 2 ** size);
    assert.equal(printedText(name).match(/\bif\b/g).length, rows);
  });

const LONG = "TheOvenThatIsVeryWarm".repeat(6);
const KILN = /```\n([^`]*)```/.exec(file("docs/tutorial.md"))[1];
const CHAIN = Array.from({ length: 200 }, (_, index) => `min L${index}\nL${index} -> L${index + 1}\n`).join(
  "",
);
const JUMP = `clocks x, y
min A price 1
target T
A -> T when x = 4 and y <= 5
A -> T when x = 4 cost 3600`;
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
  [`${link(`delta 2\n${KILN}`)}&view=robustness`, /curve|plot/],
  [link(`min ${LONG} price ${"7".repeat(300)}/${"3".repeat(200)}1\ntarget T\n${LONG} -> T when x = 1`), /./],
  [link(JUMP), /map|values/],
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

pageTest("a map keeps the dashes of its jumps and the break in its colours", link(JUMP), async (user) => {
  const [map] = await fragmentsAt(user, user.page.url(), /map/);
  assert.match(map, /dashed\] \(\[xshift=/);
  assert.match(map, /extra description.*fill\[white\]/);
});

pageTest(
  "an update does not look like a guard",
  link(file("tests/faults/page/kitchen.xta")),
  async (user) => {
    await user.page.locator("#processes .node").first().waitFor();
    const picture = String(await user.exported("The process Oven", "TikZ"));
    assert.match(picture, /\$x ?:= ?0\$/);
  },
);
