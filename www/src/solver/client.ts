// Calls into a worker, one at a time. A call is stopped by replacing the worker.

import { Outdated, asset, workerUrl } from "../assets";
import { capitalised, h } from "../dom";
import { state } from "../state";
import type { Call, Diagnostic, Figure, Operation, Operations, Reply, Setting, Start } from "./protocol";
import { type WholeExports, wasm } from "./wasm";

/** A tenth of the command line's budget of work, so that a game without end is unresolved in seconds. */
const FIRST_BUDGET = { work: 5_000_000, pieces: 1_500_000 };
/** An unwanted call may finish within this many milliseconds: that is cheaper than a new worker. */
const GRACE = 150;

export class Refused extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super("the input was refused");
  }
}

export class Cancelled extends Error {}

/** What went wrong, as lines for people. */
export function problemsOf(error: unknown): string[] {
  const { diagnostics, message } = error as { diagnostics?: Diagnostic[]; message?: string };
  const describe = ({ line, to, message, hint }: Diagnostic): string => {
    const text = hint ? `${message} (${hint}).` : `${message}.`;
    return to > 0 ? `Line ${line}: ${text}` : capitalised(text);
  };
  return (
    diagnostics
      ?.filter(({ severity }) => severity === "error")
      .slice(0, 30)
      .map(describe) ?? [message ?? String(error)]
  );
}

export interface CallOptions {
  signal?: AbortSignal;
  /** In place of the editor's text. */
  text?: string;
  /** In place of a network's initial state. */
  start?: Start;
  onFigure?: (figure: Figure) => void;
}

interface Job extends CallOptions {
  call: Call;
  resolve: (answer: unknown) => void;
  reject: (error: Error) => void;
}

/** The first screen's share of the solver. The whole of it is loaded for a view, a network, several clocks or a long loop. */
const [CORE, WHOLE] = ["core.wasm", "rptg_bg.wasm"];
let script: Promise<string> | undefined;

const workerScript = (): Promise<string> => (script ??= workerUrl("rptg.js", "solver-worker.js"));

/** Loads what this thread needs of the solver. */
export async function loadSolver(): Promise<void> {
  const [binary] = await Promise.all([asset(CORE), workerScript()]);
  await wasm({ module_or_path: await binary.arrayBuffer() });
}

let whole: Promise<WholeExports> | undefined;

/** The whole solver on this thread, for maps and SVG. Its glue holds one module, so it is run a second time. */
export function wholeSolver(): Promise<WholeExports> {
  const load = async (): Promise<WholeExports> => {
    const [glue, binary] = await Promise.all([asset("rptg.js"), asset(WHOLE)]);
    const script = h("script", {
      src: URL.createObjectURL(
        new Blob(["{", glue, "\n;document.currentScript.exports = wasm_bindgen}"], {
          type: "text/javascript",
        }),
      ),
    });
    await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
    const { exports } = script as unknown as { exports: WholeExports };
    await exports({ module_or_path: await binary.arrayBuffer() });
    return exports;
  };
  whole ??= load();
  whole.catch(() => (whole = undefined));
  return whole;
}

export class Solver {
  private worker: Promise<Worker> | undefined;
  private queue: Job[] = [];
  private running: Job | undefined;
  /** The work that the running call has reported. */
  work = 0;
  /** Called when a call starts, reports or ends. */
  onActivity: (() => void) | undefined;

  constructor(private module: string) {}

  get isBusy(): boolean {
    return this.running !== undefined;
  }

  /** The promise of a call that is aborted never settles. */
  call<Name extends Operation>(
    operation: Name,
    request: Operations[Name][0],
    extra: CallOptions = {},
  ): Promise<Operations[Name][1]> {
    const { factor } = state.effort;
    const setting: Setting = {
      maxWork: FIRST_BUDGET.work * factor,
      maxPieces: FIRST_BUDGET.pieces * factor,
      start: extra.start,
    };
    return new Promise((resolve, reject) => {
      const call = { operation, request, setting, text: extra.text ?? state.text };
      const job: Job = { ...extra, call, resolve: resolve as Job["resolve"], reject };
      if (extra.signal?.aborted) return;
      extra.signal?.addEventListener("abort", () => this.abandon(job));
      this.queue.push(job);
      this.advance();
    });
  }

  cancel(): void {
    const jobs = [...this.queue.splice(0), ...(this.running ? [this.running] : [])];
    if (this.running) this.restart();
    for (const job of jobs) if (!job.signal?.aborted) job.reject(new Cancelled("Cancelled."));
  }

  private abandon(job: Job): void {
    this.queue = this.queue.filter((other) => other !== job);
    if (this.running === job) setTimeout(() => this.running === job && this.restart(), GRACE);
  }

  private restart(): void {
    this.worker?.then(
      (worker) => worker.terminate(),
      () => undefined,
    );
    this.worker = this.running = undefined;
    this.advance();
  }

  private advance(): void {
    if (!this.running) {
      const job = (this.running = this.queue.shift());
      this.work = 0;
      if (job) {
        const worker = (this.worker ??= this.spawn());
        worker.then(
          (ready) => ready.postMessage(job.call),
          (error: unknown) => this.crash(worker, error),
        );
      }
    }
    this.onActivity?.();
  }

  private spawn(): Promise<Worker> {
    const spawned = Promise.all([
      workerScript(),
      asset(this.module).then((binary) => binary.arrayBuffer()),
    ]).then(([url, bytes]) => {
      const worker = new Worker(url);
      worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => this.receive(spawned, data));
      worker.addEventListener("error", ({ message }) => this.crash(spawned, message));
      worker.postMessage(bytes, [bytes]);
      return worker;
    });
    return spawned;
  }

  /** The running call, unless nobody waits for it any more. */
  private get awaited(): Job | undefined {
    return this.running?.signal?.aborted ? undefined : this.running;
  }

  private crash(from: Promise<Worker>, cause: unknown): void {
    if (from !== this.worker) return;
    const message = `The solver could not be loaded, or ran out of memory (${String(cause)}).`;
    this.awaited?.reject(cause instanceof Outdated ? cause : new Error(message));
    this.restart();
  }

  private receive(from: Promise<Worker>, reply: Reply): void {
    if (from !== this.worker) return;
    const job = this.awaited;
    if (reply.kind === "progress") {
      if (typeof reply.progress === "number") this.work = reply.progress;
      else job?.onFigure?.(reply.progress);
      this.onActivity?.();
    } else if (reply.kind === "crash") {
      this.crash(from, reply.message);
    } else if (reply.kind === "answer" && reply.answer === undefined) {
      // The core cannot answer this, so the call is made again in the whole module.
      this.module = WHOLE;
      if (job) this.queue.unshift(job);
      this.restart();
    } else {
      if (reply.kind === "answer") job?.resolve(reply.answer);
      else job?.reject(new Refused(reply.diagnostics));
      this.running = undefined;
      this.advance();
    }
  }
}

/** Diagnostics and the drawing must not wait for a long solve, nor the values for a long view, nor a run for its value. */
export const solvers = {
  reading: new Solver(CORE),
  values: new Solver(CORE),
  views: new Solver(WHOLE),
  machine: new Solver(WHOLE),
};

/** Lays out large drawings. It is no solve, so Cancel leaves it alone. */
export const arranger = new Solver(CORE);
