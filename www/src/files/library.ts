// Which game is open, and how it is kept: in the address, in the history, and as a draft.
//
// Every game that the user edits becomes a draft of its own, so opening another never overwrites it.

import { button } from "../dom";
import { loadIntoEditor } from "../editor/editor";
import { settleFields } from "../fields";
import { clearNotices, notify, notifyFailure } from "../notices";
import { wasm } from "../solver/wasm";
import { type State, state, update, watch } from "../state";
import { loadDraft, recall, remember } from "../storage";
import { LINKED_KEYS, freshView, readView, viewParameters } from "./address";
import { FIRST_EXAMPLE, example, titleOf } from "./gallery";
import { arrive, noteAddress, pushAddress, replaceAddress } from "./history";
import { type Slot, deleteSlot, isAnotherGame, isIntact, saveIn, slotWith } from "./keeping";
import { type Version, removeVersion } from "./versions";

/** A longer text would make an address that browsers choke on, so its draft stands there instead. */
const LONGEST_IN_ADDRESS = 200_000;

interface Origin {
  example?: string;
  draft?: string;
}

interface OpenGame {
  example?: string;
  /** The game as it was opened. */
  text: string;
  slot?: Slot;
  /** Until then, the entry in the history is the opened game's, which edits must not overwrite. */
  isForked: boolean;
}

let current: OpenGame = { text: "", isForked: false };
let timer: number | undefined;

function announce(): void {
  const isExample = state.text === current.text;
  update({ kept: { example: current.example, isExample, draft: current.slot?.id } });
}

function open(text: string, { example, draft }: Origin, view: Partial<State>): void {
  const normal = loadIntoEditor(text);
  const own = draft === undefined ? undefined : { id: draft, text, hasWayBack: false };
  const slot = example ? undefined : (own ?? slotWith(normal));
  current = { example, text: normal, slot, isForked: slot !== undefined };
  remember("open", slot?.id ?? null);
  update({ ...view, text: normal, parsed: null, refused: null, opened: state.opened + 1 });
  announce();
}

function address(forSharing: boolean): string {
  const isLong = state.text.length > LONGEST_IN_ADDRESS;
  const view = viewParameters(forSharing ? Infinity : LONGEST_IN_ADDRESS);
  if (current.example && state.text === current.text && (isLong || !forSharing))
    return `#example=${current.example}${view}`;
  if (current.slot && isLong && !forSharing) return `#draft=${current.slot.id}${view}`;
  return `#v1=${wasm.pack(state.text)}${view}`;
}

function saveAsDraft(): void {
  const before = current.slot;
  current.slot = saveIn(before, state.text);
  if (!current.slot) {
    notify("failure", ["This browser will not store the game. Export it, or keep its link."]);
    return;
  }
  remember("open", current.slot.id);
  if (before && isAnotherGame(before.text, state.text))
    notify("info", [`This is saved as a new game. “${titleOf(before.text)}” is still in the menu.`], 6);
}

/** Stores the text, if it is more than an example with another δ or semantics. */
function saveText(): void {
  clearTimeout(timer);
  timer = undefined;
  guardUnloading();
  if (state.text === (current.slot ?? current).text || state.text.trim() === "") return;
  const isWorthKeeping =
    current.slot !== undefined ||
    state.text.length > LONGEST_IN_ADDRESS ||
    wasm.withoutSettings(state.text) !== wasm.withoutSettings(current.text);
  if (isWorthKeeping) saveAsDraft();
}

/** Stores the text, and brings the address up to date. */
function save(): void {
  saveText();
  replaceAddress(address(false));
  announce();
}

/** Stores whatever is waiting for that, with what is being typed. */
export function saveNow(): void {
  settleFields();
  if (timer !== undefined) save();
}

/** Saves without touching the entry: it is gone already, or a reload is under way and would then forget its ID. */
function leave(): void {
  const { isForked } = current;
  current.isForked = true;
  settleFields();
  current.isForked = isForked;
  if (timer === undefined) return;
  saveText();
  noteAddress(address(false));
}

function beforeUnload(event: BeforeUnloadEvent): void {
  leave();
  // A slip cannot be saved, so the browser asks first.
  if (settleFields().length > 0) event.preventDefault();
}

/** The listener keeps a page out of some browsers' caches, so it is there only while something is unsaved. */
function guardUnloading(): void {
  if (timer !== undefined || state.hasUnsettledFields) addEventListener("beforeunload", beforeUnload);
  else removeEventListener("beforeunload", beforeUnload);
}

function onChange(): void {
  // The first edit gets an entry of its own in the history, at once: a reload could come before the timer.
  if (!current.isForked && state.text !== current.text) {
    current.isForked = true;
    pushAddress();
  }
  clearTimeout(timer);
  timer = setTimeout(save, 300);
  guardUnloading();
}

/** Opens `text` as a new entry of the history. A text to `keep` is saved at once; tells whether it is saved. */
export function openText(text: string, origin: Origin = {}, keep = false): boolean {
  saveNow();
  clearNotices();
  open(text, origin, freshView());
  if (keep && !current.slot) saveAsDraft();
  if (current.slot) current.slot.hasWayBack = false;
  pushAddress(address(false));
  announce();
  return current.slot !== undefined;
}

export function openExample(name: string): void {
  openText(example(name) ?? "", { example: name });
}

export function openDraft(id: string): void {
  saveNow();
  const draft = loadDraft(id);
  if (draft) openText(draft.text, { draft: id });
  else notify("failure", ["Another tab has deleted that game. It is among the deleted games, in the menu."]);
  announce();
}

/** Opens a deleted game or an earlier version, and saves it again. */
export function restore(version: Version): void {
  if (openText(version.text, {}, true)) removeVersion(version);
  announce();
}

export function deleteOpenGame(): void {
  saveNow();
  const { slot } = current;
  if (!slot) return;
  const isNewerElsewhere = !isIntact(slot) && loadDraft(slot.id) !== null;
  const version = deleteSlot(slot);
  const undo = (): void => (version ? restore(version) : void openText(slot.text, {}, true));
  openExample(FIRST_EXAMPLE);
  notify("info", [
    `“${titleOf(slot.text)}” was deleted. `,
    isNewerElsewhere && "Another tab has saved a newer version of it, which stays. ",
    button("Undo", undo, { class: "link" }),
  ]);
}

/** The game that the parameters of a link name, if they name one. */
function linkedGame(parameters: URLSearchParams): [text: string, origin: Origin] | undefined {
  const payload = parameters.get("v1");
  if (payload !== null) return [wasm.unpack(payload), {}];
  const name = parameters.get("example");
  if (name) {
    const text = example(name);
    if (text === undefined) throw new Error(`There is no example called “${name}”.`);
    return [text, { example: name }];
  }
  const id = parameters.get("draft");
  if (!id) return undefined;
  const draft = loadDraft(id);
  if (draft) return [draft.text, { draft: id }];
  throw new Error(
    "It points to a game that is saved in another browser, or was deleted. Ask for a link made with Share.",
  );
}

function openAddress(): void {
  leave();
  const fragment = arrive().slice(1);
  clearNotices();
  try {
    const parameters = new URLSearchParams(fragment);
    const view = readView(parameters);
    const game = linkedGame(parameters);
    if (game) {
      open(...game, view);
      return;
    }
    if (fragment) throw new Error("It is damaged, or made by a later version of this page.");
  } catch (error) {
    notifyFailure("The link could not be opened.", error);
    if (state.opened > 0) return;
  }
  // Going back to the bare address means going back to where the visit began.
  const last = state.opened === 0 ? loadDraft(recall("open") ?? "") : null;
  if (last) open(last.text, { draft: last.id }, freshView());
  else open(example(FIRST_EXAMPLE) ?? "", { example: FIRST_EXAMPLE }, freshView());
}

/** A link that opens the game, and the view, anywhere. */
export function linkToShare(): string {
  settleFields();
  save();
  return location.href.replace(/#.*/, "") + address(true);
}

export function mountLibrary(): void {
  watch(["text", ...LINKED_KEYS], (changed) => {
    if (!changed.has("opened")) onChange();
  });
  watch(["hasUnsettledFields"], guardUnloading);
  addEventListener("popstate", openAddress);
  // Phones close a hidden page without a word.
  document.addEventListener("visibilitychange", saveNow);
  addEventListener("pagehide", leave);
  openAddress();
}
