import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { ROOT } from "../tools/browser.js";
import { noticeOf } from "../tools/licences.js";
import { pageTest } from "./session.js";

function assertNotices(text) {
  const notices = [
    /Copyright \(c\) 2026 the rptg contributors/,
    /@codemirror\/view \d[^]*Marijn Haverbeke/,
    /Graphviz \d[^]*source code is available[^]*Eclipse Public License - v 2\.0/,
    /^@viz-js\/viz \d.*\n=+\s+MIT License\s+Copyright \(c\) Michael Daines$/m,
    /^Expat[^]*1998-2000 Thai Open Source Software Center Ltd and Clark Cooper/m,
    /^musl[^]*2005-2020 Rich Felker[^]*Sun Microsystems/m,
    /^plotters-svg \d.*\n=+\s+MIT License\s+Copyright \(c\) 2019-2022 Hao Hou.*\n.*plotters-rs contributors/m,
    /^num-bigint \d/m,
    /^talc \d/m,
    /^Rust's standard library/m,
    /^Unicode's tables.*\n=+\s+UNICODE LICENSE V3[^]{0,60}1991-2024 Unicode, Inc/m,
  ];
  for (const notice of notices) assert.match(text, notice);
  assert.doesNotMatch(text, /^(clap|eslint|fflate) \d|<year>/m);
}

pageTest("Help links to the paper and to the licences", "", async ({ page, press }) => {
  await press("Help");
  const paper = page.getByRole("link", { name: /Revisiting Robustness/ });
  assert.equal(await paper.getAttribute("href"), "https://arxiv.org/abs/1507.05787");
  const [licences] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Licences" }).click(),
  ]);
  await licences.waitForLoadState();
  assertNotices(await licences.locator("pre").innerText());
});

pageTest("the one-file build holds them", pathToFileURL(join(ROOT, "dist/rptg.html")).href, async (user) => {
  await user.press("Help");
  await user.page.getByText("Licences", { exact: true }).click();
  assertNotices(await user.page.locator("#licences pre").innerText());
});

test("a package without a licence file stops the build", () => {
  assert.throws(() => noticeOf(join(ROOT, "gallery"), "gallery 1.0"), /gallery 1\.0 has no licence file/);
});
