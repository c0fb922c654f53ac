// The drawing of the game in the editor, and the gestures that change it.

import { redo, undo } from "@codemirror/commands";

import { button, byId, fill, h } from "../dom";
import { editor, placeOf } from "../editor/editor";
import { addEdge, addLocation, apply, atClause, freshName, remove, setClause } from "../editor/edits";
import type { Outline, Point, Role } from "../solver/protocol";
import { type Selection, outline, state, update, watch } from "../state";
import { Diagram } from "./diagram";
import type { Arrow, Item } from "./scene";
import { arrowStep, drag } from "./viewport";

export const automaton = new Diagram(byId("drawing"), "The automaton", true);
const { viewport } = automaton;

type Tool = Role | "edge";
const TOOLS: [Tool, label: string, advice: string][] = [
  ["min", "○ Controller", "Click where it goes."],
  ["max", "□ Environment", "Click where it goes."],
  ["target", "△ Target", "Click where it goes."],
  ["edge", "→ Edge", "Pick its source."],
];
const advice = h("span", { class: "muted", role: "status" });
const buttons = new Map<Tool, HTMLButtonElement>();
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

function place(role: Role, at: Point): void {
  const name = freshName(role);
  apply(addLocation(editable(), role, name, at));
  update({ selection: name });
  take(null);
}

function connect(name: string): void {
  const current = editable();
  if (source === null || !current) {
    [source, advice.textContent] = [name, "Now pick its destination."];
    update({ selection: name });
    return;
  }
  apply(addEdge(current, source, name));
  update({ selection: current.graph.edgeCount });
  take(null);
}

function move(name: string, at: Point): void {
  const current = editable();
  const place = current && placeOf(current, name);
  if (place) apply(setClause(place, "at", atClause(at)));
  update({ selection: name });
  refresh();
}

function onPick(picked: Item | Arrow | undefined, event: Event): void {
  const selection = selectionOf(picked);
  if (tool === "edge" && typeof selection === "string") connect(selection);
  else if (tool !== null && tool !== "edge" && event instanceof MouseEvent) {
    viewport.isFitting = false;
    place(tool, viewport.pointAt(event));
  } else update({ selection });
}

function onPointerDown(start: PointerEvent): void {
  const item = automaton.find(start.target);
  if (!item || !("name" in item) || start.button !== 0 || !editable()) return;
  // That keeps the viewport from panning, but also the focus from coming here by itself.
  start.preventDefault();
  (start.target as Element)
    .closest<SVGElement>(".node")
    ?.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
  if (tool === "edge") {
    const drop = ({ clientX, clientY }: PointerEvent): void => {
      const destination = selectionOf(automaton.find(document.elementFromPoint(clientX, clientY)));
      if (typeof destination === "string") connect(destination);
    };
    drag(start, () => source === null && connect(item.name), drop);
    return;
  }
  const index = automaton.scene.items.indexOf(item);
  const [[x, y], grip] = [automaton.drawing.positions[index] as Point, viewport.pointAt(start)];
  const follow = (event: PointerEvent): Point => {
    const now = viewport.pointAt(event);
    return [x + now[0] - grip[0], y + now[1] - grip[1]];
  };
  drag(
    start,
    (event) => automaton.nudge(index, follow(event)),
    (event) => move(item.name, follow(event)),
  );
}

function onArrowKey(event: KeyboardEvent): void {
  const [picked, step] = [automaton.find(event.target), arrowStep(event)];
  if (step && picked && "name" in picked) {
    event.preventDefault();
    const [x, y] = automaton.drawing.positions[automaton.scene.items.indexOf(picked)] as Point;
    move(picked.name, [x + 10 * step[0], y + 10 * step[1]]);
  }
}

export function removeSelection(): void {
  const current = editable();
  if (!current) return;
  apply(remove(current, state.selection));
  update({ selection: null });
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
  if (!current) return;
  const selected = current.graph.nodes.findIndex(({ name }) => name === state.selection);
  const edge = typeof state.selection === "number" ? state.selection : null;
  automaton.show(current.graph, { nodes: selected < 0 ? [] : [selected], edge, token: state.tokens?.[0] });
}

export function mountAutomaton(): void {
  for (const [name, label] of TOOLS) {
    const onclick = (event: Event): void => {
      // From the keyboard there is no click to place a location, so it goes beside the others.
      const right = Math.max(-150, ...automaton.drawing.positions.map(([x]) => x)) + 150;
      if (name !== "edge" && (event as MouseEvent).detail === 0)
        place(name, [right, automaton.drawing.positions[0]?.[1] ?? 0]);
      else take(tool === name ? null : name);
    };
    buttons.set(name, button(label, onclick, { "aria-pressed": "false" }));
  }
  const history = [button("Undo", () => undo(editor)), button("Redo", () => redo(editor))];
  fill(byId("tools"), h("span", { class: "muted" }, "Add"), ...buttons.values(), ...history, advice);
  automaton.onPick = onPick;
  addEventListener("keydown", ({ key }) => key === "Escape" && take(null));
  viewport.svg.addEventListener("pointerdown", onPointerDown, { capture: true });
  viewport.svg.addEventListener("keydown", onArrowKey, { capture: true });
  byId("automaton").addEventListener("keydown", onDeleteKey);
  watch(["opened"], () => {
    automaton.reset();
    take(null);
  });
  watch(["text", "parsed", "selection", "tokens"], refresh);
}
