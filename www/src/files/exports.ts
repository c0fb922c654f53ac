// What the Export dialog offers: the model, the pictures that are on the page, and the values.

import { automaton } from "../diagram/automaton";
import { chosenProcess } from "../diagram/processes";
import { byId } from "../dom";
import { pickedStart } from "../picker";
import { focusedCard } from "../plots/plots";
import { solvers } from "../solver/client";
import type { Format, Point } from "../solver/protocol";
import { isXta } from "../solver/wasm";
import { hasErrors, outline, state } from "../state";
import { type Formats, type Section, madeOf, ownEnding, showExports, written } from "./download";
import { diagramFormats, picturesIn } from "./pictures";

/** Where the locations stand in the page, if that draws the whole of the current game. */
async function centres(): Promise<Point[]> {
  await automaton.ready;
  return outline()?.network === null && !automaton.scene.isPartial
    ? automaton.drawing.nodes.map(({ centre }) => centre)
    : [];
}

function sections(): Section[] {
  const [isNetwork, process, ending] = [
    Boolean(state.parsed?.outline.network),
    chosenProcess(),
    ownEnding(state.text),
  ];
  const game = (format: Format, ending: string) => async () =>
    written({ game: [format, await centres()] }, isNetwork ? `unfolded.${ending}` : ending);
  const own: Formats = { [`.${ending}`]: () => ({ content: state.text, ending }) };
  if (hasErrors()) return [[isXta(state.text) ? "The model" : "The game", own]];
  const [texts, converted]: [Formats, Formats] = isXta(state.text)
    ? [{ ...own, "UPPAAL XML": () => madeOf(solvers.views.call("xml", null), "xml") }, {}]
    : [own, { "UPPAAL XML": game("uppaal", "xml"), XTA: game("xta", "xta") }];
  const whole = { TikZ: game("tikz", "tikz.tex"), DOT: game("dot", "dot") };
  const pictures: Section[] = [
    process
      ? [`The process ${process[0]}`, diagramFormats(process[1])]
      : ["The automaton", diagramFormats(automaton)],
    ...picturesIn(byId("views")),
    ...(focusedCard()?.exports() ?? []),
  ];
  const start = state.parsed ? pickedStart(state.parsed.outline) : undefined;
  const json: Formats = { JSON: () => written("valuesJson", "values.json", start) };
  if (isNetwork)
    return [
      ["The model", texts],
      ...pictures,
      ["The unfolded game", { ".ptg": game("ptg", "ptg"), ...converted, ...whole }],
      [start ? "The value of the picked state" : "The value", json],
    ];
  return [
    ["The game", { ...texts, ...converted }],
    ...(automaton.scene.isPartial ? [["All of the automaton", whole] satisfies Section] : []),
    ...pictures,
    [
      "The values",
      {
        ...json,
        CSV: () => written("valuesCsv", "values.csv"),
        LaTeX: () => written("valuesLatex", "values.tex"),
      },
    ],
  ];
}

export function mountExports(): void {
  byId("export").addEventListener("click", () => {
    const other = chosenProcess()
      ? "For another process, click it first. "
      : state.parsed?.outline.network
        ? ""
        : "For another location's plot, select it first. ";
    showExports(sections(), `${other}A picture leaves as it is zoomed or folded, and each tab adds its own.`);
  });
}
