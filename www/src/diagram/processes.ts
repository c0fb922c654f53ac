// The drawings of an UPPAAL model: one for each process.

import { button, byId, fill, h } from "../dom";
import { reveal } from "../editor/editor";
import { apply, setPointsInComments, unplaceInComments } from "../editor/edits";
import { pick, pickedValue } from "../picker";
import type { Change, Drawn, Point, ProcessView } from "../solver/protocol";
import { isXta } from "../solver/wasm";
import { hasErrors, outline, state, update, watch } from "../state";
import { historyButtons, tidyButton } from "./buttons";
import { Diagram } from "./diagram";
import { mountGrips } from "./grips";
import { signsOf } from "./legend";
import { type Move, movesOf } from "./reshape";
import type { Scene } from "./scene";

/** The scale at which a drawing asks for room. */
const SCALE = 0.8;
const tidying = tidyButton(tidy);
const signs = h("p", { class: "muted" });

const box = byId("processes");
const [menu, tiles] = [
  h("div", { class: "row", role: "group", "aria-label": "Processes" }),
  h("div", { class: "tiles" }),
];
const shown = new Map<string, { diagram: Diagram; tile: HTMLElement; chip: HTMLButtonElement }>();
let builtFor = "";

/** The drawing of the process that was last chosen, or else of the first, with its name. */
export function chosenProcess(): [name: string, diagram: Diagram] | undefined {
  const all = [...shown];
  const chosen = all.find(([name]) => name === state.selection) ?? all[0];
  return chosen && [chosen[0], chosen[1].diagram];
}

/** The changes that give the process's template the places of `scene`. */
function commentsFor(scene: Scene, { graph, marks, spread }: Drawn): Change[] {
  const moves = movesOf(scene, graph);
  const clause = ({ keyword, points }: Move): [string, Point[]] => [
    keyword,
    points.map(([x, y]) => [x / spread, y / spread]),
  ];
  return marks.flatMap((places, side) =>
    places.flatMap((place, index) => {
      const own = moves.filter((move) => move.index === index && move.kind === ["item", "arrow"][side]);
      return own.length > 0 ? setPointsInComments(place, own.map(clause)) : [];
    }),
  );
}

function tidy(): void {
  const places = outline()?.network?.processes.flatMap(({ drawn }) => drawn?.marks.flat() ?? []);
  if (!places) return;
  for (const { diagram } of shown.values()) diagram.reset();
  // The processes of one template share its text.
  apply(unplaceInComments([...new Map(places.map((place) => [place.join(), place])).values()]));
  refresh();
}

function build(name: string, index: number): void {
  const diagram = new Diagram(h("div"), `The process ${name}`, true);
  const tile = h("div", { class: "tile" }, h("h3", {}, name), diagram.element);
  diagram.onDraw = () => {
    const { width, height } = diagram.viewport.content.getBBox();
    const scale = Math.min(SCALE, (tiles.clientWidth - 40) / width);
    tile.style.flexBasis = `${SCALE * width + 24}px`;
    tile.style.minHeight = `min(100%, ${scale * height + 58}px)`;
  };
  diagram.onPick = (picked) => {
    const process = outline()?.network?.processes[index];
    update({ selection: name });
    if (!picked || !process?.drawn) return;
    const { graph, ranges } = process.drawn;
    const site = "members" in picked ? picked.members[0] : undefined;
    const range =
      "edge" in picked
        ? ranges[1][graph.links.findIndex(({ edge }) => edge === picked.edge)]
        : ranges[0][site ?? -1];
    if (range) reveal(range);
    // Elsewhere, a click must not start the play or the curve anew.
    if (site !== undefined && state.view === "values" && process.sites.some(([own]) => own === site))
      pick(process, site);
  };
  mountGrips(diagram, {
    isReady: () => outline() !== null,
    placesNames: false,
    write(scene) {
      const drawn = outline()?.network?.processes[index]?.drawn;
      if (drawn) apply(commentsFor(scene, drawn));
    },
    refresh,
  });
  const scroll = (): void => {
    update({ selection: name });
    tiles.scrollTo({ top: tile.offsetTop - tiles.offsetTop });
  };
  shown.set(name, { diagram, tile, chip: button(name, scroll) });
}

function draw(process: ProcessView, index: number): void {
  const [own, site, token] = [shown.get(process.name), pickedValue(process), state.tokens?.[index]];
  if (!own || !process.drawn) return;
  own.diagram.show(process.drawn.graph, {
    nodes: site === process.initial || token !== undefined ? [] : [site],
    token,
  });
  fill(
    own.chip,
    process.name,
    token !== undefined && h("strong", {}, `.${process.drawn.graph.nodes[token]?.name ?? ""}`),
  );
}

function refresh(): void {
  const [network, current] = [state.parsed?.outline.network, outline()];
  box.hidden = !network?.questions && !isXta(state.text);
  for (const id of ["drawing", "tools", "inspector"]) byId(id).hidden = !box.hidden;
  tiles.ariaBusy = String(!current);
  tidying.disabled = hasErrors();
  if (!state.parsed) signs.textContent = "";
  const processes = network?.questions ? network.processes : [];
  const key = JSON.stringify([state.opened, processes.map(({ name }) => name)]);
  if (key !== builtFor) {
    builtFor = key;
    for (const { diagram } of shown.values()) diagram.clear();
    shown.clear();
    processes.forEach(({ name }, index) => build(name, index));
    fill(menu, ...[...shown.values()].map(({ chip }) => chip));
    fill(tiles, ...[...shown.values()].map(({ tile }) => tile));
    menu.hidden = processes.length < 2;
  }
  if (!current) return;
  processes.forEach(draw);
  signs.textContent = signsOf(...processes.flatMap(({ drawn }) => drawn?.graph ?? []));
}

export function mountProcesses(): void {
  const tools = h("div", { class: "row" }, tidying, ...historyButtons());
  fill(box, tiles, h("div", { class: "bar" }, menu, tools), signs);
  watch(["text", "parsed", "refused", "picked", "tokens"], refresh);
}
