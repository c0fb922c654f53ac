// The sliders of δ, and how far they and the curve reach.

import { byId } from "./dom";
import { setSetting, settings } from "./editor/settings";
import { bindNumber, exact, hundredths, position, reflect } from "./numbers";
import { solvers } from "./solver/client";
import { outline, state, update, watch } from "./state";

const field = byId("delta") as HTMLInputElement;
/** The second is the one that a narrow screen keeps above the plots. */
const sliders = ["slider", "near-slider"].map(byId) as HTMLInputElement[];
/** The values of a slider's steps. */
let stops: string[] = [];
/** The text as the last slide left it. The stops must not move under the user's hand. */
let slid: string | undefined;

const current = (): string => settings().delta ?? outline()?.delta ?? "";

/** 1, 2 and 5 times each power of 10, from about `least` upwards. */
function* roundNumbers(least: number): Generator<string> {
  for (let power = Math.floor(Math.log10(Math.max(1e-300, least))); power < 300; power++) {
    const zeros = "0".repeat(Math.abs(power));
    for (const digit of "125") yield exact(power < 0 ? `${digit}/1${zeros}` : digit + zeros) ?? "1";
  }
}

/** The largest round number that is less than `end`. */
export function roundedBelow(end: string): string | undefined {
  let below: string | undefined;
  for (const number of roundNumbers(position(end) / 10)) {
    if (position(number) >= position(end)) break;
    below = number;
  }
  return below;
}

function roundedUp(least: number): string | undefined {
  for (const number of roundNumbers(least)) if (position(number) >= least * (1 - 1e-9)) return number;
  return undefined;
}

/** Hundredths of `end`, with `delta` itself; and if that is below the first of them, round numbers around it. */
function stopsUpTo(end: string, delta: string): string[] {
  const all = new Set([...Array.from({ length: 101 }, (_, steps) => hundredths(steps, end)), delta]);
  const [at, step] = [position(delta), position(end) / 100];
  if (at > 0 && at < step)
    for (const number of roundNumbers(at / 2)) {
      if (position(number) >= step || all.size > 130) break;
      all.add(number);
    }
  return [...all].sort((left, right) => position(left) - position(right));
}

function refresh(): void {
  const delta = current();
  if (delta && (state.text !== slid || (state.timeScale && !state.deltaRange))) {
    // Past a quarter of a typical constant, few games still make sense.
    const own = roundedUp(Math.max(position(state.timeScale ?? "2") / 4, 2 * position(delta))) ?? delta;
    stops = stopsUpTo(state.upTo && position(state.upTo) >= position(delta) ? state.upTo : own, delta);
    update({ deltaRange: state.timeScale && own });
  }
  reflect(field, delta);
  byId("near-delta").textContent = delta;
  for (const slider of sliders) {
    slider.disabled = delta === "" && state.parsed === null;
    slider.max = String(stops.length - 1);
    slider.valueAsNumber = stops.indexOf(nearestStop(position(delta)));
    slider.title = `δ from 0 to ${stops.at(-1) ?? ""}`;
    slider.setAttribute("aria-valuetext", delta);
  }
}

function nearestStop(at: number): string {
  const distance = (stop: string): number => Math.abs(position(stop) - at);
  return stops.reduce((best, stop) => (distance(stop) < distance(best) ? stop : best), "0");
}

/** To start fading the old answers takes longer than most solves. So that waits a moment, unless they are fading already. */
function holdFading(): void {
  if (!outline() || Object.values(solvers).some(({ isBusy }) => isBusy)) return;
  document.body.classList.add("unfaded");
  setTimeout(() => document.body.classList.remove("unfaded"), 50);
}

/** Sets δ, and leaves its range as it is. */
export function slideTo(delta: string): void {
  holdFading();
  setSetting("delta", delta, (text) => (slid = text));
}

export function mountDelta(): void {
  watch(["opened", "upTo"], () => (slid = undefined));
  watch(["text", "opened", "upTo", "timeScale"], refresh);
  // Where δ is an expression, only the solver knows its value.
  watch(["parsed"], () => settings().delta === null && refresh());
  for (const slider of sliders)
    slider.addEventListener("input", () => slideTo(stops[slider.valueAsNumber] ?? "0"));
  bindNumber(field, "non-negative", (number) => setSetting("delta", number));
}
