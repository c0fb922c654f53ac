// All the examples, in a dialog, each with the first sentence of its comment.

import { h, openDialog } from "../dom";
import { GALLERY, example, titleOf } from "./gallery";

function gist(text: string): string {
  const comment = [...text.matchAll(/^(?:#|\/\/(?! rptg:)) (.*)$/gm)].map(([, line]) => line).join(" ");
  return /^.*?(?<!\bal)[.:](?= \p{Lu}|$)/u.exec(comment)?.[0] ?? comment;
}

export function showGallery(open: (name: string) => void): void {
  const entry = (name: string): HTMLElement => {
    const text = example(name) ?? "";
    const onclick = (): void => {
      dialog.close();
      open(name);
    };
    return h(
      "button",
      { onclick, "data-example": name },
      h("strong", {}, titleOf(text)),
      h("span", { class: "muted" }, gist(text)),
    );
  };
  const sections = Object.entries(GALLERY).map(([heading, examples]) =>
    h(
      "section",
      { class: "stack", "aria-label": heading },
      h("h3", {}, heading),
      h("div", { class: "examples" }, ...Object.keys(examples).map(entry)),
    ),
  );
  const dialog = openDialog("Examples", ...sections);
}
