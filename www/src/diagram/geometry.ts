// The sizes and outlines of shapes, and cutting curves off at them. All in pixels.

import type { Point, Route } from "../solver/protocol";
import type { Item } from "./scene";

export const FONT = "Inter, Helvetica, Arial, sans-serif";
export const LINE_HEIGHT = 15;
/** Names and labels are cut short past this many characters. */
const LONGEST = 40;

const ruler = document.createElement("canvas").getContext("2d");

export function clipped(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST - 1).replace(/\p{Cs}$/u, "")}…` : text;
}

export function textWidth(lines: string[], size = 13): number {
  if (ruler) ruler.font = `${size}px ${FONT}`;
  return Math.max(0, ...lines.map((line) => ruler?.measureText(clipped(line)).width ?? 0));
}

/** Half the shape's width and height. */
export function reach(item: Item): Point {
  if (item.role === "group")
    return [Math.max(textWidth([item.name], 14) + 14, textWidth([item.figure])) / 2 + 12, 24];
  const figure = textWidth([item.figure], 14) / 2;
  const radius =
    item.role === "target"
      ? Math.max(23, figure * 1.7 + 10)
      : Math.max(item.role === "min" ? 20 : 18, figure + 6);
  return [radius, radius];
}

/** The corners of a target's triangle, around its centre. */
export function triangle(radius: number): Point[] {
  return [
    [0, -radius * 1.1],
    [radius, radius * 0.65],
    [-radius, radius * 0.65],
  ];
}

/** Whether a point is within the shape at `centre`, or the little gap around it. */
export function coverOf(item: Item, centre: Point): (point: Point) => boolean {
  const [width, height] = reach(item).map((length) => length + 2) as Point;
  return ([pointX, pointY]) => {
    const [x, y] = [Math.abs(pointX - centre[0]), pointY - centre[1]];
    if (item.role === "min") return Math.hypot(x, y) < width;
    if (item.role === "target") return y < height * 0.65 && x * 1.75 < y + height * 1.15;
    return x < width && Math.abs(y) < height;
  };
}

const between = (from: Point, to: Point, part: number): Point => [
  from[0] + (to[0] - from[0]) * part,
  from[1] + (to[1] - from[1]) * part,
];

/** What is left of a cubic curve from `part` of its way on, by de Casteljau's construction. */
function tail(curve: Point[], part: number): Point[] {
  const last = curve.at(-1);
  if (!last || curve.length === 1) return curve;
  return [
    ...tail(
      curve.slice(1).map((point, index) => between(curve[index] as Point, point, part)),
      part,
    ),
    last,
  ];
}

/** A chain of cubic curves, from where it leaves `cover`. */
export function leaving(points: Point[], cover: (point: Point) => boolean): Point[] {
  let start = 0;
  while (start + 4 < points.length && cover(points[start + 3] as Point)) start += 3;
  const curve = points.slice(start, start + 4);
  let [inside, outside] = [0, 1];
  while (outside - inside > 1e-3) {
    const middle = (inside + outside) / 2;
    if (cover(tail(curve, middle)[0] as Point)) inside = middle;
    else outside = middle;
  }
  return [...tail(curve, outside), ...points.slice(start + 4)];
}

/** The route along straight lines from each point to the next, with its corners rounded. */
export function through(stops: Point[]): Route {
  const towards = (from: Point, to: Point): Point =>
    between(from, to, Math.min(0.5, 14 / (Math.hypot(to[0] - from[0], to[1] - from[1]) || 1)));
  const points = [stops[0] as Point];
  const lineTo = (to: Point, from = points.at(-1) as Point): number =>
    points.push(between(from, to, 1 / 3), between(from, to, 2 / 3), to);
  stops.slice(1, -1).forEach((bend, index) => {
    lineTo(towards(bend, stops[index] as Point));
    points.push(bend, bend, towards(bend, stops[index + 2] as Point));
  });
  lineTo(stops.at(-1) as Point);
  const [before, after] = [Math.floor, Math.ceil].map((round) => stops[round((stops.length - 1) / 2)]) as [
    Point,
    Point,
  ];
  return { points, label: between(before, after, 0.5) };
}
