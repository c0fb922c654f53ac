// Where the page is one long column, a bar at the bottom jumps to its parts.

import { byId } from "./dom";

export function mountJumps(): void {
  for (const button of byId("jumps").querySelectorAll("button")) {
    const part = byId(button.getAttribute("aria-controls") ?? "");
    // The header, with Share, comes into view with the value.
    const jump = (): void => (part.id === "summary" ? scrollTo(0, 0) : part.scrollIntoView());
    button.addEventListener("click", jump);
  }
}
