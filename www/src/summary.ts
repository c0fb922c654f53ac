// The headline value, with the semantics, the bound and the solver's progress.

import { type Child, byId, capitalised, fill, withCode } from "./dom";
import { setSetting, settings } from "./editor/settings";
import { bindNumber, costText, reflect, shown } from "./numbers";
import { nothingPicked } from "./picker";
import { Cancelled, Refused, problemsOf, solvers } from "./solver/client";
import type { Headline, Summary } from "./solver/protocol";
import { Latest, failure, retryButton } from "./solver/task";
import { state, update, watch } from "./state";
import { scrollToView } from "./views/tabs";

const [value, ghost, decimal, remark, verdict] = [
  byId("value"),
  byId("ghost"),
  byId("decimal"),
  byId("remark"),
  byId("verdict"),
];
const bound = byId("bound") as HTMLInputElement;
const latest = new Latest();

/** A narrow screen keeps the value in view above the plots, and while the text is edited. */
function showNearby(words: string): void {
  byId("near-value").textContent = words;
  byId("jump-value").textContent = words ? capitalised(words) : "Value";
}

/** Takes the value away at once. Its ghost holds the place, so that a quick answer does not flicker. */
function expire(): AbortSignal {
  if (value.textContent) ghost.textContent = value.textContent;
  value.textContent = verdict.textContent = "";
  showNearby("");
  for (const element of [remark, decimal]) element.setAttribute("aria-hidden", "true");
  remark.setAttribute("aria-busy", "true");
  return latest.next();
}

function settle(exactValue: string, beside: string, ...said: Child[]): void {
  [value.textContent, ghost.textContent, decimal.textContent] = [exactValue, "", beside];
  fill(remark, ...said.flatMap((part) => (typeof part === "string" ? withCode(part) : part)));
  showNearby(exactValue ? `cost ${beside || `= ${exactValue}`}` : beside);
  for (const element of [remark, decimal]) element.removeAttribute("aria-hidden");
  remark.removeAttribute("aria-busy");
}

const VERDICTS: Record<NonNullable<Headline["verdict"]>, string> = {
  yes: "✓ yes",
  onlyInTheLimit: "✓ only in the limit",
  perhapsOnlyInTheLimit: "✓ perhaps only in the limit",
  no: "✗ no",
  unresolved: "? unresolved",
};

const answerToBound = ({ verdict }: Headline): string => (verdict ? VERDICTS[verdict] : "");

function show({ reason, clocks, heading, initial: [first, ...others] }: Summary): void {
  if (!first) return;
  byId("value-label").textContent =
    heading ?? `Optimal cost from ${first.location}, with the ${clocks > 1 ? "clocks" : "clock"} at 0`;
  verdict.textContent = answerToBound(first);
  verdict.className = first.verdict === "no" || first.verdict === "unresolved" ? "bad" : "good";
  const retry = retryButton("Try ten times harder", 10);
  if (!first.value) {
    settle(
      "",
      capitalised(costText(first)),
      `Only ${first.lowerBound ? "" : "upper "}bounds are known: ${reason ?? ""}. `,
      retry,
    );
    return;
  }
  const meaning = {
    inf: "The controller cannot force a target at any bounded cost. ",
    "-inf": "The controller can make the cost as low as it likes. ",
  }[first.value.exact];
  const ideal = first.unperturbed && `With a perfect clock (δ = 0) it is ${shown(first.unperturbed)}. `;
  const more = others.map(
    (other) => `From ${other.location}: ${costText(other)} ${answerToBound(other)}`.trim() + ". ",
  );
  const rest = reason
    ? [`The value above is exact. For some other states only upper bounds are known: ${reason}. `, retry]
    : [];
  settle(first.value.exact, first.value.decimal ?? "", meaning, ideal, ...more, ...rest);
}

/** Whether an error that ends at `offset` has no place, or is in a comment that the controls here write. */
const isAboutQuestion = (offset: number): boolean =>
  offset === 0 || settings().choices.some(([from, to]) => from <= offset && offset <= to);

/** Not even a ghost of one game's answer may stand over another game. */
function forget(): void {
  byId("value-label").textContent = "Optimal cost";
  settle("", "");
}

function solve(): void {
  solvers.values
    .call("summary", { bound: state.bound || null }, { signal: expire() })
    .then(show, (error: unknown) => {
      byId("value-label").textContent = "Optimal cost";
      if (error instanceof Cancelled) settle("", "Cancelled", retryButton("Solve again", 1));
      else if (!(error instanceof Refused)) settle("", "No answer", failure(error));
      else if (error.diagnostics.some(({ severity, to }) => severity === "error" && isAboutQuestion(to)))
        settle(
          "",
          "No value yet",
          problemsOf(error)[0],
          " ",
          /budget/.test(problemsOf(error).join()) && retryButton("Try ten times harder", 10),
        );
      else settle("", "No value yet", "The text has errors, which are listed under it.");
    });
}

function reflectSettings(): void {
  const { semantics } = settings();
  reflect(bound, state.bound);
  for (const input of byId("semantics").querySelectorAll("input")) input.checked = input.value === semantics;
}

/** Shows progress and Cancel once the solvers have been busy for a noticeable time. */
function mountProgress(): void {
  const all = Object.values(solvers);
  let timer: number | undefined;
  const onActivity = (): void => {
    const work = Math.max(...all.map((solver) => solver.work));
    byId("work").textContent = work > 0 ? `${(work / 1e6).toFixed(1)} million pieces` : "";
    if (all.some((solver) => solver.isBusy))
      timer ??= setTimeout(() => (byId("progress").hidden = false), 250);
    else {
      clearTimeout(timer);
      [timer, byId("progress").hidden] = [undefined, true];
    }
  };
  for (const solver of all) solver.onActivity = onActivity;
  byId("cancel").addEventListener("click", () => all.forEach((solver) => solver.cancel()));
}

export function mountSummary(): void {
  watch(["opened"], forget);
  watch(["text", "opened", "bound", "effort"], solve);
  watch(["text", "opened", "bound"], reflectSettings);
  bindNumber(bound, "optional", (number) => update({ bound: number }));
  byId("semantics").addEventListener("change", ({ target }) =>
    setSetting("semantics", (target as HTMLInputElement).value),
  );
  byId("why").addEventListener("click", () => {
    const start = state.parsed?.outline.network && nothingPicked();
    update({ ...start, view: "play", play: { side: "neither", from: null, clocks: [], moves: [] } });
    scrollToView();
  });
  mountProgress();
}
