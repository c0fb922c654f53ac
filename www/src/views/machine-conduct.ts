// The form in which the user says how both players behave during the next instruction of a machine.

import { button, fill, h } from "../dom";
import { numberInput, readNumber } from "../numbers";
import type { Challenge, Conduct, MachineModule, ModuleView, RunView } from "../solver/protocol";

const OF_A_GUESS: Record<Challenge, string> = {
  tooSmall: "the wait was too long",
  tooLarge: "the wait was too short",
  wrongBranch: "the counter was only 1",
};
const OF_A_LAST_DECREMENT: Partial<Record<Challenge, string>> = {
  tooSmall: "the counter was 0",
  tooLarge: "the counter was above 1",
};
/** Why some of the fields do not apply. */
const LACKS: Partial<Record<MachineModule, string>> = {
  decrementFromOne: "A decrement from 1 has no guess, so there is no wait to cheat on or to shift.",
  zeroTest: "The counter is 0, so nobody decides anything.",
};

function challengeText({ module }: ModuleView, challenge: Challenge): string {
  const claims = module === "decrementFromOne" ? OF_A_LAST_DECREMENT : OF_A_GUESS;
  return `challenges: ${claims[challenge] ?? ""}`;
}

/** Puts 0 into a field, as if the user had. */
function clear(input: HTMLInputElement): void {
  input.value = "0";
  input.dispatchEvent(new Event("input"));
  input.dispatchEvent(new Event("change"));
}

export interface ConductActions {
  step: (conduct: Conduct) => void;
  back: () => void;
  restart: () => void;
}

export class ConductForm {
  private readonly cheat = numberInput("0", "any");
  private readonly shift = numberInput("0", "any");
  private readonly wrongBranch = h("input", { type: "checkbox", onchange: () => this.offer() });
  private readonly challenge = h("select");
  private readonly lack = h("p", { class: "muted" });
  private readonly step = h("button", { class: "primary" }, "Step");
  private readonly back = button("Step back", () => this.actions.back());
  private readonly restart = button("Restart", () => this.actions.restart());
  readonly element = h(
    "form",
    { class: "stack", onsubmit: (event) => this.submit(event) },
    h(
      "div",
      { class: "row" },
      h("label", {}, "The controller cheats by waiting", this.cheat, "longer"),
      h("label", {}, this.wrongBranch, "and takes the wrong decrement"),
    ),
    h(
      "div",
      { class: "row" },
      h("label", {}, "The environment adds", this.shift),
      h("label", {}, "and", this.challenge),
    ),
    this.lack,
    h("div", { class: "row" }, this.step, this.back, this.restart),
  );
  private view: RunView | null = null;
  private stand = "";

  constructor(private readonly actions: ConductActions) {
    this.offer();
  }

  /** Offers what the next instruction of `view` allows. What was entered stays, as long as the run is at the same `stand`. */
  adapt(view: RunView | null, stand: string): void {
    this.view = view;
    if (stand === this.stand) return;
    this.stand = stand;
    clear(this.cheat);
    clear(this.shift);
    this.wrongBranch.checked = false;
    this.offer();
  }

  private offer(): void {
    const { view } = this;
    const module = (this.wrongBranch.checked ? view?.wrongBranch : view?.next) ?? null;
    for (const input of [this.cheat, this.shift]) {
      if (!module?.hasGuess) clear(input);
      input.disabled = !module?.hasGuess;
    }
    const challenges = module?.challenges.map((it) => new Option(challengeText(module, it), it)) ?? [];
    fill(this.challenge, new Option("lets it pass", ""), ...challenges);
    this.challenge.disabled = challenges.length === 0;
    this.wrongBranch.disabled = !view?.wrongBranch;
    this.lack.textContent = (module && LACKS[module.module]) ?? "";
    this.lack.hidden = !this.lack.textContent;
    this.step.disabled = !module;
    this.back.disabled = !view?.steps;
    this.restart.disabled = view !== null && view.steps === 0 && view.obstacle === null;
  }

  private submit(event: Event): void {
    event.preventDefault();
    const cheat = readNumber(this.cheat, "any");
    const shift = readNumber(this.shift, "any");
    if (cheat === null || shift === null) return;
    const challenge = (this.challenge.value || null) as Conduct["challenge"];
    this.actions.step({ cheat, shift, wrongBranch: this.wrongBranch.checked, challenge });
  }
}
