// The machine's text, and the ways to the machines that this browser keeps.

import { button, fill, h } from "../dom";
import { state } from "../state";
import { earlierMachines, replaceMachine, saveMachine, savedMachine, shelve } from "./machine-shelf";

const REFUSED = "This browser will not store the machine. Copy its text, or keep its link.";

function shelfLabel(text: string, replaced: number): string {
  const lines = text.trim().split("\n");
  const when = new Date(replaced).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  const more = lines.length > 1 ? ` … (${lines.length} lines)` : "";
  return `${lines[0]?.slice(0, 30) ?? ""}${more} · ${when}`;
}

export class MachineSource {
  readonly field = h("textarea", {
    rows: 5,
    spellcheck: "false",
    "aria-label": "The machine",
    oninput: () => this.edit(),
  });
  private readonly refusal = h("p", { class: "bad", role: "alert", hidden: true }, REFUSED);
  private readonly borrowed = h(
    "div",
    { class: "row" },
    h("span", { class: "muted" }, "This machine is not saved, since this browser has another one."),
    button("Open that one", () => this.open(savedMachine())),
    button("Save this one instead", () => this.report(replaceMachine(state.machine.text))),
  );
  private readonly menu = h("select", { onchange: () => this.open(this.menu.value) });
  private readonly earlier = h("label", { class: "earlier" }, "Earlier machines", this.menu);
  readonly keeping = h("div", { class: "stack keeping" }, this.refusal, this.borrowed, this.earlier);
  /** The saved machine, while the one on show is an edit of it that the browser would not store. */
  private behind: string | null = null;
  private shownLast = "";

  constructor(private readonly set: (text: string) => void) {
    addEventListener("storage", () => this.reflect());
  }

  /** False for a link's machine, and for one that another tab has replaced. Their edits must not overwrite the saved one. */
  private get isOwn(): boolean {
    return [null, state.machine.text, this.behind].includes(savedMachine());
  }

  private edit(): void {
    const text = this.field.value;
    if (this.isOwn) {
      const isSaved = saveMachine(text);
      this.behind = isSaved ? null : savedMachine();
      this.refusal.hidden = isSaved;
    }
    this.shownLast = text;
    this.set(text);
  }

  /** Shows `text` and saves it. The machine on show joins the earlier ones first, or else it stays. */
  private open(text: string | null): void {
    if (text === null) return;
    const isSafe = state.machine.text === savedMachine() || shelve(state.machine.text);
    this.report(isSafe && replaceMachine(text));
    if (!isSafe) return;
    this.shownLast = text;
    this.set(text);
  }

  private report(isSaved: boolean): void {
    this.refusal.hidden = isSaved;
    this.reflect();
  }

  reflect(): void {
    const { text } = state.machine;
    if (this.field.value !== text) this.field.value = text;
    // A link has brought another machine.
    if (text !== this.shownLast) this.behind = null;
    this.shownLast = text;
    this.borrowed.hidden = this.isOwn;
    const others = earlierMachines().filter((other) => other.text !== text);
    this.earlier.hidden = others.length === 0;
    fill(
      this.menu,
      h("option", { value: "", disabled: true, selected: true }, "Go back to…"),
      ...others.map((other) => new Option(shelfLabel(other.text, other.replaced), other.text)),
    );
  }
}
