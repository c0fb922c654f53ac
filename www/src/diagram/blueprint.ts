// A scene with the sizes of its parts, for src/drawing to arrange.

import { count } from "../dom";
import type { Blueprint, Label, Point } from "../solver/protocol";
import type { Suggestion } from "./graphviz";
import type { Item, Scene } from "./scene";
import { clipped, textWidth } from "./text";

/** Half the shape's width and height. */
export function reach(item: Item): Point {
  if (item.role === "group")
    return [Math.max(textWidth([item.name], 14) + 14, textWidth([item.figure], 14)) / 2 + 12, 24];
  const figure = textWidth([item.figure], 14) / 2;
  const radius =
    item.role === "target"
      ? Math.max(23, figure * 1.7 + 10)
      : Math.max(item.role === "min" ? 20 : 18, figure + 6);
  return [radius, radius];
}

function label(lines: string[], wish: Point | null, weight?: number): Label {
  return { lines: lines.map(clipped), width: textWidth(lines, 13, weight), wish };
}

export function blueprintOf(
  { items, arrows }: Scene,
  { positions, routes, clusters }: Suggestion,
): Blueprint {
  return {
    nodes: items.map((item, index) => ({
      shape: item.role,
      reach: reach(item),
      inside: (item.role === "group" ? [item.name, item.figure] : [item.figure]).map(clipped),
      name: label(item.role === "group" ? [] : [item.name], item.corner, 600),
      caption: label(
        [...item.caption, ...(item.hidden > 0 ? [`+ ${count(item.hidden, "edge")}`] : [])],
        null,
      ),
      initial: item.initial,
      pin: item.at,
      suggested: positions[index] ?? null,
    })),
    arrows: arrows.map(({ source, destination, stroke, bends, corner, label: lines }, index) => ({
      source,
      destination,
      stroke,
      bends,
      label: label(lines, corner),
      suggested: routes[index] ?? null,
    })),
    clusters: clusters.map(({ groups, area }) => {
      const name = label(groups.slice(-1), null, 600);
      return { name: { ...name, width: name.width + 12 }, area };
    }),
  };
}
