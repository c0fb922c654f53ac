// The drawing of the game in the editor, and the gestures that change it.

import { button, byId, fill, h } from "../dom";
import { addEdge, addLocation, apply, freshName, remove, setPoints, unplace } from "../editor/edits";
import { settleFields } from "../fields";
import { drag } from "../gestures";
import type { Outline, Point, Role } from "../solver/protocol";
import { catchUp } from "../solver/reader";
import { type Selection, hasErrors, outline, state, update, watch } from "../state";
import { historyButtons, tidyButton } from "./buttons";
import { Diagram } from "./diagram";
import { mountGrips } from "./grips";
import { movesOf } from "./reshape";
import type { Arrow, Item, Scene } from "./scene";

export const automaton = new Diagram(byId("drawing"), "The automaton", true);
const { viewport } = automaton;

type Tool = Role | "edge";
const TOOLS: [Tool, label: string, advice: string][] = [
  ["min", "○ Controller", "Click where it goes."],
  ["max", "□ Environment", "Click where it goes."],
  ["target", "△ Target", "Click where it goes."],
  ["edge", "→ Edge", "Pick its source."],
];
const advice = h("div", { class: "advice", role: "status" });
const buttons = new Map<Tool, HTMLButtonElement>();
const tidying = tidyButton(tidy);
let tool: Tool | null = null;
/** The source of the edge that is being drawn. */
let source: string | null = null;

/** The outline, if it is current and has the whole game: an edit must see every mention of a name. */
export function editable(): Outline | null {
  const current = outline();
  const graph = current?.graph;
  return !current?.network?.questions &&
    graph?.nodes.length === graph?.locationCount &&
    graph?.links.length === graph?.edgeCount
    ? current
    : null;
}

function selectionOf(picked: Item | Arrow | undefined): Selection {
  return picked === undefined ? null : "name" in picked ? picked.name : picked.edge;
}

function take(next: Tool | null): void {
  [tool, source] = [next, null];
  advice.textContent = TOOLS.find(([name]) => name === tool)?.[2] ?? "";
  automaton.element.classList.toggle("placing", tool !== null);
  for (const [name, element] of buttons) element.setAttribute("aria-pressed", String(name === tool));
}

/** Writes the places of `scene` into the text. */
function write(scene: Scene, moved: Item | Arrow): void {
  const current = editable();
  if (!current) return;
  const changes = movesOf(scene, current.graph).flatMap(({ kind, index, keyword, points }) => {
    const place = current[kind === "item" ? "locationPlaces" : "edgePlaces"][index];
    return place ? setPoints(place, keyword, points) : [];
  });
  apply(changes, selectionOf(moved));
}

function place(role: Role, [x, y]: Point): void {
  const [name, at]: [string, Point] = [freshName(role), [Math.round(x / 5) * 5, Math.round(y / 5) * 5]];
  automaton.holdsPlaces = true;
  apply(addLocation(editable(), role, name, at), name);
  take(null);
}

function connect(name: string): void {
  const current = editable();
  if (source === null || !current) {
    [source, advice.textContent] = [name, "Now pick its destination."];
    update({ selection: name });
    return;
  }
  automaton.holdsPlaces = true;
  apply(addEdge(current, source, name), current.graph.edgeCount);
  take(null);
}

function tidy(): void {
  const current = editable();
  if (!current) return;
  automaton.reset();
  apply(unplace([...current.locationPlaces, ...current.edgePlaces]));
  refresh();
}

/** Whether a field of the selection has a slip. The selection then stays, and that field gets the focus. */
function isHeldBySlip(): boolean {
  const field = settleFields().find(({ input }) => byId("inspector").contains(input));
  field?.input.focus();
  return field !== undefined;
}

/** Selects `picked`, and tells whether that was allowed. */
export function trySelecting(picked: Item | Arrow | undefined): boolean {
  const selection = selectionOf(picked);
  if (selection !== state.selection && isHeldBySlip()) return false;
  update({ selection });
  return true;
}

function onPick(picked: Item | Arrow | undefined, event: Event): void {
  const selection = selectionOf(picked);
  if (tool === "edge" && typeof selection === "string") connect(selection);
  else if (tool !== null && tool !== "edge" && event instanceof MouseEvent) {
    viewport.isFitting = false;
    place(tool, viewport.pointAt(event));
  } else trySelecting(picked);
}

/** With the edge tool, a drag from one location to another joins them. */
function onPointerDown(start: PointerEvent): void {
  const picked = automaton.find(start.target);
  if (tool !== "edge" || !picked || !("name" in picked) || start.button !== 0 || !editable()) return;
  start.preventDefault();
  viewport.svg.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
  const drop = ({ clientX, clientY }: PointerEvent): void => {
    const destination = selectionOf(automaton.find(document.elementFromPoint(clientX, clientY)));
    if (typeof destination === "string") connect(destination);
  };
  drag(start, () => source === null && connect(picked.name), drop);
}

export function removeSelection(): void {
  const current = editable();
  if (!current) return;
  apply(remove(current, state.selection), null);
  // It may have been the source of the edge that is being drawn.
  take(null);
}

/** Acts on the selection and never on the focus: a tool leaves that on its button, or on an edge's end. */
function onDeleteKey({ key, target }: KeyboardEvent): void {
  if ((key === "Delete" || key === "Backspace") && !(target as Element).closest("input, select"))
    removeSelection();
}

function refresh(): void {
  const current = outline();
  viewport.content.setAttribute("aria-busy", String(!current));
  // A game that has never been read has no drawing, and must not get the last game's.
  if (!state.parsed) automaton.clear();
  byId("undrawn").hidden = state.parsed !== null || !hasErrors();
  for (const element of [...buttons.values(), tidying]) element.disabled = hasErrors();
  if (hasErrors()) take(null);
  if (!current) return;
  const selected = current.graph.nodes.findIndex(({ name }) => name === state.selection);
  const edge = typeof state.selection === "number" ? state.selection : null;
  automaton.show(current.graph, { nodes: selected < 0 ? [] : [selected], edge, token: state.tokens?.[0] });
}

export function mountAutomaton(): void {
  for (const [name, label] of TOOLS) {
    const onclick = (event: Event): void => {
      // From the keyboard there is no click to place a location, so it goes beside the others.
      const centres = automaton.drawing.nodes.map(({ centre }) => centre);
      const right = Math.max(-150, ...centres.map(([x]) => x)) + 150;
      if (name !== "edge" && (event as MouseEvent).detail === 0) place(name, [right, centres[0]?.[1] ?? 0]);
      else take(tool === name ? null : name);
    };
    buttons.set(name, button(label, onclick, { "aria-pressed": "false" }));
  }
  fill(byId("tools"), h("span", { class: "muted" }, "Add"), ...buttons.values(), ...historyButtons());
  viewport.controls.prepend(tidying);
  automaton.element.append(advice);
  mountGrips(automaton, {
    isReady: () => editable() !== null,
    placesNames: true,
    write,
    refresh,
  });
  automaton.onPick = onPick;
  const onEscape = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" || tool === null) return;
    event.preventDefault();
    take(null);
  };
  addEventListener("keydown", onEscape, { capture: true });
  viewport.svg.addEventListener("pointerdown", onPointerDown, { capture: true });
  byId("automaton").addEventListener("keydown", onDeleteKey);
  watch(["opened"], () => {
    automaton.reset();
    take(null);
  });
  // The text may have changed a moment ago, and the gesture needs its places.
  for (const type of ["pointerdown", "keydown"])
    byId("automaton").addEventListener(type, () => catchUp(), { capture: true });
  watch(["text", "parsed", "refused", "selection", "tokens"], refresh);
}
