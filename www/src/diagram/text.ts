// The text of a drawing: how much of it is shown, how it is set, and how wide it is.

import { type Child, s } from "../dom";

export const FONT = "Inter, Helvetica, Arial, sans-serif";
export const LINE_HEIGHT = 15;
/** Names and labels are cut short past this many characters. */
const LONGEST = 40;
/** `q_2`, `q_init` and `stage_2`, but not `wait_here`. src/formats/tex.rs has the same rule. */
const SUBSCRIPT = /(?<=(?<![\p{L}\p{N}_])\p{L}+)_((?<=(?<!\p{L})\p{L}_)[\p{L}\p{N}]+|\d+)(?![\p{L}\p{N}_])/u;

const ruler = document.createElement("canvas").getContext("2d");

export function clipped(text: string): string {
  const short = text.length > LONGEST ? `${text.slice(0, LONGEST - 1).replace(/\p{Cs}$/u, "")}…` : text;
  return short.replace(/\p{Cc}/gu, " ");
}

/** Plain parts and subscripts in turn. */
export const parts = (text: string): string[] => text.split(SUBSCRIPT);

export function textWidth(lines: string[], size = 13, weight = 400): number {
  if (!ruler) return 0;
  // As they are drawn: see shapes.ts.
  ruler.textRendering = "geometricPrecision";
  ruler.font = `${weight} ${size}px ${FONT}`;
  const width = (line: string): number =>
    parts(clipped(line)).reduce(
      (sum, part, index) => sum + ruler.measureText(part).width * (index % 2 ? 0.8 : 1),
      0,
    );
  return Math.max(0, ...lines.map(width));
}

/** The content of an SVG text. Not every reader of SVG knows `baseline-shift`. */
export function typeset(line: string): Child[] {
  return parts(clipped(line)).map((part, index) =>
    index === 0 ? part : part && s("tspan", index % 2 ? { dy: 3, "font-size": "80%" } : { dy: -3 }, part),
  );
}
