import assert from "node:assert/strict";

import { eventually, file, link, pageTest } from "./session.js";

pageTest(
  "a game is built with the mouse alone",
  "#example=blank",
  async ({ page, press, node, value, text }) => {
    const has = (pattern) => eventually(async () => assert.match(await text(), pattern));
    const connect = async (from, to) => {
      await press("→ Edge");
      for (const name of [from, to]) await node(name).click({ force: true });
      await has(new RegExp(`${from} -> ${to}`));
    };
    await value("inf");
    await press("□ Environment");
    await page.locator("#drawing > svg").click({ position: { x: 300, y: 70 } });
    await connect("Start", "E1");
    await connect("E1", "Goal");
    await value("0");
    await page.getByLabel("reset x").check();
    await has(/E1 -> Goal reset x/);
    const { x, y, width } = await node("Start").boundingBox();
    await page.mouse.move(x + width / 2, y + width / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + width / 2 + 60, { steps: 4 });
    await page.mouse.up();
    await has(/min Start initial at \(0, 50\)/);
    await node("E1").click({ force: true });
    await press("Delete");
    await value("inf");
    assert.doesNotMatch(await text(), /E1/);
    await press("Undo");
    await value("0");
  },
);

pageTest(
  "each field is a small edit that keeps comments and order",
  "#example=train",
  async ({ page, node, value, text, sees }) => {
    const set = async (label, entry) => {
      await page.locator("#inspector").getByLabel(label, { exact: true }).fill(entry);
      await page.keyboard.press("Enter");
    };
    let expected = file("gallery/train.ptg");
    const becomes = (change) =>
      eventually(async () => assert.equal(await text(), change(expected))).then(
        () => (expected = change(expected)),
      );
    await node("Platform").click({ force: true });
    await set("Price", "4,5");
    await sees("#inspector", /decimal comma/);
    await set("Price", "2");
    await becomes((was) => was.replace("price 4", "price 2"));
    await set("Name", "Track 9");
    await becomes((was) => was.replaceAll("Platform", '"Track 9"'));
    await page.getByRole("combobox", { name: "Owner" }).selectOption("max");
    await becomes((was) => was.replace('min "Track', 'max "Track'));
    await page.getByRole("button", { name: /Edge from Home to Work/ }).press("Enter");
    await set("Guard", "x >= 1");
    await set("Cost", "");
    await becomes((was) => was.replace("cost 3 exact", "exact when x >= 1"));
    await value("1");
    await page.getByRole("button", { name: /Edge from Home to Work/ }).press("Delete");
    await becomes((was) => was.replace(/Home -> Work.*#/, "#"));
    await page.keyboard.press("ControlOrMeta+z");
    await value("1");
  },
);

pageTest("files are picked, dropped and pasted", "", async ({ page, sees, value }) => {
  const pick = (text, encoding) =>
    page
      .locator("#file")
      .setInputFiles({ name: "model", mimeType: "text/plain", buffer: Buffer.from(text, encoding) });
  const lift = file("tests/files/lift.xml");
  await value("13/5");
  await pick(`\ufeff${lift}`, "utf16le");
  await value("9");
  await pick(lift.replace("</template>", ""));
  await sees("#notices", /Line \d+: .*not well-formed/);
  await value("9");
  await pick(file("tests/files/toll.xml"));
  await value("3");
  await sees("#notices", /Dehouck's solver/);
  await page.locator(".cm-content").evaluate((editor, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, file("tests/files/ferry.txt"));
  await value("5/2");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["target T cost 8"], "game.ptg"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  });
  await value("8");
});

const NAMED = file("gallery/train.ptg").replaceAll("Home", '"<Home> & 50%"');
pageTest("every export is downloaded", link(NAMED), async ({ page, press, value, downloads }) => {
  const PNG = /^.PNG/;
  const expected = {
    "The game": { ".ptg": /# bicycle/, "UPPAAL XML": /<nta>/ },
    "The automaton": {
      TikZ: /\\& 50\\%[^]*controls/,
      SVG: /&lt;Home&gt; &amp; 50%[^]*<circle/,
      PNG,
      DOT: /^digraph/,
    },
    "The plot of": { pgfplots: /\(0,13\/5\) \(9\/5,4\/5\)/, SVG: /&lt;Home&gt; &amp; 50%/, PNG },
    "The values": {
      JSON: /"value":"13\/5"/,
      CSV: /"<Home> & 50%",0,true,\+9\/5,true,-1,\+13\/5/,
      LaTeX: /\\begin\{cases\}/,
    },
  };
  await value("13/5");
  for (const [section, formats] of Object.entries(expected)) {
    for (const [format, pattern] of Object.entries(formats)) {
      await press("Export…");
      const content = await downloads(() =>
        press(format, page.getByRole("dialog").getByRole("group", { name: section })),
      );
      assert.match(String(content), pattern, `${section} as ${format}`);
      if (format === "PNG") assert.ok(content.readUInt32BE(16) > 1500);
      if (format === "SVG")
        assert.ok(
          await page.evaluate(
            (svg) => !new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror"),
            String(content),
          ),
        );
    }
  }
});

pageTest(
  "Delete after a click in the drawing deletes the location, not a letter",
  "#example=train",
  async ({ page, node, text }) => {
    await page
      .locator(".cm-line")
      .first()
      .click({ position: { x: 7, y: 5 } });
    await node("Platform").click({ force: true });
    await page.keyboard.press("Delete");
    await eventually(async () => assert.doesNotMatch(await text(), /Platform/));
    assert.match(await text(), /^title/);
  },
);
