// A program that names all that this release added to the npm package's types. It only has to pass `tsc --strict`.

import * as rptg from "rptg";

const options: rptg.Options = {
  set: { deadline: 60, share: "1/2" },
  query: 1,
  queries: "E<> P.Done",
  cost: "time",
  turnBased: true,
};

export function solving(text: string): unknown[] {
  const request: rptg.SolveOptions = { ...options, query: "E<> P.Done", initialOnly: true, fullBounds: true };
  const answer: rptg.SolveAnswer = rptg.solve(text, request);
  const clocks: string[] | undefined = answer.clocks;
  const asked: (string | undefined)[] = [answer.query, answer.cost];
  const lower: rptg.Extended | undefined = answer.initial[0].lowerBound;
  const attained: boolean | undefined = answer.initial[0].attained;
  const surfaces: rptg.Surfaces | undefined =
    answer.status === "solved" ? answer.surfaces : answer.upperSurfaces;
  return [clocks, asked, lower, attained, surfaces?.A.map(numbers)];
}

function numbers({ where, value }: rptg.Piece): rptg.Extended[] {
  const { terms, op, bound }: rptg.Condition = where[0];
  const relation: "<" | "<=" | "=" | ">=" | ">" = op;
  if (value === "-inf") return [terms.x, relation, bound];
  const formula: rptg.Formula = value;
  return [formula.terms.x, formula.constant];
}

export function strategies(text: string): unknown[] {
  const where: rptg.Condition[] = [{ terms: { x: "1", y: "-1" }, op: "<=", bound: "2" }];
  const cells: rptg.CellRule[] = [
    { where, edge: 0, for: { terms: { x: "-1" }, constant: "4/3" } },
    { where: [], sitStill: true },
  ];
  const sitStill = { A: [{ from: "0", fromClosed: true, to: "5", toClosed: true }] };
  const own: rptg.Strategy[] = [
    { cellRules: { A: cells }, gameEdges: [{ edge: 0, source: "A", destination: "B" }] },
    { rules: {}, sitStill, gameEdges: [{ edge: 0, source: "A", destination: "B", clauses: "when x <= 2" }] },
    { memory: "counter", phases: [{ moves: "1", rules: {}, sitStill }, { rules: {} }] },
  ];
  const found: rptg.StrategyAnswer = rptg.strategy(text, options);
  const rules: rptg.CellRule[] | undefined = found.cellRules?.A;
  const still: rptg.Interval[] | undefined = found.sitStill?.A;
  const verdicts: rptg.VerifyAnswer[] = [...own, found].map((it) => rptg.verify(text, it, options));
  const guarantees: rptg.Surfaces | undefined = verdicts[0].surfaces;
  const illegal = verdicts[0].illegalRules?.map((it): [string, number, string] => [
    it.location,
    it.phase,
    it.message,
  ]);
  return [rules, still, found.gameEdges?.[0].edge, guarantees, illegal];
}

export function curves(text: string): Record<string, rptg.Exact> | undefined {
  const request: rptg.RobustnessOptions = { ...options, clockValues: { x: 1, y: "1/2" } };
  return rptg.robustness(text, request).clockValues;
}

export function texts(text: string): string {
  const to: rptg.Format = "xta";
  return rptg.convert(text, { ...options, to }).text;
}
