// The menu of examples and saved games.

import { byId, fill, h } from "../dom";
import { state, watch } from "../state";
import { drafts } from "../storage";
import { GALLERY, example, titleOf } from "./gallery";
import { deleteOpenGame, openDraft, openExample, restore, saveNow } from "./library";
import { draftLabels, showSaved, showVersions } from "./saved";
import { showGallery } from "./showcase";
import { versions } from "./versions";

const menu = byId("library") as HTMLSelectElement;

function exampleOption(name: string): HTMLOptionElement {
  const label = name === "blank" ? "A new, blank game" : titleOf(example(name) ?? "");
  return new Option(label, `example=${name}`);
}

function savedOptions(): HTMLElement | false {
  const all = drafts();
  const labels = draftLabels(all);
  return (
    all.length > 0 &&
    h(
      "optgroup",
      { label: "Saved in this browser, which may clear them" },
      ...all.map(({ id }, index) => new Option(`Saved: ${labels[index] ?? ""}`, `draft=${id}`)),
      new Option("Export them all, to keep them…", "saved"),
    )
  );
}

function refresh(): void {
  const { example, isExample, draft } = state.kept;
  const first = Object.keys(GALLERY["Start here"] ?? {});
  const others = [example ?? "blank", "blank"].filter((name) => !first.includes(name));
  fill(
    menu,
    h("option", { value: "", disabled: true }, "Examples…"),
    h("optgroup", { label: "Start here" }, ...first.map(exampleOption)),
    ...[...new Set(others)].map(exampleOption),
    new Option("More examples…", "gallery"),
    savedOptions(),
    versions().length > 0 && new Option("Deleted games and earlier versions…", "versions"),
  );
  if (draft) menu.value = `draft=${draft}`;
  else menu.value = isExample ? `example=${example ?? ""}` : "";
  if (menu.selectedIndex < 0) menu.value = "";
  byId("forget").hidden = !menu.value.startsWith("draft=");
  document.title = `${titleOf(state.text)} · rptg`;
}

function onChoice(): void {
  const [kind, key = ""] = menu.value.split("=");
  if (kind === "example") openExample(key);
  else if (kind === "draft") openDraft(key);
  else {
    saveNow();
    refresh();
    if (kind === "saved") showSaved();
    else if (kind === "versions") showVersions(restore, refresh);
    else showGallery(openExample);
  }
}

export function mountMenu(): void {
  watch(["kept"], refresh);
  // Another tab has saved or deleted a game.
  addEventListener("storage", refresh);
  menu.addEventListener("change", onChoice);
  byId("forget").addEventListener("click", deleteOpenGame);
}
