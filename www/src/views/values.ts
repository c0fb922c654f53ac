// The first tab. For a game, the plots below it are its content; in a network, a state is picked first.

import { type Child, capitalised, h, withCode } from "../dom";
import { costText } from "../numbers";
import { StatePicker, pickedStart } from "../picker";
import { hasCard } from "../plots/plots";
import type { Outline, Summary } from "../solver/protocol";
import { Task, retryButton } from "../solver/task";
import type { Panel } from "./view";

function advice(outline: Outline): string {
  const { clocks, network } = outline;
  const place = network ? "these locations and variables" : "a location";
  if (network && !hasCard(outline))
    return "Pick another state, here or in the drawing, to see what it is worth.";
  if (clocks.length === 1)
    return `${network ? "The" : "Each"} plot is the least cost that the controller can guarantee from ${place}, by the clock's value there, unless it is marked as unresolved. Point at ${network ? "it" : "one"} for exact numbers; click it and scroll to zoom.`;
  return (
    `${network ? "The" : "Each"} map is the least cost that the controller can guarantee from ${place}, by the values of two clocks, unless it is marked as unresolved. Grey hatching is inf, orange is -inf, and a dashed border is open. Point at a map for exact numbers, and click it to plot the cost of waiting from there.` +
    (clocks.length > 2 ? ` The other clocks keep the values ${network ? "above" : "below"}.` : "")
  );
}

function worth({ initial: [first], reason }: Summary): Child[] {
  if (!first) return [];
  const text = first.value
    ? ["From this state, the controller can guarantee ", h("strong", {}, costText(first)), "."]
    : [
        ...withCode(`${capitalised(costText(first))}: ${reason ?? ""}. `),
        retryButton("Try ten times harder", 10),
      ];
  return [h("p", { class: "callout", role: "status" }, ...text)];
}

export function valuesPanel(): Panel {
  const [words, picker, task] = [h("p", { class: "muted" }), new StatePicker(true), new Task()];
  return {
    label: "Values",
    element: h("div", { class: "stack" }, picker.element, task.element, words),
    keys: ["picked", "plane"],
    refresh(outline) {
      task.expire();
      if (!outline) return;
      const start = pickedStart(outline);
      words.textContent = advice(outline);
      picker.reflect(outline);
      // The headline has the value of the initial state.
      if (start) void task.run("summary", { bound: null }, worth, { start });
      else task.show();
    },
    leave: () => task.expire(),
  };
}
