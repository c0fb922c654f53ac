// The buttons that the drawing of a game shares with those of a network.

import { redo, undo } from "@codemirror/commands";

import { button } from "../dom";
import { editor } from "../editor/editor";

export const historyButtons = (): HTMLElement[] => [
  button("Undo", () => undo(editor)),
  button("Redo", () => redo(editor)),
];

export const tidyButton = (tidy: () => void): HTMLButtonElement =>
  button("Tidy", tidy, { title: "Forget every place and bend, and lay it out anew" });
