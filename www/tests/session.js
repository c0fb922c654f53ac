// What the page's tests share: a browser, and short ways to act as a user.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateRawSync, inflateRawSync } from "node:zlib";

import { ROOT, launch, serve } from "../tools/browser.js";

const [server, browser] = await Promise.all([serve(), launch()]);
after(() => browser.close().then(server.close));

/** How many milliseconds the page may take over one step. It only keeps a broken test from hanging. */
const PATIENCE = Number(process.env.PATIENCE ?? 20_000);

export const SITE = `${server.origin}/dist/`;
export const file = (path) => readFileSync(join(ROOT, path), "utf8");
/** The names of the examples that have a file. */
export const EXAMPLES = readdirSync(join(ROOT, "gallery")).map((name) => name.replace(/\..*/, ""));
/** The text of a link that was made with `#v1=`. */
export const textOf = (link) =>
  inflateRawSync(Buffer.from(/#v1=([\w-]*)/.exec(link)[1], "base64url")).toString();
export const link = (text) => `#v1=${deflateRawSync(text).toString("base64url")}`;

/** Runs `check` until it passes: the page answers from its workers, a moment after each action. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE; ; await new Promise((resolve) => setTimeout(resolve, 30))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

const PAPER = ["Pipeline", "Algorithm 1", "Two counters"];

function userOf(page) {
  const current = (selector) =>
    page.locator(selector).evaluateAll((all) =>
      all
        .filter((it) => !it.closest("[aria-busy=true]") && !it.querySelector("[inert]:not([hidden])"))
        .map((it) => it.innerText)
        .join("\n"),
    );
  const user = {
    page,
    /** Waits for the headline value. */
    value: (expected) =>
      eventually(async () => assert.equal(await page.getByTestId("value").textContent(), expected)),
    /** Waits until an element that is up to date says something. */
    sees: (selector, pattern) => eventually(async () => assert.match(await current(selector), pattern)),
    text: () =>
      page
        .locator(".cm-line")
        .allTextContents()
        .then((lines) => lines.join("\n")),
    press: (name, within = page) =>
      within
        .getByRole("button", { name, exact: typeof name === "string" })
        .first()
        .click(),
    async tab(name) {
      if (PAPER.includes(name)) await page.getByRole("tab", { name: "The paper" }).click();
      await page.getByRole("tab", { name }).click();
    },
    async example(name) {
      await page.locator("#library").selectOption("gallery");
      await page.locator(`[data-example="${name}"]`).click();
    },
    /** Drags from the middle of an element, or from a point, by so many pixels. */
    async drag(from, [across, down]) {
      const { x, y, width = 0, height = 0 } = (await from.boundingBox?.()) ?? from;
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 4 });
      await page.mouse.up();
    },
    async exported(section, format) {
      await user.press("Export…");
      return user.downloads(() =>
        user.press(format, page.getByRole("dialog").getByRole("group", { name: section })),
      );
    },
    node: (name) => page.locator(`#drawing .node[aria-label^="${name},"] .shape`),
    async replaceText(text) {
      await page.locator(".cm-content").click();
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    },
    async downloads(action) {
      const [download] = await Promise.all([page.waitForEvent("download"), action()]);
      return readFileSync(await download.path());
    },
  };
  return user;
}

/** A test in a fresh profile, which fails on any uncaught error or request to another origin. */
export function pageTest(name, address, body, options = {}) {
  test(name, { timeout: 120_000 }, async () => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
    const [page, faults] = [await context.newPage(), []];
    context.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => faults.push(error.stack));
    context.on(
      "request",
      (request) =>
        /^(blob|data|file):/.test(request.url()) ||
        request.url().startsWith(SITE) ||
        faults.push(request.url()),
    );
    try {
      await page.goto(new URL(address, SITE).href);
      await body(userOf(page));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
