// The paper's constructions are for games. On a network, their tabs offer its unfolded game, which is then kept marked.

import { type Child, button, byId, fill, h } from "../dom";
import { openText } from "../files/library";
import { notifyFailure } from "../notices";
import { solvers } from "../solver/client";
import type { Outline, UnfoldedView } from "../solver/protocol";
import { state, update, watch } from "../state";
import type { Panel } from "./view";

async function openUnfolded(): Promise<void> {
  const { text: model, view, stage } = state;
  try {
    const { text } = await solvers.views.call("export", { game: ["ptg", []] });
    // The user may have moved on meanwhile.
    if (state.text !== model) return;
    openText(text);
    update({ view, stage });
  } catch (error) {
    notifyFailure("The model could not be unfolded.", error);
  }
}

function offerFor({ clocks, delta }: Outline): Child[] {
  if (clocks.length > 1)
    return [
      h(
        "p",
        {},
        `This model has ${clocks.length} clocks, and the paper's constructions are for games with one. ` +
          "Solving it, its strategies and its robustness do not need them.",
      ),
    ];
  return [
    h(
      "p",
      {},
      "This tab works on a game that has all its locations written out, and the text has variables or processes. " +
        `The unfolded game has only the moves that can be made with δ up to ${delta}, so set δ first.`,
    ),
    h(
      "div",
      {},
      button("Open the unfolded game", () => void openUnfolded(), { class: "primary" }),
    ),
  ];
}

/** `panel`, as long as the text is no network. */
export function forGames(panel: Panel): Panel {
  const offer = h("div", { class: "stack" });
  const element = h("div", {}, panel.element);
  return {
    ...panel,
    element,
    refresh(outline) {
      offer.inert = !outline;
      if (outline) {
        const shown = outline.network ? offer : panel.element;
        if (shown.parentNode !== element) fill(element, shown);
        if (outline.network) fill(offer, ...offerFor(outline));
      }
      if (offer.parentNode) panel.leave();
      else panel.refresh(outline);
    },
  };
}

function caveat({ scope, isCovered }: UnfoldedView): string {
  return isCovered
    ? `This game was unfolded from a model. It has the model's values only for ${scope}, and where a play from the start can get.`
    : `This may not be the model's value: the game was unfolded only for ${scope}. Go back to the model, set δ and the semantics there, and unfold it again.`;
}

/** Says in the summary what an unfolded game is good for, and marks the value when it is asked for more. */
export function mountUnfolded(): void {
  const note = h("p", { id: "unfolded-note", hidden: true });
  // Below the slider, which must not move when the note changes.
  byId("constants").before(note);
  watch(["parsed"], () => {
    const unfolded = state.parsed?.outline.unfolded ?? null;
    const isOutgrown = unfolded?.isCovered === false;
    note.hidden = !unfolded;
    note.className = isOutgrown ? "bad" : "muted";
    note.textContent = unfolded && caveat(unfolded);
    document.body.classList.toggle("outgrown", isOutgrown);
  });
}
