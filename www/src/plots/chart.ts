// A canvas that shows a figure, sharp at any size and pixel density.

import { type Child, h } from "../dom";
import type { Figure, Frame } from "../solver/protocol";
import { wasm } from "../solver/wasm";
import { palette } from "../theme";

export class Chart {
  readonly canvas: HTMLCanvasElement;
  readonly element: HTMLElement;
  private figure: Figure | undefined;
  private frame: Frame | undefined;

  constructor(label: string, kind = "") {
    this.canvas = h("canvas", { role: "img", "aria-label": label, width: 0, height: 0 });
    this.element = h("div", { class: `chart ${kind}` }, this.canvas);
    new ResizeObserver(() => this.redraw()).observe(this.element);
  }

  /** Undefined frees the canvas's memory. */
  show(figure: Figure | undefined): void {
    this.figure = figure;
    this.redraw();
  }

  redraw(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    // plotters draws on whole pixels, so even a plain screen gets two for one.
    const scale = this.figure ? Math.max(2, devicePixelRatio) : 0;
    const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
    // Setting the size makes a new buffer, even if it is the same.
    if (this.canvas.width !== across || this.canvas.height !== down)
      Object.assign(this.canvas, { width: across, height: down });
    if (this.figure && width > 0)
      this.frame = wasm.draw(this.canvas, this.figure, { width, height, scale, palette: palette() });
  }

  /** The axis's value under the pointer, and how much of the axis one pixel is. */
  valueAt(clientX: number): { x: number; perPixel: number } | undefined {
    if (!this.frame || !this.figure) return undefined;
    const perPixel = this.figure.extent / (this.frame.right - this.frame.left);
    const x = (clientX - this.canvas.getBoundingClientRect().left - this.frame.left) * perPixel;
    return { x: Math.max(0, Math.min(this.figure.extent, x)), perPixel };
  }

  /** Shows a line at `x`, with `text` beside it. With no `x`, takes them away. */
  point(x?: number, text?: string): void {
    while (this.canvas.nextSibling) this.canvas.nextSibling.remove();
    if (x === undefined || !this.frame || !this.figure) return;
    const { left, right, top, bottom } = this.frame;
    const at = left + (x / this.figure.extent) * (right - left);
    const side =
      at < (left + right) / 2 ? `left: ${at + 8}px` : `right: ${this.element.clientWidth - at + 8}px`;
    this.element.append(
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
