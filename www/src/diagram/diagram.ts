// An automaton on the page: laid out, drawn, folded and marked. It knows nothing of editing.

import morphdom from "morphdom";

import { count, fill, h, s } from "../dom";
import { arranger } from "../solver/client";
import type { Blueprint, Drawing, Graph } from "../solver/protocol";
import { Latest } from "../solver/task";
import { wasm } from "../solver/wasm";
import { blueprintOf, reach } from "./blueprint";
import { type Suggestion, carriedOver, suggest } from "./graphviz";
import { type Arrow, type Item, type Scene, groupKey, sceneOf } from "./scene";
import { shapes } from "./shapes";
import { Viewport } from "./viewport";

/** What stands out. Nodes are given by their indices in the graph. */
export interface Marks {
  nodes: number[];
  edge?: number | null;
  token?: number | null;
}

const NO_SUGGESTION: Suggestion = { positions: [], routes: [], clusters: [] };
const EMPTY: Scene = { items: [], arrows: [], isPartial: false };

/** With more arrows than this, a new layout would stall the page, and goes to a worker. */
const MOST_AT_ONCE = 40;

const NOTHING_SUGGESTED = { scene: EMPTY, key: "", suggestion: NO_SUGGESTION };

export class Diagram {
  readonly viewport: Viewport;
  /** The groups that are open. */
  readonly unfolded = new Set<string>();
  scene = EMPTY;
  blueprint: Blueprint = { nodes: [], arrows: [], clusters: [] };
  drawing: Drawing = { nodes: [], arrows: [], isCrowded: false };
  /** Whether the user is drawing, so that every location is to stay where it is. */
  holdsPlaces = false;
  /** Settles once what was last asked for is drawn. */
  ready = Promise.resolve();
  /** Called when a location, an edge or the background is clicked, or entered from the keyboard. */
  onPick: ((picked: Item | Arrow | undefined, event: Event) => void) | undefined;

  /** Called when the shapes have changed, before they are fitted. */
  onDraw: (() => void) | undefined;

  private graph: Graph | undefined;
  private marks: Marks = { nodes: [] };
  /** The last suggestion, with the places that it came to, and the scene that it is for. */
  private suggested = NOTHING_SUGGESTED;
  private drawn = "";
  private marked = "";
  private readonly latest = new Latest();
  private readonly caption = h("div", { class: "caption muted" });

  constructor(
    readonly element: HTMLElement,
    label: string,
    private readonly edgesAreSelectable = false,
  ) {
    this.viewport = new Viewport(label);
    element.classList.add("diagram");
    fill(element, this.viewport.svg, this.viewport.controls, this.caption);
    this.viewport.svg.addEventListener("click", (event) => this.activate(event));
    this.viewport.svg.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      this.activate(event);
    });
  }

  /** The item or arrow that an element belongs to. */
  find(target: EventTarget | null): Item | Arrow | undefined {
    const { item, arrow } =
      (target as Element | null)?.closest<SVGElement>("[data-item], [data-arrow]")?.dataset ?? {};
    return this.scene.items[Number(item)] ?? this.scene.arrows[Number(arrow)];
  }

  private activate(event: Event): void {
    const [picked, open] = [
      this.find(event.target),
      (event.target as Element).closest<SVGElement>("[data-group]")?.dataset.group,
    ];
    if (open) this.unfolded.delete(open);
    else if (picked && "role" in picked && picked.role === "group")
      this.unfolded.add(groupKey([...picked.groups, picked.name]));
    else {
      this.onPick?.(picked, event);
      return;
    }
    if (this.graph) this.show(this.graph, this.marks);
  }

  /** Forgets the folds, the places and the view, for another game. */
  reset(): void {
    this.unfolded.clear();
    this.viewport.fit();
    [this.suggested, this.holdsPlaces] = [NOTHING_SUGGESTED, false];
  }

  clear(): void {
    this.latest.next();
    this.caption.textContent = "";
    this.preview(EMPTY);
  }

  show(graph: Graph, marks: Marks): void {
    [this.graph, this.marks] = [graph, marks];
    const source = graph.links.find(({ edge }) => edge === marks.edge)?.source;
    const focus = marks.token ?? marks.nodes[0] ?? source ?? graph.nodes.findIndex(({ initial }) => initial);
    const [scene, signal] = [sceneOf(graph, this.unfolded, focus), this.latest.next()];
    this.caption.textContent = scene.isPartial
      ? `A part of ${count(graph.locationCount, "location")}. Select one to see its neighbours.`
      : "";
    const [key, last] = [JSON.stringify(scene), this.suggested];
    // Most changes, such as those of δ, leave the scene as it is; and a small one must not move the locations.
    const kept =
      key === last.key
        ? last.suggestion
        : scene.items.every(({ at }) => at)
          ? NO_SUGGESTION
          : carriedOver(last.suggestion, last.scene, scene, this.holdsPlaces);
    const adopt = (suggestion: Suggestion, isNew: boolean, arranged?: Drawing): void => {
      this.draw(scene, suggestion, isNew, arranged);
      const positions = this.drawing.nodes.map(({ centre }, index) =>
        scene.items[index]?.at ? undefined : centre,
      );
      this.suggested = { scene, key, suggestion: { ...suggestion, positions } };
    };
    if (kept) {
      adopt(kept, last.key === "");
      return;
    }
    this.viewport.svg.setAttribute("aria-busy", "true");
    this.ready = suggest(scene, signal).then(async (suggestion) => {
      const arranged =
        scene.arrows.length > MOST_AT_ONCE && !signal.aborted
          ? await arranger
              .call("arrange", blueprintOf(scene, suggestion), { text: "" })
              .catch(() => undefined)
          : undefined;
      if (!signal.aborted) adopt(suggestion, true, arranged);
    });
  }

  /** Draws a scene that is not in the text yet, while something is dragged. */
  preview(scene: Scene): void {
    this.draw(scene, scene.items.every(({ at }) => at) ? NO_SUGGESTION : this.suggested.suggestion, false);
  }

  private draw(scene: Scene, suggestion: Suggestion, isNew: boolean, arranged?: Drawing): void {
    const { svg, content } = this.viewport;
    const [key, marks] = [JSON.stringify(scene), JSON.stringify(this.marks)];
    svg.removeAttribute("aria-busy");
    const isChanged = isNew || key !== this.drawn;
    if (!isChanged && marks === this.marked) return;
    this.marked = marks;
    if (isChanged) {
      const focused = svg.contains(document.activeElement) ? document.activeElement : null;
      const name = focused?.ariaLabel;
      const { arrow } = (focused as SVGElement | null)?.dataset ?? {};
      [this.scene, this.blueprint, this.drawn] = [scene, blueprintOf(scene, suggestion), key];
      this.drawing = arranged ?? wasm.arrange(this.blueprint);
      const picture = shapes(
        scene,
        [this.blueprint, this.drawing],
        suggestion.clusters,
        this.edgesAreSelectable,
      );
      // The elements stay, so that a click or a finger that is on one of them is not lost.
      morphdom(content, s("g", {}, picture), { childrenOnly: true });
      this.onDraw?.();
      const twins = [...content.querySelectorAll<SVGElement>("[tabindex]")].filter(
        (it) => it.ariaLabel === name,
      );
      if (focused)
        (twins.find(({ dataset }) => dataset.arrow === arrow) ?? twins[0] ?? svg).focus({
          preventScroll: true,
        });
      if (isNew) this.viewport.fit();
      else this.viewport.keepInView();
    }
    this.mark();
  }

  private mark(): void {
    const [{ edge, token }, lit] = [this.marks, new Set(this.marks.nodes)];
    this.viewport.content.querySelector(".token")?.remove();
    for (const element of this.viewport.content.querySelectorAll(".node, .edge")) {
      const found = this.find(element);
      const item = found && "members" in found ? found : undefined;
      element.classList.toggle(
        "lit",
        item
          ? item.members.some((member) => lit.has(member))
          : found !== undefined && "edge" in found && found.edge === edge,
      );
      if (!item?.members.includes(token ?? -1)) continue;
      const [[x, y], [across, down]] = [
        this.drawing.nodes[this.scene.items.indexOf(item)]?.centre ?? [0, 0],
        reach(item),
      ];
      element.append(s("circle", { class: "token aid", cx: x + across * 0.8, cy: y + down * 0.7, r: 8 }));
    }
  }
}
