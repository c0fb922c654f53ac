// Which game is open, and how it is kept: in the address, in the history, and as a draft.
//
// Every game that the user edits becomes a draft of its own, so opening another never overwrites it.

import { button, byId, fill, h } from "../dom";
import { loadIntoEditor } from "../editor/editor";
import { withoutSettings } from "../editor/edits";
import { clearNotices, notify, notifyFailure } from "../notices";
import { wasm } from "../solver/wasm";
import { type State, state, update, watch } from "../state";
import { drafts, loadDraft, recall, remember, saveDraft } from "../storage";
import { freshView, readView, viewParameters } from "./address";
import { FIRST_EXAMPLE, GALLERY, example, titleOf } from "./gallery";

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
  if (!current.draft || loadDraft(current.draft)?.text !== current.saved)
    current.draft = Date.now().toString(36) + Math.random().toString(36).slice(2, 6);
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
    withoutSettings(state.text) !== withoutSettings(current.text);
  if (state.text !== (current.saved ?? current.text) && isWorthKeeping) saveAsDraft();
}

/** Stores the text, and brings the address up to date. The first edit gets an entry of its own in the history. */
function save(): void {
  saveText();
  const forks = state.text !== current.text && !current.isForked;
  history[forks ? "pushState" : "replaceState"](null, "", address(false));
  current.isForked ||= forks;
  refreshMenu();
}

/** Opens `text` as a new entry of the history. A text that came from a file is saved at once. */
export function openText(text: string, origin: Origin = {}, keep = false): void {
  if (timer !== undefined) save();
  clearNotices();
  open(text, origin, freshView());
  if (keep && !current.draft) saveAsDraft();
  history.pushState(null, "", address(false));
  refreshMenu();
}

function openAddress(): void {
  if (state.opened > 0) saveText();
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
  const when = (time: number): string =>
    new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const saved = drafts().map(
    ({ id, text, saved }) => new Option(`Saved: ${titleOf(text)} · ${when(saved)}`, `draft=${id}`),
  );
  const option = (name: string): HTMLOptionElement =>
    new Option(name === "blank" ? "A new, blank game" : titleOf(example(name) ?? ""), `example=${name}`);
  const sections = Object.entries(GALLERY).map(([label, names]) =>
    h("optgroup", { label }, ...Object.keys(names).map(option)),
  );
  fill(
    menu,
    h("option", { value: "", disabled: true }, "Examples…"),
    ...sections,
    saved.length > 0 && h("optgroup", { label: "Saved in this browser" }, ...saved),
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
    ["text", "view", "selection", "bound", "goal", "upTo", "curveClock", "stage", "play", "machine"],
    (changed) => {
      if (changed.has("opened")) return;

      clearTimeout(timer);
      timer = setTimeout(save, 300);
    },
  );
  menu.addEventListener("change", () => {
    const [kind, key = ""] = menu.value.split("=");
    if (kind === "example") openText(example(key) ?? "", { example: key });
    else openText(loadDraft(key)?.text ?? "", { draft: key });
  });
  byId("forget").addEventListener("click", forget);
  byId("share").addEventListener("click", () => void share());
  addEventListener("popstate", openAddress);
  // The address is written too, or a reload would open the text as it was a moment ago.
  addEventListener("beforeunload", () => timer !== undefined && save());
  document.addEventListener("visibilitychange", () => timer !== undefined && save());
  openAddress();
}
