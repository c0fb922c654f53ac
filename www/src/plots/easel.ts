// A canvas that keeps its picture sharp at any size and pixel density, and shows it through a window that can be moved.

import { h, icon } from "../dom";
import { type Source, offerPicture, plotFormats } from "../files/pictures";
import { type Movable, panAndZoom } from "../gestures";
import type { Canvas, Frame, Point, Range, Window } from "../solver/protocol";
import { type Stamp, isOld, stamp } from "../stamp";
import { state } from "../state";
import { palette } from "../theme";
import { openLarge } from "./large";

export const WHOLE: Window = { across: null, upwards: null };

/** Whether floats can still tell the pixels of this range apart. */
export const isWideEnough = ([low, high]: Range): boolean =>
  high - low > Math.max(1e-90, 1e-11 * Math.abs(low), 1e-11 * Math.abs(high)) && high - low < 1e100;

/** What `range` becomes when the pixels from `start` to `end` that show it are moved. It keeps within `limits`. */
function movedRange(range: Range, [start, end]: Range, factor: number, shift: number, limits: Range): Range {
  const perPixel = (range[1] - range[0]) / (end - start);
  const width = Math.min((range[1] - range[0]) / factor, limits[1] - limits[0]);
  const low = Math.max(
    limits[0],
    Math.min(limits[1] - width, range[0] + ((start - shift) / factor - start) * perPixel),
  );
  return isWideEnough([low, low + width]) ? [low, low + width] : range;
}

export abstract class Easel<Picture extends { title: string; window: Window }> implements Movable {
  readonly canvas: HTMLCanvasElement;
  readonly element: HTMLElement;
  window = WHOLE;
  picture: Picture | undefined;
  frame: Frame | undefined;
  /** How to ask for the picture again. */
  source: Source | undefined;
  /** What the picture is for. */
  stamp: Stamp = stamp();
  /** Called after each drawing, while it is open large. */
  onDraw: (() => void) | undefined;
  private readonly marks = h("div");
  private readonly reset = h(
    "button",
    { hidden: true, "aria-label": "Show all of it", title: "Show all of it" },
    icon("back"),
  );
  private game = state.opened;

  constructor(label: string, kind: string) {
    this.canvas = h("canvas", { role: "img", "aria-label": label, width: 0, height: 0, tabindex: 0 });
    const words = "Open large, to set its range or export it";
    const large = h(
      "button",
      { class: "opener", onclick: () => openLarge(this), "aria-label": "Open large", title: words },
      icon("enlarge"),
    );
    this.reset.addEventListener("click", () => this.fit());
    this.element = h(
      "div",
      { class: `chart ${kind}` },
      this.canvas,
      this.marks,
      h("div", { class: "handles" }, large, this.reset),
    );
    new ResizeObserver(() => this.redraw()).observe(this.element);
    panAndZoom(this.canvas, this);
    offerPicture(this.element, () =>
      this.source && !isOld(this.stamp)
        ? [this.source.heading, plotFormats(this.source, this.window)]
        : undefined,
    );
  }

  protected abstract paint(picture: Picture, canvas: Canvas): Frame | undefined;
  /** The ends of the axes that start at 0. Only the others follow what is in view. */
  abstract extents(picture: Picture): [across: number, upwards: number | null];
  abstract names(picture: Picture): [across: string, upwards: string | null];

  /** Undefined frees the canvas's memory. */
  show(picture: Picture | undefined, source?: Source): void {
    if (this.game !== state.opened) [this.game, this.window] = [state.opened, WHOLE];
    [this.picture, this.source] = [picture, source];
    this.stamp = stamp();
    this.redraw();
  }

  look(window: Window): void {
    this.window = window;
    this.mark();
    this.redraw();
  }

  fit(): void {
    this.look(WHOLE);
  }

  /** Calls `point` as the pointer moves over the picture or taps it, and `unpoint` once it has gone. */
  followPointer(point: (event: PointerEvent) => void, unpoint: () => void): void {
    const { canvas } = this;
    const onNextPress = ({ target }: PointerEvent): void => {
      if (target !== canvas) unpoint();
    };
    canvas.addEventListener("pointermove", point);
    canvas.addEventListener("pointerdown", point);
    canvas.addEventListener("pointercancel", unpoint);
    canvas.addEventListener("pointerleave", ({ pointerType }) => {
      // A finger covers what it points at, so the value stays after it is lifted.
      if (pointerType === "touch")
        addEventListener("pointerdown", onNextPress, { once: true, capture: true });
      else unpoint();
    });
  }

  isInHand(): boolean {
    return this.canvas.matches(":focus, dialog *");
  }

  move(factor: number, shift: Point): void {
    if (!this.frame || !this.picture) return;
    const [{ left, right, top, bottom, across, upwards }, extents] = [this.frame, this.extents(this.picture)];
    const within = (range: Range, pixels: Range, by: number, extent: number): Range | null => {
      const next = movedRange(range, pixels, factor, by, [0, Math.max(extent, range[1])]);
      return next[0] === 0 && Math.abs(next[1] / extent - 1) < 1e-9 ? null : next;
    };
    this.look({
      across: within(across, [left, right], shift[0], extents[0]),
      upwards:
        extents[1] !== null
          ? within(upwards, [bottom, top], shift[1], extents[1])
          : this.window.upwards &&
            movedRange(upwards, [bottom, top], factor, shift[1], [-Infinity, Infinity]),
    });
  }

  protected redraw(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    // plotters draws on whole pixels, so even a plain screen gets two for one.
    const scale = this.picture ? Math.max(2, devicePixelRatio) : 0;
    const [across, down] = [Math.round(width * scale), Math.round(height * scale)];
    // Setting the size makes a new buffer, even if it is the same.
    if (this.canvas.width !== across || this.canvas.height !== down)
      Object.assign(this.canvas, { width: across, height: down });
    this.reset.hidden = !this.window.across && !this.window.upwards;
    if (!this.picture || width === 0) return;
    this.frame = this.paint(
      { ...this.picture, window: this.window },
      { width, height, scale, palette: palette() },
    );
    this.onDraw?.();
  }

  /** The value on each axis under the pointer, within the frame, and how much of that axis one pixel is. */
  protected under({ clientX, clientY }: MouseEvent, frame: Frame): [Range, Range] {
    const box = this.canvas.getBoundingClientRect();
    const along = (pixel: number, length: number, [low, high]: Range): Range => [
      low + (Math.max(0, Math.min(length, pixel)) / length) * (high - low),
      (high - low) / length,
    ];
    return [
      along(clientX - box.left - frame.left, frame.right - frame.left, frame.across),
      along(frame.bottom - (clientY - box.top), frame.bottom - frame.top, frame.upwards),
    ];
  }

  protected pixelOf([x, y]: Point, { left, right, top, bottom, across, upwards }: Frame): Point {
    const share = (value: number, [low, high]: Range): number =>
      Math.max(0, Math.min(1, (value - low) / (high - low)));
    return [left + share(x, across) * (right - left), bottom - share(y, upwards) * (bottom - top)];
  }

  /** Lays these over the picture, in place of what lay there. */
  protected mark(...elements: HTMLElement[]): void {
    this.marks.replaceChildren(...elements);
  }

  /** What goes under the picture when it is open large. */
  legend(): HTMLElement | undefined {
    return undefined;
  }
}
