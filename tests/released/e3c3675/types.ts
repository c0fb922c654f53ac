// A program that names every type of the release's npm package. It only has to pass `tsc --strict`.

import init, * as rptg from "rptg";

const delta: rptg.ExactInput = 1;
const semantics: rptg.Semantics = "conservative";
const options: rptg.Options = { delta, semantics, target: "T", maxWork: 1, maxPieces: 1 };

export async function start(bytes: rptg.SyncInitInput, place: rptg.InitInput): Promise<rptg.InitOutput[]> {
  return [rptg.initSync({ module: bytes }), await init({ module_or_path: place }), await init()];
}

export function places(refusal: rptg.Refusal): [string, string | undefined, number][] {
  const checked: rptg.Answer = rptg.check(refusal.message, options);
  const all: rptg.Diagnostic[] = [...refusal.diagnostics, ...checked.diagnostics];
  return all.map((it) => [it.severity + it.message, it.hint, it.line + it.column + it.from + it.to]);
}

export function solving(text: string): (rptg.Extended | undefined)[] {
  const request: rptg.SolveOptions = { ...options, bound: "1", explain: true };
  const answer: rptg.SolveAnswer = rptg.solve(text, request);
  const general: rptg.GameAnswer = answer;
  const status: rptg.Status = general.status;
  const values: rptg.Values = answer.status === "solved" ? answer.values : answer.upperBounds;
  const pieces: rptg.PiecewiseFunction = values.A;
  const { x, value, after }: rptg.Breakpoint = pieces[0];
  const slope: rptg.Exact = typeof after === "string" ? after : after.slope + after.intercept;
  const first: rptg.InitialValue = general.initial[0];
  const words = answer.status === "solved" ? answer.explanation : answer.reason + answer.limitMet;
  const initial = first.withinBound ? first.value : first.upperBound;
  return [status, x, value, slope, first.location, initial, words, answer.bound, general.delta];
}

export function strategies(text: string): unknown[] {
  const via: rptg.Stage = "reset-free";
  const request: rptg.StrategyOptions = { epsilon: "1/10", beat: -1, via };
  const answer: rptg.StrategyAnswer = rptg.strategy(text, request);
  const interval: rptg.Interval = { from: "0", fromClosed: true, to: "inf", toClosed: false };
  const rule: rptg.Rule = { ...interval, edge: 0, for: "1" };
  const rules: rptg.Rules = { A: [rule, { ...interval, edge: 1, until: "2" }] };
  const own: rptg.Strategy = { format: 1, memory: "counter", phases: [{ moves: "1", rules }, { rules }] };
  const lenient: rptg.VerifyOptions = { allowIllegal: true };
  const verdicts: rptg.VerifyAnswer[] = [own, answer, { rules }, "{}"].map((it) =>
    rptg.verify(text, it, lenient),
  );
  const [optimal, count]: [boolean, number] = [answer.optimal, answer.N];
  const illegal = verdicts[0].illegalMoves.map((it) => [it.location, it.phase, it.rule.edge, it.message]);
  return [
    optimal,
    count,
    answer.epsilon,
    answer.beat,
    answer.environment?.perturbations,
    verdicts[0].values,
    illegal,
  ];
}

export function curves(text: string): unknown[] {
  const request: rptg.RobustnessOptions = { upTo: 1, budget: 2, location: "A", clock: "1/2" };
  const answer: rptg.RobustnessAnswer = rptg.robustness(text, request);
  const threshold: rptg.Threshold = answer.withinBudget ?? answer.reachable;
  const curve =
    answer.status === "solved" ? answer.curve : [answer.partialCurve, answer.known, answer.reason];
  const end = threshold.kind === "upTo" && threshold.attained ? threshold.delta : answer.upTo;
  return [curve, end, answer.location, answer.clock, answer.unperturbed, answer.limit, answer.summary];
}

export function texts(text: string): unknown[] {
  const to: rptg.Format = "tikz";
  const stage: rptg.TransformAnswer = rptg.transform(text, { stage: "bands" });
  const { name, origin, part, edge, band, copy, unrolled }: rptg.LocationOrigin = stage.locations[0];
  const all: rptg.TextAnswer[] = [stage, rptg.convert(text, { to }), rptg.reduce(text, { delta, semantics })];
  return [all.map((it) => it.text), stage.stage, stage.edges, name, origin, part, edge, band, copy, unrolled];
}
