import type { Outline } from "../solver/protocol";
import type { State } from "../state";

/** What one tab shows. */
export interface Panel {
  label: string;
  element: HTMLElement;
  /** The parts of the state, besides the game, that it depends on. */
  keys: (keyof State)[];
  /** Brings it up to date. `outline` is null while the text has errors or is being read. */
  refresh(outline: Outline | null): void;
  /** Stops its work, when another tab is chosen. */
  leave(): void;
}

export function nameOf({ graph }: Outline, location: number): string {
  return graph.nodes[location]?.name ?? `location ${location}`;
}

/** Keeps a menu of the game's locations up to date, without rebuilding it under the user's hand. */
export function listLocations(menu: HTMLSelectElement, { graph }: Outline, chosen: number): void {
  const names = graph.nodes.map(({ name }) => name);
  if (menu.length !== names.length || names.some((name, index) => menu.options[index]?.value !== name)) {
    menu.replaceChildren(...names.map((name) => new Option(name, name)));
  }
  menu.selectedIndex = chosen;
}
