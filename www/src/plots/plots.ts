// The grid of plots. Only those in view are asked for and drawn.

import { byId, count, fill, h } from "../dom";
import { pickedPlace } from "../picker";
import { Refused } from "../solver/client";
import type { Outline } from "../solver/protocol";
import { outline, state, update, watch } from "../state";
import { Card, type Extra, type Subject } from "./card";
import { legend } from "./chart";
import { planeControls } from "./plane";

/** Past this many locations, only the first and the selected one get a card. */
const MOST_CARDS = 1200;

/** Up to this many are all drawn, in view or not, so that scrolling and printing find them ready. */
const FEW_CARDS = 8;

const grid = byId("plots");
const key = h("div");
const plane = planeControls();
const cards = new Map<Element, Card>();
const inView = new Set<Card>();
let builtFor = "";

const observer = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) {
    const card = cards.get(target);
    if (card && isIntersecting) inView.add(card);
    else if (card && inView.delete(card)) card.release();
  }
  loadVisible();
});

function overlay(): Extra | null {
  const { view, goal, audit, stage } = state;
  if (view === "strategy") return audit ? { audit: { ...audit, goal } } : { goal };
  return view === "pipeline" ? { stage } : null;
}

async function load(card: Card): Promise<void> {
  const extra = overlay();
  await card.load(extra).catch((error: unknown) => {
    // The view says why it has nothing to add; the plain plot still stands.
    if (extra && error instanceof Refused) return card.load(null);
    throw error;
  });
  // One card may be exact and the next only a bound, so the legend is that of them all.
  const current = [...inView].filter(({ element }) => !element.ariaBusy);
  fill(key, legend({ series: current.flatMap(({ plot }) => plot?.figure.series ?? []) }));
  update({ hasPlotted: true });
}

function loadVisible(): void {
  if (!outline() || grid.hidden) return;
  // A failure leaves a plain plot faded, and the summary says why.
  for (const card of inView) if (!card.isRequested) load(card).catch((error: unknown) => card.fail(error));
}

/** A network has one card, for the state that was picked. Over many clocks it would seldom be solved. */
export const hasCard = ({ network, clocks }: Outline): boolean =>
  clocks.length <= 3 && network?.questions?.query !== null;

function build(current: Outline): void {
  const { graph, clocks, network } = current;
  const start = network ? pickedPlace(network) : undefined;
  const nodes: Subject[] = !network
    ? graph.nodes
    : hasCard(current)
      ? [
          {
            name: `this place, over the ${clocks.length > 1 ? "clocks" : "clock"}`,
            role: "min",
            initial: true,
          },
        ]
      : [];
  const all = nodes
    .map((node, index) => ({ node, index }))
    .sort((left, right) => Number(right.node.initial) - Number(left.node.initial));
  const shown = all.filter(({ node }, rank) => rank < MOST_CARDS || node.name === state.selection);
  const wanted = JSON.stringify([
    state.opened,
    clocks.length > 1,
    start,
    shown.map(({ node, index }) => [node.name, node.role, index]),
  ]);
  if (wanted === builtFor) return;
  builtFor = wanted;
  observer.disconnect();
  for (const card of inView) card.expire();
  inView.clear();
  cards.clear();
  fill(key);
  for (const card of shown.map(({ node, index }) => new Card(node, index, clocks.length > 1, start))) {
    cards.set(card.element, card);
    if (shown.length > FEW_CARDS) observer.observe(card.element);
    else inView.add(card);
  }
  const rest = network ? 0 : graph.locationCount - shown.length;
  fill(
    grid,
    plane.element,
    key,
    ...cards.keys(),
    rest > 0 && h("p", { class: "muted" }, `${count(rest, "more location")}: export the values for all.`),
  );
}

function markSelection(scroll: boolean): void {
  const panel = byId("panel");
  for (const { node, element } of cards.values()) {
    const isChosen = element.classList.toggle("chosen", node.name === state.selection);
    // Only the panel scrolls: on a narrow screen the page must stay where the user is.
    if (isChosen && scroll && state.view === "values" && panel.scrollHeight > panel.clientHeight)
      element.scrollIntoView({ block: "nearest" });
  }
}

/** That of the selected location, or else of the first initial one. */
export function focusedCard(): Card | undefined {
  const all = [...cards.values()];
  return all.find(({ node }) => node.name === state.selection) ?? all[0];
}

export function mountPlots(): void {
  watch(["text", "effort", "view", "goal", "audit", "stage", "plane", "dark"], () =>
    inView.forEach((card) => card.expire()),
  );
  watch(
    ["parsed", "selection", "effort", "view", "goal", "audit", "stage", "plane", "picked", "dark"],
    (changed) => {
      const current = outline();
      if (current) {
        build(current);
        plane.reflect(current);
      }
      const known = state.parsed?.outline;
      const views = known?.network
        ? [hasCard(known) && "values"]
        : ["values", "strategy", known?.clocks.length === 1 && "pipeline"];
      grid.hidden = !known || !views.includes(state.view);
      markSelection(changed.has("selection"));
      loadVisible();
    },
  );
}
