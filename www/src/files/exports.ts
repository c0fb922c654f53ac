// The Export dialog. Pictures leave black on white, whatever the theme.

import { automaton } from "../diagram/automaton";
import type { Diagram } from "../diagram/diagram";
import { clipped } from "../diagram/geometry";
import { chosenProcess } from "../diagram/processes";
import { button, byId, h, openDialog, s } from "../dom";
import { notify } from "../notices";
import { solvers, wholeSolver } from "../solver/client";
import type { Canvas, Content, CostMap, Drawing, Format, Plot } from "../solver/protocol";
import { isXta, wasm } from "../solver/wasm";
import { focusedLocation, outline, state } from "../state";
import { LIGHT } from "../theme";
import { nameOf } from "../views/view";
import { download, exportFailed, exportFile, ownEnding } from "./download";

type Actions = Record<string, () => Promise<void> | void>;

/** Pixels of a PNG for each one of the page: about 380 dots an inch. */
const SHARPNESS = 4;

function png(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The picture is too large.")))),
  );
}

/** The drawing as it stands in the page, if that is the whole of the current game. */
async function currentDrawing(): Promise<Drawing | null> {
  await automaton.ready;
  return outline()?.network === null && !automaton.scene.isPartial ? automaton.drawing : null;
}

async function automatonSvg(automaton: Diagram): Promise<Blob> {
  await automaton.ready;
  if (!outline()) throw new Error("The text has errors, so the drawing is out of date.");
  if (automaton.scene.isPartial)
    notify("info", [
      "The game is large, so the picture has only the part that is drawn. TikZ and DOT have all of it.",
    ]);
  const { content } = automaton.viewport;
  const [box, picture] = [content.getBBox(), content.firstElementChild?.cloneNode(true) as SVGElement];
  for (const aid of picture.querySelectorAll(".aid")) aid.remove();
  for (const element of picture.querySelectorAll("*"))
    for (const name of element.getAttributeNames())
      if (/^(class|tabindex|role|aria-|data-)/.test(name)) element.removeAttribute(name);
  const [x, y, width, height] = [box.x - 8, box.y - 8, box.width + 16, box.height + 16].map(Math.round);
  const svg = s(
    "svg",
    { width, height, viewBox: [x, y, width, height].join(" ") },
    s("rect", { x, y, width, height, fill: "#fff" }),
    picture,
  );
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

async function automatonPng(automaton: Diagram): Promise<Blob> {
  const image = h("img", { src: URL.createObjectURL(await automatonSvg(automaton)) });
  await image.decode();
  const scale = Math.min(SHARPNESS, 12_000 / Math.max(image.width, image.height));
  const canvas = h("canvas", {
    width: Math.round(image.width * scale),
    height: Math.round(image.height * scale),
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return png(canvas);
}

/** A plot, or the map that goes with it, and what it is of. */
interface Subject {
  plot: Plot;
  map?: CostMap;
  caption: string;
}

/** The buttons that save what `fetch` gives. */
function pictures(ending: string, tex: Content, fetch: () => Promise<Subject>): Actions {
  const framed = async (): Promise<[Subject, Canvas]> => {
    const subject = await fetch();
    const title = `${subject.plot.isBound ? "Upper bound" : "Optimal cost"} of ${subject.caption}`;
    const width = Math.min(1600, Math.max(480, 70 + 7 * title.length));
    return [subject, { width, height: subject.map ? 420 : 300, scale: SHARPNESS, palette: LIGHT, title }];
  };
  return {
    pgfplots: () => exportFile(tex, `${ending}.tex`),
    async SVG() {
      const [[{ plot, map }, canvas], whole] = await Promise.all([framed(), wholeSolver()]);
      download(map ? whole.drawMapSvg(map, canvas) : whole.drawSvg(plot.figure, canvas), `${ending}.svg`);
    },
    async PNG() {
      const [{ plot, map }, canvas] = await framed();
      const element = h("canvas", {
        width: canvas.width * canvas.scale,
        height: canvas.height * canvas.scale,
      });
      if (map) (await wholeSolver()).drawMap(element, map, canvas);
      else wasm.draw(element, plot.figure, canvas);
      download(await png(element), `${ending}.png`);
    },
  };
}

function plots(location: number, name: string, clocks: number): Record<string, Actions> {
  if (clocks === 1) {
    const fetch = async (): Promise<Subject> => ({
      plot: await solvers.values.call("plot", { location }),
      caption: clipped(name),
    });
    return { [`The plot of ${name}`]: pictures("plot", { pgfplots: location }, fetch) };
  }
  const request = { location, plane: state.plane };
  const fetch = async (isMap: boolean): Promise<Subject> => {
    const { plot, map, captions } = await solvers.values.call("map", request);
    return isMap ? { plot, map, caption: captions[0] } : { plot, caption: captions[1] };
  };
  return {
    [`The map of ${name}`]: pictures("map", { mapPgfplots: request }, () => fetch(true)),
    [`Waiting in ${name}`]: pictures("plot", { linePgfplots: request }, () => fetch(false)),
  };
}

function sections(): Record<string, Actions> {
  const known = state.parsed?.outline;
  const location = known ? focusedLocation(known) : 0;
  const name = known ? nameOf(known, location) : "a location";
  const game = (format: Format, ending: string) => async () =>
    exportFile({ game: [format, await currentDrawing()] }, ending);
  const [process, diagram] = chosenProcess() ?? [undefined, automaton];
  const images: Actions = {
    SVG: async () => download(await automatonSvg(diagram), "svg"),
    PNG: async () => download(await automatonPng(diagram), "png"),
  };
  const ending = ownEnding(state.text);
  const own: Actions = { [`.${ending}`]: () => download(state.text, ending) };
  const xml = async (): Promise<void> => download((await solvers.views.call("xml", null)).text, "xml");
  const [texts, converted]: [Actions, Actions] = isXta(state.text)
    ? [{ ...own, "UPPAAL XML": xml }, {}]
    : [own, { "UPPAAL XML": game("uppaal", "xml"), XTA: game("xta", "xta") }];
  if (known?.network) {
    const unfolded = (format: Format, ending: string) => () =>
      exportFile({ game: [format, null] }, `unfolded.${ending}`);
    return {
      "The model": texts,
      [process === undefined ? "The automaton" : `The process ${process}`]: images,
      "The unfolded game": {
        ".ptg": unfolded("ptg", "ptg"),
        ...converted,
        TikZ: unfolded("tikz", "tikz.tex"),
        DOT: unfolded("dot", "dot"),
      },
      "The value": { JSON: () => exportFile("valuesJson", "values.json") },
    };
  }
  return {
    "The game": { ...texts, ...converted },
    "The automaton": { TikZ: game("tikz", "tikz.tex"), ...images, DOT: game("dot", "dot") },
    ...plots(location, name, known?.clocks.length ?? 1),
    "The values": {
      JSON: () => exportFile("valuesJson", "values.json"),
      CSV: () => exportFile("valuesCsv", "values.csv"),
      LaTeX: () => exportFile("valuesLatex", "values.tex"),
    },
  };
}

export function mountExports(): void {
  byId("export").addEventListener("click", () => {
    const run = (action: () => Promise<void> | void): void => {
      dialog.close();
      Promise.resolve(action()).catch(exportFailed);
    };
    const rows = Object.entries(sections()).map(([title, actions]) => {
      const buttons = Object.entries(actions).map(([label, action]) => button(label, () => run(action)));
      return h(
        "div",
        { class: "row spread", role: "group", "aria-label": title },
        h("h3", {}, title),
        h("span", { class: "row" }, ...buttons),
      );
    });
    const dialog = openDialog(
      "Export",
      ...rows,
      h(
        "p",
        { class: "muted" },
        chosenProcess()
          ? "Click another process first to export its drawing."
          : !state.parsed?.outline.network && "Select another location first to export its plot.",
      ),
    );
  });
}
