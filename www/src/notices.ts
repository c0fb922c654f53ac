// Messages that float over the page.

import { type Child, button, byId, h, list } from "./dom";
import { onOutdated } from "./assets";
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
  clearNotices();
  byId("notices").prepend(notice);
  if (seconds) setTimeout(() => notice.remove(), seconds * 1000);
}

export function notifyFailure(title: string, error: unknown): void {
  notify("failure", [h("strong", {}, title), list(problemsOf(error))]);
}

export function clearNotices(): void {
  byId("notices").querySelector(".notice:not(#outdated)")?.remove();
}

/** Offers a reload, for as long as the page is open, once the site has turned out to be newer than it. */
export function mountNotices(): void {
  onOutdated(() => {
    const text = h(
      "div",
      {},
      "rptg has been updated since this page was opened. Reload to go on; your game is kept.",
    );
    const reload = button("Reload", () => location.reload(), { class: "primary" });
    byId("notices").append(h("div", { id: "outdated", class: "notice", role: "alert" }, text, reload));
  });
}
