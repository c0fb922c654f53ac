// Tests that run in Chromium and in Firefox alike, with nothing but real clicks and key presses.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { startFirefox } from "./firefox.js";
import { SITE, eventually, pageTest } from "./session.js";

/** WebDriver's codes for the keys that have no letter. */
const CODES = {
  Backspace: "\uE003",
  Tab: "\uE004",
  Enter: "\uE006",
  Escape: "\uE00C",
  End: "\uE010",
  ArrowRight: "\uE014",
  ArrowDown: "\uE015",
  Delete: "\uE017",
  ControlOrMeta: process.platform === "darwin" ? "\uE03D" : "\uE009",
};

function chromiumDriver(page) {
  return {
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    run: (script, ...args) => page.evaluate(`(${script})(...${JSON.stringify(args)})`),
    clickAt: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    key: (chord) => page.keyboard.press(chord),
  };
}

function firefoxDriver(send) {
  const down = (value) => ({ type: "keyDown", value });
  const up = (value) => ({ type: "keyUp", value });
  const keys = (actions) => send("actions", { actions: [{ type: "key", id: "keys", actions }] });
  const mouse = (actions) => send("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  return {
    goto: (url) => send("url", { url }),
    reload: () => send("refresh", {}),
    run: (script, ...args) => send("execute/sync", { script: `return (${script})(...arguments)`, args }),
    clickAt: (x, y) =>
      mouse([
        { type: "pointerMove", x, y, duration: 0 },
        { type: "pointerDown", button: 0 },
        { type: "pointerUp", button: 0 },
      ]),
    type: (text) => keys([...text].flatMap((letter) => [down(letter), up(letter)])),
    key(chord) {
      const codes = chord.split("+").map((name) => CODES[name] ?? name);
      return keys([...codes.map(down), ...codes.toReversed().map(up)]);
    },
  };
}

/** Runs in the page: the middle of the first such element that can be clicked, once that is in view. */
function middleOf(selector, words) {
  const isReady = (it) =>
    it.getClientRects().length > 0 && !it.closest("[inert], [aria-busy=true], :disabled");
  const element = [...document.querySelectorAll(selector)].find(
    (it) => isReady(it) && (!words || it.textContent.trim() === words),
  );
  element?.scrollIntoView({ block: "nearest" });
  const box = element?.getBoundingClientRect();
  return box ? [box.x + box.width / 2, box.y + box.height / 2].map(Math.round) : null;
}

function userOf(driver) {
  const read = (selector, property) =>
    driver.run(
      (selector, property) =>
        [...document.querySelectorAll(selector)]
          .filter((it) => !it.closest("[aria-busy=true]") && !it.querySelector("[inert]:not([hidden])"))
          .map((it) => it[property])
          .join("\n"),
      selector,
      property,
    );
  const user = {
    ...driver,
    read,
    text: () => read(".cm-line", "textContent"),
    value: (expected) => eventually(async () => assert.equal(await read("#value", "textContent"), expected)),
    sees: (selector, pattern) =>
      eventually(async () => assert.match(await read(selector, "innerText"), pattern)),
    /** Waits until a field holds `expected`. */
    holds: (selector, expected) =>
      eventually(async () => assert.equal(await read(selector, "value"), expected)),
    async click(selector, words = "") {
      const middle = await eventually(async () => {
        const found = await driver.run(middleOf, selector, words);
        assert.ok(found, `nothing to click at ${selector} ${words}`);
        return found;
      });
      await driver.clickAt(...middle);
    },
    press: (words) => user.click("button", words),
    select: (name) => user.click(`#drawing .node[aria-label^="${name},"] .shape`),
    /** Types over what a field holds, and leaves the cursor there. */
    async retype(selector, text) {
      await user.click(selector);
      await driver.key("ControlOrMeta+a");
      await (text ? driver.type(text) : driver.key("Backspace"));
    },
    async append(text) {
      await user.click(".cm-scroller");
      await driver.key("ControlOrMeta+End");
      await driver.type(text);
    },
    /** Presses Share, and gives the link. */
    async share() {
      await driver.run(() => document.querySelector('[aria-label="The link"]')?.remove());
      await user.press("Share");
      await eventually(async () => assert.ok(await read('[aria-label="The link"]', "value")));
      return read('[aria-label="The link"]', "value");
    },
    /** Opens an address as a new visit. */
    async visit(address) {
      await driver.goto(`${SITE}licences.txt`);
      await driver.goto(new URL(address, SITE).href);
    },
  };
  return user;
}

export const chromiumUser = (page) => userOf(chromiumDriver(page));

let firefox;
after(async () => (await firefox)?.close());

export function testInBoth(name, address, body) {
  pageTest(`${name}, in Chromium`, address, ({ page }) => body(chromiumUser(page)));
  test(`${name}, in Firefox`, { timeout: 120_000 }, async () => {
    firefox ??= startFirefox();
    const user = userOf(firefoxDriver((await firefox).send));
    await user.goto(`${SITE}licences.txt`);
    await user.run(() => localStorage.clear());
    await user.goto(new URL(address, SITE).href);
    await body(user);
  });
}
