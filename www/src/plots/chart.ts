// A canvas that shows a figure, and the legend that goes with it.

import { type Child, h } from "../dom";
import type { Figure } from "../solver/protocol";
import { wasm } from "../solver/wasm";
import { palette } from "../theme";
import { Easel } from "./easel";

export class Chart extends Easel<Figure> {
  constructor(label: string, kind = "") {
    super(label, kind, (...all) => wasm.draw(...all));
  }

  /** The axis's value under the pointer, and how much of the axis one pixel is. */
  valueAt(clientX: number): { x: number; perPixel: number } | undefined {
    if (!this.frame || !this.picture) return undefined;
    const perPixel = this.picture.extent / (this.frame.right - this.frame.left);
    const x = (clientX - this.canvas.getBoundingClientRect().left - this.frame.left) * perPixel;
    return { x: Math.max(0, Math.min(this.picture.extent, x)), perPixel };
  }

  /** Shows a line at `x`, with `text` beside it. With no `x`, takes them away. */
  point(x?: number, text?: string): void {
    this.mark();
    if (x === undefined || !this.frame || !this.picture) return;
    const { left, right, top, bottom } = this.frame;
    const at = left + (x / this.picture.extent) * (right - left);
    const side =
      at < (left + right) / 2 ? `left: ${at + 8}px` : `right: ${this.element.clientWidth - at + 8}px`;
    this.mark(
      h("div", { class: "cursor", style: `left: ${at}px; top: ${top}px; height: ${bottom - top}px` }),
      h("div", { class: "tooltip exact", style: side }, text),
    );
  }
}

export function legend({ series }: Figure): HTMLElement {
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
export function figureWithLegend(label: string, figure: Figure, kind = ""): HTMLElement {
  const chart = new Chart(label, kind);
  chart.show(figure);
  return h("div", {}, chart.element, legend(figure));
}
