// The page explains its signs where they appear, in words for people who have no command line.

import assert from "node:assert/strict";

import { link, pageTest } from "./session.js";

pageTest(
  "N, dashed edges, f and what a move lost are explained where they appear",
  "#example=oven",
  async (user) => {
    await user.sees("#inspector", /dashed edge is exact[^]*target's f is a cost that depends on the clock/);
    await user.tab("Strategy");
    await user.sees("#views", /N = \d+[^]*N is the paper's size of a strategy/);
    await user.press("Why this value?");
    await user.sees("#views", /the target's cost\s+\d[^]*“Lost against the best” is how much worse/);
    await user.example("bouyer-2004-two-clocks");
    await user.sees("#inspector", /^(?![^]*dashed)[^]*dotted edge is the environment's/);
    await user.example("task-graph");
    await user.sees("#processes > p", /dotted edge/);
  },
);

pageTest(
  "a value that is only approached blames the loop",
  "#example=geometric&view=play&side=neither",
  ({ sees }) => sees(".callout", /^(?!.*open end).*keep it in a loop/),
);

pageTest(
  "the stages have the paper's names, and one that is too large says so",
  `${link("delta 2\nmin A price 1\ntarget T\nA -> T when x >= 8640000")}&view=pipeline&stage=bands`,
  async ({ sees }) => {
    await sees(
      ".stages",
      /Dwell-time PTG\s+\d+ locations[^]*Dwell-time FRPTG\s+too large to build[^]*Reset-free FRPTG\s+too large/,
    );
    await sees("#views", /Section 5\.2[^]*past the limit of 200,000 locations/);
  },
);

pageTest(
  "a positive cheat is caught by the challenge of a wait that was too long",
  "#example=train&view=machine",
  async (user) => {
    await user.sees(".callout", /Next: a/);
    await user.page.getByLabel("cheats by waiting").fill("1/20");
    await user.page
      .getByRole("combobox", { name: /^and/ })
      .selectOption({ label: "challenges: the wait was too long" });
    await user.press("Step");
    await user.sees(".callout", /more than 2/);
  },
);

pageTest(
  "a bound that may be met only in the limit gets no plain yes",
  `${link("clocks x, y\nmin A price 1\ntarget T\nA -> T when x > 2")}&bound=2`,
  ({ sees }) => sees("#verdict", /perhaps only in the limit/),
);

pageTest(
  "no message has backticks, or advice for the command line",
  "#example=paper-cycle&view=pipeline&stage=reset-free",
  async (user) => {
    const { page, sees, replaceText, tab } = user;
    const isPlain = async () =>
      assert.doesNotMatch(await page.locator("body").innerText(), /`|--\w|\bsolve (needs|handles)/);
    await sees("#views", /needs non-negative cycles/);
    await isPlain();
    await replaceText("min A\ntarget T\nA -> T uncontrollable\nA -> T when x < 0");
    await sees("#views", /cannot take/);
    await isPlain();
    await tab("Two counters");
    await page.getByLabel("The machine", { exact: true }).fill("a: inc c3 goto z");
    await sees("#views", /Line 1/);
    await isPlain();
    await replaceText("min A\nA -> Bee");
    await page.locator(".cm-lintRange-error").hover();
    await sees(".cm-tooltip-lint", /unknown location Bee/);
    await isPlain();
  },
);

pageTest(
  "a change of owner says what it drops",
  link("min A price 3 dwell [1, 2]\ntarget T\nA -> T"),
  async (user) => {
    await user.value("3");
    await user.node("A").click({ force: true });
    await user.page.getByLabel("Owner").selectOption("target");
    await user.sees("#notices", /A can have no price and dwell/);
  },
);

pageTest(
  "one game's answer never stands over another that is still being solved",
  "",
  async ({ page, value }) => {
    await value("13/5");
    const headline = await page.evaluate(async () => {
      location.hash = "example=doubling-16";
      while (!document.querySelector(".cm-content").textContent.includes("R0 -> L0"))
        await new Promise(requestAnimationFrame);
      return document.querySelector("#summary").textContent;
    });
    assert.doesNotMatch(headline, /Home|13\/5|2\.6/);
  },
);

pageTest("a game that cannot be drawn says so, until it can", link("min A\nA -> Nowhere"), async (user) => {
  await user.page.getByText("The drawing appears once").waitFor();
  await user.replaceText("min A\ntarget T\nA -> T");
  await user.node("A").waitFor();
  assert.ok(await user.page.locator("#undrawn").isHidden());
});

pageTest(
  "the first location shows as initial until another is marked",
  link("min A\nmin B\ntarget T\nA -> B\nB -> T"),
  async (user) => {
    const initial = user.page.locator("#inspector").getByLabel("initial");
    await user.value("0");
    await user.node("A").click({ force: true });
    assert.deepEqual([await initial.isChecked(), await initial.isDisabled()], [true, true]);
    await user.node("B").click({ force: true });
    await initial.check();
    await user.sees("#value-label", /B/);
    await user.node("A").click({ force: true });
    assert.deepEqual([await initial.isChecked(), await initial.isDisabled()], [false, false]);
  },
);
