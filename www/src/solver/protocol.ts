// The operations of src/api/page, and the shapes that they take and give.

import type { Diagnostic, Format, Options, Semantics, Stage } from "../../../src/wasm/types";

export type { Diagnostic, Format, Options, Semantics, Stage };
export type Point = [x: number, y: number];
export type Range = [from: number, to: number];
export type Role = "min" | "max" | "target";
type Rgb = [number, number, number];

export interface Shown {
  exact: string;
  decimal: string | null;
}

export interface GraphNode {
  name: string;
  role: Role;
  figure: string;
  caption: string[];
  detail: string | null;
  initial: boolean;
  at: Point | null;
  groups: string[];
  origin: number | null;
}
export interface GraphLink {
  edge: number;
  source: number;
  destination: number;
  label: string[];
  exact: boolean;
}
export interface Graph {
  nodes: GraphNode[];
  links: GraphLink[];
  locationCount: number;
  edgeCount: number;
}

/** Where a statement stands. `head` is a location's keyword and name, or an edge's two ends. */
export interface Place {
  range: Range;
  head: [Range, Range];
  clauses: [keyword: string, Range][];
}
export interface Outline {
  title: string | null;
  delta: string;
  semantics: Semantics;
  clocks: string[];
  graph: Graph;
  locationPlaces: Place[];
  edgePlaces: Place[];
  diagnostics: Diagnostic[];
}

/** Only the parts that the page reads. The rest goes back to `draw` untouched. */
export interface Figure {
  variable: string;
  extent: number;
  marker: number | null;
  series: { label: string; colour: number; emphasis: "solid" | "dashed" | "faint" }[];
}
export interface Palette {
  background: Rgb;
  ink: Rgb;
  series: Rgb[];
}
export interface Canvas {
  width: number;
  height: number;
  scale: number;
  palette: Palette;
  title?: string;
}
export interface Frame {
  left: number;
  right: number;
  top: number;
  bottom: number;
}
export interface Route {
  points: Point[];
  label: Point;
}
export interface Drawing {
  positions: Point[];
  routes: Route[];
}

export interface Headline {
  location: string;
  value: Shown;
  unperturbed: Shown | null;
  withinBound: boolean | null;
}
export interface Summary {
  reason: string | null;
  initial: Headline[];
}
export interface Goal {
  epsilon: string;
  beat: string;
}
export interface AuditRequest {
  json: string | null;
  goal: Goal;
}
export interface Overlay {
  stage?: Stage;
  goal?: Goal;
  audit?: AuditRequest;
}
export interface Plot {
  figure: Figure;
  atZero: Shown;
  rows: [string, string][];
  rowCount: number;
  isBound: boolean;
  agrees: boolean | null;
}
export interface Probe {
  x: string;
  position: number;
  value: Shown;
  unperturbed: Shown | null;
}
export interface StageView {
  text: string;
  graph: Graph;
  differing: string[] | null;
  notes: string[];
}
export interface StepView {
  title: string;
  text: string;
  figure: Figure;
}
export interface StrategyView {
  summary: string;
  beats: boolean;
  phases: { heading: string | null; locations: [location: number, rules: string[]][] }[];
  omitted: number;
}
export interface Audit {
  guarantee: Shown;
  optimum: Shown;
  illegal: string[];
}
export interface CurveView {
  figure: Figure;
  findings: { semantics: Semantics; summary: string[]; reason: string | null; rows: [string, string][] }[];
}

export interface Move {
  edge: number;
  delay: string;
  shift: string | null;
}
export interface PlayRequest {
  location: number;
  clocks: string[];
  moves: Move[];
  userIsController: boolean;
  userIsEnvironment: boolean;
  goal: Goal;
}
export interface Turn extends Move {
  location: number;
  clocks: string[];
  destination: number;
  cost: string;
  lost: [byProposal: string, byShift: string] | null;
}
export interface PlayView {
  moves: Move[];
  turns: Turn[];
  location: number;
  clocks: string[];
  cost: Shown;
  prospect: Shown | null;
  outcome: Shown | null;
  choices: { edge: number; delays: string; example: string | null }[];
  hint: Move | null;
  caveat: string | null;
  hasSolver: boolean;
  explanation: string | null;
  figures: [clocks: Figure, cost: Figure];
}

export interface Conduct {
  cheat: string;
  wrongBranch: boolean;
  shift: string;
  challenge: "tooLarge" | "tooSmall" | "wrongBranch" | null;
}
export interface MachineRequest {
  machine: string;
  delta: string;
  conducts: Conduct[];
}
export interface RunView {
  rows: {
    instruction: string;
    counters: number[];
    clocks: Shown[];
    decoded: (number | null)[];
    faithful: boolean;
  }[];
  moves: { location: number; name: string; clocks: string[]; delay: string; shift: string; cost: string }[];
  location: number;
  outcome: Shown | null;
  exceedsTwo: boolean;
  halted: boolean;
  decrements: boolean;
  isForced: boolean;
}

export type Content =
  | "valuesJson"
  | "valuesCsv"
  | "valuesLatex"
  | { game: [Format, Drawing | null] }
  | { pgfplots: number }
  | { strategyJson: Goal }
  | { strategyCsv: Goal };
export interface TextFile {
  text: string;
  notes: string[];
  candidates: string[];
}

/** For each operation, its request and its answer. */
export interface Operations {
  outline: [null, Outline];
  summary: [{ bound: string | null }, Summary];
  plot: [{ location: number }, Plot];
  probe: [{ location: number; x: string; radius: string }, Probe];
  // Only the views' solver has those below.
  overlay: [Overlay & { location: number }, Plot];
  sizes: [null, ([locations: number, edges: number] | null)[]];
  stage: [{ stage: Stage }, StageView];
  algorithm: [{ location: number }, StepView[]];
  strategy: [Goal, StrategyView];
  audit: [AuditRequest, Audit];
  play: [PlayRequest, PlayView];
  curves: [{ upTo: string; budget: string | null; location: string; clock: string }, CurveView];
  automaton: [MachineRequest, { text: string; graph: Graph }];
  run: [MachineRequest, RunView];
  import: [ArrayBuffer, TextFile];
  export: [Content, TextFile];
}
export type Operation = keyof Operations;

export interface Call {
  operation: Operation;
  text: string;
  options: Options;
  request: unknown;
}
export type Reply =
  | { kind: "answer"; answer: unknown }
  | { kind: "progress"; progress: number | Figure }
  | { kind: "refusal"; diagnostics: Diagnostic[] }
  | { kind: "crash"; message: string };
