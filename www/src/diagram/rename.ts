// A double click, or F2, renames a location where it stands. On an edge it leads to the guard.

import { byId, h } from "../dom";
import { Field } from "../fields";
import { automaton, editable, trySelecting } from "./automaton";
import { enterName } from "./inspector";
import type { Item } from "./scene";

function edit(item: Item): void {
  const placed = automaton.drawing.nodes[automaton.scene.items.indexOf(item)];
  const [left, top] = automaton.viewport.pixelOf(placed?.name?.area.centre ?? [0, 0]);
  const style = `left: clamp(5rem, ${left}px, 100% - 5rem); top: max(1rem, ${top}px)`;
  const input = h("input", { class: "code rename", value: item.name, "aria-label": "New name", style });
  new Field(input, {
    commit(typed) {
      enterName(typed);
      return undefined;
    },
  });
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    automaton.viewport.svg.focus({ preventScroll: true });
  });
  input.addEventListener("blur", () => input.remove(), { once: true });
  automaton.element.append(input);
  input.focus({ preventScroll: true });
  input.select();
}

function begin(target: EventTarget | null): void {
  const picked = editable() && automaton.find(target);
  if (!picked || !trySelecting(picked)) return;
  if ("name" in picked) edit(picked);
  else byId("inspector").querySelector<HTMLInputElement>("[name=when]")?.select();
}

export function mountRenaming(): void {
  const { svg } = automaton.viewport;
  svg.addEventListener("dblclick", ({ target }) => begin(target));
  svg.addEventListener("keydown", ({ key, target }) => key === "F2" && begin(target));
}
