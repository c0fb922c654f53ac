// One location's plot, and with several clocks its map, with its table of pieces and the exact value under the pointer.

import { parts } from "../diagram/text";
import { count, fill, h, table } from "../dom";
import type { Section } from "../files/download";
import { type Source, plotFormats } from "../files/pictures";
import { costLine, shown, underPointer } from "../numbers";
import { type CallOptions, type Solver, solvers } from "../solver/client";
import type { GraphNode, Overlay, Plot, Probe, ProbeRequest, Start } from "../solver/protocol";
import { Latest, failure } from "../solver/task";
import { state, update } from "../state";
import { Chart } from "./chart";
import { WHOLE } from "./easel";
import { MapChart, type Origin, loadMaps } from "./map";

const GLYPHS = { min: "○", max: "□", target: "△" };

/** What a view adds to every plot. */
export type Extra = Omit<Overlay, "location">;

export type Subject = Pick<GraphNode, "name" | "role" | "initial">;

function agreement(agrees: boolean): HTMLElement {
  const words = agrees ? "✓ equal in the stage" : "✗ differs in the stage";
  return h("span", { class: agrees ? "good" : "bad" }, words);
}

/** The cost at the values of the clocks that the user asks about. */
function reading({ atStart, isBound, isGuarantee }: Plot): string {
  const names = state.parsed?.outline.clocks ?? [];
  const values = names.map((_, index) => state.plane.point[index] ?? "0");
  const place = values.every((value) => value === "0")
    ? "0"
    : values.map((value, index) => `${names[index] ?? ""} = ${value}`).join(", ");
  if (!isBound) return `${isGuarantee ? "guarantee " : ""}at ${place}: ${shown(atStart)}`;
  return `at ${place}: ${atStart.exact === "inf" ? "unresolved" : `at most ${shown(atStart)}`}`;
}

function boundWarning(hasMap: boolean): HTMLElement {
  const blank = hasMap ? "hatched" : "shaded";
  return h(
    "p",
    { class: "bad" },
    `Unresolved: this is only an upper bound on the cost. Where it is ${blank} as inf, no bound is known.`,
  );
}

export class Card {
  readonly element: HTMLElement;
  private readonly chart: Chart;
  private readonly map: MapChart | undefined;
  private readonly problem = h("div");
  private readonly reading = h("span", { class: "reading muted" });
  private readonly summary = h("summary", {}, "Pieces");
  private readonly details = h("details", { ontoggle: () => this.showTable() }, this.summary);
  private readonly plots = new Latest();
  private readonly probes = new Latest();
  /** Where the map came from, while it is up to date. */
  private origin: Origin | undefined;
  /** The strategy whose guarantee a plot of one clock shows. */
  private audit: Extra["audit"];
  plot: Plot | undefined;
  /** Whether it has been asked for since it last expired. */
  isRequested = false;

  constructor(
    readonly node: Subject,
    private readonly location: number,
    hasMap: boolean,
    /** In a network, the state that it is of. */
    private readonly start?: Start,
  ) {
    const label = `The optimal cost of ${node.name}; its pieces are in the table below`;
    this.map = hasMap ? new MapChart(label) : undefined;
    this.chart = hasMap
      ? new Chart(`The optimal cost of ${node.name} after each wait`, "line")
      : new Chart(label);
    const glyph = h("span", { class: `glyph ${node.role}`, "aria-hidden": "true" }, `${GLYPHS[node.role]} `);
    const name = parts(node.name.slice(0, 200)).map((part, index) => (index % 2 ? h("sub", {}, part) : part));
    const heading = h(
      "div",
      { class: "row spread" },
      h("button", { title: node.name.slice(0, 500) }, glyph, ...name),
      this.reading,
    );
    const onclick = (): void => update(start ? {} : { selection: node.name });
    this.element = h(
      "div",
      { class: hasMap ? "card wide" : "card", "aria-busy": "true", onclick },
      heading,
      this.problem,
      this.map ? h("div", { class: "columns" }, this.map.element, this.chart.element) : this.chart.element,
      this.details,
    );
    this.chart.followPointer(
      (event) => this.probe(event),
      () => this.unpoint(),
    );
  }

  expire(): void {
    this.plots.next();
    this.unpoint();
    this.origin = undefined;
    this.map?.setOrigin(undefined);
    this.isRequested = false;
    this.element.setAttribute("aria-busy", "true");
  }

  /** Out of view, it keeps no picture. */
  release(): void {
    this.expire();
    this.chart.show(undefined);
    this.map?.show(undefined);
  }

  /** Says why there is no map, or no plot of a network's state, which the summary cannot know. */
  fail(error: unknown): void {
    if (!this.map && !this.start) return;
    for (const easel of [this.map, this.chart]) easel?.show(undefined);
    [this.plot, this.reading.textContent] = [undefined, ""];
    this.showTable();
    fill(this.problem, failure(error));
    this.element.removeAttribute("aria-busy");
  }

  /** That of the plot, and that of the map if there is one. */
  private sources(overlay: Extra | null): Source[] {
    const [{ location, start }, name] = [this, this.start ? "this place" : this.node.name];
    const request = { location, plane: state.plane, ...overlay };
    if (!this.map)
      return [
        { heading: `The plot of ${name}`, stem: "plot", motif: { values: { location, ...overlay } }, start },
      ];
    return [
      { heading: `Waiting in ${name}`, stem: "plot", motif: { waiting: request }, start },
      { heading: `The map of ${name}`, stem: "map", motif: { map: request }, start },
    ];
  }

  /** Its pictures as they are shown; or plain ones, while they are not. */
  exports(): Section[] {
    const isShown = !this.element.ariaBusy;
    const each = this.sources(null).map((plain, index): Section => {
      const easel = [this.chart, this.map][index];
      return [plain.heading, plotFormats((isShown && easel?.source) || plain, easel?.window ?? WHOLE)];
    });
    return each.reverse();
  }

  /** A plot of one clock, with its value at the clock's value that the user asks about. */
  private async fetchPlot(overlay: Extra | null): Promise<Plot> {
    const { location, start } = this;
    const extra = { signal: this.plots.next(), start };
    const solver = overlay ? solvers.views : solvers.values;
    const plot = await solver.call(overlay ? "overlay" : "plot", { location, ...overlay }, extra);
    this.audit = overlay?.audit;
    const [x = "0"] = state.plane.point;
    if (x === "0") return plot;
    const { value, guarantee } = await this.probePlot(solver, { location, x, radius: "0" }, extra);
    return { ...plot, atStart: guarantee ?? value };
  }

  private probePlot(solver: Solver, request: ProbeRequest, extra: CallOptions): Promise<Probe> {
    if (this.audit) return solvers.views.call("probeGuarantee", [this.audit, request], extra);
    return solver.call("probe", request, extra);
  }

  private async fetchMap(chart: MapChart, overlay: Extra | null): Promise<Plot> {
    const { location, start } = this;
    const extra = { signal: this.plots.next(), start };
    const solver = overlay ? solvers.views : solvers.values;
    const request = { location, plane: state.plane, ...overlay };
    await loadMaps();
    const { map, plot } = await solver.call("map", request, extra);
    this.origin = { solver, request, start, isBound: plot.isBound };
    chart.show(map, this.sources(overlay)[1]);
    chart.setOrigin(this.origin);
    return plot;
  }

  async load(overlay: Extra | null): Promise<Plot> {
    this.isRequested = true;
    const plot = await (this.map ? this.fetchMap(this.map, overlay) : this.fetchPlot(overlay));
    fill(this.problem, plot.isBound && boundWarning(this.map !== undefined));
    fill(this.reading, plot.agrees === null ? reading(plot) : agreement(plot.agrees));
    this.summary.textContent = count(plot.rowCount, "piece");
    this.plot = plot;
    this.chart.show(plot.figure, this.sources(overlay)[0]);
    this.showTable();
    this.element.removeAttribute("aria-busy");
    return plot;
  }

  private showTable(): void {
    while (this.summary.nextSibling) this.summary.nextSibling.remove();
    if (!this.details.open || !this.plot) return;
    const { rows, rowCount, isBound, isGuarantee } = this.plot;
    this.details.append(
      table(
        `Pieces of ${this.node.name}`,
        ["For", isBound ? "Upper bound" : isGuarantee ? "Guarantee" : "Optimal cost"],
        this.map && rowCount === rows.length
          ? [...rows, ["anywhere else", isBound ? "none is known" : "inf"]]
          : rows,
      ),
    );
    if (rowCount > rows.length)
      this.details.append(h("p", { class: "muted" }, `The first ${rows.length}. Export the values for all.`));
  }

  private unpoint(): void {
    this.probes.next();
    this.chart.point();
  }

  private probe(event: MouseEvent): void {
    const [under, plot] = [this.chart.valueAt(event), this.plot];
    if (!under || !plot || this.element.ariaBusy) return;
    const [x, radius] = underPointer(...under);
    const request = { location: this.location, x, radius };
    const extra = { signal: this.probes.next(), start: this.start };
    const asked = this.origin
      ? this.origin.solver.call("probeLine", [this.origin.request, request], extra)
      : this.probePlot(solvers.values, request, extra);
    asked.then(
      ({ x, position, value, unperturbed, guarantee }) => {
        const lines = [`${plot.figure.variable} = ${shown(x)}`, costLine(value, plot.isBound)];
        if (guarantee) lines.push(`guarantee: ${shown(guarantee)}`);
        if (unperturbed) lines.push(`at δ = 0: ${shown(unperturbed)}`);
        this.chart.point(position, lines.join("\n"));
      },
      () => this.chart.point(),
    );
  }
}
