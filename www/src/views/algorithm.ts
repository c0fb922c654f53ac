// The paper's Algorithm 1 at one location, step by step.

import { button, fill, h, select } from "../dom";
import { Chart, legend } from "../plots/chart";
import type { StepView } from "../solver/protocol";
import { Task } from "../solver/task";
import { focusedLocation, update } from "../state";
import { type Panel, listLocations } from "./view";

export function algorithmPanel(): Panel {
  const [task, chart, key] = [new Task(), new Chart("The functions of this step", "tall"), h("div")];
  const words = h("div", { class: "callout", role: "status" });
  const location = select([], "", (selection) => update({ selection }));
  const slider = h("input", {
    type: "range",
    min: 0,
    "aria-label": "Step",
    oninput: () => go(slider.valueAsNumber),
  });
  const [back, next] = [
    button("← Back", () => go(index - 1)),
    button("Next →", () => go(index + 1), { class: "primary" }),
  ];
  let [steps, index, shownFor] = [[] as StepView[], 0, -1];

  function go(wanted: number): void {
    index = Math.max(0, Math.min(steps.length - 1, wanted));
    const step = steps[index];
    if (!step) return;
    [slider.max, slider.valueAsNumber] = [String(steps.length - 1), index];
    [back.disabled, next.disabled] = [index === 0, index === steps.length - 1];
    fill(words, h("h3", {}, `Step ${index + 1} of ${steps.length}: ${step.title}`), h("p", {}, step.text));
    fill(key, legend(step.figure));
    chart.show(step.figure, {
      heading: "This step",
      stem: "step",
      motif: { step: [{ location: shownFor }, index] },
    });
  }

  const intro = h(
    "div",
    { class: "row" },
    h("label", {}, "How the value of", location),
    "follows from those of its successors, as in section 5.4 of the paper.",
  );
  return {
    label: "Algorithm 1",
    element: h("div", { class: "stack" }, intro, task.element),
    keys: ["selection"],
    refresh(outline) {
      task.expire();
      if (!outline) return;
      const chosen = focusedLocation(outline);
      listLocations(location, outline, chosen);
      void task.run("algorithm", { location: chosen }, (answer) => {
        steps = answer;
        if (chosen !== shownFor) [shownFor, index] = [chosen, 0];
        go(index);
        return [h("div", { class: "row stepper" }, back, slider, next), chart.element, key, words];
      });
    },
    leave() {
      task.expire();
      shownFor = -1;
    },
  };
}
