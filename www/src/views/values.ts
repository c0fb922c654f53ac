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
          : "Only games with one clock have their values computed. This one can be played in the Play view.";
    },
    leave: () => undefined,
  };
}
