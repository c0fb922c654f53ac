// Trunk's post-build hook: cuts out the core of the solver, stamps the site with its version, and writes the one-file playground.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const folder = process.env.TRUNK_STAGING_DIR;
const read = (name) => readFileSync(join(folder, name));
const LINKED = { "style.css": "text/css", "rptg.js": "text/javascript", "app.js": "text/javascript" };
const FETCHED = ["rptg.js", "core.wasm", "rptg_bg.wasm", "solver-worker.js", "layout-worker.js"];

// The first screen needs about half of the solver, so it gets a copy without the rest.
execFileSync("wasm-opt", [
  join(folder, "rptg_bg.wasm"),
  "--remove-exports=callView",
  "--remove-unused-module-elements",
  `--output=${join(folder, "core.wasm")}`,
]);

const page = read("index.html").toString();
const withLinks = (html, url) =>
  Object.keys(LINKED).reduce((text, name) => text.replace(`"${name}"`, () => `"${url(name)}"`), html);

// A browser's cache must never pair an old script with a new solver.
const hash = createHash("sha256");
for (const name of [...Object.keys(LINKED), ...FETCHED]) hash.update(read(name));
const version = hash.digest("hex").slice(0, 12);
const site = withLinks(page, (name) => `${name}?v=${version}`).replace(
  "data-version",
  `data-version="${version}"`,
);
writeFileSync(join(folder, "index.html"), site);

const embedded = FETCHED.map(
  (name) => `<script type="text/plain" id="${name}">${gzipSync(read(name)).toString("base64")}</script>`,
);
const single = withLinks(
  page,
  (name) => `data:${LINKED[name]};charset=utf-8;base64,${read(name).toString("base64")}`,
);
writeFileSync(
  join(folder, "rptg.html"),
  single.replace("</head>", () => `${embedded.join("\n")}</head>`),
);
