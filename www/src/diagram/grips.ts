// The gestures that reshape a drawing: dragging, and the arrow keys.

import { arrowStep, drag } from "../gestures";
import type { Diagram } from "./diagram";
import { type Grip, reshaped } from "./reshape";
import type { Arrow, Item, Scene } from "./scene";

/** The text that a drawing is of. */
export interface Writer {
  isReady(): boolean;
  /** Whether it can say where a location's name goes. */
  placesNames: boolean;
  /** Takes the places of `scene`, in which `moved` has changed. */
  write(scene: Scene, moved: Item | Arrow): void;
  /** Draws what the text says again. */
  refresh(): void;
}

export function mountGrips(diagram: Diagram, writer: Writer): void {
  const { viewport } = diagram;

  /** What a drag that starts on `target` would move. In a part of a game, only locations have a place that lasts. */
  function gripOf(target: Element, isLabel = target.closest(".label") !== null): Grip | undefined {
    const [picked, { items, arrows, isPartial }] = [writer.isReady() && diagram.find(target), diagram.scene];
    if (picked && "name" in picked)
      return {
        kind: "item",
        index: items.indexOf(picked),
        isLabel: isLabel && !isPartial && writer.placesNames,
      };
    return picked && !isPartial ? { kind: "arrow", index: arrows.indexOf(picked), isLabel } : undefined;
  }

  /** Whether the finger that is down has taken hold of something. */
  let isHolding = false;

  function onPointerDown(start: PointerEvent): void {
    const target = start.target as Element;
    const [picked, grip] = [diagram.find(target), gripOf(target)];
    isHolding = false;
    // Until the drawing is tapped, a finger that lands beside a location is scrolling.
    const isScrolling =
      start.pointerType === "touch" && !viewport.isInHand() && !target.closest(".shape, .node > text");
    if (!picked || !grip || start.button !== 0 || !start.isPrimary || start.defaultPrevented || isScrolling)
      return;
    isHolding = true;
    target
      .closest<SVGElement>("[tabindex]")
      ?.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
    const [{ scene, drawing }, at] = [diagram, viewport.pointAt(start)];
    const follow = (event: PointerEvent): Scene => {
      const now = viewport.pointAt(event);
      viewport.isFitting = false;
      return reshaped(scene, drawing, { ...grip, at }, [now[0] - at[0], now[1] - at[1]]);
    };
    const drop = (event: PointerEvent): void => {
      writer.write(follow(event), picked);
      writer.refresh();
    };
    drag(
      start,
      (event) => diagram.preview(follow(event)),
      drop,
      () => writer.refresh(),
    );
  }

  /** The arrows move a location or bend an edge, and with Shift they move its label. */
  function onArrowKey(event: KeyboardEvent): void {
    const [picked, step] = [diagram.find(event.target), arrowStep(event)];
    if (!step || !picked) return;
    event.preventDefault();
    const grip = gripOf(event.target as Element, event.shiftKey);
    if (grip)
      writer.write(reshaped(diagram.scene, diagram.drawing, grip, [10 * step[0], 10 * step[1]]), picked);
  }

  viewport.isTaken = (target) => gripOf(target) !== undefined;
  viewport.svg.addEventListener("pointerdown", onPointerDown);
  // `touch-action` has no effect on a shape within an SVG, so the page would scroll away with the finger.
  const onTouchMove = (event: TouchEvent): void => {
    if (isHolding && event.cancelable) event.preventDefault();
  };
  viewport.svg.addEventListener("touchmove", onTouchMove, { passive: false });
  viewport.svg.addEventListener("keydown", onArrowKey, { capture: true });
}
