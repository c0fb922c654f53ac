// A phone: real touch events, on a page that is one long column.

import assert from "node:assert/strict";

import { eventually, file, link, pageTest } from "./session.js";

const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

/** Puts a finger on the middle of `element`, and moves it by so many pixels. `step` is awaited after each bit. */
async function swipe(page, element, [across, down], step = () => page.waitForTimeout(20)) {
  await element.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await element.boundingBox();
  const tools = await page.context().newCDPSession(page);
  const touch = (type, touchPoints) => tools.send("Input.dispatchTouchEvent", { type, touchPoints });
  const at = (share) => [{ x: x + width / 2 + share * across, y: y + height / 2 + share * down }];
  await touch("touchStart", at(0));
  for (let count = 1; count <= 8; count++) {
    await touch("touchMove", at(count / 8));
    await step();
  }
  await touch("touchEnd", []);
}

function phoneTest(name, address, body) {
  pageTest(name, address, body, PHONE);
}

phoneTest("a constant follows the finger", "#example=job", async ({ page, sees }) => {
  const slider = page.getByRole("slider", { name: "deadline" });
  await sees("#value", /\d/);
  const { width } = await slider.boundingBox();
  // Each step waits for its answer, since it was that which moved the range.
  await swipe(page, slider, [width / 4, 0], () => sees("#value", /\S/));
  const deadline = Number(await page.getByLabel("deadline, exactly").inputValue());
  assert.ok(deadline > 80 && deadline < 105, `a quarter of the way from 0 to 120 added ${deadline - 60}`);
  assert.equal(await slider.getAttribute("max"), "120");
});

phoneTest(
  "a field is committed, and follows, when a finger moves a slider",
  "#example=train",
  async (user) => {
    const { page, node, text } = user;
    await node("Home").tap({ force: true });
    await page.locator("#inspector [name=price]").tap();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type("3600");
    await swipe(page, page.locator("#slider"), [60, 0]);
    await page.locator("#delta").tap();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type("1/7");
    await swipe(page, page.locator("#slider"), [40, 0]);
    const delta = await page.locator("#delta").inputValue();
    assert.notEqual(delta, "1/7");
    await page.getByRole("button", { name: "Text", exact: true }).tap();
    await eventually(async () =>
      assert.match(await text(), new RegExp(`delta ${delta}\n[^]*min Home price 3600`)),
    );
  },
);

phoneTest("a tap after typing selects what it hit", "#example=train", async ({ page, node }) => {
  await node("Home").tap({ force: true });
  await page.locator("#inspector [name=price]").tap();
  await page.keyboard.type("0");
  await node("Platform").tap({ force: true });
  await eventually(async () =>
    assert.equal(await page.locator("#inspector").getByLabel("Name").inputValue(), "Platform"),
  );
});

for (const [kind, address, name] of [
  ["a game", "#example=train", "Home"],
  ["a process", link(file("tests/faults/page/kitchen.xta")), "Heating"],
]) {
  phoneTest(`a location of ${kind} is dragged without a tap first`, address, async ({ page, sees }) => {
    await sees("#value", /\d/);
    const shape = page.locator(`#automaton svg:not([aria-busy]) .node[aria-label^="${name},"] .shape`);
    await shape.scrollIntoViewIfNeeded();
    const top = () => shape.evaluate((it) => it.getBBox().y);
    const [before, scrolled] = [await top(), await page.evaluate(() => scrollY)];
    await swipe(page, shape, [0, -50]);
    await eventually(async () => assert.ok((await top()) < before - 40));
    assert.equal(await page.evaluate(() => scrollY), scrolled);
  });
}

phoneTest(
  "the text is one tap away, and the value stays in view there",
  "#example=night-flight",
  async (user) => {
    const { page, value, sees } = user;
    const isAtTop = (id) =>
      eventually(async () => assert.ok(Math.abs((await page.locator(id).boundingBox()).y) < 30));
    await value("365/2");
    await page.getByRole("button", { name: "Text", exact: true }).tap();
    await isAtTop("#source");
    await page.locator(".cm-line").nth(3).tap();
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.type("Depot -> Depot cost -1 exact");
    await sees("#jumps", /Cost = -inf/);
    await page.getByRole("button", { name: "Drawing", exact: true }).tap();
    await isAtTop("#automaton");
    await page.locator("#jump-value").tap();
    await isAtTop("header");
  },
);

for (const [kind, address, canvas, words] of [
  ["a plot", "#example=train", ".card canvas", /^x = .*\ncost: /],
  ["a map", "#example=bouyer-2004-two-clocks", ".card .map canvas", /^x = .*, y = .*\ncost: /],
  ["the curve", "#example=train&view=robustness", "#views canvas", /^δ = .*\nexcess: /],
]) {
  phoneTest(`a tap on ${kind} shows its value`, address, async ({ page, sees }) => {
    await sees("#panel", /at 0: |As δ falls/);
    await eventually(async () =>
      assert.equal(await page.locator("#panel [aria-busy=true]:visible").count(), 0),
    );
    await page.locator(canvas).first().tap();
    // Whatever the tap has set off must be over, and the value still there.
    await page.waitForTimeout(500);
    await sees(".tooltip", words);
    await page.locator("#jump-value").tap();
    await page.locator(".tooltip").waitFor({ state: "detached" });
  });
}
