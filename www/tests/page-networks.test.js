import assert from "node:assert/strict";

import { eventually, file, link, pageTest } from "./session.js";

const asFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const tokens = (page) =>
  page
    .locator("#processes .node:has(.token)")
    .evaluateAll((all) => all.map((it) => it.ariaLabel.split(",")[0]));

async function typeGoal(page, goal) {
  await page.getByRole("combobox", { name: "Goal", exact: true }).fill(goal);
  await page.keyboard.press("Enter");
}

async function sharedLink({ page, press }) {
  await press("Share");
  const shared = await page.getByLabel("The link").inputValue();
  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  return shared;
}

pageTest("a network is opened, given another goal, played and shared", "", async (user) => {
  const { page, value, sees, press, tab } = user;
  await value("13/5");
  await page.locator("#file").setInputFiles(asFile("graph.xta", file("gallery/task-graph.xta")));
  await value("1320");
  await sees("#processes", /Fast[^]*isReady\(t\)[^]*Slow/);
  await page.getByLabel("Minimise").selectOption("time");
  await value("12");
  await typeGoal(page, "done[3]");
  await value("5");
  await sees("#summary", /Least time/);
  await page.getByLabel("δ, exactly").fill("1/2");
  await value("7");
  await tab("Play");
  await press("Go", page.getByRole("form", { name: /Take Fast: Idle → Busy \(t = 1\)/ }));
  await sees(".variables", /started\[1\] = true[^]*Fast\.task = 1/);
  assert.deepEqual(await tokens(page), ["Busy", "Idle"]);
  await press("Sit still");
  await sees(".timeline", /Fast\s+Idle\s+Busy\s*task=1[^]*Slow\s+Idle\s+Idle\s+time\s+0\s+1\s+3/);
  await page.goto(await sharedLink(user));
  await value("7");
  await sees(".timeline", /Busy task=1/);
  await sees(".variables", /done\[1\] = true/);
  assert.equal(await page.getByRole("combobox", { name: "Goal", exact: true }).inputValue(), "done[3]");
});

pageTest("XML opens as XTA where its author drew it, and goes back to XML", "", async (user) => {
  const { page, value, text, press, downloads } = user;
  await value("13/5");
  await page.locator("#file").setInputFiles(asFile("lift.xml", file("tests/files/lift.xml")));
  await value("9");
  assert.match(await text(), /^\/\/ rptg: title "lift"[^]*process Lift\(\)/);
  assert.equal(await page.locator(".tok-typeName").first().textContent(), "process");
  const [rise, held, top] = await Promise.all(
    ["Rise", "Held", "Top"].map((name) =>
      page.locator(`#processes .node[aria-label^="${name},"] .shape`).boundingBox(),
    ),
  );
  assert.ok(
    rise.y === top.y && held.y < rise.y && Math.abs((held.x - rise.x) / (top.x - rise.x) - 2 / 3) < 0.01,
  );
  for (const [section, format, pattern] of [
    ["The model", ".xta", /process Lift/],
    ["The model", "UPPAAL XML", /<location id="id2" x="300" y="-80">/],
    ["The process Car", "SVG", /Held/],
    ["The unfolded game", ".ptg", /min Held price 2/],
    ["The value", "JSON", /"value":"9"/],
  ]) {
    await press("Export…");
    const group = page.getByRole("dialog").getByRole("group", { name: section });
    assert.match(String(await downloads(() => press(format, group))), pattern);
  }
});

pageTest(
  "a query that cannot be answered is named, and the page's own controls mend it",
  "",
  async (user) => {
    const { page, value, sees } = user;
    const safety = file("tests/files/lift.xml")
      .replace("A[] not deadlock", "control: A[] not Car.Held")
      .replace("control: A&lt;&gt; Car.Top", "E&lt;&gt; Car.Held");
    await value("13/5");
    await page.locator("#file").setInputFiles(asFile("a.xml", safety));
    await sees("#problems", /not Car\.Held cannot be answered: safety is not supported/);
    await sees("#summary", /No value yet[^]*type a goal/);
    assert.doesNotMatch(await page.locator("body").innerText(), /--\w/);
    await sees("#processes", /Rise/);
    assert.ok(await page.getByRole("option", { name: /^1\. .*safety/ }).evaluate((it) => it.disabled));
    await page.getByLabel("Query").selectOption("2");
    await value("7");
    await typeGoal(page, "Car.Tip");
    await sees("#problems", /did you mean Top/);
    await value("");
    await typeGoal(page, "Car.Top");
    await value("9");
  },
);

pageTest("a file of queries comes with its model", "", async ({ page, value, sees }) => {
  await value("13/5");
  await page.locator("#file").setInputFiles(asFile("oven.q", file("tests/files/oven.q")));
  await sees("#notices", /together with its model/);
  await page
    .locator("#file")
    .setInputFiles(["oven.q", "oven.xta"].map((name) => asFile(name, file(`tests/files/${name}`))));
  await page.getByLabel("Query").selectOption({ label: "2. E<> Small.Hot" });
  // One unit of heating costs 2, and the cook earns 1.
  await value("1");
});

pageTest("a state is picked, and each view starts from it", "#example=job", async (user) => {
  const { page, value, sees, tab } = user;
  await value("128");
  await page.getByLabel("Location").selectOption("Work");
  await page.getByLabel("faults =").fill("2");
  await sees("#views", /can guarantee 36\./);
  await page.getByLabel("x =").first().fill("10");
  await sees("#views", /can guarantee 6\./);
  await sees(".card", /at x = 10, t = 0: 6\n/);
  await page.goto(await sharedLink(user));
  await sees("#views", /can guarantee 6\./);
  await tab("Robustness");
  await sees("#views", /tends to 6, its value/);
  await tab("Play");
  await sees("#views", /Best play from here makes it 6\./);
  await page.locator('#drawing .node[aria-label^="Work,"] .token').waitFor();
  await user.press("Why this value?");
  await sees("#views", /costs exactly 128/);
});

pageTest(
  "a strategy reads in the model's names, and the paper's tabs say that it has too many clocks",
  "#example=task-graph&view=strategy",
  async (user) => {
    await user.sees("#views", /Fast\.Idle Slow\.Idle \[[^]*take Fast: Idle → Busy \(t = \d\)/);
    await user.tab("Pipeline");
    await user.sees("#views", /This model has 2 clocks/);
  },
);

pageTest(
  "what was picked keeps its name when the text moves it",
  "#example=job&state=:1&at=10,0",
  async (user) => {
    await user.sees("#views", /can guarantee 98\./);
    const moved = file("gallery/job.ptg")
      .replace("clocks x, t", "clocks t, x\ntarget First")
      .replace("price 1", "price 1 initial");
    await user.replaceText(moved.replace("price 3", "price 4"));
    await user.sees("#views", /can guarantee 124\./);
  },
);

pageTest(
  "a field that has the focus follows the game that is opened",
  "#example=job",
  async ({ page, value }) => {
    await value("128");
    await page.getByLabel("δ, exactly").fill("1");
    await value("134");
    await page.goBack();
    await value("128");
    assert.equal(await page.getByLabel("δ, exactly").inputValue(), "0");
  },
);

pageTest("each constant has a control, which edits the text", "#example=job", async (user) => {
  const { page, value, text } = user;
  await value("128");
  await page.getByLabel("deadline, exactly").fill("11");
  await value("110");
  await page.getByRole("slider", { name: "deadline" }).focus();
  for (let step = 0; step < 3; step++) await page.keyboard.press("ArrowLeft");
  await value("80");
  assert.match(await text(), /const deadline = 8\nconst late = 10 \* deadline/);
  await page.locator("#library").selectOption("example=job-shop");
  await page.getByLabel("JOBS, exactly").fill("9");
  await user.sees("#problems", /the index 6 is outside \[0, 5\]/);
  await page.getByLabel("JOBS, exactly").fill("1");
  await value("10");
});

pageTest(
  "δ can be an expression, until the slider replaces it",
  link("const e = 2\ndelta e / 4 # half\nmin A price 1\ntarget T\nA -> T"),
  async ({ page, value, text }) => {
    await value("1");
    await eventually(async () => assert.equal(await page.getByLabel("δ, exactly").inputValue(), "1/2"));
    await page.getByLabel("e, exactly", { exact: true }).fill("8");
    await value("4");
    await eventually(async () => assert.equal(await page.getByLabel("δ, exactly").inputValue(), "2"));
    await page.getByLabel("δ, exactly").fill("3");
    await value("6");
    assert.match(await text(), /^delta 3 # half$/m);
  },
);

pageTest("XTA is completed as it is typed, and a fault is marked where it is", "", async (user) => {
  const { page, replaceText, sees, text } = user;
  await replaceText(
    "int[0, 1] counter;\nprocess P() { state A, B; init A; trans A -> A { assign counter++; }; }\nsystem P;\n// rptg: query E<> ",
  );
  await sees("#processes", /counter\+\+/);
  await page.keyboard.type("coun");
  await page.getByRole("option", { name: "counter" }).click();
  await page.keyboard.type(" > 5");
  assert.match(await text(), /E<> counter > 5$/);
  await sees(
    "#problems",
    /line 2: counter would be 2, which is outside \[0, 1\] \(a play gets here by A → A; A → A/,
  );
  assert.equal(await page.locator(".cm-lintRange-error").first().innerText(), "counter++");
});
