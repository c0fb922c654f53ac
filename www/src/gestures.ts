// Panning and zooming by wheel, drag, pinch and keyboard; and dragging a thing.

import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";

import type { Point } from "./solver/protocol";

/** Something that is looked at. Pixels count from its upper left corner. */
export interface Movable {
  /** Takes what was at each pixel p to `factor` · p + `shift`. */
  move(factor: number, shift: Point): void;
  fit(): void;
  /** Whether a wheel or one finger is meant for it, and not for scrolling the page. */
  isInHand(): boolean;
  /** Whether a drag that starts on `target` is somebody else's. */
  isTaken?(target: Element): boolean;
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

export function zoomAbout(subject: Movable, element: Element, factor: number): void {
  const { width, height } = element.getBoundingClientRect();
  subject.move(factor, [((1 - factor) * width) / 2, ((1 - factor) * height) / 2]);
}

function onKey(subject: Movable, element: Element, event: KeyboardEvent): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const step = arrowStep(event);
  if (step) subject.move(1, [-40 * step[0], -40 * step[1]]);
  else if (["+", "=", "-"].includes(event.key))
    zoomAbout(subject, element, event.key === "-" ? 1 / 1.5 : 1.5);
  else if (event.key === "0") subject.fit();
  else return;
  event.preventDefault();
}

export function panAndZoom(element: HTMLElement | SVGElement, subject: Movable): void {
  const accepts = (event: WheelEvent | MouseEvent | TouchEvent): boolean => {
    if (event instanceof WheelEvent) return event.ctrlKey || subject.isInHand();
    if ("touches" in event && event.touches.length > 1) return true;
    return (
      !subject.isTaken?.(event.target as Element) &&
      ("touches" in event ? subject.isInHand() : event.button === 0)
    );
  };
  let last = zoomIdentity;
  const behaviour = zoom<Element, unknown>()
    .filter(accepts)
    .touchable(true)
    .clickDistance(4)
    .extent([
      [0, 0],
      [1, 1],
    ])
    .wheelDelta(
      ({ deltaY, deltaMode }: WheelEvent) =>
        -Math.max(-60, Math.min(60, deltaY * (deltaMode ? 20 : 1))) / 150,
    )
    .on("zoom", ({ transform }: D3ZoomEvent<Element, unknown>) => {
      const factor = transform.k / last.k;
      subject.move(factor, [transform.x - factor * last.x, transform.y - factor * last.y]);
      last = transform;
    });
  select<Element, unknown>(element).call(behaviour).on("dblclick.zoom", null);
  element.addEventListener("keydown", (event) => onKey(subject, element, event as KeyboardEvent));
}

/** Calls `move` while the pointer is dragged, and `drop` when it is let go after a drag. A second finger calls `cancel`. */
export function drag(
  start: PointerEvent,
  move: (event: PointerEvent) => void,
  drop?: (event: PointerEvent) => void,
  cancel?: () => void,
): void {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  let last: PointerEvent | undefined;
  const onMove = (event: PointerEvent): void => {
    const isFar = Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 4;
    if ((last ?? isFar) && event.pointerId === start.pointerId) move((last = event));
  };
  const onEnd = (): void => {
    listening.abort();
    if (!last) return;
    // The click that follows a drag is no click.
    addEventListener("click", (click) => click.stopPropagation(), {
      capture: true,
      signal: AbortSignal.timeout(0),
    });
    drop?.(last);
  };
  const onSecond = ({ pointerId }: PointerEvent): void => {
    if (pointerId === start.pointerId) return;
    listening.abort();
    cancel?.();
  };
  addEventListener("pointerdown", onSecond, options);
  addEventListener("pointermove", onMove, options);
  addEventListener("pointerup", onEnd, options);
  addEventListener("pointercancel", onEnd, options);
}
