// The chart of the optimal cost over δ. It gives the exact values under the pointer, and a click takes that δ.

import { hundredths, position, shown, underPointer } from "../numbers";
import type { CurveProbe, Findings } from "../solver/protocol";
import { wasm } from "../solver/wasm";
import { Chart } from "./chart";

interface Curves {
  upTo: string;
  findings: Findings[];
}

export class CurveChart extends Chart {
  /** Undefined while the figure is out of date, or still filling in. */
  private curves: Curves | undefined;

  constructor(choose: (delta: string) => void) {
    super("The optimal cost as a function of δ; its pieces are in the tables below", "tall");
    this.followPointer(
      (event) => this.describe(event),
      () => this.point(),
    );
    this.canvas.addEventListener("click", (event) => {
      const probe = this.probe(event);
      if (probe) choose(probe.delta.exact);
    });
  }

  setCurves(curves: Curves | undefined): void {
    this.curves = curves;
    this.point();
  }

  /** The pointer snaps to the ends of pieces; and else to hundredths of the range, unless the chart is zoomed. */
  private probe(event: MouseEvent): CurveProbe | undefined {
    const under = this.valueAt(event);
    if (!under || !this.curves) return undefined;
    const { upTo, findings } = this.curves;
    const [decimal, radius] = underPointer(...under);
    const steps = Math.min(100, Math.round((100 * under[0]) / position(upTo)));
    const delta = this.window.across ? decimal : hundredths(steps, upTo);
    return wasm.probeCurves({ curves: findings.map(({ pieces }) => pieces), delta, radius });
  }

  private describe(event: MouseEvent): void {
    const probe = this.probe(event);
    if (!probe || !this.curves) return;
    const costs = this.curves.findings.map(({ semantics }, index) => {
      const value = probe.values[index];
      return `${semantics}: ${value ? shown(value) : "unresolved"}`;
    });
    this.point(position(probe.delta.exact), [`δ = ${shown(probe.delta)}`, ...costs].join("\n"));
  }
}
