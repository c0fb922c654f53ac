// A local server and a real Chromium, for the tests and the benchmark.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

/** The folders of tests/released. */
export function releases() {
  return readdirSync(join(ROOT, "tests/released")).filter((name) => !name.startsWith("."));
}

/** The name that each of the built site's files has there. */
export function siteFiles() {
  return JSON.parse(/data-files='(.*?)'/.exec(readFileSync(join(ROOT, "dist/index.html"), "utf8"))[1]);
}

/** Serves the checkout, so that the site lies under a sub-path. `sent` has each file's gzipped size. */
export async function serve() {
  const [sent, zipped] = [new Map(), new Map()];
  const server = createServer((request, response) => {
    const path = normalize(new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html"));
    if (!existsSync(join(ROOT, path))) return response.writeHead(404).end();
    if (!zipped.has(path)) zipped.set(path, gzipSync(readFileSync(join(ROOT, path))));
    sent.set(path, zipped.get(path).length);
    const headers = {
      "content-type": TYPES[extname(path)] ?? "text/plain",
      "content-encoding": "gzip",
      "cache-control": "max-age=600",
    };
    response.writeHead(200, headers).end(zipped.get(path));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    sent,
    close: () => server.close().closeAllConnections(),
  };
}

/** The browser that CHROMIUM names, or else the one that the scripts would find. */
export function launch() {
  const find = () =>
    execFileSync("bash", ["-c", "source scripts/toolchain.sh; find_chromium"], {
      cwd: ROOT,
      encoding: "utf8",
    });
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? find().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}
