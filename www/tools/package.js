// Completes what wasm-pack has left in pkg/: the entry for Node, the licences, and types without `any`.

import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";

import { crateNotices, licencesText } from "./licences.js";

function rewrite(name, change) {
  writeFileSync(`pkg/${name}`, change(readFileSync(`pkg/${name}`, "utf8")));
}

copyFileSync("src/wasm/node.js", "pkg/node.js");
writeFileSync("pkg/licences.txt", licencesText(crateNotices([])));

// wasm-bindgen types the raw exports with `any`.
for (const name of readdirSync("pkg").filter((name) => name.endsWith(".d.ts")))
  rewrite(name, (text) => text.replace(/(?<=[:[,] ?)any(?=[\],;)])/g, "unknown"));

rewrite("package.json", (text) => {
  const manifest = JSON.parse(text);
  manifest.files = [
    ...new Set([...manifest.files, "node.js", "licences.txt", "LICENSE-APACHE", "LICENSE-MIT"]),
  ];
  manifest.exports = {
    ".": { types: "./rptg.d.ts", node: "./node.js", default: "./rptg.js" },
    // Programs may name the package's files, and those that are bundled may leave out the ending.
    "./rptg": "./rptg.js",
    "./*": "./*",
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
});
