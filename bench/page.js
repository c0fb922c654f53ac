// The benchmark's measurements in the browser.

import { siteFiles } from "../www/tools/browser.js";

async function inPage({ browser, url }, address, measure) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const page = await context.newPage();
  // Notes when the first plot is up to date, and the longest gap between two frames.
  await page.addInitScript(() => {
    window.stall = 0;
    let last = performance.now();
    const onFrame = () => {
      [window.stall, last] = [Math.max(window.stall, performance.now() - last), performance.now()];
      requestAnimationFrame(onFrame);
    };
    requestAnimationFrame(onFrame);
    const note = () =>
      (window.plotted ??= document.querySelector(".card:not([aria-busy])") && performance.now());
    new MutationObserver(note).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
  });
  await page.goto(url + address);
  await page.locator("#drawing .node").first().waitFor();
  return measure(page).finally(() => context.close());
}

/** Reading and solving `text`, in the module that the page ships, on a page that does nothing else.
 * A game with several clocks needs the `operation` that solves it. */
export async function solveInBrowser({ browser, url }, text, runs, operation) {
  const page = await browser.newPage();
  const files = siteFiles();
  await page.goto(url + files["rptg.js"]);
  await page.addScriptTag({ url: url + files["rptg.js"] });
  const measure = async ([module, text, runs, operation]) => {
    /* global wasm_bindgen */
    window.reportProgress = () => undefined;
    const { memory } = await wasm_bindgen({ module_or_path: module });
    const times = [];
    // The first two runs are left out: the browser is still compiling.
    for (let run = 0; run < runs + 2; run++) {
      wasm_bindgen.call("outline", "target Forgets", {}, null);
      await new Promise((resolve) => setTimeout(resolve, 100));
      const start = performance.now();
      // With one clock this solves the whole game, and then writes next to nothing.
      wasm_bindgen.callView(operation ?? "initial", text, {}, {});
      times.push(performance.now() - start);
    }
    const bytes = memory.buffer.byteLength;
    return {
      times: times.slice(2),
      bytes,
      value: wasm_bindgen.callView(operation ?? "summary", text, {}, {}).initial[0].value.exact,
    };
  };
  return page.evaluate(measure, [files["rptg_bg.wasm"], text, runs, operation]).finally(() => page.close());
}

/** The gzipped bytes of every file that was asked for before the first plot showed. */
export function firstScreen(site) {
  return inPage(site, "", async (page) => {
    const early = await page.evaluate(() =>
      performance
        .getEntriesByType("resource")
        .filter(({ startTime }) => startTime < window.plotted)
        .map(({ name }) => name),
    );
    const paths = new Set(["/dist/index.html", ...early.map((name) => new URL(name).pathname)]);
    return [...paths].reduce((sum, path) => sum + (site.server.sent.get(path) ?? 0), 0);
  });
}

/** Runs in the page: for the open example, the times of moves of δ, and of the curves. */
async function timeExample() {
  const pause = () => new Promise((resolve) => setTimeout(resolve, 80));
  const timed = (act, selector) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!document.querySelector(selector)) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
      const start = performance.now();
      act();
    });
  const [slider, moves, curves] = [document.querySelector("#slider"), [], []];
  for (let step = 3; step <= 100; step += 12) {
    await pause();
    slider.value = step;
    moves.push(await timed(() => slider.dispatchEvent(new Event("input")), "#value:not(:empty)"));
  }
  for (let run = 0; run < 3; run++) {
    await pause();
    curves.push(
      await timed(
        () => document.querySelector("#tab-robustness").click(),
        "#views .stack:not([aria-busy]) > .columns",
      ),
    );
    document.querySelector("#tab-values").click();
  }
  return { moves, curves };
}

export function gallery(site) {
  return inPage(site, "", async (page) => {
    await page.locator("#library").selectOption("gallery");
    const names = await page
      .locator("[data-example]")
      .evaluateAll((all) => all.map((it) => it.dataset.example));
    await page.keyboard.press("Escape");
    const results = [];
    for (const name of [...names, "blank"]) {
      await page.evaluate((name) => (location.hash = `example=${name}`), name);
      await page.waitForTimeout(400);
      results.push({
        name,
        hasMaps: (await page.locator(".chart.map").count()) > 0,
        ...(await page.evaluate(timeExample)),
      });
    }
    return results;
  });
}

/** The longest gap between frames while doubling(16) is solved and plotted. */
export function largePlot(site) {
  return inPage(site, "", async (page) => {
    await page.evaluate(() => ([window.stall, location.hash] = [0, "example=doubling-16"]));
    await page.locator(".card:not([aria-busy])", { hasText: "65,537 pieces" }).first().waitFor();
    await page.waitForTimeout(500);
    return page.evaluate(() => window.stall);
  });
}
