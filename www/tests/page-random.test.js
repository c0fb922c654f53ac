// A seeded user types, clicks, drags, undoes, shares and reloads. After each step, text, drawing, fields and link agree.

import assert from "node:assert/strict";

import { chromiumUser } from "./both.js";
import { eventually, link, pageTest, textOf } from "./session.js";

const GAME = `delta 2
min Load price 3 initial at (0, 0)
min Fire price 12 at (220, 120)
max Check price 1 at (440, 0)
min Rest price 0 at (220, -120)
target Done at (660, 0)
Load -> Fire when x >= 60
Fire -> Check when x >= 3600
Load -> Rest when x >= 5
Rest -> Check when x >= 4000
Check -> Done when x <= 5000
`;
const SEEDS = process.env.SEED ? [Number(process.env.SEED)] : [1, 2, 3];
const STEPS = 40;

/** The Lehmer generator. It gives whole numbers below `limit`. */
function generator(seed) {
  let current = (seed * 7919 + 104_729) % 2_147_483_647;
  return (limit) => {
    current = (current * 48_271) % 2_147_483_647;
    return Math.floor((current / 2_147_483_647) * limit);
  };
}

/** Reads the few forms that this test writes, apart from the page's reader. */
function meaningOf(text) {
  const locations = [...text.matchAll(/^(?:min|max|target) (\w+)(.*)/gm)].map(([, name, rest]) => ({
    name,
    price: /price (\S+)/.exec(rest)?.[1] ?? "",
    at: /at \((-?\d+), (-?\d+)\)/.exec(rest).slice(1).join(),
  }));
  const edges = [...text.matchAll(/^(\w+) -> (\w+) when (x \S+ \d+)/gm)].map(([, from, to, guard]) => ({
    label: `Edge from ${from} to ${to} ${guard.replace(">=", "≥").replace("<=", "≤")}`,
    guard,
  }));
  return { locations, edges, delta: /^delta (\S+)/m.exec(text)[1], isBroken: text.includes("?") };
}

/** Runs in the page. */
function screen() {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const settled = (selector) => {
    const input = document.querySelector(selector);
    return input && input.ariaInvalid !== "true" && input !== document.activeElement ? input.value : null;
  };
  const centre = (shape) => {
    const { x, y, width, height } = shape.getBBox();
    return [x + width / 2, y + height / 2].map(Math.round).join();
  };
  return {
    text: all(".cm-line")
      .map((line) => line.textContent)
      .join("\n"),
    address: location.hash,
    isFaded: all("#drawing g[aria-busy=true]").length > 0,
    nodes: all("#drawing .node").map((node) => ({
      words: node.ariaLabel.split(", "),
      at: node.matches(".target") ? null : centre(node.querySelector(".shape")),
      isLit: node.matches(".lit"),
    })),
    edges: all("#drawing .edge").map((edge) => ({ label: edge.ariaLabel, isLit: edge.matches(".lit") })),
    fieldCount: all("#inspector input").length,
    name: settled("#inspector label:first-child input:not([name])"),
    price: settled("#inspector [name=price]"),
    guard: settled("#inspector [name=when]"),
    delta: settled("#delta"),
    slips: all("input[aria-invalid=true]:not(:focus)").length,
    errors: all("#inspector [role=alert] p:not(:empty), #notices .lasting").length,
  };
}

function assertAgreement(seen) {
  const { locations, edges, delta, isBroken } = meaningOf(seen.text);
  assert.equal(textOf(seen.address), seen.text, "the link");
  assert.equal(seen.delta ?? delta, delta, "the field of δ");
  assert.ok(seen.errors >= seen.slips, "a slip has no error beside it");
  if (isBroken) {
    assert.ok(seen.isFaded && seen.fieldCount === 0, "an old drawing is faded, and has no fields");
    return;
  }
  assert.equal(seen.isFaded, false);
  assert.deepEqual(
    seen.edges.map(({ label }) => label),
    edges.map(({ label }) => label),
  );
  assert.deepEqual(
    seen.nodes.map(({ words }) => words[0]),
    locations.map(({ name }) => name),
  );
  locations.forEach(({ name, price, at }, index) => {
    const node = seen.nodes[index];
    assert.equal(node.words[1], price || "0", `the price of ${name}`);
    assert.equal(node.at ?? at, at, `the place of ${name}`);
    if (node.isLit) assert.deepEqual([seen.name ?? name, seen.price ?? price], [name, price], "its fields");
  });
  const lit = edges[seen.edges.findIndex(({ isLit }) => isLit)];
  if (lit) assert.equal(seen.guard ?? lit.guard, lit.guard, "the field of the guard");
  assert.equal(
    seen.fieldCount > 0,
    [...seen.nodes, ...seen.edges].some(({ isLit }) => isLit),
  );
}

/** Each gives false if it does not apply. One that leaves a right entry in a field gives what the text must come to hold. */
function actionsOf(user, drag, page, random) {
  const anyOf = (items) => items[random(items.length)];
  const exists = async (selector) => (await page.locator(selector).count()) > 0;
  const anyShape = (seen) => page.locator("#drawing .node .shape").nth(random(seen.nodes.length));
  const typeIn = async (selector, text, promise) => {
    if (!(await exists(selector))) return false;
    await user.retype(selector, text);
    return promise;
  };
  const actions = {
    async selectLocation(seen) {
      if (seen.isFaded) return false;
      const { name } = anyOf(meaningOf(seen.text).locations);
      const index = seen.nodes.findIndex(({ words }) => words[0] === name);
      await page.locator("#drawing .node .shape").nth(index).click({ force: true });
      const after = await user.run(screen);
      assert.ok(
        after.nodes[index].isLit || (await exists("#inspector [aria-invalid=true]")),
        `the click on ${name} is lost`,
      );
    },
    async selectEdge(seen) {
      if (seen.isFaded) return false;
      await page.locator("#drawing .edge .label").nth(random(seen.edges.length)).click({ force: true });
    },
    price() {
      const price = String(100 + random(3600));
      return typeIn("#inspector [name=price]", price, `price ${price}`);
    },
    guard() {
      const guard = `x >= ${100 + random(3600)}`;
      return typeIn("#inspector [name=when]", guard, guard);
    },
    rename() {
      const name = `Step${random(1e6)}`;
      return typeIn("#inspector label:first-child input:not([name])", name, name);
    },
    slip: () => typeIn(anyOf(["#inspector [name=price]", "#inspector [name=when]", "#delta"]), "1,5"),
    async escape() {
      if (!(await exists("[aria-invalid=true]"))) return false;
      await page.locator("[aria-invalid=true]").first().press("Escape");
    },
    delta: () => typeIn("#delta", String(random(5))),
    async drag(seen) {
      if (seen.isFaded) return false;
      await drag(anyShape(seen), [random(40) - 20, anyOf([-15, 15])]);
    },
    async addEdge(seen) {
      if (seen.isFaded || seen.edges.length > 7) return false;
      await page.locator("h1").click();
      const { locations } = meaningOf(await user.text());
      const line = `${anyOf(locations.slice(0, -1)).name} -> ${anyOf(locations).name} when x >= ${random(99)}\n`;
      await user.append("");
      await page.keyboard.insertText(line);
    },
    breakText: (seen) => (seen.isFaded ? false : user.append("?")),
    async mendText(seen) {
      if (!seen.text.endsWith("?")) return false;
      await user.append("");
      await user.key("Backspace");
    },
    undo: () => user.press("Undo"),
    redo: () => user.press("Redo"),
    async share() {
      assert.equal(textOf(await user.share()), await user.text());
    },
    async reload(seen) {
      if (seen.isFaded) return false;
      await user.reload();
      await page.locator("#drawing .node").first().waitFor();
    },
  };
  const frequent = [
    "selectLocation",
    "selectLocation",
    "selectEdge",
    "price",
    "price",
    "guard",
    "mendText",
    "mendText",
  ];
  return { actions, choose: () => anyOf([...Object.keys(actions), ...frequent]) };
}

for (const seed of SEEDS) {
  pageTest(
    `text, drawing, fields and link agree after each random step (SEED=${seed})`,
    link(GAME),
    async ({ page, drag, sees }) => {
      const user = chromiumUser(page);
      const { actions, choose } = actionsOf(user, drag, page, generator(seed));
      const steps = [];
      const agreement = () =>
        eventually(async () => {
          const seen = await user.run(screen);
          assertAgreement(seen);
          return seen;
        }).catch((error) => assert.fail(`after ${steps.join(", ")}: ${error.message}`));
      let seen = await agreement();
      let promised;
      while (steps.length < STEPS) {
        const name = choose();
        const outcome = await actions[name](seen);
        if (outcome === false) continue;
        steps.push(name);
        seen = await agreement();
        // Only typing over it, or taking it back, may lose what was typed a step ago.
        const mayLose = [steps.at(-2), "slip", "undo", "escape"].includes(name);
        if (promised && !mayLose)
          assert.ok(seen.text.includes(promised), `${promised} is lost: ${steps.join(", ")}`);
        promised = outcome;
      }
      await actions.mendText(seen);
      const shared = await user.share();
      await sees("#value", /\S/);
      const value = await page.locator("#value").textContent();
      await user.visit(shared);
      await user.value(value);
    },
  );
}
