// A solver's worker. Its first message is the WebAssembly; each later one is a call.

import type { Call, Diagnostic, Figure, Reply } from "./protocol";
import { type WholeExports, wasm } from "./wasm";

const reply = (message: Reply): void => postMessage(message);
Object.assign(globalThis, {
  reportProgress: (progress: number | Figure) => reply({ kind: "progress", progress }),
});

let ready: Promise<object> | undefined;

async function answer({ operation, text, setting, request }: Call): Promise<void> {
  try {
    const call = "callView" in ((await ready) ?? {}) ? (wasm as WholeExports).callView : wasm.call;
    reply({ kind: "answer", answer: call(operation, text, setting, request) });
  } catch (error) {
    const { diagnostics } = error as { diagnostics?: Diagnostic[] };
    reply(diagnostics ? { kind: "refusal", diagnostics } : { kind: "crash", message: String(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<ArrayBuffer | Call>) => {
  if (data instanceof ArrayBuffer) ready = wasm({ module_or_path: data });
  else void answer(data);
});
