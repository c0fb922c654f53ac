// Pan and zoom. The view shows all of its content until the user takes over.

import { button, h, icon, s } from "../dom";
import { type Movable, panAndZoom, zoomAbout } from "../gestures";
import { isNarrow, toggleFullScreen } from "../room";
import type { Point } from "../solver/protocol";

const [SMALLEST, LARGEST] = [0.0001, 6];

export class Viewport implements Movable {
  readonly content = s("g");
  readonly svg: SVGSVGElement;
  readonly controls: HTMLElement;
  private offset: Point = [0, 0];
  private scale = 1;
  /** Whether the user has panned or zoomed. */
  private isChosen = false;
  /** The room that it had last. */
  private room = { width: 0, height: 0, isFullScreen: false };
  /** Whether a change of the content may move the view. It must not while the user is drawing. */
  isFitting = true;
  isTaken: ((target: Element) => boolean) | undefined;

  constructor(label: string) {
    this.svg = s("svg", { role: "group", "aria-label": label, tabindex: 0 }, this.content);
    const enlarge = (): void => toggleFullScreen(this.svg.closest("#automaton, .tile, .framed"));
    this.controls = h(
      "div",
      { class: "zoom row" },
      button("+", () => zoomAbout(this, this.svg, 1.3), { "aria-label": "Zoom in" }),
      button("−", () => zoomAbout(this, this.svg, 1 / 1.3), { "aria-label": "Zoom out" }),
      button("Fit", () => this.fit()),
      h(
        "button",
        { onclick: enlarge, "aria-label": "Full screen", title: "Full screen, and back" },
        icon("enlarge"),
        icon("shrink"),
      ),
    );
    new ResizeObserver(() => this.onResize()).observe(this.svg);
    panAndZoom(this.svg, this);
  }

  /** Where the drawing stands in something that scrolls, the wheel belongs to that until the drawing has the focus. */
  isInHand(): boolean {
    const scrolls = this.svg.closest("#panel, #processes") !== null || isNarrow();
    return !scrolls || this.svg.matches(":focus-within, .full-screen > .diagram > *, .full-screen > svg");
  }

  /** The point of the drawing under the pointer. */
  pointAt({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.svg.getBoundingClientRect();
    return [(clientX - left - this.offset[0]) / this.scale, (clientY - top - this.offset[1]) / this.scale];
  }

  /** Where a point of the drawing is in the view. */
  pixelOf([x, y]: Point): Point {
    return [this.offset[0] + x * this.scale, this.offset[1] + y * this.scale];
  }

  private onResize(): void {
    const before = this.room;
    const { width, height } = this.svg.getBoundingClientRect();
    if (width === 0 || height === 0) return;
    this.room = { width, height, isFullScreen: this.svg.closest(".full-screen") !== null };
    // A part that the user chose stays in the middle.
    if (this.isChosen && this.room.isFullScreen === before.isFullScreen)
      this.move(1, [(width - before.width) / 2, (height - before.height) / 2]);
    else this.fit();
  }

  private look(offset: Point, scale: number): void {
    this.offset = offset;
    this.scale = scale;
    this.content.setAttribute("transform", `translate(${offset.join(" ")}) scale(${scale})`);
    this.svg.style.setProperty("--scale", String(scale));
  }

  move(factor: number, shift: Point): void {
    const scale = this.scale * factor;
    if (scale < SMALLEST || scale > LARGEST) return;
    this.look([this.offset[0] * factor + shift[0], this.offset[1] * factor + shift[1]], scale);
    this.isChosen = true;
    this.isFitting = false;
  }

  fit(): void {
    this.isChosen = false;
    this.isFitting = true;
    const [box, { width, height }] = [this.content.getBBox(), this.svg.getBoundingClientRect()];
    // Nothing is drawn yet, or it is hidden.
    if (box.width === 0 || box.height === 0 || width === 0) return;
    const most = this.svg.closest(".full-screen") ? 1.8 : 1.2;
    const scale = Math.max(SMALLEST, Math.min(most, (width - 24) / box.width, (height - 48) / box.height));
    // The controls are at the top.
    this.look(
      [width / 2 - scale * (box.x + box.width / 2), height / 2 + 8 - scale * (box.y + box.height / 2)],
      scale,
    );
  }

  /** After a small change of the content, the view moves only if a part would be cut off. */
  keepInView(): void {
    const [inner, outer] = [this.content.getBoundingClientRect(), this.svg.getBoundingClientRect()];
    const isCut =
      inner.left < outer.left ||
      inner.right > outer.right ||
      inner.top < outer.top ||
      inner.bottom > outer.bottom;
    if (this.isFitting && isCut) this.fit();
  }
}
