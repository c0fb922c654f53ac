import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { ROOT } from "../tools/browser.js";
import { EXAMPLES, eventually, file, link, pageTest } from "./session.js";

const isPainted = (canvas) =>
  canvas.width > 0 &&
  new Set(
    new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer),
  ).size > 8;
// A billion laps, of which no two are alike.
const ENDLESS =
  "delta 1/10000000000\nmin A dwell [1, 1] price 1\ntarget T\nA -> A\nA -> T when 1000000000 <= x <= 1000000000.5";

async function showsFirstExample({ page, value }) {
  await value("13/5");
  await eventually(async () => assert.equal(await page.locator("#drawing .node").count(), 4));
  await eventually(async () => assert.ok(await page.locator(".card canvas").first().evaluate(isPainted)));
}

pageTest("the first screen is a solved example", "", showsFirstExample);

pageTest(
  "the one-file build works from file://",
  pathToFileURL(join(ROOT, "dist/rptg.html")).href,
  async (user) => {
    await showsFirstExample(user);
    await user.tab("Strategy");
    await user.sees("#views", /wait until x = 19\/10/);
    await user.page.locator("#library").selectOption("example=dinner");
    await user.sees(".card", /at 0: 76\/5/);
    assert.ok(await user.page.locator(".chart.map canvas").first().evaluate(isPainted));
  },
);

pageTest(
  "it solves as you type, and an error takes the value away",
  "",
  async ({ page, value, sees, replaceText }) => {
    await replaceText("min A price 3\ntarget Done\n");
    await value("inf");
    await page.keyboard.type("A -> Dome when x = 2");
    await sees("#problems", /Error, line 3: unknown location Dome \(did you mean Done\?\)/);
    await value("");
    assert.equal(await page.locator(".cm-lintRange-error").textContent(), "Dome");
    await page.locator("#problems button").first().click();
    await page.keyboard.type("Do");
    await page.getByRole("option", { name: "Done" }).click();
    await value("6");
  },
);

pageTest(
  "the slider, the exact δ, the semantics and the bound",
  "#example=train",
  async ({ page, value, sees, text }) => {
    await value("13/5");
    await page.getByRole("slider", { name: "δ" }).fill("25");
    await value("11/4");
    assert.match(await text(), /^delta 1\/8$/m);
    await page.getByLabel("δ, exactly").fill("1/1000000");
    await value("1000003/500000");
    await page.getByLabel("Cost ≤").fill("2");
    await sees("#verdict", /no/);
    await page.getByLabel("δ, exactly").fill("0");
    await sees("#verdict", /yes/);
    await page.goto(page.url().replace(/#.*/, link(file("tests/files/loops/bound-not-attained.ptg"))));
    await value("2");
    await page.getByLabel("Cost ≤").fill("2");
    await sees("#verdict", /only in the limit/);
    await page.goto(page.url().replace(/#.*/, link(file("tests/cases/named/excess.ptg"))));
    const [excess, conservative] = ["excess", "conservative"].map(
      (name) => JSON.parse(file(`tests/cases/named/${name}.json`)).values.A[0].value,
    );
    await value(excess);
    await page.locator("#semantics").getByText("conservative").click();
    await value(conservative);
  },
);

pageTest(
  "a long solve shows progress, can be cancelled, and never shows an old value",
  "",
  async ({ page, value, sees, press, replaceText }) => {
    await value("13/5");
    await replaceText(ENDLESS);
    assert.equal(await page.getByTestId("value").textContent(), "");
    await sees("#summary", /Unresolved[^]*budget of work[^]*still changing: A/);
    await press("Try ten times harder");
    await sees("#work", /million pieces/);
    await press("Cancel");
    await sees("#summary", /Cancelled/);
    await value("");
    await replaceText("target T cost 7");
    await value("7");
  },
);

pageTest(
  "a game that does not end cannot lock the page at load",
  link(ENDLESS),
  async ({ page, value, example }) => {
    await page.locator("#drawing .node").first().waitFor();
    await example("bouyer-2004");
    await value("43/3");
  },
);

pageTest(
  "a selection shows in the text, the drawing and the plots",
  "#example=train",
  async ({ page, node, sees }) => {
    const shows = async (name) => {
      await sees(".cm-line.chosen", new RegExp(`^\\w+ ${name}`));
      await sees(".card.chosen button", new RegExp(name));
      await eventually(async () =>
        assert.match(await page.locator("#drawing .lit").getAttribute("aria-label"), new RegExp(`^${name}`)),
      );
    };
    await node("Station").click({ force: true });
    await shows("Station");
    await page.locator(".card", { hasText: "Platform" }).click();
    await shows("Platform");
    await page.locator(".cm-line", { hasText: "min Home" }).click();
    await shows("Home");
  },
);

pageTest(
  "a plot gives exact fractions on hover, and its pieces as a table",
  "#example=bouyer-2004",
  async ({ page, sees }) => {
    await sees(".card", /43\/3/);
    const card = page.locator(".card").first();
    await card.getByText("pieces").click();
    await sees(".card table", /x in \[0, 4\/3\]\s+43\/3 - 5x/);
    const { x, y, width } = await card.locator("canvas").boundingBox();
    let at = 0;
    await eventually(async () => {
      await page.mouse.move(x + width * 0.5 + (at++ % 15) * 4, y + 60);
      await sees(".tooltip", /x =/);
      assert.match(await page.locator(".tooltip").innerText(), /x = 4\/3 ≈ 1\.3333\ncost: 23\/3/);
    });
    assert.equal(
      await card.locator("canvas").evaluate((canvas) => Math.round(canvas.width / canvas.clientWidth)),
      3,
    );
  },
  { deviceScaleFactor: 3 },
);

const HOSTILE = '"<img src=x onerror=alert(1)>"';
pageTest(
  "a name stays text in every view",
  link(`delta 1/10\nmin ${HOSTILE} price 1\ntarget T\n${HOSTILE} -> T when x = 1`),
  async ({ page, tab, sees, value }) => {
    await value("11/10");
    await page.locator("#drawing text", { hasText: "<img src=x" }).waitFor();
    for (const name of ["Values", "Strategy", "Play", "Algorithm 1", "Pipeline"]) {
      await tab(name);
      await sees("#panel", /<img src=x/);
      assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
    }
  },
);

pageTest(
  "every example opens solved, and says what to look at",
  "",
  async ({ page, sees, text, value, example }) => {
    await value("13/5");
    assert.ok(
      (await page.locator("#library option:not([disabled])").count()) <= 7,
      "the menu has only the first few",
    );
    await page.locator("#library").selectOption("gallery");
    const names = await page
      .locator("[data-example]")
      .evaluateAll((all) => all.map((it) => it.dataset.example));
    assert.deepEqual(
      EXAMPLES.filter((name) => !names.includes(name)),
      [],
    );
    await page.keyboard.press("Escape");
    for (const name of names) {
      await example(name);
      if (/^(paper|prevent)-/.test(name))
        assert.match(await text(), /(section \d|appendix [A-H](\.\d)?) of the paper/);
      await sees("#summary", /(clocks? at 0|initial state)\s+(-?\d|-inf)/);
      assert.match(await text(), /^title .*\n(# .*\n){2,}|^\/\/ rptg: title .*\n(\/\/ .*\n){2,}/);
    }
  },
);

pageTest(
  "of 1,000 locations, only a neighbourhood and the plots in view are drawn",
  "#example=plant-500",
  async ({ page, sees }) => {
    await sees("#drawing .caption", /A part of 1,001 locations/);
    await page.locator(".card", { hasText: "S400" }).click();
    await page.locator('#drawing .node.lit[aria-label^="S400,"]').waitFor();
    await sees(".card.chosen", /at 0: \d/);
    assert.ok((await page.locator("#drawing .node").count()) < 30);
    assert.ok(
      (await page
        .locator(".card canvas")
        .evaluateAll((all) => all.filter((canvas) => canvas.width > 0).length)) < 12,
    );
  },
);

pageTest("a function of 65,536 pieces is plotted", "#example=doubling-16", async ({ page, sees }) => {
  await sees(".card summary", /65,537 pieces/);
  assert.ok(await page.locator(".card canvas").first().evaluate(isPainted));
});

pageTest(
  "a number with a slip in it is named, and its prefix is not used",
  "#example=train",
  async ({ page, sees, value }) => {
    await value("13/5");
    await page.getByLabel("δ, exactly").selectText();
    await page.keyboard.type("0,2");
    await page.keyboard.press("Tab");
    await sees("#notices", /“0,2” is not used[^]*decimal comma/);
    await value("13/5");
    for (const typed of ["1000", "1/10"]) await page.getByLabel("δ, exactly").fill(typed);
    await page.getByRole("slider", { name: "δ" }).press("ArrowRight");
    assert.equal(await page.getByLabel("δ, exactly").inputValue(), "21/200");
  },
);

pageTest(
  "a game with errors shows nothing of the game before it",
  "#example=train",
  async ({ page, sees }) => {
    await page.locator("#drawing .node").first().waitFor();
    await page.goto(page.url().replace(/#.*/, link("delta 1/3\nmin A\nA -> B")));
    await sees("#problems", /unknown location/);
    assert.deepEqual(
      [await page.getByLabel("δ, exactly").inputValue(), await page.locator("#drawing .node").count()],
      ["1/3", 0],
    );
  },
);
