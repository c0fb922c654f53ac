// The tabs, and the one panel that is at work. The paper's constructions share a tab, and have tabs of their own in it.

import { button, byId, fill } from "../dom";
import { isNarrow } from "../room";
import { stamp } from "../stamp";
import { VIEWS, type View, hasErrors, outline, state, update, watch } from "../state";
import { algorithmPanel } from "./algorithm";
import { machinePanel } from "./machine";
import { pipelinePanel } from "./pipeline";
import { playPanel } from "./play";
import { robustnessPanel } from "./robustness";
import { strategyPanel } from "./strategy";
import { forGames, mountUnfolded } from "./unfolded";
import { valuesPanel } from "./values";
import type { Panel } from "./view";

const PAPER: View[] = ["pipeline", "algorithm", "machine"];

/** Where the page is one column, brings the open view to the top of the screen. */
export function scrollToView(): void {
  if (isNarrow()) byId("answers").scrollIntoView();
}

function tab(id: string, label: string, view: () => View): HTMLButtonElement {
  const choose = (): void => {
    update({ view: view() });
    scrollToView();
  };
  return button(label, choose, { role: "tab", id: `tab-${id}`, "aria-controls": "panel" });
}

function mountList(list: HTMLElement, tabs: HTMLButtonElement[]): void {
  fill(list, ...tabs);
  list.addEventListener("keydown", ({ key, target }) => {
    const step = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[key];
    const next = step ? tabs[(tabs.indexOf(target as HTMLButtonElement) + step) % tabs.length] : undefined;
    next?.focus();
    next?.click();
  });
}

/** Says what the answers are for while the text has errors. A game that was never read shows none, and no controls. */
function markStaleness(): void {
  const isAboutGame = state.view !== "machine";
  const isUnread = state.parsed === null;
  byId("views").hidden = isAboutGame && isUnread;
  byId("why").hidden = isUnread && hasErrors();
  const line = byId("staleness");
  line.hidden = !isAboutGame || !hasErrors();
  line.textContent = isUnread
    ? "The answers appear once the text has no errors."
    : `Out of date: what is faded is for the last text that had no errors (${stamp().settings}).`;
}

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
  let [active, lastOfPaper]: [Panel | undefined, View] = [undefined, "pipeline"];
  const tabsOf = (views: View[]): HTMLButtonElement[] =>
    views.map((view) => tab(view, panels[view].label, () => view));
  const main = [
    ...tabsOf(VIEWS.filter((view) => !PAPER.includes(view))),
    tab("paper", "The paper", () => lastOfPaper),
  ];
  const inner = tabsOf(PAPER);
  mountList(byId("tabs"), main);
  mountList(byId("paper-tabs"), inner);
  mountUnfolded();

  watch(["view", "opened"], (changed) => {
    active?.leave();
    active = panels[state.view];
    const isOfPaper = PAPER.includes(state.view);
    if (isOfPaper) lastOfPaper = state.view;
    byId("paper-tabs").hidden = !isOfPaper;
    for (const tab of [...main, ...inner]) {
      const isChosen = tab.id === `tab-${state.view}` || (isOfPaper && tab.id === "tab-paper");
      [tab.ariaSelected, tab.tabIndex] = [String(isChosen), isChosen ? 0 : -1];
    }
    byId("panel").setAttribute("aria-labelledby", `tab-${state.view}`);
    byId("panel").scrollTop = 0;
    fill(byId("views"), active.element);
    // A link that names a view is about that view.
    if (changed.has("opened") && state.view !== "values") scrollToView();
  });
  watch(["view", "opened", "text", "parsed", "refused"], markStaleness);
  for (const panel of Object.values(panels)) {
    watch(
      ["view", "opened", "text", "parsed", "effort", "dark", ...panel.keys],
      () => panel === active && panel.refresh(outline()),
    );
  }
}
