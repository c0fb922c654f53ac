// One location's plot, with its table of pieces and the exact value under the pointer.

import { count, fill, h, table } from "../dom";
import { shown } from "../numbers";
import { solvers } from "../solver/client";
import type { GraphNode, Overlay, Plot } from "../solver/protocol";
import { Latest } from "../solver/task";
import { update } from "../state";
import { Chart } from "./chart";

const GLYPHS = { min: "○", max: "□", target: "△" };

export class Card {
  readonly element: HTMLElement;
  private readonly chart: Chart;
  private readonly atZero = h("span", { class: "muted" });
  private readonly summary = h("summary", {}, "Pieces");
  private readonly details = h("details", { ontoggle: () => this.showTable() }, this.summary);
  private readonly plots = new Latest();
  private readonly probes = new Latest();
  private plot: Plot | undefined;
  /** Whether it has been asked for since it last expired. */
  isRequested = false;

  constructor(
    readonly node: GraphNode,
    private readonly location: number,
  ) {
    this.chart = new Chart(`The optimal cost of ${node.name}; its pieces are in the table below`);
    const glyph = h("span", { class: `glyph ${node.role}`, "aria-hidden": "true" }, `${GLYPHS[node.role]} `);
    const heading = h("div", { class: "row spread" }, h("button", {}, glyph, node.name), this.atZero);
    const onclick = (): void => update({ selection: node.name });
    this.element = h(
      "div",
      { class: "card", "aria-busy": "true", onclick },
      heading,
      this.chart.element,
      this.details,
    );
    for (const type of ["pointermove", "pointerdown"] as const)
      this.chart.canvas.addEventListener(type, ({ clientX }) => this.probe(clientX));
    this.chart.canvas.addEventListener("pointerleave", () => this.unpoint());
  }

  expire(): void {
    this.plots.next();
    this.unpoint();
    this.isRequested = false;
    this.element.setAttribute("aria-busy", "true");
  }

  /** Out of view, it keeps no picture. */
  release(): void {
    this.expire();
    this.chart.show(undefined);
  }

  async load(overlay: Overlay | null): Promise<Plot> {
    this.isRequested = true;
    const [{ location }, extra] = [this, { signal: this.plots.next() }];
    const plot = await (overlay
      ? solvers.views.call("overlay", { location, ...overlay }, extra)
      : solvers.values.call("plot", { location }, extra));
    const agreement =
      plot.agrees === null
        ? null
        : h(
            "span",
            { class: plot.agrees ? "good" : "bad" },
            plot.agrees ? "✓ equal in the stage" : "✗ differs in the stage",
          );
    fill(this.atZero, agreement ?? `at 0: ${plot.isBound ? "at most " : ""}${shown(plot.atZero)}`);
    this.summary.textContent = count(plot.rowCount, "piece");
    this.plot = plot;
    this.chart.show(plot.figure);
    this.showTable();
    this.element.removeAttribute("aria-busy");
    return plot;
  }

  private showTable(): void {
    while (this.summary.nextSibling) this.summary.nextSibling.remove();
    if (!this.details.open || !this.plot) return;
    const { rows, rowCount, isBound } = this.plot;
    this.details.append(
      table(`Pieces of ${this.node.name}`, ["For", isBound ? "Upper bound" : "Optimal cost"], rows),
    );
    if (rowCount > rows.length)
      this.details.append(h("p", { class: "muted" }, `The first ${rows.length}. Export the values for all.`));
  }

  private unpoint(): void {
    this.probes.next();
    this.chart.point();
  }

  private probe(clientX: number): void {
    const [under, plot] = [this.chart.valueAt(clientX), this.plot];
    if (!under || !plot || this.element.ariaBusy) return;
    // The shortest decimal within a few pixels, which the solver reads exactly.
    const places = Math.max(0, Math.min(100, Math.ceil(-Math.log10(under.perPixel * 4))));
    const decimal = (number: number, digits: number): string =>
      number < 1e20 ? number.toFixed(Math.min(100, digits)) : String(BigInt(number));
    const request = {
      location: this.location,
      x: decimal(under.x, places),
      radius: decimal(under.perPixel * 6, places + 2),
    };
    solvers.values.call("probe", request, { signal: this.probes.next() }).then(
      ({ x, position, value, unperturbed }) => {
        const lines = [`${plot.figure.variable} = ${x}`, `cost${plot.isBound ? " ≤" : ":"} ${shown(value)}`];
        this.chart.point(
          position,
          [...lines, ...(unperturbed ? [`at δ = 0: ${shown(unperturbed)}`] : [])].join("\n"),
        );
      },
      () => this.chart.point(),
    );
  }
}
