// Where everything goes: pinned locations where they are pinned, and the rest where Graphviz suggests.

import type { Drawing, Point, Route } from "../solver/protocol";
import { wasm } from "../solver/wasm";
import { LINE_HEIGHT, coverOf, leaving, textWidth, through } from "./geometry";
import type { Suggestion } from "./graphviz";
import type { Item, Scene } from "./scene";

export function arrange({ items, arrows }: Scene, suggestion: Suggestion): Drawing {
  const onGrid = (index: number): Point => [170 * (index % 5), 130 * Math.floor(index / 5)];
  const positions = items.map((item, index) => item.at ?? suggestion.positions.get(index) ?? onGrid(index));
  const own = wasm.route(
    positions,
    arrows.map(({ source, destination, label }) => [source, destination, label]),
  );
  const routes = arrows.map(({ source, destination, bends, corner, label: lines }, index): Route => {
    const [from, to] = [source, destination].map((end) => ({
      item: items[end] as Item,
      centre: positions[end] as Point,
    })) as [End, End];
    const suggested = from.item.at || to.item.at ? undefined : suggestion.routes.get(index);
    const isPinned = from.item.at !== null && to.item.at !== null;
    // An edge whose author placed its label was drawn straight, unless it has bends.
    const isAuthors = isPinned && (bends.length > 0 || (corner !== null && source !== destination));
    const { points, label: middle } = isAuthors
      ? through([from.centre, ...bends, to.centre])
      : ((suggested ?? own[index]) as Route);
    const label: Point =
      isPinned && corner
        ? [corner[0] + textWidth(lines) / 2, corner[1] + (lines.length * LINE_HEIGHT) / 2]
        : middle;
    const whole = [from.centre, ...points.slice(1, -1), to.centre];
    const trimmed = leaving(
      leaving(whole, coverOf(from.item, from.centre)).reverse(),
      coverOf(to.item, to.centre),
    );
    return { points: source === destination && !isAuthors ? points : trimmed.reverse(), label };
  });
  return { positions, routes };
}

interface End {
  item: Item;
  centre: Point;
}
