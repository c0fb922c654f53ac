// Nothing that is saved is overwritten or deleted without a way back, from any tab; and links and files lose nothing.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";

import { chromiumUser } from "./both.js";
import { SITE, eventually, file, link, pageTest, textOf } from "./session.js";

const MINE = 'title "Mine"\nmin A price 2\ntarget T\nA -> T when x >= 3600\n';
const asFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const savedLabels = (page) => page.locator('#library option[value^="draft="]').allTextContents();
const savedTexts = (page) =>
  page.evaluate(() =>
    Object.keys(localStorage)
      .filter((key) => key.startsWith("rptg.v1.draft."))
      .map((key) => JSON.parse(localStorage[key]).text)
      .sort(),
  );
const hasSaved = (page, ...texts) =>
  eventually(async () => assert.deepEqual(await savedTexts(page), texts.sort()));

async function saveMine({ page, value }) {
  await value("13/5");
  await page.locator("#file").setInputFiles(asFile("mine.ptg", MINE));
  await value("7200");
}

async function secondTab(page) {
  const other = await page.context().newPage();
  await other.goto(SITE);
  const user = chromiumUser(other);
  await user.value("7200");
  return user;
}

pageTest("deleting a game, and undoing that, spares what another tab made of it", "", async (user) => {
  const { page, press, sees } = user;
  await saveMine(user);
  await (await secondTab(page)).append("A -> T cost 5");
  const newer = `${MINE}A -> T cost 5`;
  await hasSaved(page, newer);
  await page.bringToFront();
  await press("Delete saved game");
  await sees("#notices", /Another tab has saved a newer version/);
  await hasSaved(page, newer);
  await press("Undo", page.locator("#notices"));
  await hasSaved(page, newer, MINE);
  const labels = await savedLabels(page);
  assert.match(labels.join("\n"), /Mine · A -> T cost 5 ·/);
  assert.notEqual(labels[0], labels[1]);
});

pageTest("a game that another tab has deleted is not opened empty, and can be restored", "", async (user) => {
  const { page, press, sees, value } = user;
  await saveMine(user);
  await page.locator("#library").selectOption("example=oven");
  const choice = await page.locator('#library option[value^="draft="]').getAttribute("value");
  const other = await page.context().newPage();
  await other.goto(`${SITE}#${choice}`);
  await other.getByRole("button", { name: "Delete saved game" }).click();
  await eventually(async () => assert.deepEqual(await savedLabels(page), []));
  // As in a menu that was open at the time.
  await page.locator("#library").evaluate((menu, choice) => menu.add(new Option("Mine", choice)), choice);
  await page.locator("#library").selectOption(choice);
  await sees("#notices", /Another tab has deleted that game/);
  assert.equal(await user.text(), file("gallery/oven.ptg"));
  await page.locator("#library").selectOption("versions");
  await sees("dialog[open]", /Deleted: Mine/);
  await press("Restore");
  await value("7200");
  await hasSaved(page, MINE);
});

pageTest("a new game that is pasted over a saved one is saved beside it", "", async (user) => {
  const { page, value, sees, replaceText } = user;
  const pasted = "min Start price 1\ntarget Goal cost 4\nStart -> Goal";
  await saveMine(user);
  await replaceText(pasted);
  await sees("#notices", /“Mine” is still in the menu/);
  await hasSaved(page, MINE, pasted);
  await page.keyboard.press("ControlOrMeta+z");
  await value("7200");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.press("Delete");
  await page.reload();
  await hasSaved(page, MINE, pasted);
});

pageTest("an edit of a saved game can be taken back after a reload", "", async (user) => {
  const { page, value, sees, press } = user;
  await saveMine(user);
  await chromiumUser(page).append("A -> T cost 5");
  await page.reload();
  await value("5");
  await page.locator("#library").selectOption("versions");
  await sees("dialog[open]", /Before an edit: Mine/);
  await press("Restore");
  await value("7200");
  await hasSaved(page, MINE, `${MINE}A -> T cost 5`);
});

pageTest("a .q file is used, or named as unused", "", async ({ page, value, sees }) => {
  const model = file("tests/faults/page/kitchen.xta").replace(/\/\/ rptg.*/, "");
  const queries = asFile("goals.q", "control: A<> Cook.Waiting\n");
  const open = (...files) => page.locator("#file").setInputFiles(files);
  await value("13/5");
  await open(asFile("kitchen.xta", model), queries);
  await value("3");
  await sees("#notices", /queries of goals\.q were added/);
  await open(asFile("mine.ptg", MINE), queries);
  await sees("#notices", /goals\.q is not used/);
  await open(asFile("a.xta", model), asFile("b.xta", model), queries);
  await sees("#notices", /goals\.q: It is not used/);
});

pageTest("Share says when a link is long, and gives none that is too long", "", async (user) => {
  const { page, value, sees, press, downloads } = user;
  const withNoise = (bytes) => `${MINE}# ${randomBytes(bytes).toString("base64")}\n`;
  await value("13/5");
  await page.locator("#file").setInputFiles(asFile("long.ptg", withNoise(3000)));
  await value("7200");
  await press("Share");
  await sees("#notices", /has 4,\d+ characters, and some mail/);
  const huge = withNoise(800_000).replace("price 2", "price 1");
  await page.locator("#file").setInputFiles(asFile("huge.ptg", huge));
  await value("3600");
  await press("Share");
  await sees("#notices", /too many for a browser to open/);
  assert.equal(String(await downloads(() => press("Download the file"))), huge);
});

pageTest(
  "an edit is kept and shared although the address cannot be changed",
  link(MINE),
  async ({ page }) => {
    const user = chromiumUser(page);
    await user.value("7200");
    await page.evaluate(() => {
      history.replaceState = history.pushState = () => {
        throw new DOMException("too many", "SecurityError");
      };
    });
    await user.append("A -> T cost 5");
    assert.equal(textOf(await user.share()), `${MINE}A -> T cost 5`);
    await page.reload();
    await user.value("5");
  },
);

pageTest("a strategy file that is being checked is shared", "#example=train&view=strategy", async (user) => {
  const { page, sees, press, downloads } = user;
  const json = await downloads(() => press("Download JSON"));
  await page.locator("#views input[type=file]").setInputFiles(asFile("mine.json", json));
  const other = chromiumUser(page);
  await sees("#views", /Your strategy/);
  await other.visit(await other.share());
  await sees("#views", /Your strategy[^]*guarantees 13\/5/);
});

pageTest(
  "the page guards against unloading only while something is unsaved",
  link(MINE),
  async ({ page }) => {
    const user = chromiumUser(page);
    const tools = await page.context().newCDPSession(page);
    const isGuarded = async () => {
      const { result } = await tools.send("Runtime.evaluate", { expression: "window" });
      const { listeners } = await tools.send("DOMDebugger.getEventListeners", { objectId: result.objectId });
      return listeners.some(({ type }) => type === "beforeunload");
    };
    await user.value("7200");
    await user.append("# saved soon");
    await eventually(async () => assert.equal(await isGuarded(), false));
    await user.retype("#delta", "0,2");
    assert.equal(await isGuarded(), true);
    const asked = page.waitForEvent("dialog");
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await (await asked).dismiss();
    await user.holds("#delta", "0,2");
    await user.sees("#notices", /“0,2” is not used/);
  },
);

pageTest("lines that a paste drops can be got back, though they were only just written", "", async (user) => {
  const { page, value, sees, press, replaceText } = user;
  const train = file("gallery/train.ptg");
  const withBus = `${train}target Bus cost 1\nHome -> Bus exact\n`;
  const variant = train.replace("cost 8", "cost 20");
  await value("13/5");
  await replaceText(withBus);
  await hasSaved(page, withBus);
  await replaceText(variant);
  await hasSaved(page, variant);
  await page.reload();
  await value("13/5");
  await page.locator("#library").selectOption("versions");
  await sees("dialog[open]", /Before an edit: Catch the train/);
  await press("Restore");
  await value("1");
  await hasSaved(page, variant, withBus);
});
