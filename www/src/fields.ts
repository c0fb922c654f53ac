// The one rule of every field: before anything else happens, what was typed is committed, or stays in view with its error.

import { type Child, button, h, withCode } from "./dom";
import { notifyUntilDismissed } from "./notices";
import { state, update, watch } from "./state";

export interface FieldRules {
  /** Carries out what was typed, at once. If it cannot, it gives the reason. */
  commit(typed: string): string | undefined;
  /** Where that reason goes. Without a place of its own, it floats over the page. */
  problems?: HTMLElement;
}

/** The fields that hold something that the game does not: they are being typed in, or have a slip. */
const unsettled = new Set<Field>();

export class Field {
  /** What the field stood for before the typing began. */
  held: string;
  private isTyping = false;
  /** Why what was typed is not used, and the element that says so. */
  private slip: { problem: string; message: HTMLElement } | undefined;
  private game = state.opened;

  constructor(
    readonly input: HTMLInputElement,
    private readonly rules: FieldRules,
  ) {
    this.held = input.value;
    input.autocomplete = "off";
    input.addEventListener("input", () => this.onInput());
    input.addEventListener("change", () => this.settle());
    input.addEventListener("blur", () => this.settle());
    input.addEventListener("keydown", (event) => this.onKey(event));
    this.makeRoom();
  }

  get hasSlip(): boolean {
    return this.slip !== undefined;
  }

  /** Shows what the field now stands for, unless the user is typing there or has a slip there to mend. */
  show(value: string): void {
    const isSameGame = this.game === state.opened;
    this.game = state.opened;
    if (!isSameGame) this.input.style.removeProperty("--letters");
    if (isSameGame && (this.isTyping || (this.hasSlip && value === this.held))) return;
    this.held = value;
    this.discard();
  }

  /** Commits what has been typed, or else says why not. */
  settle(): void {
    if (!this.isTyping) return;
    // The commit will want to show the field its new value.
    this.isTyping = false;
    const before = this.held;
    const problem = this.rules.commit(this.input.value);
    if (problem !== undefined) this.complain(problem);
    else if (this.held === before) this.held = this.input.value;
    this.report();
  }

  /** Types `text` for the user, and settles it. */
  enter(text: string): void {
    this.input.value = text;
    this.onInput();
    this.settle();
  }

  /** Goes back to what the field stands for. */
  discard(): void {
    this.isTyping = false;
    this.forgetSlip();
    if (this.input.value !== this.held) this.input.value = this.held;
    this.makeRoom();
    this.report();
  }

  /** Frees the field for another subject. A slip in it moves into a notice. */
  release(): void {
    if (this.slip) notifyUntilDismissed(this.refusal(this.slip.problem));
    this.discard();
  }

  private onInput(): void {
    this.isTyping = true;
    this.game = state.opened;
    this.forgetSlip();
    this.makeRoom();
    this.report();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Enter") this.settle();
    if (event.key === "Escape" && unsettled.has(this)) {
      event.preventDefault();
      this.input.value = this.held;
      // A field that acts on every key must act on this change too.
      this.input.dispatchEvent(new Event("input"));
      this.discard();
    }
  }

  private refusal(problem: string): Child[] {
    const name = this.input.ariaLabel ?? this.input.labels?.[0]?.textContent.trim();
    const where = name ? ` in the field “${name}”` : "";
    return [`“${this.input.value}” is not used${where}: `, ...withCode(problem)];
  }

  private complain(problem: string): void {
    const discard = (): void => this.discard();
    const { problems } = this.rules;
    const message = problems
      ? problems.appendChild(
          h("p", {}, ...withCode(problem), " ", button("Discard", discard, { class: "link" })),
        )
      : notifyUntilDismissed(this.refusal(problem), discard);
    this.slip = { problem, message };
    this.input.setAttribute("aria-invalid", "true");
  }

  private forgetSlip(): void {
    this.slip?.message.remove();
    this.slip = undefined;
    this.input.setCustomValidity("");
    this.input.removeAttribute("aria-invalid");
  }

  /** A number that is cut off reads as another. The field never shrinks, so that a slider beside it keeps still. */
  private makeRoom(): void {
    const { style, value } = this.input;
    if (value.length > Math.max(6, Number(style.getPropertyValue("--letters"))))
      style.setProperty("--letters", String(value.length));
  }

  private report(): void {
    if (this.isTyping || this.hasSlip) unsettled.add(this);
    else unsettled.delete(this);
    update({ hasUnsettledFields: unsettled.size > 0 });
  }
}

/** Settles every field, and gives those on the page that are left with a slip. */
export function settleFields(): Field[] {
  for (const field of [...unsettled]) field.settle();
  return [...unsettled].filter(({ input }) => input.isConnected);
}

/** Words for whatever leaves the page while a field has a slip. */
export function slipWarning(): string | undefined {
  const typed = settleFields().map(({ input }) => `“${input.value}”`);
  if (typed.length === 0) return undefined;
  return `What you typed as ${typed.join(" and ")} has an error, and is left out.`;
}

export function mountFields(): void {
  // A finger on a slider or on the drawing takes no focus away, so no field would hear of it.
  const onPointerDown = ({ target }: PointerEvent): void => {
    for (const field of [...unsettled]) if (field.input !== target) field.settle();
  };
  addEventListener("pointerdown", onPointerDown, { capture: true });
  addEventListener("reset", ({ target }) => {
    for (const field of [...unsettled]) if (field.input.form === target) field.discard();
  });
  watch(["opened"], () => [...unsettled].forEach((field) => field.discard()));
}
