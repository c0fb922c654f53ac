// A drawing as SVG, in the paper's notation. Its attributes are black on white, ready for export.

import { type Child, s } from "../dom";
import type {
  Blueprint,
  Drawing,
  Label,
  Node,
  PlacedArrow,
  PlacedLabel,
  PlacedNode,
  Point,
} from "../solver/protocol";
import type { Cluster } from "./graphviz";
import { STROKES } from "./legend";
import { type Arrow, type Item, type Scene, groupKey } from "./scene";
import { FONT, LINE_HEIGHT, typeset } from "./text";

const OUTLINE = { class: "shape", fill: "#fff", stroke: "#000", "stroke-width": 1.5 };
const OWNERS = {
  min: "the controller's",
  max: "the environment's",
  target: "a target",
  group: "a folded group",
};

const pair = ([x, y]: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`;

/** Lines of text, centred on the point. */
function texts(lines: string[], [x, y]: Point, attributes = {}): Child[] {
  const top = y + 4.5 - ((lines.length - 1) * LINE_HEIGHT) / 2;
  // The spaces keep the lines apart for a screen reader.
  return lines.flatMap((line, index) => [
    s(
      "text",
      { x: x.toFixed(1), y: (top + index * LINE_HEIGHT).toFixed(1), ...attributes },
      ...typeset(line),
    ),
    " ",
  ]);
}

function label({ lines }: Label, placed: PlacedLabel | null, kind: string, weight?: number): Child {
  if (!placed) return null;
  const [[x, y], [across, down], { leader }] = [placed.area.centre, placed.area.half, placed];
  return s(
    "g",
    { class: kind },
    leader &&
      s("path", {
        class: "leader",
        d: `M${leader.map(pair).join(" L")}`,
        stroke: "#888",
        "stroke-width": 0.6,
      }),
    s("rect", {
      class: "aid",
      x: x - across,
      y: y - down,
      width: 2 * across,
      height: 2 * down,
      fill: "transparent",
    }),
    ...texts(lines, [x, y], { class: "note", "font-weight": weight }),
  );
}

function tip([x, y]: Point, from: Point): SVGElement {
  const degrees = (Math.atan2(y - from[1], x - from[0]) * 180) / Math.PI;
  return s("path", {
    class: "tip",
    d: "M1,0 L-9,-4 L-7,0 L-9,4 Z",
    transform: `translate(${pair([x, y])}) rotate(${degrees.toFixed(0)})`,
  });
}

function shape({ shape, reach: [across, down] }: Node, [x, y]: Point): SVGElement {
  if (shape === "min") return s("circle", { cx: x, cy: y, r: across, ...OUTLINE });
  const corners: Point[] = [
    [x, y - down * 1.1],
    [x + across, y + down * 0.65],
    [x - across, y + down * 0.65],
  ];
  if (shape === "target")
    return s("polygon", { points: corners.map(pair).join(" "), "stroke-linejoin": "round", ...OUTLINE });
  const rx = shape === "group" ? 10 : 1;
  return s("rect", { x: x - across, y: y - down, width: 2 * across, height: 2 * down, rx, ...OUTLINE });
}

function node(
  item: Item,
  index: number,
  sized: Node,
  { centre, name, caption, entry }: PlacedNode,
): SVGElement {
  const words = [item.name, item.figure, ...sized.caption.lines, OWNERS[item.role]].join(", ");
  const inside = sized.inside.map((line, row) => (item.role === "group" && row === 0 ? `▸ ${line}` : line));
  return s(
    "g",
    { class: `node ${item.role}`, "data-item": index, tabindex: 0, role: "button", "aria-label": words },
    s("title", {}, (item.detail ? `${words} of cost ${item.detail}` : words).replace(/\p{Cc}/gu, " ")),
    entry &&
      s("path", { class: "line", d: `M${entry.map(pair).join(" L")}`, stroke: "#000", "stroke-width": 1.3 }),
    entry && tip(entry[1], entry[0]),
    shape(sized, centre),
    label(sized.name, name, "label", 600),
    ...texts(inside, [centre[0], centre[1] + (item.role === "target" ? 2 : 0)], { "font-size": 14 }),
    label(sized.caption, caption, "remark"),
  );
}

function edge(
  arrow: Arrow,
  attributes: object,
  sized: Label,
  { points, label: placed }: PlacedArrow,
): SVGElement {
  const d = points.map((point, at) => (at === 0 ? "M" : at % 3 === 1 ? "C" : "") + pair(point)).join(" ");
  const end = points.at(-1) ?? [0, 0];
  const approach = points.findLast(([x, y]) => Math.hypot(x - end[0], y - end[1]) > 3) ?? end;
  return s(
    "g",
    { class: "edge", ...attributes },
    arrow.stroke !== "plain" && s("title", {}, STROKES[arrow.stroke]),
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
    label(sized, placed, "label"),
  );
}

function cluster({ groups, area: { centre, half } }: Cluster): SVGElement {
  const [name, x, y] = [groups.at(-1) ?? "", centre[0] - half[0], centre[1] - half[1]];
  const frame = { x, y, width: 2 * half[0], height: 2 * half[1], rx: 10 };
  return s(
    "g",
    {
      class: "cluster",
      "data-group": groupKey(groups),
      tabindex: 0,
      role: "button",
      "aria-label": `Fold ${name}`,
    },
    s("rect", { ...frame, fill: "none", stroke: "#000", "stroke-dasharray": "2 3" }),
    ...texts([`▾ ${name}`], [x + 10, y + 13], { class: "note", "text-anchor": "start", "font-weight": 600 }),
  );
}

export function shapes(
  { items, arrows }: Scene,
  [blueprint, drawing]: [Blueprint, Drawing],
  clusters: Cluster[],
  edgesAreSelectable: boolean,
): SVGGElement {
  const edges = arrows.map((arrow, index) => {
    const [from = "", to = ""] = [arrow.source, arrow.destination].map((end) => items[end]?.name);
    const name = `Edge from ${from} to ${to} ${arrow.label.join(", ")}`.trim();
    const attributes = {
      "data-arrow": index,
      ...(edgesAreSelectable && { tabindex: 0, role: "button", "aria-label": name }),
    };
    return edge(
      arrow,
      attributes,
      blueprint.arrows[index]?.label as Label,
      drawing.arrows[index] as PlacedArrow,
    );
  });
  return s(
    "g",
    // Otherwise a browser rounds the letters' sizes to the screen's pixels, and they outgrow their room when small.
    { "font-family": FONT, "font-size": 13, "text-anchor": "middle", "text-rendering": "geometricPrecision" },
    ...edges,
    ...clusters.map(cluster),
    ...items.map((item, index) =>
      node(item, index, blueprint.nodes[index] as Node, drawing.nodes[index] as PlacedNode),
    ),
  );
}
