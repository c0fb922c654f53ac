// The screen says what is so: an old answer is marked, a bound is called one, and numbers stand by what they are for.

import assert from "node:assert/strict";

import { chromiumUser } from "./both.js";
import { eventually, file, link, pageTest } from "./session.js";

const KITCHEN = file("tests/faults/page/kitchen.xta");
const OVEN = "delta 1/10\nmin Heat price 5\ntarget Done\nHeat -> Done when x = 2\n";
const asFile = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

for (const [kind, address, ready] of [
  ["plot", link(OVEN), /at 0: 21\/2/],
  ["map", link(`clocks x, y\n${OVEN}`), /at 0: 21\/2/],
  ["curve", `${link(OVEN)}&view=robustness`, /As δ falls/],
]) {
  pageTest(
    `a large ${kind} is marked while the text has an error`,
    address,
    async ({ page, sees, press }) => {
      await sees("#panel", ready);
      await chromiumUser(page).append("Heat -> ");
      await sees("#staleness", /^Out of date.*δ = 1\/10, excess/);
      await press("Open large");
      await sees("dialog[open]", /Out of date: this is for an earlier text \(δ = 1\/10, excess semantics\)/);
      const exporting = page.getByRole("dialog").getByRole("button", { name: "Export…" });
      assert.equal(await exporting.isDisabled(), true);
      await eventually(async () => {
        await page.keyboard.press("ControlOrMeta+z");
        assert.equal(await exporting.isDisabled(), false);
      });
      await sees("dialog[open]", /^(?![^]*Out of date)[^]*Export/);
    },
  );
}

pageTest("a large plot is marked after a solve is cancelled", link(OVEN), async (user) => {
  const { page, sees, press } = user;
  await sees("#panel", /at 0: 21\/2/);
  // The workers get no more questions, so the next solve lasts until it is cancelled.
  await page.evaluate(() => (Worker.prototype.postMessage = () => undefined));
  await page.getByLabel("δ, exactly").fill("1/2");
  await press("Cancel");
  await sees("#summary", /Cancelled/);
  await press("Open large");
  await sees("dialog[open]", /Out of date: this is for an earlier text \(δ = 1\/10/);
});

pageTest("an export says so if the text changed while it was made", link(OVEN), async (user) => {
  const { page, value, sees, press, downloads } = user;
  await value("21/2");
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (call, ...rest) {
      if (call.operation === "export") window.release = () => post.call(this, call);
      else post.call(this, call, ...rest);
    };
  });
  await press("Export…");
  await sees("dialog[open]", /For δ = 1\/10, excess semantics/);
  await press("JSON");
  await page.getByLabel("δ, exactly").fill("1/2");
  await page.waitForFunction(() => window.release);
  assert.equal(JSON.parse(await downloads(() => page.evaluate(() => window.release()))).delta, "1/10");
  await sees("#notices", /it is for an earlier text \(δ = 1\/10/);
});

for (const view of ["values", "play", "robustness"]) {
  pageTest(
    `a broken file leaves no control of the last model: ${view}`,
    `${link(KITCHEN)}&view=${view}`,
    async (user) => {
      const { page, value, sees, tab } = user;
      await value("25");
      await page.locator("#file").setInputFiles(asFile("broken.xta", "process P( {"));
      await tab(new RegExp(view, "i"));
      await sees("#staleness", /appear once the text has no errors/);
      assert.equal(await page.locator("main :is(select, canvas):visible").count(), 0);
      assert.doesNotMatch(await page.locator("main").innerText(), /Oven|Cook/);
    },
  );
}

pageTest("each card gives the cost at the clocks' values that are typed", link(OVEN), async (user) => {
  const { page, sees, replaceText } = user;
  await page.getByLabel("x =").fill("1/3");
  await sees(".card", /Heat\s+at x = 1\/3: 53\/6 ≈ 8\.83/);
  await replaceText("clocks x, y\nmin Heat price 5\ntarget Done\nHeat -> Done when x >= 3600 and y >= 4000");
  await page.getByLabel("y =").fill("1000");
  await sees(".card", /Heat\s+at x = 1\/3, y = 1000: 53995\/3/);
});

pageTest("a long δ is not cut", link(OVEN), async ({ page, value }) => {
  await value("21/2");
  await page.goto(page.url().replace(/#.*/, link(OVEN.replace("1/10", "1/1000000000"))));
  await value("2000000001/200000000");
  assert.ok(await page.locator("#delta").evaluate((it) => it.scrollWidth <= it.clientWidth));
});

pageTest(
  "an unresolved map says that it is only a bound",
  link(file("tests/faults/misleading/upper-bound.ptg")),
  async ({ page, sees }) => {
    await sees(".card", /○ A\s+at 0: unresolved\s+Unresolved: this is only an upper bound/);
    await page.getByLabel("Cost ≤").fill("50000");
    await sees("#verdict", /perhaps only in the limit/);
    await sees("#plots .legend", /upper bound/);
    await sees("#views", /unless it is marked as unresolved/);
    const card = page.locator(".card", { hasText: "○ A" });
    await card.locator(".map canvas").hover();
    await sees(".tooltip", /cost: unresolved/);
  },
);

for (const [text, bound, verdict] of [
  ["min A price 1\ntarget T\nA -> T when x >= 1/2", "0.5", "✓ yes"],
  ["min A price 1\ntarget T\nA -> T when x > 1/2", "0.5", "✓ only in the limit"],
  ["clocks x, y\nmin A price 1\ntarget T\nA -> T when x > 1/2", "0.5", "✓ perhaps only in the limit"],
  ["clocks x, y\nmin A price 1\ntarget T\nA -> T when x > 1/2", "0.51", "✓ yes"],
]) {
  pageTest(`a bound of ${bound} gets “${verdict}”`, link(text), async ({ page, value }) => {
    await value("1/2");
    await page.getByLabel("Cost ≤").fill(bound);
    await eventually(async () => assert.equal(await page.locator("#verdict").textContent(), verdict));
  });
}

pageTest(
  "the curve gives its values under the pointer, and a click takes that δ",
  `${link(OVEN.replace("1/10", "1"))}&view=robustness&upTo=1/100`,
  async ({ page, sees }) => {
    await sees("#views", /As δ falls/);
    await page.locator("#views canvas").hover();
    await sees(".tooltip", /^δ = \d+\/\d+ = 0\.00\d+\nexcess: \d+\/\d+ = 10\.0\d+\nconservative: inf$/);
    const [, delta, cost] = /δ = (\S+)[^]*excess: (\S+)/.exec(await page.locator(".tooltip").textContent());
    await page.mouse.down();
    await page.mouse.up();
    await eventually(async () => assert.equal(await page.getByTestId("value").textContent(), cost));
    assert.equal(await page.locator("#delta").inputValue(), delta);
  },
);

pageTest("a pointer's position has its decimal", link(OVEN), async ({ page, sees }) => {
  await sees(".card", /at 0/);
  await page
    .locator(".card canvas")
    .first()
    .hover({ position: { x: 101, y: 50 } });
  await sees(".tooltip", /^x = \d+\/\d+ = 0\.\d+\n/);
});

/** 39 laps may take 2δ each, and the 40th must be proposed δ later and by x = 1: so 79δ ≤ 1. */
const EARNING = "min A\ntarget T\nA -> A when x <= 1 cost -1\nA -> T when x <= 2";

pageTest(
  "a curve of endless steps is followed down to the cost that is asked about",
  `${link(EARNING)}&view=robustness&bound=-40`,
  async ({ page, sees }) => {
    await eventually(async () => {
      const harder = page.locator("#views").getByRole("button", { name: "Try ten times harder" });
      if (await harder.count()) await harder.first().click({ timeout: 500 });
      assert.match(await page.locator("#views").innerText(), /stays within -40 up to δ = 1\/79/);
    });
    await sees("#views", /^(?![^]*ten times harder)[^]*steps cannot all be listed/);
  },
);

pageTest(
  "a smaller range is offered where that helps",
  `${link("var n in [0, 0] = 0\nmin A\nmin B urgent\ntarget T\nA -> B when x = 10\nB -> T when x <= 12\nB -> T when x > 12 set n := n + 1")}&view=robustness&upTo=5`,
  async ({ press, sees }) => {
    await press("Look only up to δ = 1");
    await sees("#views", /on the whole range, up to δ = 1\./);
  },
);

pageTest(
  "the JSON of a network is for the state that was picked",
  `${link(KITCHEN)}&state=Oven:2;Cook:1&at=0,5`,
  async ({ sees, exported }) => {
    await sees("#views", /From this state, the controller can guarantee 2\./);
    const { initial, clockValues } = JSON.parse(await exported("The value of the picked state", "JSON"));
    assert.deepEqual([initial[0].location, initial[0].value], ["Oven.Hot Cook.Waiting", "2"]);
    assert.equal(clockValues["Cook.y"], "5");
  },
);

const LONG = "Conveyor.Loading Crane.Lifting Truck.Waiting Gate.Closed crates=12 faults=0";

pageTest(
  "a long name gives way to the number, and is no title",
  link(`target "${LONG}" cost 3600/7`),
  async ({ page, sees, press }) => {
    await page.setViewportSize({ width: 390, height: 800 });
    await sees(".card", /at 0: 3600\/7/);
    assert.ok(
      await page
        .locator(".card .reading")
        .evaluate((it) => it.scrollWidth <= it.clientWidth && it.clientHeight < 30),
    );
    await press("Open large");
    await sees("dialog[open] h2", /^Optimal cost of Conveyor.{20,25}…$/);
  },
);

pageTest(
  "a constant whose value breaks the text can be mended in its field",
  link("const longest = 8\nmin Bake price -1 dwell [5, longest]\ntarget T\nBake -> T"),
  async ({ page, value, sees }) => {
    await value("-8");
    await page.getByLabel("longest, exactly").fill("1");
    await sees("#staleness", /^Out of date/);
    await page.keyboard.type("2");
    await value("-12");
  },
);

pageTest(
  "a slip in the goal does not change what is minimised",
  link(KITCHEN.replace(/\/\/ rptg.*/g, "") + "// rptg: query control_t*: A<> Oven.Hot && Cook.Served\n"),
  async ({ page, value }) => {
    await value("10");
    const goal = page.getByRole("combobox", { name: "Goal", exact: true });
    for (const typed of ["Oven.Hot && Cook.Servd", "Cook.Served && Oven.Hot"]) {
      await goal.fill(typed);
      await goal.press("Enter");
    }
    await value("10");
    assert.equal(await page.getByLabel("Minimise").inputValue(), "time");
  },
);

pageTest("the click that commits a goal still reaches its menu", link(KITCHEN), async (user) => {
  const menu = user.page.getByLabel("Minimise");
  await user.page.getByLabel("Goal").fill("Oven.Hot");
  await menu.click();
  assert.match(await user.text(), /ask control: A<> Oven\.Hot$/m);
  assert.ok(await menu.evaluate((element) => element.matches(":focus")));
});

pageTest(
  "the cards of a strategy that is being compared give its guarantee",
  "#example=train&view=strategy&compare=ideal",
  async ({ page, sees }) => {
    const card = page.locator(".card").first();
    await card.scrollIntoViewIfNeeded();
    await sees(".card", /Home\s+guarantee at 0: 101\/10/);
    await card.locator("summary").click();
    await sees(".card table", /^For\s+Guarantee[^]*101\/10/);
    await card.locator("canvas").hover();
    await sees(".tooltip", /cost: .*\nguarantee: /);
    await page.goto(`${page.url()}&at=1`);
    await eventually(() => card.scrollIntoViewIfNeeded());
    await sees(".card", /Home\s+guarantee at x = 1: 91\/10/);
  },
);
