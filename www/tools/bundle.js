// Trunk's pre-build hook: bundles the page, its two workers and its styles into www/build.

import { writeFileSync } from "node:fs";

import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: {
    app: "www/src/main.ts",
    "solver-worker": "www/src/solver/worker.ts",
    "layout-worker": "www/src/diagram/worker.ts",
    style: "www/styles/index.css",
  },
  outdir: "www/build",
  bundle: true,
  minify: true,
  metafile: true,
  format: "iife",
  target: ["es2022", "chrome123", "firefox120", "safari17.5"],
  loader: { ".ptg": "text", ".xta": "text" },
  // Graphviz looks for its own URL, and does without when its WebAssembly is embedded.
  logOverride: { "empty-import-meta": "silent" },
});
// finish.js gathers their licences.
writeFileSync("www/build/sources.json", JSON.stringify(Object.keys(metafile.inputs)));
