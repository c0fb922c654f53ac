// The room for the drawing, and a page that holds still.

import assert from "node:assert/strict";

import { siteFiles } from "../tools/browser.js";
import { EXAMPLES, SITE, eventually, file, link, pageTest } from "./session.js";

const boxOf = (page, selector) => page.locator(selector).first().boundingBox();
const centres = (page) =>
  page
    .locator("#drawing .shape")
    .evaluateAll((all) =>
      all
        .map((it) => it.getBoundingClientRect())
        .map(({ x, y, width, height }) => [x + width / 2, y + height / 2].map(Math.round)),
    );

/** Runs in the page: what is cut off or in the way, by the browser's own measures. */
function faultsOfDrawings() {
  const overlap = (a, b) =>
    a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom;
  return [...document.querySelectorAll(".diagram:not([hidden]) > svg")].flatMap((svg) => {
    const [frame, content] = [svg, svg.firstElementChild].map((it) => it.getBoundingClientRect());
    const isCut =
      content.left < frame.left ||
      content.right > frame.right ||
      content.top < frame.top ||
      content.bottom > frame.bottom;
    const labels = [...svg.querySelectorAll(".label, .remark")].map((label) => {
      const boxes = [...label.querySelectorAll("text")].map((it) => it.getBBox());
      // A line's box has room for accents and descenders.
      const each = boxes.map(({ x, y, width, height }) => ({
        left: x,
        right: x + width,
        top: y + 1,
        bottom: y + height - 1,
      }));
      return { text: label.textContent, each };
    });
    const points = [...svg.querySelectorAll(".line, .shape")].flatMap((it) =>
      Array.from({ length: it.getTotalLength() / 3 }, (_, step) => it.getPointAtLength(3 * step)),
    );
    const isCrossed = (box) =>
      points.some(({ x, y }) => box.left < x && x < box.right && box.top < y && y < box.bottom);
    const clashing = labels.filter(({ each }, index) =>
      each.some(
        (box) =>
          isCrossed(box) ||
          labels.slice(index + 1).some((other) => other.each.some((it) => overlap(box, it))),
      ),
    );
    return [...(isCut ? ["cut off"] : []), ...clashing.map(({ text }) => text)];
  });
}

pageTest(
  "every example opens fitted, with its labels clear of everything",
  "",
  async ({ page, example }) => {
    for (const name of [...EXAMPLES, "doubling-4", "plant-4", "mesh-4", "unpinned"]) {
      if (name === "unpinned")
        await page.goto(
          page.url().replace(/#.*/, link(file("gallery/night-flight.ptg").replace(/ at \(.*/g, ""))),
        );
      else await example(name);
      await page
        .locator("#automaton .diagram:not([hidden]) > svg:not([aria-busy]) > g:not([aria-busy=true]) .node")
        .first()
        .waitFor();
      await eventually(async () => assert.deepEqual(await page.evaluate(faultsOfDrawings), [], name));
    }
  },
  { viewport: { width: 1280, height: 720 } },
);

const UNPINNED_PHONE = link(file("gallery/mobile-phone.ptg").replace(/ at \(.*/g, ""));
const isWhole = (page) => eventually(async () => assert.deepEqual(await page.evaluate(faultsOfDrawings), []));

for (const font of ["sans-serif", "serif", "monospace"]) {
  pageTest(`labels have room at any zoom, in ${font}`, "", async ({ page, value, press }) => {
    await page.addInitScript((font) => {
      const { set } = Object.getOwnPropertyDescriptor(CanvasRenderingContext2D.prototype, "font");
      Object.defineProperty(CanvasRenderingContext2D.prototype, "font", {
        set(own) {
          set.call(this, own.replace(/Inter.*/, font));
        },
      });
    }, font);
    await page.goto("about:blank");
    await page.goto(SITE + UNPINNED_PHONE);
    await page.addStyleTag({ content: `.diagram text { font-family: ${font} }` });
    await value("109");
    await page.locator("#drawing .node").first().waitFor();
    for (let step = 0; step < 5; step++) {
      await isWhole(page);
      await press("Zoom out");
    }
  });
}

pageTest("the mobile phone's labels can be read", "#example=mobile-phone", async ({ page }) => {
  const label = page.locator("#drawing .label text").first();
  assert.ok((await label.evaluate((it) => 13 * it.getScreenCTM().a)) > 7.5);
});

pageTest("the drawing is fitted whenever its room changes", "#example=train", async (user) => {
  const { page, press, node, drag } = user;
  await press("Full screen");
  await drag(node("Home"), [0, 30]);
  await press("Zoom in");
  await page.keyboard.press("Escape");
  await isWhole(page);
  await drag(node("Home"), [0, -20]);
  await drag(page.locator("#split-across"), [-900, 0]);
  await drag(page.locator("#split-down"), [0, -900]);
  await isWhole(page);
  assert.ok((await boxOf(page, "#drawing > svg > g")).width > 150);
});

pageTest("a network's drawings log no error", "", async ({ page, example, value }) => {
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  for (const name of ["job-shop", "train", "task-graph", "train"]) {
    await example(name);
    await page.locator("#automaton .diagram:not([hidden]) .node").first().waitFor();
  }
  await value("13/5");
  assert.deepEqual(errors, []);
});

pageTest("a drawing appears although Graphviz fails to start", "", async ({ page }) => {
  await page.route(SITE + siteFiles()["layout-worker.js"], (route) =>
    route.fulfill({ contentType: "text/javascript", body: "not a script" }),
  );
  // The error itself must end the wait, and not the timer that gives up on Graphviz.
  await page.addInitScript(() => {
    const start = setTimeout;
    window.setTimeout = (act, delay) => start(act, delay === 8000 ? 1e6 : delay);
  });
  await page.goto("about:blank");
  await page.goto(SITE + UNPINNED_PHONE);
  await page.locator("#drawing .node").first().waitFor();
});

pageTest("splitters share the room, and are remembered", "", async ({ page, value, drag }) => {
  await value("13/5");
  const before = await boxOf(page, "#drawing");
  await drag(page.locator("#split-across"), [200, 0]);
  await page.locator("#split-down").press("ArrowDown");
  await page.reload();
  await value("13/5");
  const after = await boxOf(page, "#drawing");
  assert.ok(Math.abs(after.width - before.width - 200) < 6 && after.height > before.height + 15);
  await page.locator("#split-across").dblclick();
  assert.equal((await boxOf(page, "#drawing")).width, before.width);
});

pageTest(
  "a drawing fills the screen, fitted, and comes back",
  "#example=night-flight",
  async ({ page, press, node, tab }) => {
    const small = await node("Depot").boundingBox();
    await press("Full screen");
    await eventually(async () => assert.ok((await node("Depot").boundingBox()).width > 1.5 * small.width));
    assert.deepEqual(
      [(await boxOf(page, "#drawing")).width, await page.evaluate(faultsOfDrawings)],
      [1440, []],
    );
    await page.keyboard.press("Escape");
    await eventually(async () =>
      assert.ok(Math.abs((await node("Depot").boundingBox()).width - small.width) < 0.1),
    );
    await tab("Pipeline");
    await press("Full screen", page.locator("#views"));
    assert.equal((await boxOf(page, "#views .diagram")).height, 900);
  },
);

pageTest("one process of a network fills the screen alone", "#example=job-shop", async ({ page, press }) => {
  const tile = page.locator("#processes .tile").nth(1);
  await tile.locator(".node").first().waitFor();
  await press("Full screen", tile);
  assert.deepEqual(await tile.boundingBox(), { x: 0, y: 0, width: 1440, height: 900 });
  await press("Full screen", tile);
  assert.ok((await tile.boundingBox()).width < 720);
});

for (const width of [1280, 390])
  pageTest(
    `nothing moves when a tool or a location is chosen, or a bound is typed: ${width} px`,
    "#example=paper-open-guard",
    async ({ page, press, node, sees }) => {
      await node("L").waitFor();
      await page.locator("#tools").scrollIntoViewIfNeeded();
      const places = async () => [
        await centres(page),
        await boxOf(page, "#tools"),
        await boxOf(page, "#tabs"),
      ];
      const before = await places();
      for (const tool of ["□ Environment", "→ Edge", "→ Edge"]) {
        await press(tool);
        assert.deepEqual(await places(), before, tool);
      }
      await node("L").click({ force: true });
      await sees("#inspector", /Price/);
      assert.deepEqual(await places(), before);
      await page.getByLabel("Cost ≤").fill("2");
      await sees("#verdict", /only in the limit/);
      assert.deepEqual(await places(), before);
    },
    { viewport: { width, height: 900 } },
  );

pageTest(
  "locations stay put when an edge is typed or drawn",
  "#example=train",
  async ({ page, press, node, text }) => {
    const hasEdges = (count) =>
      eventually(async () => assert.equal(await page.locator("#drawing .edge").count(), count));
    await hasEdges(5);
    const before = await centres(page);
    await page.locator(".cm-content").press("ControlOrMeta+End");
    await page.keyboard.insertText("Platform -> Station\n");
    await hasEdges(6);
    assert.deepEqual(await centres(page), before);
    await press("→ Edge");
    for (const name of ["Platform", "Home"]) await node(name).click({ force: true });
    await hasEdges(7);
    assert.deepEqual(await centres(page), before);
    await page.getByRole("button", { name: /^Home,/ }).press("ArrowUp");
    await eventually(async () => assert.deepEqual((await centres(page)).slice(1), before.slice(1)));
    assert.equal((await text()).match(/ at \(/g).length, 4);
    await press("Tidy");
    await eventually(async () => assert.notDeepEqual(await centres(page), before));
    assert.doesNotMatch(await text(), / at \(/);
  },
);

pageTest(
  "on a phone, δ stays beside the plots, and the page scrolls to the view that was asked for",
  "#example=night-flight&view=robustness",
  async ({ page, sees, tab, press }) => {
    const isAtView = () => eventually(async () => assert.ok(Math.abs((await boxOf(page, "#answers")).y) < 2));
    await sees("#views", /Excess/);
    await isAtView();
    await press("Why this value?");
    await isAtView();
    await page.evaluate(() => scrollTo(0, 0));
    await tab("Values");
    await isAtView();
    await page.locator(".card", { hasText: "Store" }).scrollIntoViewIfNeeded();
    assert.equal((await boxOf(page, "#near")).y, 0);
    await page.getByLabel("δ, beside the plots").press("ArrowRight");
    await sees("#near", /11\/5\s+cost = 183\.5/);
    assert.equal((await boxOf(page, "#near")).y, 0);
  },
  { viewport: { width: 390, height: 800 } },
);

// The page lays a drawing out itself if the worker fails, so only the worker's replies show that it works.
pageTest("a large drawing is laid out in a worker", "", async ({ page, replaceText }) => {
  await page.locator("#drawing .node").first().waitFor();
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.arranged = [];
    Worker.prototype.postMessage = function (call, ...rest) {
      const note = ({ data }) => window.arranged.push(data.answer?.nodes.length);
      if (call.operation === "arrange") this.addEventListener("message", note, { once: true });
      post.call(this, call, ...rest);
    };
  });
  const line = Array.from({ length: 45 }, (_, index) => `min L${index}\nL${index} -> L${index + 1}\n`);
  await replaceText(`${line.join("")}target L45\n`);
  await eventually(async () => assert.equal((await centres(page)).length, 46));
  assert.deepEqual(await page.evaluate(() => window.arranged), [46]);
});
