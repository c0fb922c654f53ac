// The paper's constructions are for games. On a network, their tabs offer its unfolded game.

import { button, h, list } from "../dom";
import { openText } from "../files/library";
import { notify, notifyFailure } from "../notices";
import { solvers } from "../solver/client";
import type { Panel } from "./view";

async function openUnfolded(): Promise<void> {
  try {
    const { text, notes } = await solvers.views.call("export", { game: ["ptg", []] });
    openText(text);
    if (notes.length > 0)
      notify("info", [h("strong", {}, "The model was unfolded. Please note:"), list(notes)]);
  } catch (error) {
    notifyFailure("The model could not be unfolded.", error);
  }
}

/** `panel`, as long as the text is no network. */
export function forGames(panel: Panel): Panel {
  const offer = h(
    "div",
    { class: "stack", hidden: true },
    h(
      "p",
      {},
      "This tab works on a game that has all its locations written out, and the text has variables or processes.",
    ),
    h(
      "div",
      {},
      button("Open the unfolded game", () => void openUnfolded(), { class: "primary" }),
    ),
  );
  return {
    ...panel,
    element: h("div", {}, offer, panel.element),
    refresh(outline) {
      if (outline)
        [panel.element.hidden, offer.hidden] = [outline.network !== null, outline.network === null];
      if (panel.element.hidden) panel.leave();
      else panel.refresh(outline);
    },
  };
}
