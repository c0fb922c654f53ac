import assert from "node:assert/strict";
import { inflateRawSync } from "node:zlib";

import { SITE, link, pageTest } from "./session.js";

const MINE = '# Mine, with δ and 😀\ntitle "Mine"\ntarget T cost 41';

pageTest(
  "a shared link holds the text and the view",
  "",
  async ({ page, value, press, replaceText, text, tab }) => {
    await replaceText(MINE);
    await page.getByLabel("Cost ≤").fill("1/3");
    await tab("Pipeline");
    await press("Share");
    const shared = await page.getByLabel("The link").inputValue();
    assert.equal(inflateRawSync(Buffer.from(/#v1=([\w-]+)&/.exec(shared)[1], "base64url")).toString(), MINE);
    await page.evaluate(() => localStorage.clear());
    await page.goto("about:blank");
    await page.goto(shared);
    await value("41");
    assert.deepEqual([await text(), await page.getByLabel("Cost ≤").inputValue()], [MINE, "1/3"]);
    assert.equal(await page.getByRole("tab", { selected: true }).last().textContent(), "Pipeline");
  },
);

pageTest(
  "Back and Forward go through examples and edits",
  "#example=bouyer-2004",
  async ({ page, value, replaceText }) => {
    await value("43/3");
    await replaceText(MINE);
    await page.locator("#library").selectOption("example=train");
    await value("13/5");
    for (const [move, expected] of [
      ["goBack", "41"],
      ["goBack", "43/3"],
      ["goForward", "41"],
      ["goForward", "13/5"],
    ]) {
      await page[move]();
      await value(expected);
    }
  },
);

pageTest(
  "work is saved, survives a link, and leaves a way back to the examples",
  "",
  async ({ page, value, replaceText, press }) => {
    await replaceText(MINE);
    await page.reload();
    await value("41");
    await page.goto("about:blank");
    await page.goto(SITE);
    await value("41");
    await replaceText(`${MINE}2`);
    await page.goto(SITE + link("target Other cost 5"));
    await value("5");
    const saved = page.locator("#library option", { hasText: "Mine" });
    assert.equal(await saved.count(), 1);
    await page.locator("#library").selectOption(await saved.getAttribute("value"));
    await value("412");
    await press("Delete saved game");
    await value("13/5");
    await press("Undo", page.locator("#notices"));
    await value("412");
  },
);

pageTest(
  "a damaged link, an unknown example and a link that inflates too far are each named",
  link(MINE).slice(0, -9),
  async ({ page, sees, value }) => {
    await sees("#notices", /link could not be opened[^]*damaged/);
    await value("13/5");
    await page.goto(`${SITE}#example=nothing`);
    await sees("#notices", /no example called “nothing”/);
    await page.goto(SITE + link(" ".repeat(200 << 20)));
    await sees("#notices", /limit of 16 MiB/);
    await value("13/5");
  },
);

pageTest(
  "someone else's machine does not replace one's own",
  "#example=train&view=machine",
  async ({ page, press, sees, tab }) => {
    await page.getByLabel("The machine", { exact: true }).fill("mine: halt");
    await page.goto(
      `${SITE}#example=oven&view=machine&machine=${link("a: inc c2 goto b\nb: halt").slice(4)}`,
    );
    await sees(".callout", /Next: a: inc c2/);
    await press("Step");
    await page.goto(`${SITE}#example=oven`);
    await tab("Two counters");
    assert.equal(await page.getByLabel("The machine", { exact: true }).inputValue(), "mine: halt");
  },
);
