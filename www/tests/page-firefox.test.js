// A short tour of what differs most between browsers: dragging, the wheel, and pictures.

import assert from "node:assert/strict";
import { test } from "node:test";

import { startFirefox } from "./firefox.js";
import { SITE, eventually } from "./session.js";

test("Firefox solves, draws, drags, zooms and exports", { timeout: 120_000 }, async (context) => {
  const { send, close } = await startFirefox();
  context.after(close);
  const run = (script, ...args) => send("execute/sync", { script: `return (${script})(...arguments)`, args });
  const sees = (selector, pattern, property = "innerText") =>
    eventually(async () =>
      assert.match(
        await run(
          (selector, property) => String(document.querySelector(selector)?.[property]),
          selector,
          property,
        ),
        pattern,
      ),
    );
  const find = (value) => eventually(() => send("element", { using: "css selector", value }));
  const mouse = (...actions) => send("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
  const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
  const over = async (selector) => ({ type: "pointerMove", origin: await find(selector), x: 0, y: 0 });
  const click = async (selector) => mouse(await over(selector), down, up);

  await send("url", { url: `${SITE}#example=night-flight` });
  await sees("#value", /^365\/2$/);
  await sees(".card", /at 0: 365\/2/);
  await send(`element/${Object.values(await find("#slider"))[0]}/value`, { text: "\uE014" });
  await sees("#value", /^367\/2$/);

  const pull = [10, 20].map((y) => ({ type: "pointerMove", origin: "pointer", x: 0, y }));
  await mouse(await over('.edge[aria-label^="Edge from Gate to FastLane"] .label'), down, ...pull, up);
  await run(() => document.querySelector(".cm-scroller").scrollTo(0, 1e5));
  await sees(".cm-content", /Gate -> FastLane cost 40 label \(/);

  await click(".card .opener");
  const scroll = { type: "scroll", origin: await find("dialog canvas"), x: 0, y: 0, deltaX: 0, deltaY: -100 };
  await send("actions", { actions: [{ type: "wheel", id: "wheel", actions: [scroll] }] });
  await sees('[aria-label="x from"]', /^[1-9]\d/, "value");
  await click("dialog[open] button");

  await click("#tab-robustness");
  await sees("#views", /\(5, 20\]\s+3600/);
  await run(() => {
    const make = URL.createObjectURL;
    URL.createObjectURL = (blob) => ((document.body.made = `${blob.type} ${blob.size}`), make(blob));
    HTMLAnchorElement.prototype.click = () => undefined;
  });
  await click("#export");
  await click('[aria-label="The automaton"] button:nth-child(3):not(nav *, #automaton *)');
  await sees("body", /^image\/png \d{5,}/, "made");
});
