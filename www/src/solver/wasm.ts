// The exports of src/wasm/page.rs, which rptg.js puts in a global.

import type {
  Change,
  CurveProbe,
  CurveProbeRequest,
  MarkComment,
  SettingsView,
  Blueprint,
  Canvas,
  CostMap,
  Drawing,
  Figure,
  Frame,
  Operation,
  Setting,
} from "./protocol";

interface Exports {
  (init: { module_or_path: ArrayBuffer }): Promise<object>;
  call: (operation: Operation, text: string, setting: Setting, request: unknown) => unknown;
  draw(element: HTMLCanvasElement, figure: Figure, canvas: Canvas): Frame;
  arrange(blueprint: Blueprint): Drawing;
  pack(text: string): string;
  unpack(payload: string): string;
  isXta(text: string): boolean;
  settings(text: string): SettingsView;
  withoutSettings(text: string): string;
  setSetting(text: string, key: string, value: string): Change[];
  choose(text: string, ask: string | undefined, cost: string | undefined): Change[];
  markComments(text: string): MarkComment[];
  probeCurves(request: CurveProbeRequest): CurveProbe;
  quote(name: string): string;
  number(text: string): string;
  family(name: string, size: number): string | undefined;
}

/** With those that www/tools/finish.js cuts from the core. */
export interface WholeExports extends Exports {
  callView: Exports["call"];
  drawMap(element: HTMLCanvasElement, map: CostMap, canvas: Canvas): Frame;
  drawSvg(figure: Figure, canvas: Canvas): string;
  drawMapSvg(map: CostMap, canvas: Canvas): string;
}

declare const wasm_bindgen: Exports;

/** On the main thread, only for what is quick whatever the game. Everything else goes through a worker. */
export const wasm = wasm_bindgen;

/** Whether `text` is in UPPAAL's language, and not in ours. */
export const isXta = (text: string): boolean => text.includes("process") && wasm.isXta(text);
