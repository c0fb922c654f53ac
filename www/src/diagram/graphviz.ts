// Asks Graphviz where things go. It is told only sizes and numbers, never a user's text.

import { workerUrl } from "../assets";
import type { Point, Rectangle, Route } from "../solver/protocol";
import { state, watch } from "../state";
import { reach } from "./blueprint";
import { type Item, type Scene, groupKey } from "./scene";
import { LINE_HEIGHT, textWidth } from "./text";

export interface Cluster {
  groups: string[];
  area: Rectangle;
}

/** By the index of each item and arrow that was laid out. Routes run from centre to centre. */
export interface Suggestion {
  positions: (Point | undefined)[];
  routes: (Route | undefined)[];
  clusters: Cluster[];
}

interface Output {
  objects?: { name: string; pos?: string; bb?: string }[];
  edges?: { id: string; pos?: string; lp?: string }[];
}

const PATIENCE = 8000;
let url: Promise<string> | undefined;
let worker: Worker | undefined;
let queue = Promise.resolve<string | null>(null);

/** Graphviz is as large as all the rest, so it lets the first plot go first, if one is on its way. */
async function load(): Promise<string> {
  await new Promise((resolve) => {
    watch(["hasPlotted"], resolve);
    setTimeout(resolve, state.hasPlotted || state.view !== "values" ? 0 : 700);
  });
  return workerUrl("layout-worker.js");
}

/** Graphviz's JSON, or null if it fails or takes too long. It is loaded on first use. */
async function render(dot: string): Promise<string | null> {
  url ??= load();
  url.catch(() => (url = undefined));
  const running = (worker ??= new Worker(await url));
  return new Promise((resolve) => {
    const giveUp = (): void => {
      clearTimeout(timer);
      running.terminate();
      worker = undefined;
      resolve(null);
    };
    const timer = setTimeout(giveUp, PATIENCE);
    running.onerror = (event) => {
      event.preventDefault();
      giveUp();
    };
    running.onmessage = ({ data }: MessageEvent<string | null>) => {
      clearTimeout(timer);
      resolve(data);
    };
    running.postMessage(dot);
  });
}

const blank = (width: number, height: number): string =>
  `<<table border="0" cellpadding="0" cellspacing="0"><tr><td width="${Math.ceil(width)}" height="${height}"></td></tr></table>>`;

function nodeStatement(item: Item, index: number, { arrows }: Scene): string {
  const loops = arrows.filter(({ source, destination }) => source === index && destination === index);
  const [across, down] = reach(item);
  const notes = item.role === "group" ? [] : [item.name, ...item.caption];
  const below = LINE_HEIGHT * (item.caption.length + (loops.length > 0 ? 1 : 0));
  const above = loops.reduce(
    (height, { label }) => height + LINE_HEIGHT * label.length + 12,
    loops.length > 0 ? 24 : notes.length && LINE_HEIGHT,
  );
  const width = Math.max(
    2 * across + (item.initial ? 44 : 0),
    textWidth([...notes, ...loops.flatMap(({ label }) => label)]),
  );
  return `n${index} [width=${(width / 72).toFixed(2)}, height=${((2 * (down + Math.max(above, below))) / 72).toFixed(2)}]`;
}

/** The scene as DOT, and the groups of its clusters. Self-loops are drawn by us, in the room left for them. */
function describe(scene: Scene): { dot: string; clusters: string[][] } {
  const clusters = new Map<string, number>();
  const lines = [
    'digraph { rankdir=LR; nodesep=0.18; ranksep=0.38; node [shape=box, fixedsize=true, label=""]',
    "edge [dir=none, headclip=false, tailclip=false]",
  ];
  // Graphviz breaks cycles from the first node on, so the start goes first and ends up on the left.
  const startFirst = [...scene.items.entries()].sort(
    ([, left], [, right]) => Number(right.initial) - Number(left.initial),
  );
  startFirst.forEach(([index, item]) => {
    // A pinned location with no edges would only push the others about.
    if (item.at && !scene.arrows.some(({ source, destination }) => source === index || destination === index))
      return;
    const openings = item.groups.map((name, level) => {
      const key = groupKey(item.groups.slice(0, level + 1));
      clusters.set(key, clusters.get(key) ?? clusters.size);
      return `subgraph cluster${clusters.get(key) ?? 0} { margin=12; label=${blank(textWidth([name]) + 30, 14)}; `;
    });
    lines.push(openings.join("") + nodeStatement(item, index, scene) + " }".repeat(openings.length));
  });
  scene.arrows.forEach(({ source, destination, label }, index) => {
    const room =
      label.length > 0 ? `, label=${blank(textWidth(label) + 12, LINE_HEIGHT * label.length + 12)}` : "";
    if (source !== destination) lines.push(`n${source} -> n${destination} [id=${index}${room}]`);
  });
  return {
    dot: `${lines.join("\n")}\n}`,
    clusters: [...clusters.keys()].map((key) => JSON.parse(key) as string[]),
  };
}

/** Graphviz's y grows upwards. */
function pointsOf(text = ""): Point[] {
  const numbers = text.split(/[ ,]/).map(Number);
  return numbers.flatMap((x, index) => (index % 2 === 0 ? [[x, -(numbers[index + 1] ?? 0)]] : []));
}

/** Graphviz's layout of the scene; an empty one if Graphviz is not to be had, or `signal` has aborted. */
export async function suggest(scene: Scene, signal: AbortSignal): Promise<Suggestion> {
  const { dot, clusters } = describe(scene);
  queue = queue.then(() => (signal.aborted ? null : render(dot))).catch(() => null);
  const { objects = [], edges = [] } = JSON.parse((await queue) ?? "{}") as Output;
  const suggestion: Suggestion = { positions: [], routes: [], clusters: [] };
  for (const { name, pos, bb } of objects) {
    const [index, [[left, bottom] = [0, 0], [right, top] = [0, 0]]] = [
      Number(name.replace(/\D/g, "")),
      pointsOf(bb ?? pos),
    ];
    if (bb)
      suggestion.clusters.push({
        groups: clusters[index] ?? [],
        area: {
          centre: [(left + right) / 2, (top + bottom) / 2],
          half: [(right - left) / 2, (bottom - top) / 2],
        },
      });
    else suggestion.positions[index] = [left, bottom];
  }
  for (const { id, pos, lp } of edges)
    if (pos) suggestion.routes[Number(id)] = { points: pointsOf(pos), label: pointsOf(lp)[0] ?? [0, 0] };
  return suggestion;
}

/** The suggestion for the scene `before`, if it still serves for `scene`: no location is new. Unless it `isHeld`,
 * a location that had no edge has no place worth keeping. */
export function carriedOver(
  { positions, routes }: Suggestion,
  before: Scene,
  scene: Scene,
  isHeld: boolean,
): Suggestion | undefined {
  const known = scene.items.map(({ name }) => before.items.findIndex((item) => item.name === name));
  const isRenamed =
    before.items.length === known.length && known.filter((old, index) => old !== index).length === 1;
  const origins = isRenamed ? known.map((_, index) => index) : known;
  const wasJoined = (old: number): boolean =>
    isHeld || before.arrows.some(({ source, destination }) => source === old || destination === old);
  const isSettled = ({ at, role, groups }: Item, index: number): boolean =>
    role !== "group" &&
    groups.length === 0 &&
    (at !== null || (positions[origins[index] ?? -1] !== undefined && wasJoined(origins[index] ?? -1)));
  if (scene.isPartial || before.isPartial || !scene.items.every(isSettled)) return undefined;
  const unused = new Set(before.arrows.keys());
  const kept = scene.arrows.map(({ source, destination }) => {
    const isSame = (old: number): boolean =>
      before.arrows[old]?.source === origins[source] &&
      before.arrows[old]?.destination === origins[destination];
    const old = [...unused].find(isSame) ?? -1;
    unused.delete(old);
    return routes[old];
  });
  return { positions: origins.map((old) => positions[old]), routes: kept, clusters: [] };
}
