// A play of a network: its variables now, and a lane for each process that shows where it was when.

import { type Child, h } from "../dom";
import type { Source } from "../files/pictures";
import { position, shown } from "../numbers";
import { Chart } from "../plots/chart";
import type { Figure, NetworkView, Shown, Situation, Stay, Timeline } from "../solver/protocol";

const COLOURS = 6;

export function variables({ variables: values }: Timeline, network: NetworkView, clocks: string[]): Child {
  const each = network.variables.map(({ name, isBoolean }, index) =>
    h("span", {}, `${name} = ${String(isBoolean ? values[index] === 1 : values[index])}`),
  );
  return h(
    "div",
    { class: "row exact variables", role: "group", "aria-label": "The variables" },
    ...each,
    ...clocks.map((clock) => h("span", { class: "muted" }, clock)),
  );
}

const ZERO: Shown = { exact: "0", decimal: null };

const hue = ({ colour }: Situation): string => (colour === null ? "idle" : `hue${colour % COLOURS}`);

/** Where room is short the head gives way, so that what tells the label from others stays. */
function label({ head, tail }: Situation): HTMLElement {
  return h("span", { class: "abridged" }, h("span", { class: "head" }, head), tail && h("span", {}, tail));
}

/** The times that get a tick: the last one, and an earlier one only where there is room. */
function ticks(times: Shown[], percent: (time: Shown) => number): Shown[] {
  const distinct = times.filter(({ exact }, index) => exact !== times[index - 1]?.exact);
  const halfWidth = ({ exact, decimal }: Shown): number =>
    1 + 1.6 * Math.max(exact.length, decimal?.length ?? 0);
  const last = distinct.pop() ?? ZERO;
  const kept: Shown[] = [];
  let free = -Infinity;
  for (const time of distinct) {
    const [left, right] = [percent(time) - halfWidth(time), percent(time) + halfWidth(time)];
    if (kept.length > 0 && (left < free || right > 100 - halfWidth(last))) continue;
    kept.push(time);
    free = right;
  }
  return [...kept, last];
}

export function timeline(
  { lanes, times }: Timeline,
  { processes }: NetworkView,
  [figure, source]: [Figure, Source],
): Child {
  const end = position((times.at(-1) ?? ZERO).exact);
  const percent = ({ exact }: Shown): number => (100 * position(exact)) / end;
  const bar = (stay: Stay): HTMLElement => {
    const { situation } = stay;
    const [from, to] = [times[stay.from] ?? ZERO, times[stay.to] ?? ZERO];
    const words = `${situation.head}${situation.tail}, from ${shown(from)} to ${shown(to)}`;
    return h(
      "li",
      {
        class: `${hue(situation)}${from.exact === to.exact ? " instant" : ""}`,
        style: `left: ${percent(from)}%; width: ${percent(to) - percent(from)}%`,
        title: words,
        "aria-label": words,
      },
      label(situation),
    );
  };
  const rows = lanes.flatMap(({ stays, last }, index) => {
    const name = processes[index]?.name ?? "";
    return [
      h("strong", {}, name),
      h("ol", { "aria-label": name || "The locations" }, ...stays.map(bar)),
      h("span", { class: `last ${hue(last)}`, title: `Then in ${last.head}${last.tail}` }, label(last)),
    ];
  });
  const tick = (time: Shown): HTMLElement =>
    h("span", { style: `left: ${percent(time)}%` }, time.exact, time.decimal && h("small", {}, time.decimal));
  const axis = h("div", { class: "axis muted" }, ...ticks(times, percent).map(tick));
  // The lanes are text, which a screen reader can follow. The same as a chart opens large, and is exported.
  const chart = new Chart(figure.title, "tucked");
  chart.show(figure, source);
  const element = h(
    "div",
    { class: "timeline", role: "group", "aria-label": "The timeline" },
    ...rows,
    h("span", { class: "muted" }, "time"),
    axis,
    h("span", { class: "then muted" }, "then"),
    chart.element,
  );
  return end > 0 && element;
}
