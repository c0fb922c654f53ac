// A location's cost over the plane of two clocks, with the exact value under the pointer.

import { h } from "../dom";
import { shown, underPointer } from "../numbers";
import { type Solver, wholeSolver } from "../solver/client";
import type { Canvas, CostMap, Frame, MapRequest, Spot, Start } from "../solver/protocol";
import { Latest } from "../solver/task";
import type { WholeExports } from "../solver/wasm";
import { state, update } from "../state";
import { Easel } from "./easel";

/** Where a map came from, and whether it shows only an upper bound. */
export interface Origin {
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
  origin: Origin | undefined;

  constructor(label: string) {
    super(label, "map");
    for (const type of ["pointermove", "pointerdown"] as const)
      this.canvas.addEventListener(type, (event) =>
        this.probe(event, this.probes.next(), (spot) => this.point(spot)),
      );
    this.canvas.addEventListener("click", (event) =>
      this.probe(event, undefined, ({ clocks }) => update({ plane: { ...state.plane, point: clocks } })),
    );
    this.canvas.addEventListener("pointerleave", () => this.unpoint());
  }

  extents({ extents }: CostMap): [number, number] {
    return extents;
  }

  names({ variables }: CostMap): [string, string] {
    return variables;
  }

  protected paint(map: CostMap, canvas: Canvas): Frame | undefined {
    return painter?.drawMap(this.canvas, map, canvas);
  }

  unpoint(): void {
    this.probes.next();
    this.mark();
  }

  private probe(event: MouseEvent, signal: AbortSignal | undefined, use: (spot: Spot) => void): void {
    if (!this.origin || !this.frame || !this.picture) return;
    const [first, second] = this.under(event, this.frame);
    const [[x, across], [y, up]] = [underPointer(...first), underPointer(...second)];
    this.origin.solver
      .call(
        "spot",
        { map: this.origin.request, at: [x, y], radii: [across, up] },
        { signal, start: this.origin.start },
      )
      .then(use, () => this.mark());
  }

  private point({ clocks, position, value, formula, action }: Spot): void {
    if (!this.frame || !this.picture) return;
    const [{ left, right, top, bottom }, [x, y]] = [this.frame, this.pixelOf(position, this.frame)];
    const place = state.parsed?.outline.clocks
      .map((name, index) => `${name} = ${clocks[index] ?? "0"}`)
      .join(", ");
    const lines = [
      place,
      `cost${this.origin?.isBound ? " ≤" : ":"} ${shown(value)}`,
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
