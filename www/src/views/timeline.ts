// A play of a network: its variables now, and a lane for each process that shows where it was when.

import { type Child, h } from "../dom";
import type { Source } from "../files/pictures";
import { position } from "../numbers";
import { Chart } from "../plots/chart";
import type { Figure, NetworkView, Stay, Timeline } from "../solver/protocol";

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

export function timeline(
  { lanes, times }: Timeline,
  { processes }: NetworkView,
  [figure, source]: [Figure, Source],
): Child {
  const end = position(times.at(-1) ?? "0");
  const percent = (time: string): number => (100 * position(time)) / end;
  const bar = ({ label, colour, from, to }: Stay): HTMLElement => {
    const style = `left: ${percent(from)}%; width: ${percent(to) - percent(from)}%`;
    const words = `${label}, from ${from} to ${to}`;
    return h(
      "li",
      {
        class: colour === null ? "idle" : `hue${colour % COLOURS}${from === to ? " instant" : ""}`,
        style,
        title: words,
        "aria-label": words,
      },
      label,
    );
  };
  let free = 0;
  // The last time always gets its tick, and an earlier one only where there is room.
  const ticks = [...new Set(["0", ...times])].filter((time, index, all) => {
    const [at, room] = [percent(time), 2 + 1.6 * time.length];
    const fits =
      index === all.length - 1 || (at >= free && at + room + 1.6 * (all.at(-1)?.length ?? 0) <= 100);
    if (fits) free = at + room;
    return fits;
  });
  const rows = processes.flatMap(({ name }, index) => [
    h("strong", {}, name),
    h("ol", { "aria-label": name || "The locations" }, ...(lanes[index] ?? []).map(bar)),
  ]);
  const axis = h(
    "div",
    { class: "axis muted" },
    ...ticks.map((time) => h("span", { style: `left: ${percent(time)}%` }, time)),
  );
  // The lanes are text, which a screen reader can follow. The same as a chart opens large, and is exported.
  const chart = new Chart(figure.title, "tucked");
  chart.show(figure, source);
  const element = h(
    "div",
    { class: "timeline", role: "group", "aria-label": "The timeline" },
    ...rows,
    h("span", { class: "muted" }, "time"),
    axis,
    chart.element,
  );
  return end > 0 && element;
}
