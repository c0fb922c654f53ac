// A real Firefox. Playwright drives only its own build of that, so this speaks WebDriver to geckodriver.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { on } from "node:events";

/** Gives `send`, which posts a command of the session, and `close`. */
export async function startFirefox() {
  const driver = spawn("geckodriver", ["--port", "0", "--websocket-port", "0"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  let base;
  for await (const [line] of on(driver.stdout, "data")) {
    base = /127\.0\.0\.1:\d+/.exec(line)?.[0];
    if (base) break;
  }
  driver.stdout.resume();
  const request = async (path, body, method = "POST") => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(`http://${base}/${path}`, { method, headers, body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.equal(value?.error, undefined, value?.message);
    return value;
  };
  const options = { args: ["-headless", "--width=1280", "--height=900"] };
  const capabilities = { alwaysMatch: { "moz:firefoxOptions": options } };
  const { sessionId } = await request("session", { capabilities }).catch((error) => {
    driver.kill();
    throw error;
  });
  return {
    send: (path, body) => request(`session/${sessionId}/${path}`, body),
    close: () => request(`session/${sessionId}`, undefined, "DELETE").finally(() => driver.kill()),
  };
}
