// A canvas that keeps its picture sharp at any size and pixel density.

import { h } from "../dom";
import type { Canvas, Frame } from "../solver/protocol";
import { palette } from "../theme";

export class Easel<Picture> {
  readonly canvas: HTMLCanvasElement;
  readonly element: HTMLElement;
  protected picture: Picture | undefined;
  protected frame: Frame | undefined;

  constructor(
    label: string,
    kind: string,
    private readonly draw: (
      element: HTMLCanvasElement,
      picture: Picture,
      canvas: Canvas,
    ) => Frame | undefined,
  ) {
    this.canvas = h("canvas", { role: "img", "aria-label": label, width: 0, height: 0 });
    this.element = h("div", { class: `chart ${kind}` }, this.canvas);
    new ResizeObserver(() => this.redraw()).observe(this.element);
  }

  /** Undefined frees the canvas's memory. */
  show(picture: Picture | undefined): void {
    this.picture = picture;
    this.redraw();
  }

  private redraw(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    // plotters draws on whole pixels, so even a plain screen gets two for one.
    const scale = this.picture ? Math.max(2, devicePixelRatio) : 0;
    const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
    // Setting the size makes a new buffer, even if it is the same.
    if (this.canvas.width !== across || this.canvas.height !== down)
      Object.assign(this.canvas, { width: across, height: down });
    if (this.picture && width > 0)
      this.frame = this.draw(this.canvas, this.picture, { width, height, scale, palette: palette() });
  }

  /** Lays these over the picture, in place of what lay there. */
  protected mark(...elements: HTMLElement[]): void {
    while (this.canvas.nextSibling) this.canvas.nextSibling.remove();
    this.element.append(...elements);
  }
}
