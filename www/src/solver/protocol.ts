// The operations of src/wasm/page.rs. Their shapes are generated from Rust's types, by `scripts/test lint`.

import type * as Rust from "../../build/shapes";

export type * from "../../build/shapes";
export type Point = [x: number, y: number];
export type Range = [from: number, to: number];
export type Role = Rust.GraphNode["role"];

/** For each operation, its request and its answer. */
export interface Operations {
  arrange: [Rust.Blueprint, Rust.Drawing];
  outline: [null, Rust.Outline];
  summary: [Rust.SummaryRequest, Rust.Summary];
  plot: [Rust.PlotRequest, Rust.Plot];
  probe: [Rust.ProbeRequest, Rust.Probe];
  // Only the whole module has those below.
  check: [null, Rust.Checked];
  initial: [Rust.SummaryRequest, Rust.Summary];
  map: [Rust.MapRequest, Rust.MapPlot];
  spot: [Rust.SpotRequest, Rust.Spot];
  probeLine: [[Rust.MapRequest, Rust.ProbeRequest], Rust.Probe];
  probeGuarantee: [[Rust.AuditRequest, Rust.ProbeRequest], Rust.Probe];
  overlay: [Rust.Overlay, Rust.Plot];
  sizes: [null, Rust.StageSize[]];
  stage: [Rust.StageRequest, Rust.StageView];
  algorithm: [Rust.StepsRequest, Rust.StepView[]];
  strategy: [Rust.Goal, Rust.StrategyView];
  audit: [Rust.AuditRequest, Rust.Audit];
  play: [Rust.PlayRequest, Rust.PlayView];
  curves: [Rust.RobustnessRequest, Rust.CurveView];
  automaton: [Rust.MachineRequest, Rust.Automaton];
  run: [Rust.MachineRequest, Rust.RunView];
  import: [ArrayBuffer, Rust.TextFile];
  xml: [null, Rust.TextFile];
  figure: [[Rust.Motif, Rust.Window], Rust.Figure];
  exhibit: [[Rust.Motif, Rust.Window], Rust.Figure | Rust.CostMap];
  pgfplots: [[Rust.Motif, Rust.Window], Rust.TextFile];
  tikz: [Rust.Blueprint, Rust.TextFile];
  dot: [Rust.Blueprint, Rust.TextFile];
  export: [Rust.Content, Rust.TextFile];
}
export type Operation = keyof Operations;

export interface Call {
  operation: Operation;
  text: string;
  setting: Rust.Setting;
  request: unknown;
}
export type Reply =
  | { kind: "answer"; answer: unknown }
  | { kind: "progress"; progress: number | Rust.Figure }
  | { kind: "refusal"; diagnostics: Rust.Diagnostic[] }
  | { kind: "crash"; message: string };
