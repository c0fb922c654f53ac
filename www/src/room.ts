// How the page shares its room: the splitters, and a drawing that fills the screen.

import { byId } from "./dom";
import { arrowStep, drag } from "./gestures";
import { recall, remember } from "./storage";

/** Whether the page is one column that scrolls. www/styles/layout.css has the same query. */
export const isNarrow = (): boolean => matchMedia("(width < 900px), (height < 560px)").matches;

/** A splitter sets the share of its parent, in percent, that comes before it. */
function mountSplitter(name: "across" | "down", usual: number): void {
  const [splitter, axis] = [byId(`split-${name}`), name === "across" ? 0 : 1];
  let share = usual;
  const set = (wanted: number): void => {
    share = Math.max(20, Math.min(80, wanted));
    splitter.parentElement?.style.setProperty(`--${name}`, `${share}%`);
    splitter.setAttribute("aria-valuenow", String(Math.round(share)));
  };
  const keep = (wanted: number): void => {
    set(wanted);
    remember(`split.${name}`, share === usual ? null : share.toFixed(1));
  };
  splitter.addEventListener("pointerdown", (start) => {
    const [first, { clientWidth = 1, clientHeight = 1 }] = [share, splitter.parentElement ?? {}];
    const at = ({ clientX, clientY }: PointerEvent): number =>
      first +
      100 * (axis === 0 ? (clientX - start.clientX) / clientWidth : (clientY - start.clientY) / clientHeight);
    start.preventDefault();
    drag(
      start,
      (event) => set(at(event)),
      (event) => keep(at(event)),
    );
  });
  splitter.addEventListener("keydown", (event) => keep(share + 3 * (arrowStep(event)?.[axis] ?? 0)));
  splitter.addEventListener("dblclick", () => keep(usual));
  set(Number(recall(`split.${name}`)) || usual);
}

const enlarged = (): Element | null => document.querySelector(".full-screen");

/** Lets `element` fill the screen, or ends that. */
export function toggleFullScreen(element = enlarged()): void {
  element?.classList.toggle("full-screen");
}

export function mountRoom(): void {
  mountSplitter("across", 44);
  mountSplitter("down", 58);
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !event.defaultPrevented && !document.querySelector("dialog[open]"))
      toggleFullScreen();
  });
  // The focus must not go on unseen, behind it.
  addEventListener("focusin", ({ target }) => {
    if (target instanceof Element && !target.closest(".full-screen, dialog, #notices")) toggleFullScreen();
  });
}
