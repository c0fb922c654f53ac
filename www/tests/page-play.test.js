// Play, the pipeline and Two counters carry out what they offer, and say what happened.

import assert from "node:assert/strict";

import { eventually, file, link, pageTest } from "./session.js";

const fault = (name) => link(file(`tests/faults/page/${name}`));
const machine = (text) => `#example=train&view=machine&machine=${link(text).slice("#v1=".length)}`;
const UP_AND_DOWN = "a: inc c1 goto b\nb: dec c1 goto b zero c\nc: halt";

function controls(page) {
  return {
    source: page.getByLabel("The machine", { exact: true }),
    cheat: page.getByLabel("cheats by waiting"),
    shift: page.getByLabel("The environment adds"),
    branch: page.getByLabel("takes the wrong decrement"),
    challenge: page.getByRole("combobox", { name: /^and/ }),
    earlier: page.getByLabel("Earlier machines"),
  };
}

const stored = (page) => page.evaluate(() => localStorage.getItem("rptg.v1.machine"));

pageTest("a cheat that leaves a clock at 0 is stuck", "#example=train&view=machine", async (user) => {
  await user.sees(".callout", /Next: a/);
  await controls(user.page).cheat.fill("1/2");
  await user.press("Step");
  await user.sees(".callout", /stuck, which costs inf: its wait left the clock at 0/);
  assert.ok(await user.page.getByRole("button", { name: "Step", exact: true }).isDisabled());
  await user.press("Step back");
  await user.sees(".callout", /Next: a/);
});

pageTest("so is an honest guess at a large δ", "#example=train&view=machine", async (user) => {
  await user.sees(".callout", /Next: a/);
  await user.page.locator("#views").getByLabel("δ =").fill("1/2");
  await user.sees("[data-testid=machine-value]", /inf/);
  await user.press("Step");
  await user.sees(".callout", /Next: b/);
  await user.press("Step");
  await user.sees(".callout", /stuck/);
});

pageTest("each instruction offers only its own choices", machine(UP_AND_DOWN), async (user) => {
  const { cheat, shift, branch, challenge } = controls(user.page);
  const claims = async () => (await challenge.locator("option").allTextContents()).slice(1).join();
  const enabled = () => Promise.all([cheat, shift, branch, challenge].map((it) => it.isEnabled()));
  await user.sees(".callout", /Next: a/);
  assert.deepEqual(await enabled(), [true, true, false, true]);
  assert.equal(await claims(), "challenges: the wait was too long,challenges: the wait was too short");
  await shift.fill("1");
  await user.press("Step");
  await user.sees("#views", /The step was not run: a perturbation of 1 is not legal[^]*Next: a/);
  await shift.fill("0");
  await user.press("Step");

  await user.sees(".callout", /Next: b/);
  assert.deepEqual(await enabled(), [false, false, true, true]);
  assert.equal(await claims(), "challenges: the counter was 0,challenges: the counter was above 1");
  await branch.check();
  assert.match(await claims(), /too long.*too short.*only 1/);
  await cheat.fill("1/20");
  await branch.uncheck();
  assert.equal(await cheat.inputValue(), "0");
  await user.press("Step");

  await user.sees("#views", /nobody decides anything/);
  assert.deepEqual(await enabled(), [false, false, false, false]);
});

pageTest(
  "a link's step that does not apply is not run, and that is said",
  `${machine(UP_AND_DOWN)}&steps=0:0:0:,1/20:0:0:,0:0:0:`,
  async ({ sees, press }) => {
    await sees("#views", /Only 1 of the 3 steps were run: a decrement from 1 has no guess[^]*Next: b/);
    await press("Step");
    await sees("#views", /^(?![^]*Only 1 of)[^]*nobody decides anything/);
  },
);

pageTest(
  "Two counters hides the editor's value and δ",
  "#example=train",
  async ({ page, tab, value, sees }) => {
    await value("13/5");
    await tab("Two counters");
    await sees(".callout", /Next: a/);
    for (const id of ["#value", "#delta", "#why"]) assert.ok(await page.locator(id).isHidden(), id);
    await page.setViewportSize({ width: 390, height: 800 });
    assert.ok(await page.locator("#near").isHidden());
    await tab("Values");
    assert.ok(await page.locator("#delta").isVisible());
  },
);

pageTest("a machine that cannot be saved says so", "#example=train&view=machine", async ({ page, sees }) => {
  const { source } = controls(page);
  await source.fill("mine: halt");
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await source.pressSequentially(" # a");
  await sees("#views", /^(?![^]*has another one)[^]*will not store the machine/);
  assert.equal(await stored(page), "mine: halt");
  assert.equal(await source.inputValue(), "mine: halt # a");
});

pageTest("a machine that is replaced can be got back", "#example=train&view=machine", async ({ page }) => {
  const { source, earlier } = controls(page);
  await source.fill(UP_AND_DOWN);
  await source.pressSequentially(" # a small edit");
  assert.ok(await earlier.isHidden());
  await source.fill("other: halt");
  await page.reload();
  await earlier.selectOption(`${UP_AND_DOWN} # a small edit`);
  assert.equal(await stored(page), `${UP_AND_DOWN} # a small edit`);
  await earlier.selectOption("other: halt");
  assert.equal(await source.inputValue(), "other: halt");
  await source.press("End");
  for (let left = "other: halt".length; left > 0; left--) await source.press("Backspace");
  await earlier.selectOption("other: halt");
});

pageTest(
  "so can one that another tab saved",
  "#example=train&view=machine",
  async ({ page, press, sees }) => {
    const first = controls(page);
    await first.source.fill(UP_AND_DOWN);
    const other = await page.context().newPage();
    await other.goto(page.url().replace(/#.*/, "#example=oven&view=machine"));
    await controls(other).source.press("ControlOrMeta+End");
    await other.keyboard.type(" # newer");
    await sees("#views", /This machine is not saved/);
    await first.source.pressSequentially(" # older");
    assert.equal(await stored(page), `${UP_AND_DOWN} # newer`);
    await press("Save this one instead");
    assert.equal(await stored(page), `${UP_AND_DOWN} # older`);
    await first.earlier.selectOption(`${UP_AND_DOWN} # newer`);
    assert.equal(await stored(page), `${UP_AND_DOWN} # newer`);
  },
);

pageTest(
  "an unfolded game is marked beyond its δ, also after a reload",
  `${fault("unfolded-at-zero.ptg")}&view=pipeline`,
  async ({ page, press, sees, value }) => {
    const mark = () => page.locator("#value").evaluate((it) => getComputedStyle(it, "::before").content);
    await press("Open the unfolded game");
    await sees("#views", /Raise δ/);
    await sees("#summary", /has the model's values only for δ = 0/);
    assert.equal(await mark(), "none");
    await page.getByLabel("δ, exactly").fill("1/10");
    await value("inf");
    await sees("#summary", /This may not be the model's value: the game was unfolded only for δ = 0/);
    await eventually(() => assert.match(page.url(), /#v1=/));
    await press("Share");
    await page.reload();
    await value("inf");
    await sees("#summary", /This may not be the model's value/);
    assert.match(await mark(), /⚠/);
  },
);

pageTest(
  "unfolded at the larger δ, it has the model's value",
  `${fault("unfolded-at-zero.ptg")}&view=algorithm`,
  async ({ page, press, sees, value }) => {
    await sees("#views", /with δ up to 0/);
    await page.getByLabel("δ, exactly").fill("1/10");
    await sees("#views", /with δ up to 1\/10/);
    await press("Open the unfolded game");
    await sees(".callout", /Step 1 of/);
    await value("5");
    await sees("#summary", /has the model's values only for δ up to 1\/10, under excess/);
  },
);

pageTest(
  "a model with two clocks is not unfolded for the pipeline",
  `${fault("kitchen.xta")}&view=pipeline`,
  async (user) => {
    await user.sees("#views", /This model has 2 clocks/);
    assert.equal(await user.page.getByRole("button", { name: "Open the unfolded game" }).count(), 0);
  },
);

pageTest(
  "a stage with nothing to do says so, and leads to an example",
  "#example=train&view=pipeline&stage=split",
  async ({ page, press, sees }) => {
    await sees("#views", /^(?![^]*get a copy)[^]*has no cycle, so this stage has nothing to split/);
    await press("Open an example that has one");
    await sees("#views", /is split at ℓmin[^]*its values equal the original's/);
    const sizes = await eventually(async () => {
      const counts = (await page.locator(".stages").innerText()).match(/\d+(?= locations)/g);
      assert.equal(counts.length, 4);
      return counts.map(Number);
    });
    assert.ok(sizes[1] < sizes[2] && sizes[2] < sizes[3], String(sizes));
  },
);

pageTest(
  "a timeline has the first and the last locations, at both sizes",
  fault("kitchen.xta"),
  async (user) => {
    await user.press("Why this value?");
    await user.sees(".timeline", /Oven\s+Off\s+Heating[^]*Hot\s+Cook\s+Chopping\s+Waiting\s+Served/);
    for (const format of ["SVG", "pgfplots"]) {
      const picture = String(await user.exported("The timeline", format));
      for (const name of ["Off", "Heating", "Hot", "Chopping", "Waiting", "Served"])
        assert.match(picture, new RegExp(`[{\n]${name}[}\n]`), `${format} lacks ${name}`);
    }
  },
);

pageTest(
  "a timeline's labels keep the part that differs, and its times have decimals",
  "#example=job-shop",
  async ({ page, press, sees }) => {
    await sees("#value", /\d/);
    await page.getByLabel("δ, exactly").fill("1/3");
    await press("Why this value?");
    await sees(".timeline .axis", /\d+\/3\s+≈ \d+\.[36]/);
    const bars = await page.locator('.timeline li[aria-label^="Run"]').evaluateAll((all) =>
      all.map((bar) => {
        const [head, tail] = bar.firstElementChild.children;
        return {
          width: bar.clientWidth,
          isCut: head.scrollWidth > head.clientWidth,
          showsTail:
            tail.scrollWidth <= tail.clientWidth && tail.offsetLeft + tail.offsetWidth <= bar.clientWidth,
        };
      }),
    );
    const roomy = bars.filter(({ width }) => width > 32);
    assert.ok(roomy.some(({ isCut }) => isCut));
    assert.ok(roomy.every(({ showsTail }) => showsTail));
  },
);

pageTest(
  "after 200 moves of the solver it is still the solver's turn",
  "#example=minus-infinity&view=play&side=environment&beat=-500",
  async ({ page, press, sees }) => {
    await sees("#views", /The controller proposes/);
    await page.getByLabel("δ, exactly").fill("0");
    await sees("#views", /After 200 moves it is still the solver's turn/);
    assert.equal(await page.locator("#views form").count(), 0);
    await press("Play on");
    await sees("#views", /After 400 moves/);
    await press("Play on");
    await sees(".callout", /The play has ended[^]*It cost -5\d\d/);
  },
);

pageTest(
  "a play stops at its limit, and says so",
  `${link("min A\ntarget T\nA -> A cost -1\nA -> T")}&view=play&side=environment&beat=-5000&moves=${Array(1900).fill("0:0:0").join()}`,
  async ({ page, sees }) => {
    await sees("#views", /A play has at most 2,000 moves/);
    assert.equal(await page.getByRole("button", { name: "Play on" }).count(), 0);
  },
);

pageTest(
  "an interruption comes after the proposal that it answers",
  `${fault("interrupted.ptg")}&view=play`,
  async (user) => {
    const form = user.page.getByRole("form", { name: "To T" });
    await form.getByRole("textbox").fill("3");
    await user.press("Go", form);
    const story =
      /proposed to wait 3 and go to T, but after 7\/2 the environment interrupted and went to B\. .*shift can stretch/;
    await user.sees("#views", story);
    await user.sees("#views table", /A\s+x = 0\s+3\s+proposed\s+T\s+7\/2\s+interrupted\s+B\s+9/);
    await user.press("Why this value?");
    await user.sees(".callout", /both sides do their best/);
    await user.sees("#views", story);
  },
);

pageTest(
  "a start that breaks its invariant is called that",
  `${fault("interrupted.ptg")}&view=play&clocks=7`,
  async ({ page, sees }) => {
    const breach = /No play can start here: x = 7 breaks the invariant x ≤ 6 of A/;
    await sees(".callout", breach);
    await page.getByLabel("You play").selectOption("neither");
    await sees("#views", /^(?![^]*Hint)[^]*No play can start here/);
    await page.goto(page.url().replace(/#.*/, `${fault("kitchen.xta")}&view=play&state=Oven:1&at=9,0`));
    await sees(".callout", /No play can start here: .* breaks the invariant Oven\.x ≤ 5/);
  },
);

pageTest(
  "a broadcast is listed once as it is sent, and once as it is delivered",
  link(file("tests/released/407aa4e/games/listener.xta")),
  async (user) => {
    await user.press("Why this value?");
    await user.sees("#views", /\t1\/10\tSender: B → C\t[^]*\tthe delivery of Sender: B → C\t/);
  },
);

pageTest(
  "a typed wait outlives a change of δ, and so does a play if that is taken back",
  "#example=train&view=play",
  async (user) => {
    const { page, sees, press } = user;
    const wait = page.getByRole("form", { name: /^To Station/ }).getByLabel("wait");
    const delta = page.getByLabel("δ, exactly");
    await wait.fill("1,5");
    await press("Hint");
    await eventually(async () => assert.equal(await page.locator(".notice").count(), 0));

    await wait.fill("3/2");
    await delta.fill("1/20");
    await delta.press("Enter");
    await sees(".callout", /Best play from here makes it 23\/10/);
    assert.equal(await wait.inputValue(), "3/2");
    await wait.press("Enter");
    await sees("#views table", /Home\s+x = 0\s+3\/2/);

    await delta.fill("3");
    await sees(".callout", /In Home with x = 0/);
    await delta.press("Escape");
    await sees("#views table", /Home\s+x = 0\s+3\/2/);
  },
);
