// A canvas that shows a figure, and the legend that goes with it.

import { type Child, h } from "../dom";
import type { Source } from "../files/pictures";
import { solvers } from "../solver/client";
import type { Canvas, Figure, Frame, Range } from "../solver/protocol";
import { wasm } from "../solver/wasm";
import { isOld } from "../stamp";
import { palette } from "../theme";
import { Easel } from "./easel";

export class Chart extends Easel<Figure> {
  /** A closer look at the figure `of`, which was thinned or ends too soon. */
  private detail: { of: Figure; figure: Figure } | undefined;
  private isAsking = false;

  constructor(label: string, kind = "") {
    super(label, kind);
  }

  extents({ extent }: Figure): [number, null] {
    return [extent, null];
  }

  names({ variable, lanes, series }: Figure): [string, string | null] {
    return [
      variable,
      lanes.length > 0 ? null : variable === "time" && series[0]?.label !== "cost" ? "value" : "cost",
    ];
  }

  override legend(): HTMLElement | undefined {
    return this.picture && legend(this.picture);
  }

  protected paint(figure: Figure, canvas: Canvas): Frame {
    const { across } = figure.window;
    const needsDetail = across !== null && (figure.isThinned || across[1] > figure.extent);
    const detail = needsDetail && this.detail?.of.series === figure.series ? this.detail.figure : undefined;
    const [from, to] = detail?.window.across ?? [Infinity, 0];
    const isCovered = needsDetail && from <= across[0] && across[1] <= to;
    const isFinal =
      !needsDetail || (isCovered && (!detail?.isThinned || to - from < 1.01 * (across[1] - across[0])));
    this.canvas.ariaBusy = isFinal ? null : "true";
    if (!isFinal) void this.askForDetail(figure, across);
    const shown = detail && isCovered ? { ...detail, window: figure.window, marker: figure.marker } : figure;
    return wasm.draw(this.canvas, shown, canvas);
  }

  /** One question at a time, and none is taken back: that would cost the worker its solved game. */
  private async askForDetail(of: Figure, across: Range): Promise<void> {
    if (this.isAsking || !this.source || isOld(this.stamp)) return;
    const { motif, start } = this.source;
    this.isAsking = true;
    const figure = await solvers.views
      .call("figure", [motif, { across, upwards: null }], { start })
      .catch(() => undefined);
    [this.isAsking, this.detail] = [false, figure && { of, figure }];
    if (figure) this.redraw();
  }

  /** The axis's value under the pointer, and how much of the axis one pixel is. */
  valueAt(event: MouseEvent): Range | undefined {
    return this.frame && this.picture && this.under(event, this.frame)[0];
  }

  /** Shows a line at `x`, with `text` beside it. With no `x`, takes them away. */
  point(x?: number, text?: string): void {
    this.mark();
    if (x === undefined || !this.frame || !this.picture) return;
    const [{ left, right, top, bottom }, [at]] = [this.frame, this.pixelOf([x, 0], this.frame)];
    const side =
      at < (left + right) / 2 ? `left: ${at + 8}px` : `right: ${this.element.clientWidth - at + 8}px`;
    this.mark(
      h("div", { class: "cursor", style: `left: ${at}px; top: ${top}px; height: ${bottom - top}px` }),
      h("div", { class: "tooltip exact", style: side }, text),
    );
  }
}

export function legend({ series }: Pick<Figure, "series">): HTMLElement {
  const distinct = series.filter(
    ({ label }, index) => series.findIndex((other) => other.label === label) === index,
  );
  const entry = ({ label, colour, emphasis }: Figure["series"][number]): Child => {
    const colours = palette().series;
    const style =
      emphasis === "faint" ? undefined : `color: rgb(${colours[colour % colours.length]?.join(" ") ?? ""})`;
    return h("span", {}, h("i", { class: emphasis, style }), label);
  };
  return h("div", { class: "legend row" }, ...distinct.map(entry));
}

/** A chart that is drawn once it is on the page, with its legend. */
export function figureWithLegend(figure: Figure, source: Source): HTMLElement {
  const chart = new Chart(figure.title);
  chart.show(figure, source);
  return h("div", {}, chart.element, legend(figure));
}
