// A plot or a map that fills the screen, with fields for its range.

import { type Child, button, byId, h, openDialog } from "../dom";
import { showExports } from "../files/download";
import { plotFormats } from "../files/pictures";
import { zoomAbout } from "../gestures";
import { position, readNumber } from "../numbers";
import type { Range, Window } from "../solver/protocol";
import { earlierText, isOld } from "../stamp";
import { watch } from "../state";
import { type Easel, isWideEnough } from "./easel";

type AnyEasel = Easel<{ title: string; window: Window }>;

/** As few digits as tell the pixels of `range` apart. */
function decimal(value: number, [low, high]: Range): string {
  const places = Math.max(0, Math.min(100, 3 - Math.floor(Math.log10(high - low))));
  return Math.abs(value) < 1e20
    ? value.toFixed(places).replace(/\.0*$|(\.\d*?)0+$/, "$1")
    : String(BigInt(value));
}

/** The two ends of an axis. One that is left empty stays as it is, and both leave the axis to the picture. */
function rangeFields(easel: AnyEasel, axis: keyof Window, name: string): [Child, () => void] {
  const problem = h("span", { class: "bad", role: "alert" });
  const inputs = ["from", "to"].map((end) =>
    h("input", { class: "number", "aria-label": `${name} ${end}`, autocomplete: "off" }),
  );
  let typed: Range | null | undefined;
  const onchange = (): void => {
    const [numbers, shown] = [
      inputs.map((input) => readNumber(input, "optional")),
      easel.frame?.[axis] ?? [0, 1],
    ];
    const range = numbers.map((number, end) => (number ? position(number) : shown[end])) as Range;
    const extents = easel.picture && easel.extents(easel.picture);
    const extent = extents?.[Number(axis === "upwards")] ?? null;
    // A function's last piece goes on for ever, but a map has been worked out only up to its extents.
    const end = extents?.[1] === null ? null : extent;
    const faults = [
      ...inputs.map((input) => input.validationMessage),
      range[0] >= range[1] && "a range must end above its start",
      !isWideEnough(range) && "this range is too narrow or too wide to draw",
      extent !== null && range[0] < 0 && `${name} cannot be negative`,
      end !== null &&
        range[1] > end * (1 + 1e-9) &&
        `the map ends where ${name} is about ${decimal(end, [0, end])}`,
    ];
    problem.textContent = faults.filter(Boolean).map((fault) => `Not used: ${String(fault)}.`)[0] ?? "";
    if (problem.textContent) return;
    typed = numbers.some(Boolean) ? range : null;
    easel.look({ ...easel.window, [axis]: typed });
  };
  const refresh = (): void => {
    const [own, shown]: [Range | null, Range] = [easel.window[axis], easel.frame?.[axis] ?? [0, 1]];
    inputs.forEach((input, end) => {
      input.placeholder = decimal(shown[end] ?? 0, shown);
      if (own !== typed) Object.assign(input, { value: own ? input.placeholder : "", ariaInvalid: "false" });
    });
    if (own !== typed) problem.textContent = "";
    typed = own;
  };
  return [
    h("span", { class: "row", onchange }, `${name} from`, inputs[0], "to", inputs[1], problem),
    refresh,
  ];
}

/** Why the picture, which was taken from `place`, is out of date; "" if it is not. */
function staleness({ stamp }: AnyEasel, place: Element): string {
  if (isOld(stamp)) return `Out of date: this is for ${earlierText(stamp)}.`;
  const isReplaced = !place.isConnected || place.closest("[aria-busy=true]") !== null;
  return isReplaced ? "Out of date: this is for an earlier question." : "";
}

/** Calls `react` whenever an answer may have gone out of date or been renewed. Gives the function that ends that. */
function watchAnswers(react: () => void): () => void {
  const observer = new MutationObserver(react);
  observer.observe(byId("panel"), { subtree: true, childList: true, attributeFilter: ["aria-busy"] });
  const unwatch = watch(["text"], react);
  return () => {
    observer.disconnect();
    unwatch();
  };
}

/** The easel itself moves into a dialog, so that it goes on answering the pointer. */
export function openLarge(easel: AnyEasel): void {
  const { element, picture } = easel;
  if (!picture) return;
  const place = h("div", { class: element.className });
  const [across, upwards] = easel.names(picture);
  const fields = [
    rangeFields(easel, "across", across),
    ...(upwards ? [rangeFields(easel, "upwards", upwards)] : []),
  ];
  const save = (): void => {
    const { source, window } = easel;
    dialog.close();
    if (source) showExports([[source.heading, plotFormats(source, window)]]);
  };
  const exporting = button("Export…", save);
  const warning = h("strong", { class: "staleness bad", role: "status" });
  const markStaleness = (): void => {
    const words = staleness(easel, place);
    if (warning.textContent !== words) warning.textContent = words;
    element.ariaBusy = words ? "true" : null;
    exporting.disabled = words !== "";
  };
  const controls = h(
    "div",
    { class: "row ranges" },
    ...fields.map(([field]) => field),
    h(
      "span",
      { class: "row" },
      button("+", () => zoomAbout(easel, easel.canvas, 2), { "aria-label": "Zoom in" }),
      button("−", () => zoomAbout(easel, easel.canvas, 1 / 2), { "aria-label": "Zoom out" }),
      button("Fit", () => easel.fit()),
      exporting,
    ),
  );
  const advice = h(
    "span",
    { class: "muted" },
    "Scroll or pinch to zoom, and drag to move; or use +, −, 0 and the arrows.",
  );
  element.replaceWith(place);
  easel.onDraw = () => {
    for (const [, refresh] of fields) refresh();
    markStaleness();
    // A click on a map changes what the title says.
    dialog.querySelector("h2")?.replaceChildren(easel.picture?.title ?? "");
  };
  const dialog = openDialog(
    picture.title,
    controls,
    element,
    h("div", { class: "row spread" }, easel.legend(), advice),
    warning,
  );
  markStaleness();
  const stops = [watchAnswers(markStaleness), watch(["opened"], () => dialog.close())];
  dialog.classList.add("large");
  easel.canvas.focus({ focusVisible: false } as FocusOptions);
  dialog.addEventListener("close", () => {
    for (const stop of stops) stop();
    easel.onDraw = undefined;
    element.ariaBusy = null;
    place.replaceWith(element);
    element.querySelector<HTMLElement>(".opener")?.focus({ preventScroll: true });
  });
}
