// Which game is open, and how it is kept: in the address, in the history, and as a draft.
//
// Every game that the user edits becomes a draft of its own, so opening another never overwrites it.

import { button, byId, fill, h } from "../dom";
import { loadIntoEditor } from "../editor/editor";
import { clearNotices, notify, notifyFailure } from "../notices";
import { wasm } from "../solver/wasm";
import { type State, state, update, watch } from "../state";
import { drafts, freshId, loadDraft, recall, remember, saveDraft } from "../storage";
import { freshView, readView, viewParameters } from "./address";
import { FIRST_EXAMPLE, GALLERY, example, titleOf } from "./gallery";
import { arrive, noteAddress, pushAddress, replaceAddress } from "./history";
import { draftLabel, showSaved } from "./saved";
import { showGallery } from "./showcase";

/** A longer text would make an address that browsers choke on, so its draft stands there instead. */
const LONGEST_IN_ADDRESS = 200_000;

interface Origin {
  example?: string;
  draft?: string;
}

const menu = byId("library") as HTMLSelectElement;
/** `text` is the game as it was opened, and `saved` as it was last stored. Until `isForked`, the entry in
 * the history is the opened game's, which edits must not overwrite. */
let current: Origin & { text: string; saved?: string; isForked?: boolean } = { text: "" };
let timer: number | undefined;

function open(text: string, origin: Origin, view: Partial<State>): void {
  const normal = loadIntoEditor(text);
  const draft = origin.example
    ? undefined
    : (origin.draft ?? drafts().find((saved) => saved.text === normal)?.id);
  current = { ...origin, draft, text: normal, saved: draft && normal, isForked: draft !== undefined };
  remember("open", draft ?? null);
  update({ ...view, text: normal, parsed: null, opened: state.opened + 1 });
  refreshMenu();
}

function address(forSharing: boolean): string {
  const isLong = !forSharing && state.text.length > LONGEST_IN_ADDRESS;
  if (
    current.example &&
    state.text === current.text &&
    (!forSharing || state.text.length > LONGEST_IN_ADDRESS)
  )
    return `#example=${current.example}${viewParameters()}`;
  return (
    (isLong && current.draft ? `#draft=${current.draft}` : `#v1=${wasm.pack(state.text)}`) + viewParameters()
  );
}

function saveAsDraft(): void {
  // Another tab may have moved on with this draft; both versions are then kept.
  if (!current.draft || loadDraft(current.draft)?.text !== current.saved) current.draft = freshId();
  if (saveDraft(current.draft, state.text)) {
    current.saved = state.text;
    remember("open", current.draft);
  } else {
    current.draft = undefined;
    notify("failure", ["This browser will not store the game. Export it, or keep its link."]);
  }
}

/** Stores the text, if it is more than an example with another δ or semantics. */
function saveText(): void {
  clearTimeout(timer);
  timer = undefined;

  const isWorthKeeping =
    current.draft !== undefined ||
    state.text.length > LONGEST_IN_ADDRESS ||
    wasm.withoutSettings(state.text) !== wasm.withoutSettings(current.text);
  if (state.text !== (current.saved ?? current.text) && isWorthKeeping) saveAsDraft();
}

/** Stores the text, and brings the address up to date. */
function save(): void {
  saveText();
  replaceAddress(address(false));
  refreshMenu();
}

function saveIfChanged(): void {
  if (timer !== undefined) save();
}

/** Saves without touching the entry: it is gone already, or a reload is under way and would then forget its ID. */
function leave(): void {
  if (timer === undefined) return;
  saveText();
  noteAddress(address(false));
}

function onChange(): void {
  // The first edit gets an entry of its own in the history, at once: a reload could come before the timer.
  if (!current.isForked && state.text !== current.text) {
    current.isForked = true;
    pushAddress();
  }
  clearTimeout(timer);
  timer = setTimeout(save, 300);
}

/** Opens `text` as a new entry of the history. A text to `keep` is saved at once; tells whether it is saved. */
export function openText(text: string, origin: Origin = {}, keep = false): boolean {
  saveIfChanged();
  clearNotices();
  open(text, origin, freshView());
  if (keep && !current.draft) saveAsDraft();
  pushAddress(address(false));
  refreshMenu();
  return current.draft !== undefined;
}

function openAddress(): void {
  leave();
  arrive();
  clearNotices();
  const parameters = new URLSearchParams(location.hash.slice(1));
  const [payload, name, id] = ["v1", "example", "draft"].map((key) => parameters.get(key));
  try {
    const view = readView(parameters);
    const text =
      typeof payload === "string"
        ? wasm.unpack(payload)
        : name
          ? example(name)
          : id
            ? loadDraft(id)?.text
            : undefined;
    if (text !== undefined) {
      open(text, { example: name ?? undefined, draft: id ?? undefined }, view);
      return;
    }
    if (name) throw new Error(`There is no example called “${name}”.`);
    if (id)
      throw new Error(
        "It points to a game that is saved in another browser. Ask for a link made with Share.",
      );
    if (location.hash.length > 1) throw new Error("It is damaged, or made by a later version of this page.");
  } catch (error) {
    notifyFailure("The link could not be opened.", error);
    if (state.opened > 0) return;
  }
  // Going back to the bare address means going back to where the visit began.
  const last = state.opened === 0 ? loadDraft(recall("open") ?? "") : null;
  if (last) open(last.text, { draft: last.id }, freshView());
  else open(example(FIRST_EXAMPLE) ?? "", { example: FIRST_EXAMPLE }, freshView());
}

function refreshMenu(): void {
  const saved = drafts().map((draft) => new Option(`Saved: ${draftLabel(draft)}`, `draft=${draft.id}`));
  const option = (name: string): HTMLOptionElement =>
    new Option(name === "blank" ? "A new, blank game" : titleOf(example(name) ?? ""), `example=${name}`);
  const first = Object.keys(GALLERY["Start here"] ?? {});
  const others = [current.example ?? "blank", "blank"].filter((name) => !first.includes(name));
  fill(
    menu,
    h("option", { value: "", disabled: true }, "Examples…"),
    h("optgroup", { label: "Start here" }, ...first.map(option)),
    ...[...new Set(others)].map(option),
    new Option("More examples…", "gallery"),
    saved.length > 0 &&
      h(
        "optgroup",
        { label: "Saved in this browser, which may clear them" },
        ...saved,
        new Option("Export them all, to keep them…", "saved"),
      ),
  );
  menu.value = current.draft
    ? `draft=${current.draft}`
    : state.text === current.text
      ? `example=${current.example ?? ""}`
      : "";
  if (menu.selectedIndex < 0) menu.value = "";
  byId("forget").hidden = !current.draft;
  document.title = `${titleOf(state.text)} · rptg`;
}

function forget(): void {
  saveText();
  const { text } = state;
  saveDraft(current.draft ?? "", null);
  openText(example(FIRST_EXAMPLE) ?? "", { example: FIRST_EXAMPLE });
  notify("info", [
    `“${titleOf(text)}” was deleted. `,
    button("Undo", () => openText(text, {}, true), { class: "link" }),
  ]);
}

/** Copies a link that opens the game, and the view, anywhere. */
export async function share(): Promise<void> {
  save();
  const link = location.href.replace(/#.*/, "") + address(true);
  const copied = await (async () => navigator.clipboard.writeText(link))().then(
    () => true,
    () => false,
  );
  const field = h("input", {
    readonly: true,
    value: link,
    "aria-label": "The link",
    onfocus: () => field.select(),
  });
  notify(
    "info",
    [
      copied
        ? "The link is on your clipboard. It holds the whole game."
        : "Copy this link. It holds the whole game.",
      field,
    ],
    copied ? 8 : undefined,
  );
}

export function mountLibrary(): void {
  watch(
    ["text", "view", "selection", "bound", "goal", "upTo", "curveClock", "plane", "stage", "play", "machine"],
    (changed) => {
      if (!changed.has("opened")) onChange();
    },
  );
  menu.addEventListener("change", () => {
    const [kind, key = ""] = menu.value.split("=");
    if (kind === "example") openText(example(key) ?? "", { example: key });
    else if (kind === "draft") openText(loadDraft(key)?.text ?? "", { draft: key });
    else {
      saveIfChanged();
      refreshMenu();
      if (kind === "saved") showSaved();
      else showGallery((name) => openText(example(name) ?? "", { example: name }));
    }
  });
  byId("forget").addEventListener("click", forget);
  byId("share").addEventListener("click", () => void share());
  addEventListener("popstate", openAddress);
  addEventListener("beforeunload", leave);
  // Phones close a hidden page without a word.
  document.addEventListener("visibilitychange", saveIfChanged);
  openAddress();
}
