/** A rational in lowest terms, such as `"7"` or `"-19/2"`. */
export type Exact = string;
/** An {@link Exact}, `"inf"` or `"-inf"`. */
export type Extended = string;
/** A string such as `"1/10"` or `"0.1"`, or an integer. Other numbers are refused, since they are not exact. */
export type ExactInput = string | number;

export type Semantics = "excess" | "conservative";
export type Stage = "dwell" | "bands" | "reset-free" | "split";
export type Format = "ptg" | "uppaal" | "xta" | "tikz" | "dot";
export type Status = "solved" | "unresolved";

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  hint?: string;
  /** From 1. A diagnostic about the whole input stands at its start. */
  line: number;
  column: number;
  /** Indices into the text, as JavaScript counts them. */
  from: number;
  to: number;
}

/** What every function throws when its input is refused. */
export interface Refusal extends Error {
  diagnostics: Diagnostic[];
}

export interface Breakpoint {
  x: Exact;
  /** The value at `x` itself. */
  value: Extended;
  /** The function up to the next breakpoint, or for ever. */
  after: { slope: Exact; intercept: Exact } | "inf" | "-inf";
}

/** A function on [0, ∞). Equal functions have equal breakpoints. */
export type PiecewiseFunction = Breakpoint[];
/** A function of the clock for each location, by its name. */
export type Values = Record<string, PiecewiseFunction>;

/** The sum of each clock times its coefficient in `terms`, compared with `bound`. */
export interface Condition {
  terms: Record<string, Exact>;
  op: "<" | "<=" | "=" | ">=" | ">";
  bound: Exact;
}

/** The sum of each clock times its coefficient in `terms`, plus `constant`. */
export interface Formula {
  terms: Record<string, Exact>;
  constant: Exact;
}

/** An affine function on the clock values at which every condition holds. */
export interface Piece {
  where: Condition[];
  value: Formula | "-inf";
}

/**
 * A function of several clocks for each location, by its name. Its value is the least among the pieces that hold,
 * and `inf` if none does.
 */
export type Surfaces = Record<string, Piece[]>;

export interface Interval {
  from: Exact;
  fromClosed: boolean;
  to: Extended;
  toClosed: boolean;
}

export interface Options {
  /** In place of the text's δ. */
  delta?: ExactInput;
  /** In place of the text's semantics. */
  semantics?: Semantics;
  /** Values of constants, by their names, in place of the text's. */
  set?: Record<string, ExactInput>;
  /** For an UPPAAL model: the query to answer, or its number among the model's, from 1. */
  query?: string | number;
  /** For an UPPAAL model: the text of the `.q` file that goes with it. */
  queries?: string;
  /** The targets of an UPPAAL model, with commas between them, in place of a query. */
  target?: string;
  /** For an UPPAAL model: what to minimise. `"time"` is the time that has passed. */
  cost?: string;
  /** For an UPPAAL model: whether the environment must move wherever only it can. */
  turnBased?: boolean;
  /** The most affine pieces to process. By default 50,000,000. */
  maxWork?: number;
  /** The most affine pieces to hold at once. By default 5,000,000. */
  maxPieces?: number;
}

export interface Answer {
  format: 1;
  /** Warnings. */
  diagnostics: Diagnostic[];
}

export interface TextAnswer extends Answer {
  text: string;
}

export interface GameAnswer extends Answer {
  status: Status;
  delta: Exact;
  semantics: Semantics;
  initial: InitialValue[];
  /** Why it is unresolved. */
  reason?: string;
}

export interface InitialValue {
  location: string;
  /** The exact cost with every clock at 0, if it is known. */
  value?: Extended;
  /** An upper bound, if the answer is unresolved. */
  upperBound?: Extended;
  /** A lower bound, if the answer is unresolved and one was proved. */
  lowerBound?: Extended;
  /** Whether the cost is at most `bound`, if that was asked and is known. */
  withinBound?: boolean;
  /** If the cost equals `bound`: whether some strategy guarantees the bound itself, if that is known. */
  attained?: boolean;
}

export interface SolveOptions extends Options {
  /** Also decide whether the optimal cost is at most this. */
  bound?: ExactInput;
  /** Also explain an infinite value at the first initial state. */
  explain?: boolean;
  /** Leave out the functions. With several clocks this can solve a game that is otherwise unresolved. */
  initialOnly?: boolean;
  /** If unresolved, give the upper bounds as they were found. Otherwise long ones are shortened or left out. */
  fullBounds?: boolean;
}

/**
 * With several clocks it has `clocks`, and then `surfaces` or `upperSurfaces` stand **in place of** `values` or
 * `upperBounds`. With `initialOnly`, and for a model with variables or several processes, it has none of the four.
 * For an UPPAAL model, `query` and `cost` say what was answered.
 */
export type SolveAnswer = GameAnswer & { bound?: Exact; clocks?: string[]; query?: string; cost?: string } & (
    | { status: "solved"; values: Values; surfaces?: Surfaces; explanation?: string }
    | {
        status: "unresolved";
        upperBounds: Values;
        upperSurfaces?: Surfaces;
        reason: string;
        limitMet: "work" | "pieces";
      }
  );

export interface LocationOrigin {
  name: string;
  /** The original location. The sink has none. */
  origin?: string;
  part: "main" | "exact" | "perturbed" | "rest" | "choice" | "early" | "late" | "sink";
  /** The original edge, for the locations of a gadget. */
  edge?: number;
  /** The original clock is this plus the transformed one. */
  band?: number;
  copy?: number;
  unrolled: boolean;
}

export interface TransformAnswer extends TextAnswer {
  stage: Stage;
  locations: LocationOrigin[];
  /** The original of each edge; `null` for one that stays within an original location. */
  edges: (number | null)[];
}

/** While the clock is in the interval, propose the edge: at the clock value `until`, or after the delay `for`. */
export type Rule = Interval & { edge: number } & ({ until: Exact } | { for: Exact });
export type Rules = Record<string, Rule[]>;
/** For several clocks: while every condition holds, propose the edge after the delay `for`, or else sit still. */
export type CellRule = { where: Condition[] } & ({ edge: number; for: Formula } | { sitStill: true });

export interface Strategy {
  format?: 1;
  memory?: "none" | "counter";
  /** If `memory` is `"none"`, and the game has one clock. */
  rules?: Rules;
  /** Beside `rules`: where the controller lets time run out instead, by the name of the location. */
  sitStill?: Record<string, Interval[]>;
  /** In place of `rules`, if the game has several clocks. The cells of one location must not overlap. */
  cellRules?: Record<string, CellRule[]>;
  /** If it is `"counter"`. Each phase but the last lasts for `moves` moves, by either player. */
  phases?: { moves?: Exact; rules: Rules; sitStill?: Record<string, Interval[]> }[];
  /** The edges that the rules name. If they are given, `verify` refuses a game in which they have moved. */
  gameEdges?: { edge: number; source: string; destination: string; clauses?: string }[];
}

export interface StrategyOptions extends Options {
  /** By default 1/100. */
  epsilon?: ExactInput;
  /** The cost to stay below where the value is `-inf`. By default -100. */
  beat?: ExactInput;
  /** Build the strategy on this stage and carry it back. */
  via?: Stage;
}

/** What `strategy` and `verify` say of a strategy, beside its guarantees. */
export interface Judgement {
  /** Whether it forces a target at a bounded cost from every initial state, if that is known. */
  wins?: boolean;
  /** What a reader must know, in words. */
  summary?: string[];
  /** For an UPPAAL model: the query, and what is minimised. */
  query?: string;
  cost?: string;
  /**
   * For an UPPAAL model under excess semantics with δ > 0: whether a shift can make it take an edge whose guard or
   * invariants do not hold, if that is known. The warnings say where.
   */
  breaksGuards?: boolean;
  /** If it is unresolved because the budget ran out: the part to raise. */
  limitMet?: "work" | "pieces";
}

export type StrategyAnswer = GameAnswer &
  Judgement &
  Strategy & {
    memory: "none" | "counter";
    epsilon: Exact;
    beat?: Exact;
    /** Whether it guarantees exactly the optimal cost from every state, even if that is `inf`: see `wins`. */
    optimal: boolean;
    /** If so, `optimal` and `epsilon` are about the initial states alone, and other plays' states have no rules. */
    ownPlaysOnly?: boolean;
    N: number;
    /** A perturbation's interval holds the proposed clock value; `for` is the shift, `until` the landing. */
    environment?: { rules: Rules; perturbations: Rule[] };
  };

export interface VerifyOptions extends Options {
  /** Count an illegal move as `inf` and list it, instead of throwing. */
  allowIllegal?: boolean;
}

export interface VerifyAnswer extends GameAnswer, Judgement {
  /** What the strategy says that it was made for, where that is not what it was checked for. */
  madeFor?: { delta?: Exact; semantics?: Semantics; query?: string; cost?: string };
  /** The names of the clocks, if there are several. */
  clocks?: string[];
  values?: Values;
  /** In place of `values`, if the game has several clocks. */
  surfaces?: Surfaces;
  illegalMoves: { location: string; phase: number; rule: Rule; message: string }[];
  /** The illegal rules that sit still, or are over several clocks. */
  illegalRules?: { location: string; phase: number; message: string }[];
}

export interface RobustnessOptions extends Options {
  /** δ ranges from 0 up to this. By default 1. */
  upTo?: ExactInput;
  /** Also find the largest δ that keeps the cost within this. */
  budget?: ExactInput;
  /** The state: by default the first initial location, with every clock at 0. */
  location?: string;
  /** The value of each clock that `clockValues` does not name. */
  clock?: ExactInput;
  clockValues?: Record<string, ExactInput>;
}

/** How far δ can grow while something holds. */
export type Threshold =
  | { kind: "never" | "unresolved" }
  | { kind: "upTo"; delta: Exact; attained: boolean }
  | { kind: "wholeRange"; delta: Exact };

export type RobustnessAnswer = Answer & {
  semantics: Semantics;
  location: string;
  /** The first clock's value, and with several clocks that of each. */
  clock: Exact;
  clockValues?: Record<string, Exact>;
  upTo: Exact;
  /** The optimal cost at δ = 0, and its limit as δ falls to 0, if they are known. */
  unperturbed?: Extended;
  limit?: Extended;
  reachable: Threshold;
  withinBudget?: Threshold;
  summary: string[];
} & (
    | { status: "solved"; curve: PiecewiseFunction }
    | {
        status: "unresolved";
        partialCurve: PiecewiseFunction;
        known: Interval[];
        reason: string;
        limitMet?: "work" | "pieces";
      }
  );

/** The game's warnings. Errors are thrown as a {@link Refusal}. */
export function check(text: string, options?: Options): Answer;
/** The optimal cost of every location, as a function of the clocks. */
export function solve(text: string, options?: SolveOptions): SolveAnswer;
/** The game after `stage` of the paper's pipeline, and those before it. */
export function transform(text: string, options: Options & { stage: Stage }): TransformAnswer;
/** A strategy that the independent checker has found to be within ε of optimal everywhere. */
export function strategy(text: string, options?: StrategyOptions): StrategyAnswer;
/** Exactly what a strategy, given as an object or as JSON, guarantees from every state. */
export function verify(text: string, strategy: Strategy | string, options?: VerifyOptions): VerifyAnswer;
/** The optimal cost of one state as a function of δ. */
export function robustness(text: string, options?: RobustnessOptions): RobustnessAnswer;
/** The game in another format. */
export function convert(text: string, options: Options & { to: Format }): TextAnswer;
/** The five-clock automaton of a two-counter machine, as `.ptg` text. */
export function reduce(machine: string, options?: Pick<Options, "delta" | "semantics">): TextAnswer;
