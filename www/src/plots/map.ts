// A location's cost over the plane of two clocks, with the exact value under the pointer.

import { h } from "../dom";
import { costLine, shown, underPointer } from "../numbers";
import { type Solver, wholeSolver } from "../solver/client";
import type { Canvas, CostMap, Frame, MapRequest, Spot, SpotRequest, Start } from "../solver/protocol";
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

/** A point of the plane, and how near to it a corner or a side is taken instead. */
type Aim = Pick<SpotRequest, "at" | "radii">;

export class MapChart extends Easel<CostMap> {
  private readonly probes = new Latest();
  /** Where the pointer is, or where a finger tapped. */
  private aim: Aim | undefined;
  /** Undefined while the map is out of date. */
  private origin: Origin | undefined;

  constructor(label: string) {
    super(label, "map");
    const point = (event: PointerEvent): void => this.pointAt(this.aimOf(event));
    this.followPointer(point, () => this.pointAt(undefined));
    this.canvas.addEventListener("click", (event) => this.startFrom(this.aimOf(event)));
  }

  /** Says where the map on show came from, or that it is out of date. The value under the pointer follows. */
  setOrigin(origin: Origin | undefined): void {
    this.origin = origin;
    this.mark();
    this.pointAt(this.aim);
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

  private aimOf(event: MouseEvent): Aim | undefined {
    if (!this.frame || !this.picture) return undefined;
    const [first, second] = this.under(event, this.frame);
    const [x, across] = underPointer(...first);
    const [y, up] = underPointer(...second);
    return { at: [x, y], radii: [across, up] };
  }

  private probe(aim: Aim | undefined, signal: AbortSignal | undefined, use: (spot: Spot) => void): void {
    if (!aim || !this.origin) return;
    const { solver, request, start } = this.origin;
    solver.call("spot", { map: request, ...aim }, { signal, start }).then(use, () => this.mark());
  }

  private pointAt(aim: Aim | undefined): void {
    this.aim = aim;
    if (!aim) this.mark();
    this.probe(aim, this.probes.next(), (spot) => this.point(spot));
  }

  private startFrom(aim: Aim | undefined): void {
    this.probe(aim, undefined, ({ clocks }) => {
      update({ plane: { ...state.plane, point: clocks.map(({ exact }) => exact) } });
    });
  }

  private point({ clocks, position, value, formula, action }: Spot): void {
    if (!this.frame || !this.picture) return;
    const [{ left, right, top, bottom }, [x, y]] = [this.frame, this.pixelOf(position, this.frame)];
    const names = state.parsed?.outline.clocks ?? [];
    const place = clocks.map((clock, index) => `${names[index] ?? ""} = ${shown(clock)}`).join(", ");
    const lines = [
      place,
      costLine(value, this.origin?.isBound ?? false),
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
