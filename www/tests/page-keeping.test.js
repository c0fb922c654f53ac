// The user's work, through reloads, the Delete key, cleared storage and a new deployment.

import assert from "node:assert/strict";

import { strFromU8, unzipSync } from "fflate";

import { siteFiles } from "../tools/browser.js";
import { SITE, eventually, file, link, pageTest } from "./session.js";

const TRAIN = file("gallery/train.ptg");
const savedGames = (page) => page.locator('#library option[value^="draft="]');

/** Holds back the timer that saves, so that whatever comes next comes before it. */
function stopSaving(page) {
  return page.evaluate(() => {
    const start = setTimeout;
    window.setTimeout = (act, delay) => start(act, delay === 300 ? 1e6 : delay);
  });
}

async function append(page, text) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

for (const [origin, address] of [
  ["the bare address", ""],
  ["an example", "#example=train"],
  ["a link", link(TRAIN)],
]) {
  pageTest(`a line that is typed just before a reload is kept: from ${origin}`, address, async (user) => {
    let expected = TRAIN;
    await user.value("13/5");
    for (const cost of ["2", "1", "1/2"]) {
      const line = `Home -> Work cost ${cost} exact\n`;
      await stopSaving(user.page);
      await append(user.page, line);
      // A reload within a millisecond would overtake the new entry of the history, which Back needs below.
      await user.value(cost);
      await user.page.reload();
      await user.value(cost);
      assert.equal(await user.text(), (expected += line));
      assert.equal(await savedGames(user.page).count(), 1);
    }
    await user.page.goBack();
    await user.value("13/5");
  });
}

pageTest("so is one that is typed just before a slow reload", "#example=train", async ({ page, value }) => {
  await value("13/5");
  await page.route(SITE, (route) => setTimeout(() => route.continue(), 1000));
  await append(page, "Home -> Work cost 2 exact");
  await page.reload();
  await value("2");
});

pageTest("so are a new δ and a new view", "#example=train", async ({ page, value, tab }) => {
  await value("13/5");
  await stopSaving(page);
  await page.getByLabel("δ, exactly").fill("1/8");
  await value("11/4");
  await tab("Pipeline");
  await page.reload();
  await value("11/4");
  assert.equal(await page.getByRole("tab", { selected: true }).last().textContent(), "Pipeline");
});

pageTest("so is a line that is typed just before Back", "#example=train", async ({ page, value }) => {
  await value("13/5");
  await stopSaving(page);
  await append(page, "Home -> Work cost 2 exact");
  await value("2");
  await page.goBack();
  await value("13/5");
  await page.goForward();
  await value("2");
  await append(page, "\nHome -> Work cost 1 exact");
  await page.reload();
  await value("1");
  assert.equal(await savedGames(page).count(), 1);
});

pageTest("a link still opens its own text after that was edited", link(TRAIN), async ({ page, value }) => {
  await value("13/5");
  await append(page, "Home -> Work cost 2 exact");
  await page.goto("about:blank");
  await page.goto(SITE + link(TRAIN));
  await value("13/5");
});

const centre = ({ x, y, width, height }) => [x + width / 2, y + height / 2];
const ADDITIONS = {
  "an edge made with two clicks": async ({ press, node }) => {
    await press("→ Edge");
    for (const name of ["Home", "Platform"]) await node(name).click({ force: true });
  },
  "an edge made by dragging": async ({ page, press, node }) => {
    await press("→ Edge");
    await page.mouse.move(...centre(await node("Home").boundingBox()));
    await page.mouse.down();
    await page.mouse.move(...centre(await node("Platform").boundingBox()), { steps: 4 });
    await page.mouse.up();
  },
  "an edge made from the keyboard": async ({ page }) => {
    for (const name of ["→ Edge", /^Home,/, /^Platform,/])
      await page.getByRole("button", { name }).press("Enter");
  },
  "a location placed with the mouse": async ({ page, press }) => {
    await press("○ Controller");
    await page.locator("#drawing > svg").click({ position: { x: 40, y: 30 } });
  },
  "a location placed on another": async ({ press, node }) => {
    await press("□ Environment");
    await node("Platform").click({ force: true });
  },
  "a location added from the keyboard": ({ page }) =>
    page.getByRole("button", { name: "△ Target" }).press("Enter"),
};

for (const [addition, add] of Object.entries(ADDITIONS)) {
  pageTest(`Delete removes just ${addition}`, "#example=train", async (user) => {
    await user.node("Platform").waitFor();
    await add(user);
    await eventually(async () =>
      assert.match(
        await user.page.locator("#drawing .lit").getAttribute("aria-label"),
        /^Edge from Home to Platform|^[CET]1,/,
      ),
    );
    assert.notEqual(await user.text(), TRAIN);
    await user.page.keyboard.press("Delete");
    await eventually(async () => assert.equal(await user.text(), TRAIN));
    // Nothing is selected now, whatever has the focus.
    await user.value("13/5");
    await user.page.keyboard.press("Delete");
    assert.equal(await user.text(), TRAIN);
  });
}

pageTest(
  "Delete in a field of the selection deletes a letter",
  "#example=train",
  async ({ page, node, text }) => {
    await node("Platform").click({ force: true });
    const name = page.locator("#inspector").getByLabel("Name");
    await name.press("End");
    await name.press("Backspace");
    assert.deepEqual([await name.inputValue(), await text()], ["Platfor", TRAIN]);
  },
);

const asFile = (name, content) => ({ name, mimeType: "text/plain", buffer: Buffer.from(content) });

pageTest("all saved games are exported, and come back after the storage is cleared", "", async (user) => {
  const { page, sees, press, downloads, value } = user;
  const games = [
    'title "Café"\ntarget T cost 1',
    'title "Café"\ntarget T cost 2',
    'title "../x \\"#1\\""\nmin A price',
  ];
  await value("13/5");
  await page.locator("#file").setInputFiles(games.map((text, index) => asFile(`${index}.ptg`, text)));
  await sees("#notices", /3 of 3 files are saved/);
  assert.equal(await page.locator('#library optgroup[label*="may clear"] option').count(), 4);
  await page.locator("#library").selectOption("saved");
  await sees("dialog[open]", /may clear[^]*Safari[^]*week[^]*\.\.\/x "#1" ·/);
  const archive = await downloads(() => press("Export 3 games as ZIP"));
  const files = Object.entries(unzipSync(archive));
  assert.deepEqual(files.map(([name]) => name).sort(), ["café-2.ptg", "café.ptg", "x-1.ptg"]);
  assert.deepEqual(files.map(([, bytes]) => strFromU8(bytes)).sort(), games.toSorted());

  await page.evaluate(() => localStorage.clear());
  await page.goto(SITE);
  await value("13/5");
  await page.locator("#file").setInputFiles(asFile("all.zip", archive));
  await sees("#notices", /ZIP archive\. Unpack it/);
  await page.locator("#file").setInputFiles([["bad.xml", "<a/>"], ...files].map((it) => asFile(...it)));
  await sees("#notices", /3 of 4 files are saved[^]*bad\.xml: .*not an UPPAAL model/);
  assert.equal(await savedGames(page).count(), 3);
});

for (const [host, answer] of [
  ["says that a file is gone", { status: 404 }],
  ["answers with the page", { contentType: "text/html", body: "<!doctype html>" }],
]) {
  pageTest(
    `a tab from before a deployment offers a reload, if the host ${host}`,
    "#example=train",
    async (user) => {
      const { page, value, tab, sees, press } = user;
      const module = siteFiles()["rptg_bg.wasm"];
      assert.match(module, /^rptg_bg-[\da-f]{12}\.wasm$/);
      await value("13/5");
      await page.route(SITE + module, (route) => route.fulfill(answer));
      await tab("Strategy");
      await sees("#views", /needs the updated page/);
      await press("Share");
      await sees("#notices", /link[^]*has been updated/);
      await append(page, "Home -> Work cost 2 exact");
      await page.unrouteAll();
      await press("Reload");
      await sees("#views", /Memoryless/);
      await value("2");
    },
  );
}
