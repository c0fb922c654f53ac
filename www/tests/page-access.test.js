import assert from "node:assert/strict";

import axe from "axe-core";

import { eventually, pageTest } from "./session.js";

const VIEWS = {
  Values: /at 0/,
  Strategy: /Memoryless/,
  Play: /In Home/,
  Robustness: /Conservative/,
  Pipeline: /equal/,
  "Algorithm 1": /Step 1/,
  "Two counters": /Next: a/,
};

async function assertAccessible(page, where) {
  const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${where}: ${id} at ${nodes.map(({ target }) => target).join(", ")}`),
    [],
  );
}

pageTest(
  "maps and their controls are accessible and fit a phone",
  "#example=dinner&view=strategy",
  async ({ page, sees }) => {
    await sees(".card", /at 0: 76\/5/);
    await eventually(() => assertAccessible(page, "maps"));
    const name = page.getByRole("group", { name: "Rules" }).locator("strong").first();
    assert.equal(await name.evaluate((it) => it.getClientRects().length), 1, "a name stays on one line");
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  },
  { viewport: { width: 390, height: 800 } },
);

for (const colorScheme of ["light", "dark"]) {
  pageTest(
    `a network's views are accessible and fit a phone: ${colorScheme}`,
    "#example=job-shop&state=busy[5]:1",
    async ({ page, sees, press }) => {
      await sees("#views", /can guarantee inf/);
      await eventually(() => assertAccessible(page, "the state"));
      await press("Why this value?");
      await page.locator(".timeline li", { hasText: "Run machine=4" }).waitFor();
      await eventually(() => assertAccessible(page, "the play"));
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
    },
    { viewport: { width: 390, height: 800 }, colorScheme },
  );
}

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 390],
]) {
  pageTest(
    `every view is accessible and fits: ${colorScheme}, ${width} px`,
    "#example=train&location=Home",
    async ({ page, tab, sees, press }) => {
      for (const [name, sign] of Object.entries(VIEWS)) {
        await tab(name);
        await page.locator("#tabs").evaluate((tabs) => tabs.scrollIntoView());
        await sees("#panel", sign);
        await eventually(() => assertAccessible(page, name));
        assert.ok(
          await page.evaluate(() =>
            [document.documentElement, document.querySelector("#panel")].every(
              (it) => it.scrollWidth <= it.clientWidth,
            ),
          ),
          name,
        );
      }
      for (const name of ["Help", "Export…"]) {
        await press(name);
        await assertAccessible(page, name);
        await page.keyboard.press("Escape");
      }
    },
    { colorScheme, viewport: { width, height: 900 } },
  );
}

pageTest("the theme can be switched, and is remembered", "", async ({ page, press, value }) => {
  await press(/light and the dark theme/);
  await page.reload();
  await value("13/5");
  assert.equal(await page.evaluate(() => getComputedStyle(document.documentElement).colorScheme), "dark");
});

pageTest(
  "the keyboard reaches the drawing, moves a location, and leaves the editor",
  "#example=blank",
  async ({ page, text, sees }) => {
    const tabTo = async (selector) => {
      for (
        let presses = 0;
        !(await page.evaluate((it) => document.activeElement.matches(it), selector));
        presses++
      ) {
        assert.ok(presses < 60, selector);
        await page.keyboard.press("Tab");
      }
    };
    await page.locator("#drawing .node").first().waitFor();
    await tabTo(".node");
    await page.keyboard.press("ArrowDown");
    await eventually(async () => assert.match(await text(), /Start initial at \(0, 10\)/));
    await tabTo("#tools button");
    await page.keyboard.press("Enter");
    await eventually(async () => assert.match(await text(), /min C1 at/));
    await tabTo(".cm-content");
    await tabTo("[role=tab]");
    await page.keyboard.press("ArrowRight");
    await sees("#views", /Within ε/);
  },
);
