import assert from "node:assert/strict";

import { eventually, file, link, pageTest } from "./session.js";

pageTest(
  "the pipeline checks each stage, folds its groups and lights what a location became",
  "#example=train&view=pipeline",
  async ({ page, press, sees, node, value, text }) => {
    await sees("#views", /7 locations[^]*its values equal the original's/);
    await node("Home").click({ force: true });
    await eventually(async () => assert.equal(await page.locator("#views .node.lit").count(), 4));
    await press(/2\. Dwell-time FRPTG/);
    await sees("#views", /x in \[0, 1\)[^]*its values equal/);
    await sees(".card", /equal in the stage/);
    await press(/^x in \[1, 2\), .* a folded group/);
    await page.locator('#views .node.lit[aria-label^="Home@1,"]').waitFor();
    await page.locator("#views .cluster text").click();
    await page.locator('#views .node[aria-label^="Home@1,"]').waitFor({ state: "detached" });
    await press(/3\. Reset-free/);
    await sees("#views", /copy 0[^]*its values equal/);
    await press("Open in the editor");
    await eventually(async () => assert.match(await text(), /"Home@0\^0"/));
    await value("13/5");
  },
);

pageTest(
  "a stage whose precondition fails says why",
  "#example=paper-cycle&view=pipeline&stage=reset-free",
  async ({ sees }) => {
    await sees("#views", /does not apply[^]*needs non-negative cycles/);
  },
);

pageTest(
  "Algorithm 1 steps from the successors to the answer",
  "#example=paper-mixed-guards&view=algorithm",
  async ({ press, sees }) => {
    const steps = [
      /Superimpose/,
      /Apply the guards/,
      /Take the interior/,
      /\(13\/24, 1\)[^]*slope -2/,
      /\[0, 1\/2\)/,
    ];
    for (const step of steps) {
      await sees(".callout", step);
      await press("Next →");
    }
    await sees(".callout", /Step 6 of 6: Result/);
  },
);

pageTest(
  "a strategy is shown in words, downloaded, and compared with others",
  "#example=train&view=strategy",
  async ({ page, press, sees, downloads }) => {
    await sees(
      "#views",
      /Memoryless, exactly optimal[^]*for x in \[0, 9\/5\]: wait until x = 19\/10, then go to Station/,
    );
    const json = await downloads(() => press("Download JSON"));
    assert.equal(JSON.parse(json).rules.Home[0].until, "19/10");
    assert.match(
      String(await downloads(() => press("Download CSV"))),
      /0,,"Home",0,true,\+9\/5,true,0,"Station",\+19\/10,/,
    );
    await press("What if it was designed for δ = 0?");
    await sees(
      ".callout",
      /guarantees 101\/10[^]*Its rules that are now illegal[^]*illegal for x in \(19\/10, 2\]/,
    );
    await page
      .locator("#views input[type=file]")
      .setInputFiles({ name: "mine.json", mimeType: "application/json", buffer: json });
    await sees(".callout", /Your strategy guarantees 13\/5/);
  },
);

pageTest(
  "a game is played to its end, with a hint, an undo and a link",
  "#example=train&view=play",
  async ({ page, press, sees }) => {
    const go = async (to, delay) => {
      const form = page.getByRole("form", { name: to });
      await form.getByRole("textbox").fill(delay);
      await press("Go", form);
    };
    await sees(".callout", /In Home with x = 0/);
    await go("To Station", "1/20");
    await sees("#views", /not legal[^]*must be in \[1\/10, 2\]/);
    await go("To Station", "2");
    await sees("#views", /It cost 101\/10[^]*controller 15\/2/);
    await press("Undo move");
    await sees(".callout", /In Home/);
    await press("Hint");
    await sees("#views", /best move is to wait 19\/10/);
    await press("Go");
    await sees(".callout", /In Platform with x = 9\/5/);
    await page.locator('#drawing .node[aria-label^="Platform"] .token').waitFor();
    await press("Go");
    await sees(".callout", /ended in Work[^]*It cost 13\/5/);
    await press("Copy a link to this play");
    const shared = await page.getByLabel("The link").inputValue();
    await page.goto("about:blank");
    await page.goto(shared);
    await sees(".callout", /ended in Work[^]*It cost 13\/5/);
  },
);

pageTest(
  "the environment's side perturbs, and sees what it lost",
  "#example=oven&view=play&side=environment",
  async ({ press, sees }) => {
    await sees("#views", /The controller proposes to wait 147\/50/);
    await press("Shift");
    await sees("#views", /It cost 33\/10[^]*environment 1\/2/);
  },
);

pageTest(
  "“Why this value?” shows how the environment wins",
  link("delta 1/10\nmin A\nmax B\ntarget T\nA -> B when x = 1\nB -> T when x <= 1"),
  async ({ press, sees, value }) => {
    await value("inf");
    await press("Why this value?");
    await sees(".callout", /shifts the delay of A → B by 1\/10/);
  },
);

pageTest(
  "a game with two clocks is played on both sides",
  "#example=prevent-perturbation&view=play&side=both",
  async ({ press, sees }) => {
    await press("Go");
    await press("+δ");
    await sees("#views", /x = 11\/10, y2 = 0[^]*To Escape[^]*in \{9\/10\}/);
    await press("Go");
    await press("Shift");
    await sees(".callout", /ended in Escape/);
  },
);

pageTest(
  "the curve over δ shows a gap, and sets δ when clicked",
  link(file("gallery/limit-gap.ptg")) + "&view=robustness&upTo=2&bound=21/2",
  async ({ page, sees }) => {
    await sees(
      "#views",
      /Excess[^]*out of any real controller's reach[^]*within 21\/2 up to δ = 1\/2[^]*δ in \(0, 1\]\s+δ \+ 10[^]*Conservative[^]*only at δ = 0/,
    );
    await page.locator("#views canvas").click({ position: { x: 200, y: 100 } });
    await eventually(async () =>
      assert.match(await page.getByLabel("δ, exactly").inputValue(), /^\d\d?\/(2|5|25|50)$/),
    );
    await sees("#summary", /= 10\.[3-6]/);
  },
);

pageTest(
  "a machine is stepped through, and a cheat is caught",
  "#example=train&view=machine",
  async ({ page, press, sees }) => {
    const step = async (next) => {
      await press("Step");
      await sees(".callout", next);
    };
    await sees(".callout", /Next: a: inc c1/);
    await step(/Next: b/);
    await page.getByLabel("cheats by").fill("1/20");
    await page.getByRole("combobox", { name: /^and/ }).selectOption("tooSmall");
    await step(/cost of 21\/10 = 2.1, which is more than 2/);
    await press("Step back");
    await sees(".callout", /Next: b/);
    for (const next of [/c:/, /d:/, /c:/, /d:/, /c:/, /halting target, at a cost of 0/]) await step(next);
    await sees("#views table", /e: halt\s+0, 2\s+1\s+1\/4\s+0, 2 ✓/);
    await page.locator("#views .node.group").first().waitFor();
  },
);

pageTest(
  "editing a link's machine leaves the saved one alone",
  "#example=train&view=machine",
  async ({ page, press, sees }) => {
    const [source, own] = [page.getByLabel("The machine", { exact: true }), "a: inc c2 goto b\nb: halt"];
    const saved = () => page.evaluate(() => localStorage.getItem("rptg.v1.machine"));
    const follow = async (example) => {
      const machine = link("a: inc c1 goto b\nb: halt").slice("#v1=".length);
      await page.evaluate(
        (hash) => (location.hash = hash),
        `example=${example}&view=machine&machine=${machine}`,
      );
      await sees(".callout", /Next: a: inc c1/);
    };
    await source.fill(own);
    await sees(".callout", /Next: a: inc c2/);
    await follow("oven");
    await source.fill("z: inc c1 goto b\nb: halt");
    await sees(".callout", /Next: z/);
    assert.equal(await saved(), own);
    await press("Open that one");
    await sees(".callout", /Next: a: inc c2/);
    await follow("jump");
    await press("Save this one instead");
    assert.match(await saved(), /^a: inc c1/);
  },
);

pageTest(
  "folding fits the stage again, even if nothing was open",
  "#example=train&view=pipeline&stage=bands",
  async ({ page, press }) => {
    const views = page.locator("#views");
    const transform = () => views.locator(".diagram svg > g").getAttribute("transform");
    await views.locator(".node.group").first().waitFor();
    await press("Zoom in", views);
    const zoomed = await transform();
    await press("Fold all");
    await eventually(async () => assert.notEqual(await transform(), zoomed));
  },
);
