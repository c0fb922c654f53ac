// The first tab. The plots below it are its content.

import { h } from "../dom";
import type { Panel } from "./view";

export function valuesPanel(): Panel {
  const element = h("p", { class: "muted" });
  return {
    label: "Values",
    element,
    keys: [],
    refresh(outline) {
      if (!outline) return;
      element.textContent =
        outline.clocks.length === 1
          ? "Each plot is the least cost that the controller can guarantee from a location, by the clock's value there. Point at one for exact numbers."
          : "Each map is the least cost that the controller can guarantee from a location, by the values of two clocks. Grey hatching is inf, orange is -inf, and a dashed border is open. Point at a map for exact numbers, and click it to plot the cost of waiting from there." +
            (outline.clocks.length > 2 ? " The other clocks keep the values below." : "");
    },
    leave: () => undefined,
  };
}
