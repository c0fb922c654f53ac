// Plots with real numbers: zooming, ranges, and how far δ goes.

import assert from "node:assert/strict";

import { eventually, link, pageTest } from "./session.js";

const FLIGHT = "#example=night-flight";

/** The ends of an axis, as the fields of a plot that is open large show them. */
const rangeOf = (page, axis) =>
  Promise.all(
    ["from", "to"].map(async (end) =>
      Number(await page.getByRole("textbox", { name: `${axis} ${end}` }).getAttribute("placeholder")),
    ),
  );

async function setRange(page, axis, ends) {
  for (const [index, end] of ["from", "to"].entries())
    await page.getByRole("textbox", { name: `${axis} ${end}` }).fill(ends[index]);
  await page.keyboard.press("Enter");
}

/** Two fingers that start 40 pixels apart, in the middle of `element`, and end 160 apart. */
async function pinch(page, element) {
  const [{ x, y, width, height }, screen] = [
    await element.boundingBox(),
    await page.context().newCDPSession(page),
  ];
  const touch = (type, apart) => {
    const touchPoints = apart
      ? [-1, 1].map((side, id) => ({ x: x + width / 2 + (side * apart) / 2, y: y + height / 2, id }))
      : [];
    return screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  };
  await touch("touchStart", 40);
  for (const apart of [70, 100, 130, 160]) await touch("touchMove", apart);
  await touch("touchEnd");
}

pageTest(
  "a plot zooms and pans by wheel, drag and keyboard, and opens large",
  FLIGHT,
  async ({ page, sees, press, drag }) => {
    await sees(".card", /at 0: 365\/2/);
    const [card, canvas] = [page.locator(".card").first(), page.locator("dialog canvas")];
    await card.locator("canvas").hover();
    await page.mouse.wheel(0, -100);
    assert.ok(
      await card.getByLabel("Show all of it").isHidden(),
      "until it has the focus, the wheel scrolls",
    );
    await card.locator("canvas").click();
    await page.mouse.wheel(0, -100);
    await press("Show all of it", card);
    await press("Open large", card);
    assert.ok((await canvas.boundingBox()).width > 1300);
    assert.deepEqual(await rangeOf(page, "x"), [0, 216]);
    await canvas.hover();
    await page.mouse.wheel(0, -100);
    const [from, to] = await eventually(async () => {
      const range = await rangeOf(page, "x");
      assert.ok(range[0] > 10 && range[1] < 206, String(range));
      return range;
    });
    await drag(canvas, [100, 0]);
    const dragged = await rangeOf(page, "x");
    assert.ok(
      dragged[0] < from - 5 && Math.abs(dragged[1] - dragged[0] - (to - from)) < 0.3,
      String(dragged),
    );
    await page.keyboard.press("ArrowRight");
    assert.ok((await rangeOf(page, "x"))[0] > dragged[0]);
    await page.keyboard.press("0");
    await page.keyboard.press("+");
    const [low, high] = await rangeOf(page, "x");
    assert.ok(Math.abs(high - low - 144) < 0.2);
    await page.keyboard.press("Escape");
    await card.getByLabel("Show all of it").waitFor();
  },
);

pageTest(
  "plots, maps and the drawing zoom with a pinch",
  "#example=dinner",
  async ({ page, sees, node }) => {
    await sees(".card", /at 0: 76\/5/);
    for (const chart of [page.locator(".chart.map").first(), page.locator(".chart.line").first()]) {
      await chart.evaluate((it) => it.scrollIntoView({ block: "center" }));
      await pinch(page, chart);
      await chart.getByLabel("Show all of it").waitFor();
    }
    await page.locator("#drawing").scrollIntoViewIfNeeded();
    const { width } = await node("Rice").boundingBox();
    await pinch(page, page.locator("#drawing"));
    await eventually(async () => assert.ok((await node("Rice").boundingBox()).width > 2 * width));
  },
  { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true },
);

pageTest(
  "an exact range shows 65,537 pieces one by one, and is what gets exported",
  "#example=doubling-16",
  async (user) => {
    const { page, sees, press, downloads } = user;
    await sees(".card summary", /65,537 pieces/);
    await press("Open large");
    await setRange(page, "x", ["1/2", "1/4"]);
    await sees("dialog", /Not used: a range must end above its start/);
    await setRange(page, "x", ["65531/65536", "65535/65536"]);
    await page.locator("dialog canvas:not([aria-busy])").waitFor();
    assert.equal(await page.getByLabel("x to").inputValue(), "65535/65536");
    const { x, y, width } = await page.locator("dialog canvas").boundingBox();
    await page.mouse.move(x + width - 10, y + 200);
    await sees(".tooltip", /x = 65535\/65536 ≈ 0\.99998\ncost: /);
    assert.doesNotMatch(await page.locator(".tooltip").innerText(), /≈ \d+\.\d*0\b/);
    await press("Export…", page.getByRole("dialog"));
    const tex = String(await downloads(() => press("pgfplots")));
    const points = /no marks\] coordinates \{(.*)\}/.exec(tex)[1].split(" ");
    assert.deepEqual([points.length, /too many pieces/.test(tex)], [5, false], tex);
  },
);

pageTest("a penalty of 3600 does not flatten the rest", FLIGHT, async ({ sees, exported }) => {
  await sees(".card", /at 0: 365\/2/);
  const svg = String(await exported("The plot of Depot", "SVG"));
  const heightOf = (label) =>
    Number(new RegExp(`y="(\\d+)"[^>]*text-anchor="end"[^>]*>\\s*${label}\\s*<`).exec(svg)[1]) / 4;
  assert.ok(heightOf(140) - heightOf(180) > 80 && heightOf(3600) < heightOf(180));
});

pageTest("a map takes a range for each clock", "#example=dinner", async ({ page, sees, press }) => {
  await sees(".card", /at 0: 76\/5/);
  await press("Open large");
  await setRange(page, "rice", ["14", "15"]);
  await setRange(page, "fish", ["6", "13/2"]);
  await page.locator("dialog canvas").hover();
  await sees(
    ".tooltip",
    /rice = (29\/2|1[34]\d+\/\d+|\d{3,}\/\d+|7\d\/5) = 1[34]\.\d+, fish = (25\/4|\d{3,}\/\d+)/,
  );
  assert.deepEqual(
    [await rangeOf(page, "rice"), await rangeOf(page, "fish")],
    [
      [14, 15],
      [6, 6.5],
    ],
  );
  await setRange(page, "rice", ["14", "100"]);
  await sees("dialog", /Not used: the map ends where rice is about 18/);
});

pageTest("the slider and the curve reach as far as the game's constants ask", FLIGHT, async (user) => {
  const { page, value, sees, tab, press } = user;
  const [slider, delta] = [page.getByRole("slider", { name: "δ" }), page.getByLabel("δ, exactly")];
  await value("365/2");
  await tab("Robustness");
  await sees("#views", /up to δ = 20[^]*\(5, 20\]\s+3600/);
  await slider.press("ArrowRight");
  await value("367/2");
  await slider.press("End");
  await value("3600");
  assert.deepEqual(
    [await delta.inputValue(), await page.getByLabel("for δ up to").inputValue()],
    ["20", "20"],
  );
  await delta.fill("70");
  await sees("#views", /up to δ = 200/);
  await page.getByLabel("for δ up to").fill("1/2");
  await sees("#views", /own δ lies beyond this range/);
  await press("Include it");
  await sees("#views", /up to δ = 200/);
  await delta.fill("1/700");
  const steps = [];
  for (const key of ["ArrowRight", "ArrowLeft", "ArrowLeft"])
    steps.push(await slider.press(key).then(() => delta.inputValue()));
  assert.deepEqual(steps, ["1/500", "1/700", "1/1000"]);
});

pageTest(
  "with δ = 2 and small constants, the curve goes past 2",
  `${link("delta 2\nmin A price 1\ntarget T\nA -> T when x <= 1")}&view=robustness`,
  ({ sees }) => sees("#views", /bounded cost up to δ = 1, which is attained[^]*\(1, 5\]\s+inf/),
);

pageTest(
  "a network's curve has its range from the unfolded game",
  "#example=job&view=robustness",
  ({ sees }) => sees("#views", /up to δ = 5\./),
);

pageTest("a range that is refused keeps its error while the other axis changes", FLIGHT, async (user) => {
  const { page, value, sees, press } = user;
  await value("365/2");
  await press("Open large");
  await setRange(page, "x", ["60", "50"]);
  await setRange(page, "cost", ["100", "200"]);
  await sees("dialog", /Not used: a range must end above its start/);
  await press("Zoom in", page.getByRole("dialog"));
  await sees("dialog", /^(?![^]*Not used)[^]*Scroll or pinch/);
});
