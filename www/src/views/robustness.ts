// The optimal cost of one state as a function of δ, tied to the slider.

import { roundedBelow, slideTo } from "../delta";
import { type Child, button, count, fill, h, list, select, table } from "../dom";
import type { Source } from "../files/pictures";
import { ClockFields, hundredths, numberInput, position, reflect } from "../numbers";
import { StatePicker, pickedStart } from "../picker";
import { legend } from "../plots/chart";
import { CurveChart } from "../plots/curve";
import type { CurveView, Figure, Findings, Remedies } from "../solver/protocol";
import { Refused } from "../solver/client";
import { Task, failure, retryButton } from "../solver/task";
import { wasm } from "../solver/wasm";
import { focusedLocation, state, update } from "../state";
import { type Panel, listLocations, nameOf } from "./view";

function narrowButton(below: string): Child {
  const upTo = roundedBelow(below);
  return upTo && button(`Look only up to δ = ${upTo}`, () => update({ upTo }), { class: "link" });
}

function remedies({ rangeBelow, moreWork }: Remedies): Child {
  return h(
    "div",
    { class: "row" },
    rangeBelow !== null && narrowButton(rangeBelow),
    moreWork && retryButton("Try ten times harder", 10),
  );
}

function column(findings: Findings): Child {
  const { semantics, summary, reason, rows, pieces } = findings;
  const omitted = pieces.length - rows.length;
  return h(
    "div",
    { class: "stack" },
    h("h3", {}, semantics === "excess" ? "Excess semantics" : "Conservative semantics"),
    reason && h("p", { class: "bad" }, `Unresolved: ${reason}.`),
    remedies(findings.remedies),
    list(summary),
    table(`The curve under ${semantics} semantics`, ["For", "Optimal cost"], rows),
    omitted > 0 && h("p", { class: "muted" }, `The table leaves out ${count(omitted, "more piece")}.`),
  );
}

export function robustnessPanel(): Panel {
  const task = new Task();
  const chart = new CurveChart(slideTo);
  const key = h("div");
  const picture = h("div", {}, chart.element, key);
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
    chart.setCurves(undefined);
    shownFor = { ...shownFor, question: "" };
  }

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
      if (!state.parsed) draw(undefined);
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
        chart.setCurves({ upTo: end, findings: view.findings });
        return [h("div", { class: "columns" }, ...view.findings.map(column))];
      };
      const recover = (error: unknown): Child[] => {
        // What had been found before a Cancel still stands.
        if (picture.ariaBusy) arrive(undefined);
        // A network is unfolded for the whole range, so a smaller one has fewer states and fewer faults.
        const isUnfolding = isNetwork && error instanceof Refused;
        return [failure(error), isUnfolding && h("div", {}, narrowButton(hundredths(25, end)))];
      };
      void task.run("curves", request, render, { start, onFigure: arrive, recover });
    },
    leave,
  };
}
