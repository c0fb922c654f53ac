// What is typed is committed, or stays in view with its error; and the fields show what the text holds.

import assert from "node:assert/strict";

import { testInBoth } from "./both.js";
import { eventually, file, link, textOf } from "./session.js";

const GAME = `min Heat price 5 initial at (0, 0)
min Cool price 1 at (200, 120)
target Done at (400, 0)
Heat -> Cool when x = 2 reset x
Cool -> Done when x >= 3
`;
const KITCHEN = file("tests/faults/page/kitchen.xta");
const PRICE = "#inspector [name=price]";
const GUARD = "#inspector [name=when]";
const NAME = "#inspector label:first-child input";
const GOAL = "#question .goal input";

const holdsText = (user, pattern) => eventually(async () => assert.match(await user.text(), pattern));

async function typePrice(user, price) {
  await user.value("13");
  await user.select("Heat");
  await user.retype(PRICE, price);
}

testInBoth("a price that is still being typed is shared", link(GAME), async (user) => {
  await typePrice(user, "3600");
  assert.equal(textOf(await user.share()), GAME.replace("price 5", "price 3600"));
});

testInBoth("a price that is still being typed outlasts a reload", link(GAME), async (user) => {
  await typePrice(user, "3600");
  await user.reload();
  await user.value("7203");
  await user.visit("");
  await user.value("7203");
});

testInBoth("so does a name that is being typed in the drawing", link(GAME), async (user) => {
  await user.select("Heat");
  await user.run(() =>
    document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key: "F2", bubbles: true })),
  );
  await user.type("Warm");
  await user.reload();
  await holdsText(user, /^min Warm price 5[^]*\nWarm -> Cool/);
});

for (const [kind, game] of [
  ["a game", GAME],
  ["a game with variables", `var n in [0, 1] = 0\n${GAME}`],
]) {
  testInBoth(`a click after typing selects what it hit, in ${kind}`, link(game), async (user) => {
    await typePrice(user, "7");
    await user.select("Cool");
    await user.retype(PRICE, "2");
    await user.select("Heat");
    await user.retype(NAME, "Warm");
    await user.select("Done");
    await user.key("Delete");
    const expected = game
      .replace("price 5", "price 7")
      .replace("price 1", "price 2")
      .replaceAll("Heat", "Warm");
    await eventually(async () => assert.equal(await user.text(), expected.replace(/.*Done.*\n/g, "")));
  });
}

testInBoth("a slip stays, with its error, until it is mended or discarded", link(GAME), async (user) => {
  await typePrice(user, "1,5");
  await user.select("Cool");
  await user.sees("#inspector", /decimal comma/);
  await user.holds(PRICE, "1,5");
  assert.equal(textOf(await user.share()), GAME);
  await user.sees("#notices", /“1,5” has an error, and is left out/);
  await user.retype(PRICE, "1.5");
  await user.key("Enter");
  await user.value("6");

  await user.click('#drawing .edge[aria-label^="Edge from Cool"] .label');
  await user.retype(GUARD, "x =< 3");
  await user.click("h1");
  await user.sees("#inspector [role=alert]", /expected/);
  await user.holds(GUARD, "x =< 3");
  await user.press("Discard");
  await user.holds(GUARD, "x >= 3");

  for (const smuggled of ["x >= 1 # no more", "x >= 1 cost 9"]) {
    await user.retype(GUARD, smuggled);
    await user.key("Enter");
    await user.sees("#inspector", /cannot hold a comment or another clause/);
  }
  // A selection that is made elsewhere must be carried out, so the slip moves into a notice.
  await user.click(".card button", "○ Heat");
  await user.holds(PRICE, "1.5");
  await user.sees("#notices", /“x >= 1 cost 9” is not used in the field “Guard”/);
  assert.equal(await user.text(), GAME.replace("price 5", "price 1.5"));
});

testInBoth(
  "a slip in a number stays in view when its tab is left",
  "#example=train&view=strategy",
  async (user) => {
    await user.retype("#views input.number", "0,5");
    await user.click("#tab-values");
    await user.sees("#notices", /“0,5” is not used in the field “Within ε =”[^]*decimal comma/);
    await user.click("#tab-strategy");
    await user.holds("#views .row > label:first-child input.number", "0,5");
    await user.click('[aria-label="Dismiss"]');
    await user.holds("#views .row > label:first-child input.number", "1/100");
  },
);

testInBoth("the fields never show what the text does not hold", link(GAME), async (user) => {
  await user.select("Heat");
  await user.retype(NAME, "Warm");
  await user.key("Enter");
  await user.retype(PRICE, "7");
  await user.press("Undo");
  await user.holds(PRICE, "5");
  await user.holds(NAME, "Warm");

  await user.append("Cool -> Heat when x <= 1 wrap x");
  await user.sees("#problems", /unknown location/);
  await user.sees("#inspector", /^The text has errors/);
  await user.retype(".cm-scroller", "min A");
  await user.key("Enter");
  await user.type("A -> A when x <= 1 wrap x");
  await user.click("#drawing .edge .label");
  await user.click("#inspector input[type=checkbox]");
  await user.sees("#inspector", /both reset and wrapped/);
  assert.equal(await user.read("#inspector :checked", "outerHTML"), "");
});

const NAMES = `clocks x, c, t, cook
const tmax = 9
const time = 1
const timeout = 4
min Heating
min Heat
`;

testInBoth("Enter ends a line, and only Tab or a choice completes it", link(NAMES), async (user) => {
  await user.sees("#value-label", /Heating/);
  const lines = [
    "Heat -> Heat when 2 <= t",
    "Heat -> Heat reset x, c",
    "Heating -> Heat",
    "Heat -> Heat cost time",
  ];
  const hasList = () => user.sees(".cm-tooltip-autocomplete", /\w/);
  for (const line of lines) {
    await user.append(line);
    // A list must have had the time to open, and to take keys.
    await new Promise((resolve) => setTimeout(resolve, 400));
    await user.key("Enter");
  }
  assert.equal(await user.text(), `${NAMES}${lines.join("\n")}\n`);
  await user.type("Heat -> Heati");
  await hasList();
  await eventually(async () => {
    await user.key("Tab");
    assert.match(await user.text(), /Heat -> Heating$/);
  });
});

testInBoth(
  "moving δ or a constant says that it replaces an expression",
  link(`const jitter = 1/10\nconst hour = 60 * 60\ndelta 2 * jitter\n${GAME}`),
  async (user) => {
    await user.holds("#delta", "1/5");
    const before = await user.text();
    for (const [slider, expression] of [
      ["#slider", /δ was 2 \* jitter/],
      ['[aria-label="hour"]', /hour was 60 \* 60/],
    ]) {
      await user.run((slider) => document.querySelector(slider).focus(), slider);
      await user.key("ArrowRight");
      await user.sees("#notices", expression);
      await user.press("Put it back");
      assert.equal(await user.text(), before);
    }
  },
);

testInBoth(
  "a typed goal keeps what is minimised",
  link(KITCHEN.replace("control:", "control_t*:")),
  async (user) => {
    await user.value("10");
    await user.retype(GOAL, "Oven.Hot");
    await user.key("Enter");
    await user.value("8");
    await user.holds("#question > label:last-child select", "time");
  },
);

testInBoth("a goal with a comment in it can be replaced", link(KITCHEN), async (user) => {
  await user.value("25");
  await user.retype(GOAL, "Oven.Hot /* a */ && Cook.Served");
  await user.key("Enter");
  await user.retype(GOAL, "Cook.Waiting");
  assert.equal(textOf(await user.share()), `${KITCHEN}// rptg: ask control: A<> Cook.Waiting\n`);
  await user.value("3");
});

const IGNORED =
  '/* old: // rptg: delta 3 */\n// see // rptg: semantics conservative\n/* // rptg: title "No" */\n';

testInBoth("only the settings that the reader honours count", link(IGNORED + KITCHEN), async (user) => {
  await user.value("25");
  await user.holds("#delta", "0");
  await user.holds("#semantics :checked", "excess");
  assert.equal(await user.run(() => document.title), "Untitled · rptg");
  await user.retype("#delta", "2");
  assert.equal(await user.text(), `// rptg: delta 2\n${IGNORED}${KITCHEN}`);
});

testInBoth("a comparison of strategies is shared", "#example=train&view=strategy", async (user) => {
  await user.sees("#views", /wait until x = 19\/10, then go to Station/);
  await user.press("What if it was designed for δ = 0?");
  await user.visit(await user.share());
  await user.sees("#views", /designed for δ = 0 guarantees 101\/10/);
});

testInBoth(
  "a play is played, refuses an illegal move, and is shared",
  `${link(GAME)}&view=play`,
  async (user) => {
    const move = async (destination, delay) => {
      await user.retype(`[aria-label^="To ${destination}"] input`, delay);
      await user.key("Enter");
    };
    await move("Cool", "1");
    await user.sees("#views [role=alert]", /\w/);
    await move("Cool", "2");
    await user.sees("#views", /In Cool with x = 0, at a cost of 10 so far/);
    await move("Done", "7/2");
    await user.sees("#views", /It cost 27\/2/);
    await user.visit(await user.share());
    await user.sees("#views", /It cost 27\/2/);
  },
);

/** Each process's drawing that arrives moves the others, and a click that was aimed before would miss. */
const waitForTiles = (user, count) =>
  eventually(async () => {
    const fitted = () =>
      [...document.querySelectorAll("#processes .tile")].filter((tile) => tile.style.flexBasis).length;
    assert.equal(await user.run(fitted), count);
    await new Promise((resolve) => setTimeout(resolve, 200));
  });

const QUOTED = "/* once: // rptg: at (7, 7) */";

testInBoth(
  "a place that a comment only quotes is left alone",
  link(KITCHEN.replace("Off,", `Off ${QUOTED},`)),
  async (user) => {
    await waitForTiles(user, 2);
    await user.click('#processes .node[aria-label^="Off,"] .shape');
    await user.key("ArrowRight");
    await holdsText(user, /7\) \*\/, \/\* rptg: at \(-?\d+, -?\d+\) \*\/ Heating/);
    const first = await user.text();
    await user.key("ArrowRight");
    const second = await user.text();
    assert.notEqual(second, first);
    assert.ok(second.includes(QUOTED));
    assert.equal(second.split("rptg: at").length, first.split("rptg: at").length);
  },
);
