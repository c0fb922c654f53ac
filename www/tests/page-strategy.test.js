// The Strategy tab says what is so.

import assert from "node:assert/strict";

import { file, link, pageTest } from "./session.js";

const fault = (name) => file(`tests/faults/misleading/${name}.xta`);
const strategyOf = (text) => `${link(text)}&view=strategy`;
const CROSSING = `${fault("crossing")}// rptg: delta 1/2\n`;
const rules = (page) => page.getByRole("group", { name: "Rules", exact: true });

pageTest(
  "a plant that cannot be kept safe has no strategy that is called optimal",
  strategyOf(CROSSING.replace("DOWN = 12", "DOWN = 100")),
  async ({ page, sees }) => {
    await sees("#views .caution", /^No strategy wins from the initial state/);
    await sees("#views", /No strategy wins[^]*only for other states[^]*No table is shown/);
    assert.equal(await rules(page).count(), 0);
  },
);

pageTest("no rule opens the gate in front of a train", strategyOf(CROSSING), async ({ page, sees }) => {
  await sees(
    "#views",
    /The table has \d+ of its 17 rules\. Its plays from the initial state never come to the rest/,
  );
  const near = rules(page).locator("tbody", { hasText: "Train.Near Gate.Closed [passed=0]" });
  assert.match(await near.innerText(), /sit still/);
  assert.doesNotMatch(await near.innerText(), /Raising/);
});

pageTest(
  "a guard that a shift can break is named, until the semantics keeps it",
  strategyOf(`${fault("compressor")}// rptg: delta 1\n`),
  async ({ page, sees }) => {
    await sees("#views .caution", /take Rest -> Run at x = 9, where its guard does not hold[^]*conservative/);
    await page.locator("#semantics").getByText("conservative").click();
    await sees("#views", /wait until x = 11/);
    assert.equal(await page.locator("#views .caution").count(), 0);
  },
);

pageTest(
  "a file that was made for another δ is said to be, and so is one that loses",
  "#example=train&view=strategy",
  async ({ page, sees }) => {
    const buffer = Buffer.from(JSON.stringify({ delta: "1/2", rules: {} }));
    await page
      .locator("#views input[type=file]")
      .setInputFiles({ name: "mine.json", mimeType: "application/json", buffer });
    await sees(".callout", /Your strategy does not win at δ = 1\/10.*made for δ = 1\/2, but is checked here/);
  },
);

pageTest(
  "an illegal rule is named by where it applies",
  "#example=dinner&view=strategy",
  async ({ page, press, sees }) => {
    await press("What if it was designed for δ = 0?");
    await sees(".callout", /the rule of Rice that applies for rice < 17\/2 is illegal/);
    assert.doesNotMatch(await page.locator("#views").innerText(), /rule \d/);
  },
);

pageTest("a list that is cut says so", "#example=doubling-8&view=strategy", async ({ page, sees }) => {
  await sees("#views", /Only the first 200 of [\d,]+ rules are shown here\. The downloads have all/);
  assert.equal(await rules(page).locator("tbody tr").count(), 200);

  const rule = (from) => ({ from: `${from}`, fromClosed: true, to: `${from + 1}`, toClosed: false });
  const Home = Array.from({ length: 250 }, (_, from) => ({ ...rule(from), edge: 0, for: "-1" }));
  await page.evaluate(() => (location.hash = "example=train&view=strategy"));
  await sees("#views", /go to Station/);
  const buffer = Buffer.from(JSON.stringify({ rules: { Home } }));
  await page
    .locator("#views input[type=file]")
    .setInputFiles({ name: "mine.json", mimeType: "application/json", buffer });
  await sees(".callout", /These are the first 200 of its 250 illegal rules/);
});

pageTest(
  "a game that the environment ends by itself is not said to be lost",
  strategyOf("max Road dwell [1, 2]\ntarget Home\nRoad -> Home"),
  ({ sees }) => sees("#views", /The controller needs no rule/),
);

pageTest(
  "the aircraft get a schedule within the first budget",
  strategyOf(file("tests/files/airland1.xta")),
  async ({ page }) => {
    await rules(page).waitFor({ timeout: 100_000 });
    assert.match(await page.locator("#views").innerText(), /exactly optimal; \d+ rules\. It has passed/);
  },
);

pageTest("the task graph's rules get room", "#example=task-graph&view=strategy", async ({ page, sees }) => {
  await sees("#views", /take Fast: Idle → Busy/);
  assert.ok((await rules(page).boundingBox()).height > 600);
});

pageTest("a download is for the ε that has just been typed", "#example=train&view=strategy", async (user) => {
  await user.sees("#views", /passed the independent checker/);
  const box = await user.page.getByRole("button", { name: "Download JSON" }).boundingBox();
  await user.page.getByLabel("Within ε =").fill("1/7");
  const saved = await user.downloads(() => user.page.mouse.click(box.x + 10, box.y + 10));
  assert.equal(JSON.parse(saved).epsilon, "1/7");
});
