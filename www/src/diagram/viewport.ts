// Pan and zoom. The view fits its content until the user takes over.

import { button, h, s } from "../dom";
import type { Point } from "../solver/protocol";

/** The least scale at which labels can be read, and the least at all. */
export const [READABLE, SMALLEST] = [0.55, 0.02];

/** Calls `move` while the pointer is dragged, and `drop` when it is let go after a drag. */
export function drag(
  start: PointerEvent,
  move: (event: PointerEvent) => void,
  drop?: (event: PointerEvent) => void,
): void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let isDragging = false;
  const onMove = (event: PointerEvent): void => {
    isDragging ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 4;
    if (isDragging && event.pointerId === start.pointerId) move(event);
  };
  const onEnd = (event: PointerEvent): void => {
    listening.abort();
    if (!isDragging) return;
    // The click that follows a drag is no click.
    addEventListener("click", (click) => click.stopPropagation(), {
      capture: true,
      signal: AbortSignal.timeout(0),
    });
    drop?.(event);
  };
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", onEnd, options);
  addEventListener("pointercancel", onEnd, options);
}

export class Viewport {
  readonly content = s("g");
  readonly svg: SVGSVGElement;
  readonly controls: HTMLElement;
  private offset: Point = [0, 0];
  private scale = 1;
  isFitting = true;

  constructor(label: string) {
    this.svg = s("svg", { role: "group", "aria-label": label, tabindex: 0 }, this.content);
    this.controls = h(
      "div",
      { class: "zoom row" },
      button("+", () => this.zoom(1.3), { "aria-label": "Zoom in" }),
      button("−", () => this.zoom(1 / 1.3), { "aria-label": "Zoom out" }),
      button("Fit", () => this.fit(SMALLEST)),
    );
    new ResizeObserver(() => this.refit()).observe(this.svg);
    this.svg.addEventListener("pointerdown", (start) => {
      const [x, y] = this.offset;
      if (start.button === 0 && !start.defaultPrevented)
        drag(start, (now) =>
          this.look([x + now.clientX - start.clientX, y + now.clientY - start.clientY], this.scale),
        );
    });
    const onWheel = (event: WheelEvent): void => {
      // Where the drawing stands in something that scrolls, the wheel belongs to that until the drawing has the focus.
      const scrolls =
        this.svg.closest("#panel, #processes") !== null ||
        document.documentElement.scrollHeight > innerHeight;
      if (scrolls && !event.ctrlKey && !this.svg.matches(":focus-within")) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 250), this.pointAt(event));
    };
    this.svg.addEventListener("wheel", onWheel, { passive: false });
    this.svg.addEventListener("keydown", (event) => {
      const step = arrowStep(event);
      if (!step || event.defaultPrevented) return;
      event.preventDefault();
      this.look([this.offset[0] - 40 * step[0], this.offset[1] - 40 * step[1]], this.scale);
    });
  }

  /** The point of the drawing under the pointer. */
  pointAt({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top } = this.svg.getBoundingClientRect();
    return [(clientX - left - this.offset[0]) / this.scale, (clientY - top - this.offset[1]) / this.scale];
  }

  private look(offset: Point, scale: number, isFitting = false): void {
    [this.offset, this.scale, this.isFitting] = [offset, scale, isFitting];
    this.content.setAttribute("transform", `translate(${offset.join(" ")}) scale(${scale})`);
  }

  private zoom(factor: number, fixed?: Point): void {
    const { left, top, width, height } = this.svg.getBoundingClientRect();
    const [x, y] = fixed ?? this.pointAt({ clientX: left + width / 2, clientY: top + height / 2 });
    const scale = Math.max(SMALLEST, Math.min(6, this.scale * factor));
    this.look([this.offset[0] + x * (this.scale - scale), this.offset[1] + y * (this.scale - scale)], scale);
  }

  /** Shows everything, unless that takes a scale below `least`: then the part around what is lit, or the start. */
  private fit(least: number): void {
    const [box, { width, height }] = [this.content.getBBox(), this.svg.getBoundingClientRect()];
    const whole = Math.min(1.2, (width - 24) / box.width, (height - 44) / box.height);
    const scale = Math.max(least, whole);
    const focus = [".node:has(.token)", ".node.lit", ".node:has(.line)"]
      .map((selector) => this.content.querySelector<SVGGElement>(selector))
      .find(Boolean);
    const { e: x = 0, f: y = 0 } = focus?.transform.baseVal[0]?.matrix ?? {};
    const offset = (room: number, start: number, length: number, wanted: number): number => {
      const slack = Math.max(0, (length - (room - 24) / scale) / 2);
      return (
        room / 2 - scale * Math.max(start + length / 2 - slack, Math.min(start + length / 2 + slack, wanted))
      );
    };
    this.look(
      [offset(width, box.x, box.width, x), offset(height, box.y, box.height, y)],
      scale,
      least === READABLE || whole >= READABLE,
    );
  }

  refit(): void {
    if (this.isFitting) this.fit(READABLE);
  }
}

export function arrowStep({ key }: KeyboardEvent): Point | undefined {
  const steps: Record<string, Point> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };
  return steps[key];
}
