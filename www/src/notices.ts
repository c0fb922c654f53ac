// Messages that float over the page.

import { type Child, button, byId, h, list } from "./dom";
import { onOutdated } from "./assets";
import { problemsOf } from "./solver/client";

type Kind = "info" | "failure";

function noticeOf(kind: Kind, content: Child[], onDismiss?: () => void): HTMLElement {
  const dismiss = (): void => {
    notice.remove();
    onDismiss?.();
  };
  const notice = h(
    "div",
    { class: `notice ${kind}`, role: kind === "failure" ? "alert" : undefined },
    h("div", {}, ...content),
    button("×", dismiss, { "aria-label": "Dismiss" }),
  );
  return notice;
}

/** Shows a notice in place of the last, until it is dismissed or `seconds` have passed. */
export function notify(kind: Kind, content: Child[], seconds?: number): HTMLElement {
  const notice = noticeOf(kind, content);
  clearNotices();
  byId("notices").prepend(notice);
  if (seconds) setTimeout(() => notice.remove(), seconds * 1000);
  return notice;
}

/** Shows a failure that no other notice replaces. */
export function notifyUntilDismissed(content: Child[], onDismiss?: () => void): HTMLElement {
  const notice = noticeOf("failure", content, onDismiss);
  notice.classList.add("lasting");
  return byId("notices").appendChild(notice);
}

export function notifyFailure(title: string, error: unknown): void {
  notify("failure", [h("strong", {}, title), list(problemsOf(error))]);
}

export function clearNotices(): void {
  byId("notices").querySelector(".notice:not(.lasting)")?.remove();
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
    byId("notices").append(
      h("div", { id: "outdated", class: "notice lasting", role: "alert" }, text, reload),
    );
  });
}
