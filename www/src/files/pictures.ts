// Each picture of the page in each format. They leave black on white, whatever the theme.

import type { Diagram } from "../diagram/diagram";
import { h, s } from "../dom";
import { solvers, wholeSolver } from "../solver/client";
import type { Canvas, CostMap, Figure, Motif, Start, Window } from "../solver/protocol";
import { LIGHT } from "../theme";
import { type Formats, type Made, type Section, madeOf } from "./download";

/** How to ask for a plot or a map, and what to call it in the dialog and in a file's name. */
export interface Source {
  heading: string;
  stem: string;
  motif: Motif;
  start?: Start;
}

/** Pixels of a PNG for each one of the page: about 380 dots an inch. */
const SHARPNESS = 4;
/** The longest side and the largest area of a canvas that every browser can make. */
const [LONGEST, LARGEST] = [12_000, 16_000_000];

const offers = new WeakMap<Element, () => Section | undefined>();

/** Has the Export dialog list this picture whenever `element` is in the open view. */
export function offerPicture(element: HTMLElement, section: () => Section | undefined): void {
  element.dataset.picture = "";
  offers.set(element, section);
}

export function picturesIn(view: Element): Section[] {
  const shown = [...view.querySelectorAll("[data-picture]")].filter(
    (it) => !it.closest("[hidden], [aria-busy=true]"),
  );
  return shown.map((element) => offers.get(element)?.()).filter((section) => section !== undefined);
}

function blank(width: number, height: number): [HTMLCanvasElement, scale: number] {
  const scale = Math.min(SHARPNESS, LONGEST / Math.max(width, height), Math.sqrt(LARGEST / (width * height)));
  const [across, down] = [width, height].map((length) => Math.max(1, Math.floor(length * scale)));
  return [h("canvas", { width: across, height: down }), scale];
}

function png(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The picture is too large.")))),
  );
}

function diagramSvg(
  { viewport: { content } }: Diagram,
  caption: string,
): [text: string, width: number, height: number] {
  const [box, picture] = [content.getBBox(), content.firstElementChild?.cloneNode(true) as SVGElement];
  for (const aid of picture.querySelectorAll(".aid")) aid.remove();
  for (const element of picture.querySelectorAll("*"))
    for (const name of element.getAttributeNames())
      if (/^(class|tabindex|role|aria-|data-)/.test(name)) element.removeAttribute(name);
  const x = Math.round(box.x - 8);
  const y = Math.round(box.y - 8);
  const width = Math.round(Math.max(box.width, 7.5 * caption.length) + 16);
  const height = Math.round(box.height + 16) + (caption ? 22 : 0);
  const type = { "font-family": "sans-serif", "font-size": 12 };
  const svg = s(
    "svg",
    { width, height, viewBox: [x, y, width, height].join(" ") },
    s("rect", { x, y, width, height, fill: "#fff" }),
    picture,
    caption && s("text", { x: x + 8, y: y + height - 9, ...type }, caption),
  );
  return [new XMLSerializer().serializeToString(svg), width, height];
}

async function diagramPng(diagram: Diagram, caption: string): Promise<Blob> {
  const [text, width, height] = diagramSvg(diagram, caption);
  const [canvas] = blank(width, height);
  const sized = text.replace(/width="\d+" height="\d+"/, `width="${canvas.width}" height="${canvas.height}"`);
  const image = h("img", { src: URL.createObjectURL(new Blob([sized], { type: "image/svg+xml" })) });
  await image.decode();
  canvas.getContext("2d")?.drawImage(image, 0, 0);
  URL.revokeObjectURL(image.src);
  return png(canvas);
}

/** `file` with `caption` as a comment on its second line: the first names what the file needs. */
async function commented(file: Promise<Made>, sign: string, caption: string): Promise<Made> {
  const made = await file;
  if (!caption || typeof made.content !== "string") return made;
  return { ...made, content: made.content.replace("\n", () => `\n${sign} ${caption}\n`) };
}

/** What `diagram` shows. `stem`, unless it is empty, ends with a dot. A drawing that depends on δ says so in `caption`. */
export function diagramFormats(diagram: Diagram, stem = "", caption = ""): Formats {
  const once = (make: () => Promise<Made> | Made) => async (): Promise<Made> => {
    await diagram.ready;
    if (diagram.viewport.content.closest("[aria-busy=true]"))
      throw new Error("The drawing is out of date. Mend the text first.");
    const { notes = [], ...file } = await make();
    const partial = diagram.scene.isPartial
      ? ["The game is large, so the picture has only the part that is drawn."]
      : [];
    return { ...file, notes: [...partial, ...notes] };
  };
  return {
    TikZ: once(() =>
      commented(madeOf(solvers.views.call("tikz", diagram.blueprint), `${stem}tikz.tex`), "%", caption),
    ),
    SVG: once(() => ({ content: diagramSvg(diagram, caption)[0], ending: `${stem}svg` })),
    PNG: once(async () => ({ content: await diagramPng(diagram, caption), ending: `${stem}png` })),
    DOT: once(() =>
      commented(madeOf(solvers.views.call("dot", diagram.blueprint), `${stem}dot`), "  //", caption),
    ),
  };
}

/** A plot or a map, as far as `window` shows it. */
export function plotFormats({ motif, start, stem }: Source, window: Window): Formats {
  const framed = async (): Promise<[Figure | CostMap, Canvas]> => {
    const picture = await solvers.views.call("exhibit", [motif, window], { start });
    const lanes = "lanes" in picture ? picture.lanes.length : 0;
    const width = Math.min(900, Math.max(lanes > 0 ? 760 : 480, 100 + 8 * picture.title.length));
    const frame = lanes > 0 ? 60 + 32 * lanes : "cells" in picture ? 420 : 320;
    // The frame must not shrink under a long caption, or a long legend.
    const keys = "series" in picture ? Math.max(0, picture.series.length - 3) : 0;
    const height = frame + 16 * Math.ceil((7 * picture.caption.length) / (width - 60)) + 9 * keys;
    return [picture, { width, height, scale: SHARPNESS, palette: LIGHT, title: picture.title }];
  };
  return {
    pgfplots: () => madeOf(solvers.views.call("pgfplots", [motif, window], { start }), `${stem}.tex`),
    async SVG() {
      const [[picture, canvas], whole] = await Promise.all([framed(), wholeSolver()]);
      const content = "cells" in picture ? whole.drawMapSvg(picture, canvas) : whole.drawSvg(picture, canvas);
      return { content, ending: `${stem}.svg` };
    },
    async PNG() {
      const [[picture, canvas], whole] = await Promise.all([framed(), wholeSolver()]);
      const [element, scale] = blank(canvas.width, canvas.height);
      if ("cells" in picture) whole.drawMap(element, picture, { ...canvas, scale });
      else whole.draw(element, picture, { ...canvas, scale });
      return { content: await png(element), ending: `${stem}.png` };
    },
  };
}
