// Trunk's post-build hook: cuts out the core of the solver, and writes the site and the one-file playground.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { transformSync } from "esbuild";

import { crateNotices, licencesText, packageNotices } from "./licences.js";

const path = (name) => join(process.env.TRUNK_STAGING_DIR, name);
const read = (name) => readFileSync(path(name));
const LINKED = { "style.css": "text/css", "rptg.js": "text/javascript", "app.js": "text/javascript" };
const FETCHED = ["rptg.js", "core.wasm", "rptg_bg.wasm", "solver-worker.js", "layout-worker.js"];

function replaced(html, part, replacement) {
  if (!html.includes(part)) throw new Error(`the page has no ${part}`);
  return html.replace(part, () => replacement);
}

const withLinks = (html, url) =>
  Object.keys(LINKED).reduce((text, name) => replaced(text, `"${name}"`, `"${url(name)}"`), html);

function writeSingleFile(page, licences) {
  const embedded = FETCHED.map(
    (name) => `<script type="text/plain" id="${name}">${gzipSync(read(name)).toString("base64")}</script>`,
  );
  const text = licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  let html = withLinks(
    page,
    (name) => `data:${LINKED[name]};charset=utf-8;base64,${read(name).toString("base64")}`,
  );
  html = replaced(html, "</head>", `${embedded.join("\n")}</head>`);
  html = replaced(
    html,
    '<a href="licences.txt" target="_blank">Licences</a>',
    `<details><summary>Licences</summary><pre>${text}</pre></details>`,
  );
  writeFileSync(path("rptg.html"), html);
}

/** Puts a hash in each file's name, so that neither a cache nor an open tab can mix two builds. */
function writeSite(page, licences) {
  const names = {};
  for (const name of new Set([...Object.keys(LINKED), ...FETCHED])) {
    const hash = createHash("sha256").update(read(name)).digest("hex").slice(0, 12);
    names[name] = name.replace(".", `-${hash}.`);
    renameSync(path(name), path(names[name]));
  }
  const html = withLinks(page, (name) => names[name]);
  writeFileSync(path("index.html"), replaced(html, "data-files", `data-files='${JSON.stringify(names)}'`));
  // The mark tells the browser the encoding, which not every host does.
  writeFileSync(path("licences.txt"), `\ufeff${licences}`);
}

// The first screen needs about half of the solver, so it gets a copy without the rest.
writeFileSync("www/build/not-in-core.txt", ["callView", "drawMap", "drawSvg", "drawMapSvg"].join("\n"));
execFileSync("wasm-opt", [
  path("rptg_bg.wasm"),
  "--remove-exports=@www/build/not-in-core.txt",
  "--remove-unused-module-elements",
  `--output=${path("core.wasm")}`,
]);

writeFileSync(path("rptg.js"), transformSync(read("rptg.js"), { minify: true }).code);

const sources = JSON.parse(readFileSync("www/build/sources.json"));
const licences = licencesText([...packageNotices(sources), ...crateNotices(["page"])]);
const page = read("index.html").toString();
writeSingleFile(page, licences);
writeSite(page, licences);
