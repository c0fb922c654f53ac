// Moving locations and labels, and bending edges. Each makes a new scene, which is then written into the text.

import type { Drawing, Graph, PlacedLabel, Point } from "../solver/protocol";
import type { Arrow, Item, Scene } from "./scene";

/** What is taken hold of: a location or an edge, or its label. */
export interface Grip {
  kind: "item" | "arrow";
  index: number;
  isLabel: boolean;
  /** Where in the drawing, if by the pointer. */
  at?: Point;
}

const plus = ([x, y]: Point, [dx, dy]: Point, share = 1): Point => [x + dx * share, y + dy * share];
const gap = (from: Point, to: Point): number => Math.hypot(to[0] - from[0], to[1] - from[1]);
const snapped = ([x, y]: Point, grid: number): Point => [
  Math.round(x / grid) * grid,
  Math.round(y / grid) * grid,
];

/** The scene with every location pinned where it is, so that none moves by itself. A part of a game is left free. */
function pinned(scene: Scene, { nodes }: Drawing): Scene {
  const items = scene.items.map((item, index) => ({ ...item, at: nodes[index]?.centre ?? null }));
  return scene.isPartial ? scene : { ...scene, items };
}

function moved(scene: Scene, index: number, from: Point, by: Point): Scene {
  const [item, at] = [scene.items[index] as Item, snapped(plus(from, by), 5)];
  const follow = (point: Point, share: number): Point => snapped(plus(point, plus(at, from, -1), share), 1);
  // Bends and labels go along: all the way on a loop, and half of it on another edge.
  const arrows = scene.arrows.map((arrow) => {
    const share = (Number(arrow.source === index) + Number(arrow.destination === index)) / 2;
    const [bends, corner] = [
      arrow.bends.map((bend) => follow(bend, share)),
      arrow.corner && follow(arrow.corner, share),
    ];
    return share > 0 ? { ...arrow, bends, corner } : arrow;
  });
  return {
    ...scene,
    arrows,
    items: scene.items.with(index, { ...item, at, corner: item.corner && follow(item.corner, 1) }),
  };
}

function bent(scene: Scene, drawing: Drawing, { index, at }: Grip, by: Point): Arrow {
  const arrow = scene.arrows[index] as Arrow;
  const [from, to] = [arrow.source, arrow.destination].map((end) => drawing.nodes[end]?.centre) as [
    Point,
    Point,
  ];
  const straight = plus(from, plus(to, from, -1), 0.5);
  const points = drawing.arrows[index]?.points ?? [];
  const middle =
    points.length === 4
      ? points.reduce((sum, point, rank) => plus(sum, point, rank % 3 ? 3 / 8 : 1 / 8), [0, 0])
      : straight;
  const old = arrow.bends.length > 0 ? arrow.bends : [middle];
  const distances = old.map((bend) => gap(bend, at ?? middle));
  const nearest = distances.indexOf(Math.min(...distances));
  const bends = old.with(nearest, snapped(plus(old[nearest] as Point, by), 5));
  const isStraight = old.length === 1 && gap(bends[0] as Point, straight) < (from === to ? 35 : 8);
  // Left to itself, an edge might bend again. A loop cannot be that small.
  if (isStraight) return { ...arrow, bends: from === to ? [] : [snapped(straight, 1)], corner: null };
  return { ...arrow, bends, corner: arrow.corner && snapped(plus(arrow.corner, by), 1) };
}

/** `scene`, which is drawn as `drawing`, after what is gripped has been moved `by` so much. */
export function reshaped(loose: Scene, drawing: Drawing, grip: Grip, by: Point): Scene {
  const [scene, { index }] = [pinned(loose, drawing), grip];
  const corner = (label: PlacedLabel | null | undefined): Point | null =>
    label ? snapped(plus(plus(label.area.centre, label.area.half, -1), by), 1) : null;
  if (grip.kind === "arrow") {
    const arrow = grip.isLabel
      ? { ...(scene.arrows[index] as Arrow), corner: corner(drawing.arrows[index]?.label) }
      : bent(scene, drawing, grip, by);
    return { ...scene, arrows: scene.arrows.with(index, arrow) };
  }
  const { centre, name } = drawing.nodes[index] ?? { centre: by, name: null };
  if (!grip.isLabel) return moved(scene, index, centre, by);
  return {
    ...scene,
    items: scene.items.with(index, { ...(scene.items[index] as Item), corner: corner(name) }),
  };
}

/** What a clause or a comment on the graph's node or link with this `index` must now say. With no points, it goes. */
export interface Move {
  kind: Grip["kind"];
  index: number;
  keyword: "at" | "via" | "label";
  points: Point[];
}

/** Where `scene` differs from the graph that it was made of. */
export function movesOf({ items, arrows }: Scene, { nodes, links }: Graph): Move[] {
  const move = (
    kind: Move["kind"],
    index: number,
    keyword: Move["keyword"],
    was: Point | Point[] | null | undefined,
    now: (Point | null)[],
  ): Move[] =>
    (was ?? []).join() === now.join()
      ? []
      : [{ kind, index, keyword, points: now.filter((point) => point !== null) }];
  return [
    ...items.flatMap(({ members: [index = 0], at, corner }) => [
      ...move("item", index, "at", nodes[index]?.at, [at]),
      ...move("item", index, "label", nodes[index]?.corner, [corner]),
    ]),
    ...arrows.flatMap(({ edge, bends, corner }) => {
      const index = links.findIndex((link) => link.edge === edge);
      return [
        ...move("arrow", index, "via", links[index]?.bends, bends),
        ...move("arrow", index, "label", links[index]?.corner, [corner]),
      ];
    }),
  ];
}
