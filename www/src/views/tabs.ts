// The tabs, and the one panel that is at work.

import { button, byId, fill } from "../dom";
import { VIEWS, type View, outline, state, update, watch } from "../state";
import { algorithmPanel } from "./algorithm";
import { machinePanel } from "./machine";
import { pipelinePanel } from "./pipeline";
import { playPanel } from "./play";
import { robustnessPanel } from "./robustness";
import { strategyPanel } from "./strategy";
import { forGames } from "./unfolded";
import { valuesPanel } from "./values";
import type { Panel } from "./view";

export function mountViews(): void {
  const panels: Record<View, Panel> = {
    values: valuesPanel(),
    strategy: strategyPanel(),
    play: playPanel(),
    robustness: robustnessPanel(),
    pipeline: forGames(pipelinePanel()),
    algorithm: forGames(algorithmPanel()),
    machine: machinePanel(),
  };
  const tabs = VIEWS.map((view) =>
    button(panels[view].label, () => update({ view }), {
      role: "tab",
      id: `tab-${view}`,
      "aria-controls": "panel",
    }),
  );
  fill(byId("tabs"), ...tabs);
  byId("tabs").addEventListener("keydown", ({ key }) => {
    const step = { ArrowLeft: VIEWS.length - 1, ArrowRight: 1 }[key];
    const next = step ? tabs[(VIEWS.indexOf(state.view) + step) % VIEWS.length] : undefined;
    next?.focus();
    next?.click();
  });

  let active: Panel | undefined;
  watch(["view", "opened"], () => {
    active?.leave();
    active = panels[state.view];
    for (const tab of tabs) {
      const isChosen = tab.id === `tab-${state.view}`;
      [tab.ariaSelected, tab.tabIndex] = [String(isChosen), isChosen ? 0 : -1];
    }
    byId("panel").setAttribute("aria-labelledby", `tab-${state.view}`);
    byId("panel").scrollTop = 0;
    fill(byId("views"), active.element);
  });
  for (const panel of Object.values(panels)) {
    watch(
      ["view", "opened", "text", "parsed", "effort", "dark", ...panel.keys],
      () => panel === active && panel.refresh(outline()),
    );
  }
}
