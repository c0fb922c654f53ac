// Several clocks, and interruptions.

import assert from "node:assert/strict";

import { eventually, link, pageTest } from "./session.js";

const REGIONS = link(`clocks x, y
min A price 1 initial
min Earn price -1
target T
A -> T when x >= 10 and y < 10
Earn -> T when x - y > 5`);

/** A point of a map, by its shares of the canvas from the lower left corner. */
async function spotOf(map, across, up) {
  await map.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await map.boundingBox();
  return [x + across * width, y + (1 - up) * height];
}

/** How many colours a small square of a map has, and the first of them. */
const colours = (map, across, up) =>
  map.evaluate(
    (canvas, [across, up]) => {
      const { data } = canvas
        .getContext("2d")
        .getImageData(across * canvas.width, (1 - up) * canvas.height, 1, 40);
      const pixels = new Set(
        Array.from({ length: 40 }, (_, index) => data.slice(4 * index, 4 * index + 3).join()),
      );
      return { count: pixels.size, first: [...data.slice(0, 3)] };
    },
    [across, up],
  );

pageTest(
  "a map has colour for the cost, hatching where it is infinite, and exact values on hover",
  REGIONS,
  async ({ page, sees, value }) => {
    await value("inf");
    await sees(".card", /at 0: inf[^]*2 pieces/);
    const map = page.locator(".chart.map canvas").first();
    const [dear, cheap, lost] = [
      await colours(map, 0.3, 0.22),
      await colours(map, 0.66, 0.22),
      await colours(map, 0.3, 0.85),
    ];
    assert.deepEqual([dear.count, cheap.count], [1, 1]);
    assert.ok(dear.first[0] + 40 < cheap.first[0] && lost.count > 1, JSON.stringify([dear, cheap, lost]));
    await page.mouse.move(...(await spotOf(map, 0.4, 0.2)));
    await eventually(async () => {
      const [, x, cost] = /^x = ([\d/]+)[^,]*, y = .*\ncost: ([\d/]+).*\nformula: 10 - x$/.exec(
        await page.locator(".tooltip").innerText(),
      );
      const number = (text) => text.split("/").reduce((above, below) => above / below);
      assert.ok(Math.abs(Number(number(x)) + Number(number(cost)) - 10) < 1e-9);
    });
    await page.mouse.move(...(await spotOf(map, 0.3, 0.85)));
    await sees(".tooltip", /cost: inf$/);
    await page.locator(".card summary").first().click();
    await sees(".card table", /x - y > 0\s+10 - x[^]*y < 10\s+0\s+anywhere else\s+inf/);
    await page.mouse.move(...(await spotOf(page.locator(".chart.map canvas").nth(1), 0.75, 0.15)));
    await sees(".tooltip", /cost: -inf$/);
  },
);

pageTest(
  "a click on a map chooses the line of waiting, and a link keeps it",
  REGIONS,
  async ({ page, sees }) => {
    await sees(".card", /2 pieces/);
    await page.mouse.click(...(await spotOf(page.locator(".chart.map canvas").first(), 0.4, 0.2)));
    await eventually(() => assert.match(page.url(), /&at=[\d/]+,[\d/]+/));
    await page.getByLabel("x =").fill("4");
    await page.getByLabel("y =").fill("1");
    await eventually(() => assert.match(page.url(), /&at=4,1/));
    await page.reload();
    await sees(".card", /2 pieces/);
    await page.mouse.move(...(await spotOf(page.locator(".chart.line canvas").first(), 0.01, 0.5)));
    await sees(".tooltip", /wait = 0\ncost: 6/);
  },
);

pageTest(
  "with three clocks, two are chosen and the third is fixed",
  link("clocks x, y, z\nmin A price 1\ntarget T\nA -> T when x >= 3600 and z - y = 2"),
  async ({ page, sees, press, downloads }) => {
    await page.locator(".card summary").first().click();
    await sees(".card", /0 pieces/);
    await page.getByLabel("z =").fill("7");
    await sees(".card table", /x <= 3600, y = 5\s+3600 - x/);
    await page.getByLabel("upwards").selectOption("z");
    await sees(".card table", /x <= 3600, z = 2\s+3600 - x/);
    await press("Export…");
    assert.match(
      String(await downloads(() => press("SVG", page.getByRole("group", { name: "The map of A" })))),
      /Optimal cost of A with y = 0/,
    );
  },
);

pageTest(
  "the polyhedral solver is loaded only when a game needs it",
  "#example=train",
  async ({ page, value, sees }) => {
    const hasWhole = () =>
      page.evaluate(() =>
        performance.getEntriesByType("resource").some(({ name }) => name.includes("rptg_bg")),
      );
    await value("13/5");
    await sees(".card", /at 0: 13\/5/);
    assert.equal(await hasWhole(), false);
    await page.locator("#library").selectOption("example=dinner");
    await value("76/5");
    assert.equal(await hasWhole(), true);
    await page.getByLabel("δ, exactly").fill("3/10");
    await value("21");
    await page.locator("#library").selectOption("example=train");
    await value("13/5");
  },
);

pageTest(
  "strategies, curves and explanations work with several clocks",
  "#example=dinner&view=strategy",
  async ({ page, sees, press, tab, downloads }) => {
    await sees("#views", /exactly optimal; \d+ rules[^]*wait until fish = 6, then go to Served/);
    assert.match(
      String(await downloads(() => press("Download CSV"))),
      /"Fish","\(fish <= 6\)",7,"Served",6,0,-1/,
    );
    await sees(".card", /Rice/);
    await page.mouse.move(...(await spotOf(page.locator(".chart.map canvas").first(), 0.2, 0.5)));
    await sees(".tooltip", /wait until rice = .*, then go to Both/);
    await press("What if it was designed for δ = 0?");
    await sees(".callout", /designed for δ = 0 guarantees 35 [^]*the optimal cost is 76\/5/);
    await tab("Robustness");
    await sees("#views", /\(1\/4, 2\]\s+21/);
    await press("Why this value?");
    await sees(".callout", /ends in Served with rice = .* costs exactly 76\/5/);
    await tab("Pipeline");
    await sees("#views", /2 clocks, and the paper's constructions are for games with one/);
  },
);

pageTest("maps and their cells are exported", REGIONS, async ({ page, sees, press, downloads }) => {
  await sees(".card", /2 pieces/);
  const exported = (group, format) =>
    downloads(() => press("Export…").then(() => press(format, page.getByRole("group", { name: group }))));
  assert.match(String(await exported("The map of A", "SVG")), /^<svg[^]*<polygon[^]*Optimal cost of A/);
  assert.equal(String((await exported("The map of A", "PNG")).subarray(1, 4)), "PNG");
  assert.match(
    String(await exported("The map of A", "pgfplots")),
    /colorbar, colormap[^]*\{\$10\$\}[^]*\\addplot\[patch.*\(0,0\) \[1\.0000\][^]*\\draw\[black, dashed\]/,
  );
  assert.match(String(await exported("Waiting in A", "pgfplots")), /\\infty/);
  assert.match(String(await exported("Waiting in A", "SVG")), /Optimal cost of A from x = 0, y = 0/);
  assert.match(
    String(await exported("The values", "CSV")),
    /constant,"per x","per y"[^]*"Earn","\(x - y > 5\)",-inf,,/,
  );
  assert.match(
    String(await exported("The values", "LaTeX")),
    /10 - x & \\text\{if \} x (\\le|<) 10,\\ x - y > 0/,
  );
  assert.equal(JSON.parse(await exported("The values", "JSON")).surfaces.Earn[0].value, "-inf");
});

pageTest(
  "an unresolved game has bounds, and says so on its maps",
  link(
    "clocks x, y\nmin S urgent\nmin A price 1\ntarget T\nS -> A cost 1\nS -> T cost 50000\nA -> A when y = 1 reset y cost 1\nA -> T when x >= 1000000000 and y = 0",
  ),
  async ({ sees, value }) => {
    await sees("#summary", /Unresolved: at least \d+, at most 50000/);
    await value("");
    await sees(".card", /at 0: at most 50000/);
  },
);

const FORCED = link(`min A price 1 invariant x <= 5
target Goal
target Bad cost 100
A -> Goal when x >= 2 uncontrollable
A -> Bad when 3 <= x <= 4 uncontrollable
A -> Goal when 2 <= x < 5 cost 3`);

pageTest(
  "the environment interrupts a play, takes it back, and shares it",
  `${FORCED}&view=play&side=environment`,
  async ({ page, press, sees }) => {
    await sees(
      "#views",
      /proposes to wait 2 and go to Goal[^]*Interrupt, to Goal[^]*Interrupt, to Bad.*no delay is legal/,
    );
    await eventually(async () =>
      assert.equal(await page.locator('#drawing .line[stroke-linecap="round"]').count(), 2),
    );
    await press("Hint");
    await sees("#views", /The worst answer is to let it happen/);
    await press("Interrupt");
    await sees("#views", /It cost 2\.[^]*interrupted[^]*environment 3/);
    await eventually(() => assert.match(page.url(), /moves=2:2::0:2/));
    await page.reload();
    await sees("#views", /It cost 2\./);
    await press("Undo move");
    await press("Let it happen");
    await sees("#views", /It cost 5\./);
  },
);

pageTest(
  "the controller sits still, and the solver interrupts",
  `${FORCED}&view=play`,
  async ({ page, press, sees }) => {
    await sees("#views", /The environment must move within 5/);
    await press("Sit still");
    await sees("#views", /ended in Bad with x = 4\. It cost 104[^]*controller 99/);
    await eventually(() => assert.match(page.url(), /moves=still:0/));
    await page.reload();
    await sees("#views", /It cost 104/);
  },
);

pageTest(
  "the five-clock game is solved beside its run",
  "#example=train&view=machine",
  async ({ page, sees }) => {
    await sees("[data-testid=machine-value]", /exactly 1001\/500/);
    await page.getByLabel("The machine", { exact: true }).fill("a: inc c1 goto b\nb: halt");
    await page.locator("#views").getByLabel("δ =").fill("1/100");
    await sees("[data-testid=machine-value]", /exactly 101\/50/);
  },
);
