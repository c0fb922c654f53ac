// Follows docs/tutorial.md, and holds the page to what that quotes.

import assert from "node:assert/strict";

import { eventually, file, pageTest } from "./session.js";

const SECTIONS = file("docs/tutorial.md")
  .split(/^## \d\. /m)
  .slice(1);
const plain = (text) => text.replace(/\s+/g, " ");

pageTest("the tutorial's outputs are the page's", "", async (user) => {
  const { page, press, tab } = user;
  const steps = [
    async () => {
      await page.locator("#library").selectOption({ label: "A new, blank game" });
      await user.replaceText(/```\n([^`]*)```/.exec(SECTIONS[0])[1]);
    },
    () => page.getByLabel("δ, exactly").fill("2"),
    () => press("Why this value?"),
    () => tab("Strategy"),
    () => press("What if it was designed for δ = 0?"),
    () => tab("Robustness").then(() => page.getByLabel("cost budget").fill("190")),
  ];
  await user.value("13/5");
  for (const [index, step] of steps.entries()) {
    await step();
    const quotes = SECTIONS[index].match(/(?<=^> ).+/gm);
    assert.ok(quotes.length > 0);
    for (const quote of quotes)
      await eventually(async () => {
        const shown = plain((await page.locator("#summary, #views").allInnerTexts()).join(" "));
        assert.ok(shown.includes(quote), `${quote}\nis not in\n${shown}`);
      });
  }
  assert.equal(SECTIONS.length, steps.length + 1);
  assert.equal(String(await user.exported("The curve over δ", "SVG")), file("docs/tutorial.svg"));
});
