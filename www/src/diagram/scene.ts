// What of a graph is drawn: groups are folded, and a large graph is cut down to a neighbourhood.

import { count } from "../dom";
import type { Graph, GraphLink, GraphNode, Role } from "../solver/protocol";

/** A location, or a folded group of them. */
export interface Item extends Omit<GraphNode, "role"> {
  role: Role | "group";
  /** The indices of the graph's nodes that it stands for. */
  members: number[];
  /** How many of its edges lead out of the drawing. */
  hidden: number;
}

/** Its ends are items. `edge` is -1 if it stands for the edges of a folded group. */
export type Arrow = GraphLink;

export interface Scene {
  items: Item[];
  arrows: Arrow[];
  /** Whether a part of the graph is left out. */
  isPartial: boolean;
}

const MOST_ITEMS = 80;
const MOST_ARROWS = 200;
const NEIGHBOURHOOD = 10;

export const groupKey = (groups: string[]): string => JSON.stringify(groups);

function folded({ nodes, links }: Graph, unfolded: ReadonlySet<string>): Omit<Scene, "isPartial"> {
  const [items, boxes] = [[] as Item[], new Map<string, number>()];
  const itemOf = nodes.map((node, index) => {
    const depth = node.groups.findIndex(
      (_, level) => !unfolded.has(groupKey(node.groups.slice(0, level + 1))),
    );
    if (depth < 0) return items.push({ ...node, members: [index], hidden: 0 }) - 1;
    const key = groupKey(node.groups.slice(0, depth + 1));
    const empty = {
      ...node,
      name: node.groups[depth] ?? "",
      groups: node.groups.slice(0, depth),
      caption: [],
      detail: null,
      at: null,
      corner: null,
      hidden: 0,
    };
    const at = boxes.get(key) ?? items.push({ ...empty, role: "group", members: [] }) - 1;
    boxes.set(key, at);
    const box = items[at] as Item;
    box.figure = count(box.members.push(index), "location");
    box.initial ||= node.initial;
    return at;
  });
  const bundled = new Set<string>();
  const arrows = links.flatMap((link): Arrow[] => {
    const [source = 0, destination = 0] = [itemOf[link.source], itemOf[link.destination]];
    if (items[source]?.role !== "group" && items[destination]?.role !== "group")
      return [{ ...link, source, destination }];
    const key = `${source} ${destination}`;
    if (source === destination || bundled.has(key)) return [];
    bundled.add(key);
    return [{ edge: -1, source, destination, label: [], stroke: "plain", bends: [], corner: null }];
  });
  return { items, arrows };
}

/** The items nearest to `centre`, breadth first. */
function nearest(centre: number, arrows: Arrow[], most: number): number[] {
  const found = new Set([centre]);
  for (const item of found) {
    for (const { source, destination } of arrows) {
      if (found.size < most && (source === item || destination === item)) found.add(source).add(destination);
    }
  }
  return [...found].sort((left, right) => left - right);
}

/** `focus` is the node around which a large graph is drawn. */
export function sceneOf(graph: Graph, unfolded: ReadonlySet<string>, focus: number): Scene {
  const { items, arrows } = folded(graph, unfolded);
  const isCut = graph.locationCount > graph.nodes.length || graph.edgeCount > graph.links.length;
  if (items.length <= MOST_ITEMS && arrows.length <= MOST_ARROWS) return { items, arrows, isPartial: isCut };
  const kept = nearest(
    Math.max(
      0,
      items.findIndex(({ members }) => members.includes(focus)),
    ),
    arrows,
    NEIGHBOURHOOD,
  );
  const inside: Arrow[] = [];
  for (const arrow of arrows) {
    const [source, destination] = [kept.indexOf(arrow.source), kept.indexOf(arrow.destination)];
    if (source >= 0 && destination >= 0 && inside.length < MOST_ARROWS)
      inside.push({ ...arrow, source, destination });
    else for (const end of [arrow.source, arrow.destination]) (items[end] as Item).hidden++;
  }
  return { items: kept.flatMap((index) => items[index] ?? []), arrows: inside, isPartial: true };
}
