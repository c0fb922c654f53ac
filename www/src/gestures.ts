// Panning and zooming by wheel, drag, pinch and keyboard; and dragging a thing.
// d3-zoom would do the first, but the first screen has no room for it and all that it imports.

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

/** Zooms by `factor`, and takes what was at the pixel `from` to the pixel `to`. */
function carry(subject: Movable, factor: number, from: Point, to: Point): void {
  subject.move(factor, [to[0] - factor * from[0], to[1] - factor * from[1]]);
}

export function zoomAbout(subject: Movable, element: Element, factor: number): void {
  const { width, height } = element.getBoundingClientRect();
  const centre: Point = [width / 2, height / 2];
  carry(subject, factor, centre, centre);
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

/** The middle of some pointers, in the pixels of `element`, and their mean distance from it. */
interface Hold {
  centre: Point;
  spread: number;
}

function holdOf(element: Element, pointers: { clientX: number; clientY: number }[]): Hold {
  const mean = (numbers: number[]): number => numbers.reduce((sum, it) => sum + it, 0) / numbers.length;
  const [x, y] = [mean(pointers.map((it) => it.clientX)), mean(pointers.map((it) => it.clientY))];
  const { left, top } = element.getBoundingClientRect();
  const spread = mean(pointers.map(({ clientX, clientY }) => Math.hypot(clientX - x, clientY - y)));
  return { centre: [x - left, y - top], spread };
}

function onWheel(subject: Movable, element: Element, event: WheelEvent): void {
  if (!event.ctrlKey && !subject.isInHand()) return;
  event.preventDefault();
  const { centre } = holdOf(element, [event]);
  const pixels = Math.max(-60, Math.min(60, event.deltaY * (event.deltaMode ? 20 : 1)));
  carry(subject, 2 ** (-pixels / 150), centre, centre);
}

function onPress(subject: Movable, start: PointerEvent): void {
  if (start.pointerType === "touch" || start.button !== 0 || subject.isTaken?.(start.target as Element))
    return;
  let last = start;
  drag(start, (event) => {
    subject.move(1, [event.clientX - last.clientX, event.clientY - last.clientY]);
    last = event;
  });
}

/** Unlike pointer events, touch events can keep a pinch from a page that one finger may scroll. */
function followFingers(subject: Movable, element: Element): void {
  let last: Hold | undefined;
  const follow = (event: Event): void => {
    const fingers = [...(event as TouchEvent).touches].filter(({ target }) =>
      element.contains(target as Node),
    );
    const isFree = ({ target }: Touch): boolean =>
      subject.isInHand() && !subject.isTaken?.(target as Element);
    const next = fingers.length > 1 || fingers.some(isFree) ? holdOf(element, fingers) : undefined;
    if (event.type === "touchmove" && last && next) {
      if (event.cancelable) event.preventDefault();
      carry(
        subject,
        last.spread > 0 && next.spread > 0 ? next.spread / last.spread : 1,
        last.centre,
        next.centre,
      );
    }
    last = next;
  };
  for (const type of ["touchstart", "touchmove", "touchend", "touchcancel"])
    element.addEventListener(type, follow, { passive: type !== "touchmove" });
}

export function panAndZoom(element: Element, subject: Movable): void {
  element.addEventListener("wheel", (event) => onWheel(subject, element, event as WheelEvent), {
    passive: false,
  });
  element.addEventListener("pointerdown", (event) => onPress(subject, event as PointerEvent));
  element.addEventListener("keydown", (event) => onKey(subject, element, event as KeyboardEvent));
  followFingers(subject, element);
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
