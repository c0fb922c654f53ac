// The values of the clocks at which the cards are read and their lines of waiting start, and the maps' axes.

import { fill, h, select } from "../dom";
import { ClockFields } from "../numbers";
import type { Outline } from "../solver/protocol";
import { FRESH_VIEW, state, update } from "../state";

export function planeControls(): { element: HTMLElement; reflect: (outline: Outline) => void } {
  const fields = new ClockFields((point) => update({ plane: { ...state.plane, point } }));
  const choice = h("span", { class: "row" });
  const lead = h("span");
  const start = h("span", { class: "row" }, lead, fields.element);
  const element = h("div", { class: "row", role: "group", "aria-label": "The plots" }, choice, start);

  function axes(count: number): [number, number] {
    const [across, up] = state.plane.axes;
    return across !== up && Math.max(across, up) < count ? [across, up] : FRESH_VIEW.plane.axes;
  }

  function menu(clocks: string[], axis: number): HTMLElement {
    const choose = (value: string): void => {
      const [[across, up], clock] = [axes(clocks.length), Number(value)];
      // Choosing the other axis's clock swaps the two.
      const next: [number, number] =
        axis === 0 ? [clock, clock === up ? across : up] : [clock === across ? up : across, clock];
      update({ plane: { ...state.plane, axes: next } });
    };
    return h(
      "label",
      {},
      axis === 0 ? "Across" : "upwards",
      select(
        clocks.map((name, index) => [String(index), name]),
        "",
        choose,
      ),
    );
  }

  function reflect({ clocks, network }: Outline): void {
    // A network has its clocks with the rest of its state.
    start.hidden = network !== null || (clocks.length < 2 && state.view === "pipeline");
    choice.hidden = clocks.length < 3;
    element.hidden = start.hidden && choice.hidden;
    lead.textContent = clocks.length > 1 ? "Waiting from" : "Read the costs at";
    fields.reflect(clocks, state.plane.point);
    if (choice.dataset.names !== clocks.join()) fill(choice, menu(clocks, 0), menu(clocks, 1));
    choice.dataset.names = clocks.join();
    choice
      .querySelectorAll("select")
      .forEach((it, axis) => (it.selectedIndex = axes(clocks.length)[axis] ?? 0));
  }
  return { element, reflect };
}
