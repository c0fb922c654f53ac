// Messages that float over the page.

import { type Child, button, byId, h, list } from "./dom";
import { problemsOf } from "./solver/client";

/** Shows a notice in place of the last, until it is dismissed or `seconds` have passed. */
export function notify(kind: "info" | "failure", content: Child[], seconds?: number): void {
  const dismiss = button("×", () => notice.remove(), { "aria-label": "Dismiss" });
  const notice = h(
    "div",
    { class: `notice ${kind}`, role: kind === "failure" ? "alert" : undefined },
    h("div", {}, ...content),
    dismiss,
  );
  byId("notices").replaceChildren(notice);
  if (seconds) setTimeout(() => notice.remove(), seconds * 1000);
}

export function notifyFailure(title: string, error: unknown): void {
  notify("failure", [h("strong", {}, title), list(problemsOf(error))]);
}

export function clearNotices(): void {
  byId("notices").replaceChildren();
}
