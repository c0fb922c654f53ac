// An automaton on the page: laid out, drawn, folded and marked. It knows nothing of editing.

import { count, fill, h, s } from "../dom";
import type { Drawing, Graph, Point } from "../solver/protocol";
import { Latest } from "../solver/task";
import { reach } from "./geometry";
import { type Suggestion, describe, suggest } from "./graphviz";
import { arrange } from "./layout";
import { type Arrow, type Item, type Scene, groupKey, sceneOf } from "./scene";
import { shapes } from "./shapes";
import { Viewport } from "./viewport";

/** What stands out. Nodes are given by their indices in the graph. */
export interface Marks {
  nodes: number[];
  edge?: number | null;
  token?: number | null;
}

const NO_SUGGESTION: Suggestion = { positions: new Map(), routes: new Map(), clusters: [] };

export class Diagram {
  readonly viewport: Viewport;
  /** The groups that are open. */
  readonly unfolded = new Set<string>();
  scene: Scene = { items: [], arrows: [], isPartial: false };
  drawing: Drawing = { positions: [], routes: [] };
  /** Settles once what was last asked for is drawn. */
  ready = Promise.resolve();
  /** Called when a location, an edge or the background is clicked, or entered from the keyboard. */
  onPick: ((picked: Item | Arrow | undefined, event: Event) => void) | undefined;

  /** Called when the shapes have changed, before they are fitted. */
  onDraw: (() => void) | undefined;

  private graph: Graph | undefined;
  private marks: Marks = { nodes: [] };
  private suggestion = { dot: "", ...NO_SUGGESTION };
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
    this.viewport.isFitting = true;
    if (this.graph) this.show(this.graph, this.marks);
  }

  /** Forgets the folds and the view, for another game. */
  reset(): void {
    this.unfolded.clear();
    this.viewport.isFitting = true;
    // The next drawing must be fitted, even if it is the same.
    this.marked = "";
  }

  clear(): void {
    this.latest.next();
    this.caption.textContent = "";
    this.draw({ items: [], arrows: [], isPartial: false });
  }

  show(graph: Graph, marks: Marks): void {
    [this.graph, this.marks] = [graph, marks];
    const source = graph.links.find(({ edge }) => edge === marks.edge)?.source;
    const focus = marks.token ?? marks.nodes[0] ?? source ?? graph.nodes.findIndex(({ initial }) => initial);
    const [scene, signal] = [sceneOf(graph, this.unfolded, focus), this.latest.next()];
    this.caption.textContent = scene.isPartial
      ? `A part of ${count(graph.locationCount, "location")}. Select one to see its neighbours.`
      : "";
    const dot = scene.items.every(({ at }) => at) ? "" : describe(scene).dot;
    if (dot === "") this.suggestion = { dot, ...NO_SUGGESTION };
    if (dot === this.suggestion.dot) {
      this.draw(scene);
      return;
    }
    this.viewport.svg.setAttribute("aria-busy", "true");
    this.ready = suggest(scene, signal).then((suggestion) => {
      if (signal.aborted) return;
      this.suggestion = { dot, ...suggestion };
      this.viewport.isFitting = true;
      this.draw(scene);
    });
  }

  /** Draws one item elsewhere, while it is dragged. */
  nudge(index: number, at: Point): void {
    this.viewport.isFitting = false;
    this.draw({
      ...this.scene,
      items: this.scene.items.map((item, other) => (other === index ? { ...item, at } : item)),
    });
  }

  private draw(scene: Scene): void {
    const { svg, content } = this.viewport;
    const [key, marks] = [JSON.stringify([scene, this.suggestion.dot]), JSON.stringify(this.marks)];
    svg.removeAttribute("aria-busy");
    // Most changes, such as those of δ, leave the drawing as it is.
    if (key === this.drawn && marks === this.marked) return;
    this.marked = marks;
    if (key !== this.drawn) {
      const focused = svg.contains(document.activeElement) ? document.activeElement : null;
      [this.scene, this.drawing, this.drawn] = [scene, arrange(scene, this.suggestion), key];
      fill(content, shapes(scene, this.drawing, this.suggestion.clusters, this.edgesAreSelectable));
      this.onDraw?.();
      const isSame = (element: Element): boolean => element.ariaLabel === focused?.ariaLabel;
      if (focused)
        ([...content.querySelectorAll<SVGElement>("[tabindex]")].find(isSame) ?? svg).focus({
          preventScroll: true,
        });
    }
    this.mark();
    this.viewport.refit();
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
      if (item?.members.includes(token ?? -1))
        element.append(
          s("circle", { class: "token aid", cx: reach(item)[0] * 0.8, cy: reach(item)[1] * 0.7, r: 8 }),
        );
    }
  }
}
