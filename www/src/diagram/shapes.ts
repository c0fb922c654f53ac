// A scene as SVG, in the paper's notation. Its attributes are black on white, ready for export.

import { type Child, count, s } from "../dom";
import type { Drawing, Point, Route } from "../solver/protocol";
import { FONT, LINE_HEIGHT, clipped, reach, triangle } from "./geometry";
import type { Cluster } from "./graphviz";
import { type Arrow, type Item, type Scene, groupKey } from "./scene";

const OUTLINE = { fill: "#fff", stroke: "#000", "stroke-width": 1.5 };
const OWNERS = {
  min: "the controller's",
  max: "the environment's",
  target: "a target",
  group: "a folded group",
};

const pair = ([x, y]: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

/** Lines of text, the first of them centred on the point. */
function notes(lines: string[], [x, y]: Point, attributes = {}): Child[] {
  const line = (text: string, index: number): Child =>
    s(
      "text",
      { class: "note", x: x.toFixed(1), y: (y + 4.5 + index * LINE_HEIGHT).toFixed(1), ...attributes },
      clipped(text).replace(/\p{Cc}/gu, " "),
    );
  // The spaces keep the lines apart for a screen reader.
  return lines.flatMap((text, index) => [line(text, index), " "]);
}

function tip([x, y]: Point, from: Point): SVGElement {
  const degrees = (Math.atan2(y - from[1], x - from[0]) * 180) / Math.PI;
  return s("path", {
    class: "tip",
    d: "M1,0 L-9,-4 L-7,0 L-9,4 Z",
    transform: `translate(${pair([x, y])}) rotate(${degrees.toFixed(0)})`,
  });
}

function shape(item: Item): SVGElement {
  const [across, down] = reach(item);
  if (item.role === "min") return s("circle", { class: "shape", r: across, ...OUTLINE });
  if (item.role === "target")
    return s("polygon", {
      class: "shape",
      points: triangle(across).map(pair).join(" "),
      "stroke-linejoin": "round",
      ...OUTLINE,
    });
  return s("rect", {
    class: "shape",
    x: -across,
    y: -down,
    width: 2 * across,
    height: 2 * down,
    rx: item.role === "group" ? 10 : 1,
    ...OUTLINE,
  });
}

/** `ends` are where its edges meet it. */
function node(item: Item, index: number, at: Point, hasLoop: boolean, ends: Point[]): SVGElement {
  const [across, down] = reach(item);
  const entry = -across * (item.role === "target" ? 0.65 : 1) - 2;
  const more = item.hidden > 0 ? [`+ ${count(item.hidden, "edge")}`] : [];
  const [isGroup, isTarget] = [item.role === "group", item.role === "target"];
  // Loops stand above a location, so its name then moves below.
  const nameAt = isGroup ? -8 : hasLoop ? down + 11 : -down - (isTarget ? 13 : 11);
  // Text steps aside for an edge that comes straight from above or below.
  const isCrossed = (side: number): boolean =>
    !isGroup && ends.some(([x, y]) => Math.abs(x - at[0]) < 8 && (y - at[1]) * side > 0);
  const [nameAside, captionAside] = [!hasLoop && isCrossed(-1), !hasLoop && isCrossed(1)];
  const texts = [
    ...notes(
      [isGroup ? `▸ ${item.name}` : item.name],
      [nameAside ? -8 : 0, nameAt],
      isGroup ? { class: "", "font-size": 14 } : { "font-weight": 600, "text-anchor": nameAside && "end" },
    ),
    ...notes([item.figure], [0, isGroup ? 9 : isTarget ? 2 : 0], {
      class: "",
      "font-size": isGroup ? 12 : 14,
    }),
    ...notes([...item.caption, ...more], [captionAside ? 8 : 0, down + 11 + (hasLoop ? LINE_HEIGHT : 0)], {
      "text-anchor": captionAside && "start",
    }),
  ];
  const label = [item.name, item.figure, ...item.caption, ...more, OWNERS[item.role]].join(", ");
  return s(
    "g",
    {
      class: `node ${item.role}`,
      "data-item": index,
      transform: `translate(${pair(at)})`,
      tabindex: 0,
      role: "button",
      "aria-label": label,
    },
    s("title", {}, (item.detail ? `${label} of cost ${item.detail}` : label).replace(/\p{Cc}/gu, " ")),
    item.initial &&
      s("path", { class: "line", d: `M${entry - 22},0 H${entry - 4}`, stroke: "#000", "stroke-width": 1.3 }),
    item.initial && tip([entry, 0], [entry - 22, 0]),
    shape(item),
    ...texts,
  );
}

function edge(
  arrow: Arrow,
  index: number,
  { points, label }: Route,
  { items }: Scene,
  isSelectable: boolean,
): SVGElement {
  const d = points.map((point, at) => (at === 0 ? "M" : at % 3 === 1 ? "C" : "") + pair(point)).join(" ");
  const end = points.at(-1) ?? label;
  const approach = points.findLast(([x, y]) => Math.hypot(x - end[0], y - end[1]) > 3) ?? label;
  const name = `Edge from ${items[arrow.source]?.name ?? ""} to ${items[arrow.destination]?.name ?? ""} ${arrow.label.join(", ")}`;
  return s(
    "g",
    {
      class: "edge",
      "data-arrow": index,
      ...(isSelectable && { tabindex: 0, role: "button", "aria-label": name.trim() }),
    },
    s("path", { class: "aid", d, fill: "none", stroke: "transparent", "stroke-width": 14 }),
    s("path", {
      class: "line",
      d,
      fill: "none",
      stroke: "#000",
      "stroke-width": arrow.stroke === "interruption" ? 1.9 : 1.3,
      "stroke-dasharray": { plain: undefined, exact: "6 4", interruption: "0.1 3.5" }[arrow.stroke],
      "stroke-linecap": arrow.stroke === "interruption" && "round",
    }),
    tip(end, approach),
    ...notes(arrow.label, [label[0], label[1] - ((arrow.label.length - 1) * LINE_HEIGHT) / 2]),
  );
}

function cluster({ groups, corner: [x, y], size: [width, height] }: Cluster): SVGElement {
  const name = groups.at(-1) ?? "";
  return s(
    "g",
    {
      class: "cluster",
      "data-group": groupKey(groups),
      tabindex: 0,
      role: "button",
      "aria-label": `Fold ${name}`,
    },
    s("rect", { x, y, width, height, rx: 10, fill: "none", stroke: "#000", "stroke-dasharray": "2 3" }),
    ...notes([`▾ ${name}`], [x + 10, y + 13], { "text-anchor": "start", "font-weight": 600 }),
  );
}

export function shapes(
  scene: Scene,
  { positions, routes }: Drawing,
  clusters: Cluster[],
  edgesAreSelectable: boolean,
): SVGGElement {
  const looped = new Set(
    scene.arrows.filter(({ source, destination }) => source === destination).map(({ source }) => source),
  );
  const endsAt = (item: number): Point[] =>
    scene.arrows.flatMap(({ source, destination }, index) => {
      const points = routes[index]?.points ?? [];
      return [
        ...(source === item ? points.slice(0, 1) : []),
        ...(destination === item ? points.slice(-1) : []),
      ];
    });
  return s(
    "g",
    { "font-family": FONT, "font-size": 13, "text-anchor": "middle" },
    ...scene.arrows.map((arrow, index) =>
      edge(arrow, index, routes[index] as Route, scene, edgesAreSelectable),
    ),
    ...clusters.map(cluster),
    ...scene.items.map((item, index) =>
      node(item, index, positions[index] as Point, looped.has(index), endsAt(index)),
    ),
  );
}
