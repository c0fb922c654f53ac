// The set-up scripts on made-up machines: PATH holds only stand-ins, which log how they are called.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const real = (name) => execFileSync("sh", ["-c", `command -v ${name}`], { encoding: "utf8" }).trim();
const USER = { "bin/id": "echo 1000", "bin/sudo": "", "bin/apt-get": "" };

/** Runs `commands` after toolchain.sh. `programs` has each stand-in's body, and `typed` makes a terminal. */
function onMachine(programs, commands, typed) {
  const home = mkdtempSync(join(tmpdir(), "rptg-"));
  const write = (path, text) => {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), text, { mode: 0o755 });
  };
  write(
    "bin/run",
    `#!${real("bash")}\nset -euo pipefail\nsource "${ROOT}/scripts/toolchain.sh"\n${commands}`,
  );
  for (const name of ["dirname", "env"]) symlinkSync(real(name), join(home, "bin", name));
  for (const [path, body] of Object.entries(programs))
    write(path, `#!/bin/sh\necho "\${0##*/} $*" >>"$HOME/log"\n${body}`);
  write("log", "");
  const run = join(home, "bin/run");
  const [program, ...words] = typed === undefined ? [run] : [real("script"), "-qec", run, "/dev/null"];
  const env = { HOME: home, PATH: join(home, "bin") };
  const { status, stdout, stderr } = spawnSync(program, words, { env, input: typed ?? "", encoding: "utf8" });
  const log = readFileSync(join(home, "log"), "utf8");
  rmSync(home, { recursive: true });
  return { status, output: stdout + stderr, log };
}

// Other systems' `script` takes other flags.
test("on a terminal, sudo is used only after a yes", { skip: process.platform !== "linux" }, () => {
  for (const refusal of ["n\n", "\n"]) {
    const { status, output, log } = onMachine(USER, "apt_install firefox-esr", refusal);
    assert.equal(status, 1);
    assert.match(output, /Install firefox-esr with sudo apt-get\?[^]*please install: firefox-esr/);
    assert.doesNotMatch(log, /sudo|apt-get/);
  }
  assert.match(onMachine(USER, "apt_install firefox-esr", "y\n").log, /^sudo env .* install .*firefox-esr$/m);
});

test("without a terminal, nothing waits for an answer", () => {
  assert.match(onMachine(USER, "apt_install firefox-esr").log, /^sudo -n env .* install .*firefox-esr$/m);
  const asRoot = onMachine({ ...USER, "bin/id": "echo 0" }, "apt_install firefox-esr");
  assert.match(asRoot.log, /^apt-get install .*firefox-esr$/m);
  assert.doesNotMatch(asRoot.log, /sudo/);
});

test("without apt-get, the missing package is named", () => {
  const { status, output } = onMachine({}, "apt_install shellcheck");
  assert.deepEqual([status, /please install: shellcheck/.test(output)], [1, true]);
});

test("without `timeout`, rustup is still asked for the target", () => {
  const rust = { "bin/cc": "", "bin/cargo": "", "bin/rustc": "echo /nowhere", "bin/rustup": "" };
  for (const name of ["cut", "sed"]) rust[`bin/${name}`] = `exec ${real(name)} "$@"`;
  const { status, log } = onMachine(rust, "need_wasm_target");
  assert.deepEqual([status, /^rustup target add wasm32/m.test(log)], [0, true]);
});

test("Firefox and Chrome are found where macOS keeps them", () => {
  const browsers = {
    "Applications/Firefox.app/Contents/MacOS/firefox": "",
    "Applications/Google Chrome.app/Contents/MacOS/Google Chrome": "",
  };
  const { output } = onMachine(browsers, "need_firefox; need_chromium; command -v firefox; find_chromium");
  for (const path of Object.keys(browsers)) assert.ok(output.includes(`/${path}\n`), output);
});
