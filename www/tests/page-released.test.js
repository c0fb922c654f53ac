// The links and the storage of each release, from tests/released.

import assert from "node:assert/strict";
import { inflateRawSync } from "node:zlib";

import { releases } from "../tools/browser.js";
import { SITE, eventually, file, pageTest } from "./session.js";

/** The editor only makes elements for the lines that are in view. */
const TALL = { viewport: { width: 1440, height: 2400 } };

const parameters = (fragment) => new URLSearchParams(fragment.slice(1));
const unpack = (data) => inflateRawSync(Buffer.from(data, "base64url")).toString();

/** What the page makes of a link shows in the one that it shares. */
async function assertViewIsKept({ page, press }, fragment) {
  await press("Share");
  const shared = parameters(new URL(await page.getByLabel("The link").inputValue()).hash);
  for (const [key, value] of parameters(fragment))
    if (key === "machine") assert.equal(unpack(shared.get(key)), unpack(value));
    else if (key !== "v1" && key !== "example") assert.equal(shared.get(key), value, key);
}

for (const release of releases()) {
  const read = (name) => file(`tests/released/${release}/${name}`);

  pageTest(
    `the links of ${release} open whole`,
    "",
    async (user) => {
      for (const { fragment, game, value } of JSON.parse(read("links.json"))) {
        await user.page.goto("about:blank");
        await user.page.goto(SITE + fragment);
        await user.page.locator(".node:visible").first().waitFor();
        if (value) await user.value(value);
        assert.equal(await user.page.locator("#notices .failure").count(), 0, fragment);
        if (!game) continue;
        assert.equal(await user.text(), read(`games/${game}`));
        await assertViewIsKept(user, fragment);
      }
    },
    TALL,
  );

  pageTest(
    `the storage of ${release} opens whole`,
    "",
    async ({ page, value, text, tab }) => {
      const { storage, values } = JSON.parse(read("storage.json"));
      await value("13/5");
      await page.evaluate((storage) => Object.assign(localStorage, storage), storage);
      await page.goto("about:blank");
      await page.goto(SITE);
      await value(values[storage["rptg.v1.open"]]);
      assert.equal(await page.locator("html").getAttribute("data-theme"), storage["rptg.v1.theme"]);
      for (const name of ["across", "down"]) {
        const share = storage[`rptg.v1.split.${name}`];
        if (share)
          assert.equal(
            Number(await page.locator(`#split-${name}`).getAttribute("aria-valuenow")),
            Number(share),
          );
      }
      for (const [id, expected] of Object.entries(values)) {
        await page.goto(`${SITE}#draft=${id}`);
        await eventually(async () =>
          assert.equal(await text(), JSON.parse(storage[`rptg.v1.draft.${id}`]).text),
        );
        await value(expected);
        assert.equal(await page.locator("#library").inputValue(), `draft=${id}`);
      }
      await tab("Two counters");
      assert.equal(
        await page.getByLabel("The machine", { exact: true }).inputValue(),
        storage["rptg.v1.machine"],
      );
    },
    TALL,
  );
}
