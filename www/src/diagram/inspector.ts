// The fields of the selected location or edge. A change goes into the text only if the game still reads.

import { type Child, button, byId, fill, h, select, withCode } from "../dom";
import { placeOf } from "../editor/editor";
import {
  type Change,
  apply,
  clauseText,
  clausesUnfitFor,
  preview,
  rename,
  setClause,
  setRole,
  unplace,
} from "../editor/edits";
import { notify } from "../notices";
import { problemsOf, solvers } from "../solver/client";
import type { GraphNode, Outline, Place, Role } from "../solver/protocol";
import { type Selection, state, update, watch } from "../state";
import { editable, removeSelection } from "./automaton";
import { signsOf } from "./legend";

type Edit = (place: Place, outline: Outline) => Change[];

const LEGEND =
  "The controller moves in a circle and the environment in a square, at the price inside for each unit of time. " +
  "A triangle ends the play. ";

const form = byId("inspector");
const problem = h("span", { class: "bad", role: "alert" });
/** Edits wait for one another, since each needs the places that the last one left. */
let queue = Promise.resolve();
/** What the fields were built for, and how to bring each up to date. */
let built = { key: "", refreshers: [] as ((place: Place) => void)[] };

async function attempt(selection: Selection, edit: Edit, next: Selection): Promise<void> {
  const [before, outline] = [state.text, editable()];
  const place = outline && placeOf(outline, selection);
  if (!place) return;
  const changes = edit(place, outline);
  const text = preview(changes);
  // The parser would accept either, but a comment would swallow the rest of the line.
  const isSlip = ({ insert }: Change): boolean => /#|\/\//.test(insert.replace(/"(\\.|[^"\\])*"/g, ""));
  if (changes.some(isSlip)) {
    problem.textContent = "A field cannot hold a comment.";
    return;
  }
  try {
    const parsed = { text, outline: await solvers.reading.call("outline", null, { text }) };
    if (state.text !== before) return;
    problem.textContent = "";
    apply(changes);
    update({ parsed, selection: state.selection === selection ? next : state.selection });
  } catch (error) {
    fill(problem, ...withCode(problemsOf(error)[0]?.replace(/^Line \d+: /, "") ?? ""));
  }
}

/** Makes an edit of `selection`, which is then called `next`, if the game still reads; and otherwise says why not. */
function commit(selection: Selection, edit: Edit, next = selection): void {
  queue = queue.then(() => attempt(selection, edit, next));
}

/** Gives the location `name` the name that was typed, or says why not. */
export function commitName(name: string, typed: string): void {
  const fresh = typed.trim();
  if (fresh === name) problem.textContent = "";
  else if (!fresh) problem.textContent = "A name cannot be empty.";
  else if (editable()?.graph.nodes.some((node) => node.name === fresh))
    problem.textContent = `Another location is called ${fresh} already.`;
  else commit(name, (place, outline) => rename(outline, place, name, fresh), fresh);
}

function commitRole(name: string, role: Role): void {
  commit(name, (place) => {
    const dropped = clausesUnfitFor(place, role).join(" and ");
    if (dropped)
      notify("info", [`In its new role ${name} can have no ${dropped}. Undo brings that back.`], 10);
    return setRole(place, role);
  });
}

const isInitial = (selection: Selection): boolean =>
  editable()?.graph.nodes.some(({ name, initial }) => initial && name === selection) ?? false;

function fields(selection: Selection, outline: Outline, node: GraphNode | undefined): Child[] {
  const text = (label: string, keyword: string, placeholder: string, kind = ""): Child => {
    const clause = (): string | null => (input.value.trim() ? `${keyword} ${input.value.trim()}` : null);
    const input = h("input", {
      class: `code ${kind}`,
      name: keyword,
      placeholder,
      autocomplete: "off",
      onchange: () => commit(selection, (place) => setClause(place, keyword, clause())),
    });
    built.refreshers.push(
      (place) => document.activeElement !== input && (input.value = clauseText(place, keyword) ?? ""),
    );
    return h("label", {}, label, input);
  };
  const flag = (label: string, keyword: string, clause = keyword): Child => {
    const input = h("input", {
      type: "checkbox",
      onchange: () => commit(selection, (place) => setClause(place, keyword, input.checked ? clause : null)),
    });
    built.refreshers.push((place) => {
      const isWritten = clauseText(place, keyword) !== null;
      // While no location is marked the first is initial, and only marking another changes that.
      input.disabled = keyword === "initial" && !isWritten && isInitial(selection);
      input.checked = isWritten || input.disabled;
    });
    return h("label", {}, input, label);
  };
  const removal = button("Delete", removeSelection);
  const [clock = "x", ...otherClocks] = outline.clocks;
  if (!node) {
    const reset =
      otherClocks.length > 0
        ? text("Reset", "reset", "none")
        : flag(`reset ${clock}`, "reset", `reset ${clock}`);
    return [
      text("Guard", "when", "always"),
      text("Cost", "cost", "0"),
      reset,
      outline.network && text("Set", "set", "nothing"),
      flag("exact", "exact"),
      flag("uncontrollable", "uncontrollable"),
      button("Unbend", () => commit(selection, (place) => unplace([place])), {
        title: "Forget its bends and its label's place",
      }),
      removal,
    ];
  }
  const onchange = (): void => commitName(node.name, name.value);
  const name = h("input", { class: "code", value: node.name, autocomplete: "off", onchange });
  const roles: [Role, string][] = [
    ["min", "controller"],
    ["max", "environment"],
    ["target", "target"],
  ];
  const owner = select(roles, node.role, (role) => commitRole(node.name, role as Role));
  const own =
    node.role === "target"
      ? [text("Cost", "cost", "0", "wide")]
      : [text("Price", "price", "0"), text("Dwell", "dwell", "[0, inf]")];
  return [
    h("label", {}, "Name", name),
    h("label", {}, "Owner", owner),
    ...own,
    text("Invariant", "invariant", "none"),
    flag("initial", "initial"),
    removal,
  ];
}

function refresh(): void {
  const [outline, { selection }] = [editable(), state];
  const place = outline && placeOf(outline, selection);
  if (!place && (outline || selection === null)) {
    built = { key: "", refreshers: [] };
    fill(
      form,
      h(
        "p",
        { class: "muted" },
        LEGEND,
        (state.parsed && signsOf(state.parsed.outline.graph)) || "Select anything to change it.",
      ),
    );
  }
  if (!place) return;
  const node = outline.graph.nodes.find(({ name }) => name === selection);
  const key = JSON.stringify([selection, node?.role, outline.clocks, !outline.network]);
  if (key !== built.key) {
    const focused = [...form.querySelectorAll("input, select")].indexOf(document.activeElement as Element);
    [built, problem.textContent] = [{ key, refreshers: [] }, ""];
    fill(form, ...fields(selection, outline, node), problem);
    form.querySelectorAll<HTMLElement>("input, select")[focused]?.focus();
  }
  for (const refresher of built.refreshers) refresher(place);
}

export function mountInspector(): void {
  form.addEventListener("submit", (event) => event.preventDefault());
  watch(["parsed", "selection"], refresh);
}
