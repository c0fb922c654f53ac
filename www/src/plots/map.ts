// A location's cost over the plane of two clocks, with the exact value under the pointer.

import { h } from "../dom";
import { shown, underPointer } from "../numbers";
import { type Solver, wholeSolver } from "../solver/client";
import type { CostMap, MapRequest, Spot, Start } from "../solver/protocol";
import { Latest } from "../solver/task";
import type { WholeExports } from "../solver/wasm";
import { state, update } from "../state";
import { Easel } from "./easel";

/** Where a map came from, and whether it shows only an upper bound. */
export interface MapSource {
  solver: Solver;
  request: MapRequest;
  start?: Start;
  isBound: boolean;
}

let painter: WholeExports | undefined;

/** Loads what draws maps. None can be shown before. */
export async function loadMaps(): Promise<void> {
  painter ??= await wholeSolver();
}

export class MapChart extends Easel<CostMap> {
  private readonly probes = new Latest();
  /** Undefined while the map is out of date. */
  source: MapSource | undefined;

  constructor(label: string) {
    super(label, "map", (...all) => painter?.drawMap(...all));
    for (const type of ["pointermove", "pointerdown"] as const)
      this.canvas.addEventListener(type, (event) =>
        this.probe(event, this.probes.next(), (spot) => this.point(spot)),
      );
    this.canvas.addEventListener("click", (event) =>
      this.probe(event, undefined, ({ clocks }) => update({ plane: { ...state.plane, point: clocks } })),
    );
    this.canvas.addEventListener("pointerleave", () => this.unpoint());
  }

  unpoint(): void {
    this.probes.next();
    this.mark();
  }

  private probe(
    { clientX, clientY }: MouseEvent,
    signal: AbortSignal | undefined,
    use: (spot: Spot) => void,
  ): void {
    if (!this.source || !this.frame || !this.picture) return;
    const [{ left, right, top, bottom }, box] = [this.frame, this.canvas.getBoundingClientRect()];
    const along = (pixel: number, length: number, extent: number): [string, string] =>
      underPointer((Math.max(0, Math.min(length, pixel)) / length) * extent, extent / length);
    const [x, across] = along(clientX - box.left - left, right - left, this.picture.extents[0]);
    const [y, up] = along(bottom - (clientY - box.top), bottom - top, this.picture.extents[1]);
    this.source.solver
      .call(
        "spot",
        { map: this.source.request, at: [x, y], radii: [across, up] },
        { signal, start: this.source.start },
      )
      .then(use, () => this.mark());
  }

  private point({ clocks, position, value, formula, action }: Spot): void {
    if (!this.frame || !this.picture) return;
    const [{ left, right, top, bottom }, { extents }] = [this.frame, this.picture];
    const [x, y] = [
      left + (position[0] / extents[0]) * (right - left),
      bottom - (position[1] / extents[1]) * (bottom - top),
    ];
    const place = state.parsed?.outline.clocks
      .map((name, index) => `${name} = ${clocks[index] ?? "0"}`)
      .join(", ");
    const lines = [
      place,
      `cost${this.source?.isBound ? " ≤" : ":"} ${shown(value)}`,
      formula && `formula: ${formula}`,
      action,
    ];
    // The tooltip keeps to the corner that is furthest from the pointer.
    const corner = `${x < (left + right) / 2 ? "right" : "left"}: 0; ${y < (top + bottom) / 2 ? "top: auto; bottom: 0" : ""}`;
    this.mark(
      h("div", { class: "spot", style: `left: ${x}px; top: ${y}px` }),
      h("div", { class: "tooltip exact", style: corner }, lines.filter(Boolean).join("\n")),
    );
  }
}
