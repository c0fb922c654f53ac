// A part of the page that shows the answer to one question, and never an old answer as if it were new.

import { type Child, button, fill, h, list, withCode } from "../dom";
import { state, update } from "../state";
import { type CallOptions, Cancelled, type Solver, problemsOf, solvers } from "./client";
import type { Operation, Operations } from "./protocol";

/** Hands out signals, each of which aborts the one before. */
export class Latest {
  private controller = new AbortController();

  next(): AbortSignal {
    this.controller.abort();
    this.controller = new AbortController();
    return this.controller.signal;
  }
}

export function retryButton(label: string, factor: number): HTMLButtonElement {
  return button(label, () => update({ effort: { factor: Math.min(state.effort.factor * factor, 1e6) } }), {
    class: "link",
  });
}

export function failure(error: unknown): Child {
  if (error instanceof Cancelled)
    return h("p", { class: "muted" }, "Cancelled. ", retryButton("Run again", 1));
  const problems = problemsOf(error);
  const isBudget = problems.some((problem) => problem.includes("budget"));
  return h(
    "div",
    { class: "bad" },
    problems.length > 1 ? list(problems) : h("span", {}, ...withCode(problems[0] ?? "")),
    " ",
    isBudget && retryButton("Try ten times harder", 10),
  );
}

export class Task {
  private readonly latest = new Latest();

  constructor(
    readonly element: HTMLElement = h("div", { class: "stack" }),
    private readonly solver: Solver = solvers.views,
  ) {}

  /** Marks what is shown as out of date, and drops the question that is under way. */
  expire(): AbortSignal {
    this.element.setAttribute("aria-busy", "true");
    this.element.inert = true;
    return this.latest.next();
  }

  show(...children: Child[]): void {
    fill(this.element, ...children);
    this.element.removeAttribute("aria-busy");
    this.element.inert = false;
  }

  /** Asks, and shows what `render` makes of the answer. */
  run<Name extends Operation>(
    operation: Name,
    request: Operations[Name][0],
    render: (answer: Operations[Name][1]) => Child[],
    extra: CallOptions & { recover?: (error: unknown) => Child[] } = {},
  ): Promise<void> {
    return this.solver.call(operation, request, { ...extra, signal: this.expire() }).then(
      (answer) => this.show(...render(answer)),
      (error: unknown) => this.show(...(extra.recover?.(error) ?? [failure(error)])),
    );
  }
}
