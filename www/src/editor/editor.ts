// The text editor. Its text is the game's one source, and its history the one undo.

import {
  acceptCompletion,
  autocompletion,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, redo, undo } from "@codemirror/commands";
import { syntaxHighlighting } from "@codemirror/language";
import { searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  type ViewUpdate,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import { byId } from "../dom";
import type { Outline, Place, Range } from "../solver/protocol";
import { isXta } from "../solver/wasm";
import { type PlaySetup, type Selection, outline, state, update, watch } from "../state";
import { ptg } from "./language";
import { xta } from "./xta";

export const editor = new EditorView({ parent: byId("editor") });

const language = new Compartment();
const languageOf = (text: string): typeof ptg | typeof xta => (isXta(text) ? xta : ptg);

const choose = StateEffect.define<number | null>();
const chosenLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    const chosen = transaction.effects.find((effect) => effect.is(choose));
    if (!chosen) return marks.map(transaction.changes);
    if (chosen.value === null) return Decoration.none;
    return Decoration.set(
      Decoration.line({ class: "chosen" }).range(transaction.state.doc.lineAt(chosen.value).from),
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function placeOf(
  { graph, locationPlaces, edgePlaces }: Outline,
  selection: Selection,
): Place | undefined {
  if (typeof selection === "number")
    return edgePlaces[graph.links.findIndex(({ edge }) => edge === selection)];
  return locationPlaces[graph.nodes.findIndex(({ name }) => name === selection)];
}

function selectUnderCursor(): void {
  const current = outline();
  if (!current) return;
  const line = editor.state.doc.lineAt(editor.state.selection.main.head);
  const isHere = ({ range: [from] }: Place): boolean => from >= line.from && from <= line.to;
  const node = current.graph.nodes[current.locationPlaces.findIndex(isHere)];
  update({
    selection: node?.name ?? current.graph.links[current.edgePlaces.findIndex(isHere)]?.edge ?? null,
  });
}

/** The play that an edit ended last, with its text and with what took its place. */
let ended: { text: string; play: PlaySetup; successor: PlaySetup } | undefined;

/** A play belongs to its game, but not to how that is drawn. It comes back when the edit is taken back. */
function playFor(text: string): PlaySetup {
  const { play } = state;
  if (ended?.successor === play && ended.text === text) return ended.play;
  const pins = / ?\b(at|via|label)( \([-\d]{1,9}, [-\d]{1,9}\))+| \/\* rptg:| \*\//g;
  if (play.moves.length === 0 || text.replace(pins, "") === state.text.replace(pins, "")) return play;
  ended = { text: state.text, play, successor: { ...play, moves: [] } };
  return ended.successor;
}

function onUpdate({ docChanged, transactions, state: { doc } }: ViewUpdate): void {
  const moved = transactions.some((transaction) => transaction.isUserEvent("select"));
  if (docChanged) {
    const text = doc.toString();
    update({ text, play: playFor(text) });
  } else if (moved) queueMicrotask(selectUnderCursor);
}

/** Takes the completion that is selected, or else the first. While a list is on its way, the focus stays. */
function complete(view: EditorView): boolean {
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view) || completionStatus(view.state) !== null;
}

/** A new editor state, with a new history, for a game that is opened. */
export function loadIntoEditor(text: string): string {
  const extensions = [
    lineNumbers(),
    EditorView.lineWrapping,
    history(),
    language.of(languageOf(text)),
    syntaxHighlighting(classHighlighter),
    // With nothing selected in the list, Enter ends the line, as its writer meant.
    autocompletion({ icons: false, selectOnOpen: false, interactionDelay: 0 }),
    keymap.of([{ key: "Tab", run: complete }, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
    chosenLine,
    EditorView.contentAttributes.of({ "aria-label": "The game's text", tabindex: "0" }),
    EditorView.updateListener.of(onUpdate),
  ];
  editor.setState(EditorState.create({ doc: text, extensions }));
  editor.scrollDOM.scrollTo(0, 0);
  return editor.state.doc.toString();
}

/** Selects a range of the text, and scrolls to it. Only the editor scrolls, and the focus stays where it is. */
export function reveal([anchor, head]: Range): void {
  editor.dispatch({ selection: { anchor, head }, effects: choose.of(anchor) });
  editor.scrollDOM.scrollTop = editor.lineBlockAt(anchor).top - editor.scrollDOM.clientHeight / 2;
}

export function mountEditor(): void {
  watch(["text"], () =>
    queueMicrotask(() => {
      const wanted = languageOf(state.text);
      if (language.get(editor.state) !== wanted) editor.dispatch({ effects: language.reconfigure(wanted) });
    }),
  );
  watch(["selection", "parsed"], (changed) => {
    const current = outline();
    if (!current || (current.network?.questions && !changed.has("parsed"))) return;
    const at = placeOf(current, state.selection)?.range[0] ?? null;
    if (at !== null || editor.state.field(chosenLine, false)?.size)
      editor.dispatch({ effects: choose.of(at) });
    if (at === null || !changed.has("selection") || editor.hasFocus) return;
    // Only the editor scrolls: on a narrow screen the page must stay where the user is.
    const { top, bottom } = editor.lineBlockAt(at);
    const { scrollTop, clientHeight } = editor.scrollDOM;
    if (top < scrollTop || bottom > scrollTop + clientHeight - 16)
      editor.scrollDOM.scrollTop = top - clientHeight / 2;
  });
  addEventListener("keydown", (event) => {
    const isTyping =
      event.target instanceof Element && event.target.matches("input:not([type]), textarea, .cm-content");
    const key = event.key.toLowerCase();
    if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)(editor);
  });
}
