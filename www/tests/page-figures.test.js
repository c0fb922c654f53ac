// Shaping a drawing, and taking the page's pictures away.

import assert from "node:assert/strict";

import { eventually, file, link, pageTest } from "./session.js";

const SMALL = link(`min A at (0, 0)
max q_2 at (200, 0)
target T at (400, 0)
A -> q_2 when x <= 2  # stays
q_2 -> q_2 cost 1
q_2 -> T`);

pageTest(
  "edges are bent and labels dragged, in the text",
  SMALL,
  async ({ page, text, drag, node, press }) => {
    const has = (pattern) => eventually(async () => assert.match(await text(), pattern));
    const [edge, isDrawn] = [
      page.getByRole("button", { name: /Edge from A/ }),
      () => page.locator("#drawing g[aria-busy=false]").waitFor(),
    ];
    await isDrawn();
    await drag(edge.locator(".line"), [0, 72]);
    await has(/x <= 2 via \(100, 60\) {2}# stays/);
    await isDrawn();
    await drag(edge.locator(".label"), [-60, 24]);
    await has(/via \(100, 60\) label \(\d+, \d+\)/);
    await isDrawn();
    const label = await edge.locator(".label").evaluate((it) => it.querySelector("rect").x.baseVal.value);
    assert.equal(Math.round(label), Number(/label \((\d+)/.exec(await text())[1]));
    await drag(page.locator('.node[aria-label^="T,"] .label'), [60, 36]);
    await has(/target T at \(400, 0\) label \(4\d\d, -?\d+\)/);
    await isDrawn();
    await drag(node("A"), [0, 48]);
    await has(/min A at \(0, 40\)[^]*via \(100, 80\)/);
    await isDrawn();
    await page.getByRole("button", { name: /Edge from q_2 to q_2/ }).press("ArrowUp");
    await has(/cost 1 via \(200, -\d+\)/);
    await isDrawn();
    await edge.press("Enter");
    await press("Unbend");
    await has(/x <= 2 {2}# stays/);
  },
);

pageTest(
  "a double click renames a location, and a name gets its subscript",
  SMALL,
  async ({ page, node, text, sees }) => {
    const rename = async (from, to, key = "Enter") => {
      await node(from).dblclick({ force: true });
      await page.getByLabel("New name").fill(to);
      await page.keyboard.press(key);
    };
    await rename("A", "Never", "Escape");
    await rename("A", "T ");
    await sees("#inspector", /Another location is called T already/);
    await rename("A", "  ");
    await sees("#inspector", /A name cannot be empty/);
    await rename("A", "ℓ_init");
    await eventually(async () => assert.match(await text(), /^min ℓ_init at[^]*^ℓ_init -> q_2/m));
    await rename("T", "wait_here");
    await node("wait_here").waitFor();
    assert.deepEqual(await page.locator("#drawing tspan").allTextContents(), ["init", "2"]);
  },
);

/** What each format of each view's picture must say. */
const PICTURES = [
  ["night-flight", "The automaton", ["Backroad", "3600", "170"]],
  ["train", "The plot of Home", ["Optimal cost of Home", "= 0", "= 1/10"]],
  ["train&view=strategy", "The plot of Home", ["Station", "= 1/10"]],
  ["train&view=play&side=neither", "The cost over time", ["The cost over time"]],
  [
    "night-flight&view=robustness",
    "The curve over δ",
    ["Optimal cost of Depot", "excess", "conservative", "3600"],
  ],
  ["train&view=pipeline", "This stage", ["Home,e0", "1/5"]],
  ["train&view=pipeline&stage=bands", "This stage", ["x in ", "locations"]],
  ["paper-mixed-guards&view=algorithm", "This step", ["L: Superimpose", "to B"]],
  ["train&view=machine", "The machine's automaton", ["locations"]],
  ["dinner&view=strategy", "The map of Rice", ["Optimal cost of Rice", "Both"]],
  ["job-shop", "The process Job(0)", ["canStart"]],
  ["job-shop&view=play&side=neither", "The timeline", ["Job(2)", "Run machine=4"]],
];

pageTest(
  "every picture of the page is exported, with the same words in each format",
  "",
  async ({ page, press, exported }) => {
    for (const [address, section, words] of PICTURES) {
      await page.evaluate((hash) => (location.hash = hash), `example=${address}`);
      const formats = await eventually(async () => {
        await page.keyboard.press("Escape");
        await page.locator("#value:not(:empty)").waitFor({ state: "attached" });
        assert.equal(
          await page
            .locator("#panel .card[aria-busy]:visible")
            .first()
            .filter({ hasText: /Home|Rice/ })
            .count(),
          0,
        );
        await press("Export…");
        const names = await page
          .getByRole("dialog")
          .getByRole("group", { name: section })
          .getByRole("button")
          .allInnerTexts();
        await page.keyboard.press("Escape");
        assert.match(names.join(), /^(TikZ,SVG,PNG,DOT|pgfplots,SVG,PNG)$/, address);
        return names;
      });
      for (const format of formats) {
        const content = String(await exported(section, format));
        for (const word of format === "PNG" ? ["PNG"] : words)
          assert.ok(content.includes(word), `${address} as ${format} lacks ${word}`);
      }
    }
  },
);

pageTest(
  "Copy puts text or a picture on the clipboard",
  "#example=train",
  async ({ page, press, sees, node }) => {
    const copy = async (format) => {
      await press("Export…");
      await page.getByRole("dialog").getByText("Copy").click();
      await press(format, page.getByRole("dialog"));
      await sees("#notices", new RegExp(`The ${format} is on your clipboard`));
    };
    await node("Home").waitFor();
    await copy("TikZ");
    assert.match(await page.evaluate(() => navigator.clipboard.readText()), /tikzpicture[^]*\{Platform\}/);
    await copy("PNG");
    assert.deepEqual(await page.evaluate(async () => (await navigator.clipboard.read())[0].types), [
      "image/png",
    ]);
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

pageTest(
  "a PNG's area is capped",
  link("min A at (0, 0)\ntarget T at (2900, 2900)\nA -> T"),
  async ({ node, exported }) => {
    await node("A").waitFor();
    const png = await exported("The automaton", "PNG");
    const area = png.readUInt32BE(16) * png.readUInt32BE(20);
    assert.ok(area > 15_000_000 && area <= 16_000_000, String(area));
  },
);

pageTest(
  "TeX that pdfLaTeX cannot set gets a warning",
  link("min Дом price 1\ntarget B\nДом -> B when x = 2"),
  async (user) => {
    await user.sees(".card", /at 0: 2/);
    for (const [section, format] of [
      ["The plot of", "pgfplots"],
      ["The values", "LaTeX"],
      ["The automaton", "TikZ"],
    ]) {
      await user.exported(section, format);
      await user.sees("#notices", /pdfLaTeX lacks some letters of the names, such as Д/);
      await user.press("Dismiss");
    }
  },
);

pageTest("a process is reshaped too, in comments that UPPAAL ignores", "#example=antennas", async (user) => {
  const { page, drag, value, exported } = user;
  const [first, second] = [0, 1].map((index) => page.locator("#processes .tile").nth(index));
  const isDrawn = () => page.locator("#processes .tiles[aria-busy=false]").waitFor();
  const source = async () => String(await exported("The model", ".xta"));
  await value("109");
  await drag(first.locator('.node[aria-label^="Connected"] .shape'), [0, 30]);
  await isDrawn();
  await drag(first.locator('.node[aria-label^="Connected"] .shape'), [20, 0]);
  await isDrawn();
  await first.getByRole("button", { name: /Edge from High to Low/ }).press("ArrowDown");
  await isDrawn();
  assert.match(
    await source(),
    /Connected; \/\* rptg: at \(\d+, -?\d+\) \*\/\n[^]*= 0; \}; \/\* rptg: via \(/,
  );
  const shapes = (tile) => tile.locator(".shape").evaluateAll((all) => all.map((it) => it.outerHTML));
  assert.deepEqual(await shapes(second), await shapes(first));
  assert.match(String(await exported("The model", "UPPAAL XML")), /<nail /);
  await value("109");
});

const PLACED = `process P() {
  state A, // rptg: at (0, 0)
    B; // rptg: at (200, 0)
  init A;
  trans A -> B { guard true; }; // rptg: via (100, 40) label (80, 60) exact
}
system P;
// rptg: query E<> P.B
`;

pageTest("a comment keeps what else it says when its edge is bent", link(PLACED), async ({ page, text }) => {
  await page.getByRole("button", { name: /Edge from A to B/ }).press("ArrowDown");
  await eventually(async () =>
    assert.equal(await text(), PLACED.replace("40) label (80, 60)", "48) label (80, 67)")),
  );
});

const TWINS = PLACED.replace("system P", "Q = P(); R = P(); system Q, R").replace("P.B", "Q.B");

pageTest(
  "Tidy forgets the places of a template's processes, and Undo brings them back",
  link(TWINS),
  async (user) => {
    await user.value("0");
    await user.page.locator("#processes .tiles[aria-busy=false] .node").first().waitFor();
    await user.press("Tidy");
    await eventually(async () =>
      assert.equal(await user.text(), TWINS.replace(/ \/\/ rptg: at.*|via.*60\) /g, "")),
    );
    await user.press("Undo");
    await eventually(async () => assert.equal(await user.text(), TWINS));
  },
);

/** Whether a PNG has ink on its outermost pixels, where something must have been cut. */
const isCut = (page, png) =>
  page.evaluate(async (bytes) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (it) => it.charCodeAt(0))]));
    const { width, height } = image;
    const context = new OffscreenCanvas(width, height).getContext("2d");
    context.drawImage(image, 0, 0);
    const sides = [
      [0, 0, width, 1],
      [0, height - 1, width, 1],
      [0, 0, 1, height],
      [width - 1, 0, 1, height],
    ];
    return sides.some((side) => context.getImageData(...side).data.some((channel) => channel < 200));
  }, png.toString("base64"));

const WIDE_TICKS = [
  ["#example=train&view=robustness&upTo=1/50000", "The curve over δ"],
  [link("min A price 1\ntarget T\nA -> T when x >= 2500000"), "The plot of A"],
  [link("clocks x, y\nmin A\ntarget T\nA -> T when x <= 2500000 and y <= 1"), "The map of A"],
];

for (const [address, section] of WIDE_TICKS)
  pageTest(`no tick's label is cut from a PNG of: ${section}`, address, async ({ page, exported }) => {
    await page.locator("#panel canvas:visible").first().waitFor();
    await eventually(async () =>
      assert.equal(await page.locator("#panel [aria-busy=true]:visible").count(), 0),
    );
    assert.equal(await isCut(page, await exported(section, "PNG")), false);
  });

pageTest(
  "a picture says which δ and semantics it is for, and that a bound is one",
  link(`semantics conservative\n${file("tests/faults/misleading/upper-bound.ptg")}`),
  async ({ page, exported }) => {
    await page.locator(".card:not([aria-busy])").first().waitFor({ timeout: 100_000 });
    for (const format of ["SVG", "pgfplots"]) {
      const picture = String(await exported("The map of", format));
      assert.match(picture, /Upper bound on the cost[^]*= [\d/]+, under conservative semantics/);
    }
  },
);
