// The optimal cost of one state as a function of δ, tied to the slider.

import { nearestStop, slideTo } from "../delta";
import { type Child, button, fill, h, list, select, table } from "../dom";
import { wasm } from "../solver/wasm";
import type { Source } from "../files/pictures";
import { ClockFields, exact, numberInput, position, reflect, underPointer } from "../numbers";
import { StatePicker, pickedStart } from "../picker";
import { Chart, legend } from "../plots/chart";
import type { CurveView, Figure } from "../solver/protocol";
import { Task, failure, retryButton } from "../solver/task";
import { focusedLocation, state, update } from "../state";
import { type Panel, listLocations, nameOf } from "./view";

function findings({ findings }: CurveView): Child[] {
  const column = ({ semantics, summary, reason, rows }: CurveView["findings"][number]): Child =>
    h(
      "div",
      { class: "stack" },
      h("h3", {}, semantics === "excess" ? "Excess semantics" : "Conservative semantics"),
      reason && h("p", { class: "bad" }, `Unresolved: ${reason}. `, retryButton("Try ten times harder", 10)),
      list(summary),
      table(`The curve under ${semantics} semantics`, ["For", "Optimal cost"], rows),
    );
  return [h("div", { class: "columns" }, ...findings.map(column))];
}

export function robustnessPanel(): Panel {
  const [task, chart, key] = [
    new Task(),
    new Chart("The optimal cost as a function of δ; its pieces are in the tables below", "tall"),
    h("div"),
  ];
  const picture = h("div", { title: "Click to set δ" }, chart.element, key);
  const location = select([], "", (selection) => update({ selection }));
  const upTo = numberInput("", "positive", (typed) =>
    update({ upTo: typed === state.deltaRange ? "" : typed }),
  );
  const beyond = h(
    "p",
    { class: "bad", hidden: true },
    "The game's own δ lies beyond this range, so nothing here speaks of it. ",
    button("Include it", () => update({ upTo: "" }), { class: "link" }),
  );
  const budget = numberInput(state.bound, "optional", (bound) => update({ bound }));
  const clock = numberInput("0", "non-negative", (curveClock) => update({ curveClock }));
  const clocks = new ClockFields((point) => update({ plane: { ...state.plane, point } }));
  const oneClock = h("label", {}, "with the clock at", clock);
  const [from, picker] = [h("label", {}, "From", location), new StatePicker(false)];
  let [figure, source]: [Figure | undefined, Source | undefined] = [undefined, undefined];
  /** The curve does not depend on δ, so moving the slider only moves the marker. */
  let shownFor = { question: "", effort: state.effort };

  function draw(next: Figure | undefined): void {
    figure = next;
    chart.show(figure && { ...figure, marker: position(state.parsed?.outline.delta ?? "0") }, source);
    fill(key, figure && legend(figure));
  }
  function arrive(next: Figure | undefined): void {
    picture.removeAttribute("aria-busy");
    draw(next);
  }
  function leave(): void {
    task.expire();
    picture.setAttribute("aria-busy", "true");
    shownFor = { ...shownFor, question: "" };
  }
  chart.canvas.addEventListener("click", (event) => {
    const under = chart.valueAt(event);
    if (under)
      slideTo(chart.window.across ? (exact(underPointer(...under)[0]) ?? "0") : nearestStop(under[0]));
  });

  const controls = [
    from,
    oneClock,
    clocks.element,
    h("label", {}, "for δ up to", upTo),
    h("label", {}, "cost budget", budget),
  ];
  return {
    label: "Robustness",
    element: h(
      "div",
      { class: "stack" },
      picker.element,
      h("div", { class: "row" }, ...controls),
      beyond,
      picture,
      task.element,
    ),
    keys: ["selection", "upTo", "deltaRange", "bound", "curveClock", "plane", "picked"],
    refresh(outline) {
      const end = state.upTo || state.deltaRange;
      for (const [input, value] of [
        [upTo, end ?? ""],
        [budget, state.bound],
        [clock, state.curveClock],
      ] as const)
        reflect(input, value);
      const known = outline ?? state.parsed?.outline;
      if (!known || !end) {
        leave();
        return;
      }
      beyond.hidden = position(known.delta) <= position(end) || !state.upTo;
      const [isNetwork, start] = [known.network !== null, pickedStart(known)];
      const several = known.clocks.length > 1 || isNetwork ? known.clocks : [];
      [from.hidden, oneClock.hidden, clocks.element.hidden] = [
        isNetwork,
        several.length > 0,
        isNetwork || several.length === 0,
      ];
      picker.reflect(known);
      clocks.reflect(several, state.plane.point);
      const request = {
        upTo: end,
        budget: state.bound || null,
        clock: several.length > 0 ? "0" : state.curveClock,
        clockValues: Object.fromEntries(
          several.map((name, index) => [name, state.plane.point[index] ?? "0"]),
        ),
        location: isNetwork ? null : nameOf(known, focusedLocation(known)),
      };
      const question = JSON.stringify([request, start, wasm.withoutSettings(state.text)]);
      if (question === shownFor.question && state.effort === shownFor.effort) {
        draw(figure);
        return;
      }
      leave();
      if (!outline) return;
      shownFor = { question, effort: state.effort };
      if (figure?.extent !== position(end)) chart.fit();
      source = { heading: "The curve over δ", stem: "curve", motif: { curve: request }, start };
      listLocations(location, outline, focusedLocation(outline));
      const render = (view: CurveView): Child[] => {
        arrive(view.figure);
        return findings(view);
      };
      const recover = (error: unknown): Child[] => {
        // What had been found before a Cancel still stands.
        if (picture.ariaBusy) arrive(undefined);
        return [failure(error)];
      };
      void task.run("curves", request, render, { start, onFigure: arrive, recover });
    },
    leave,
  };
}
