// The fields of the selected location or edge. A change goes into the text only if the game still reads.

import { type Child, button, byId, fill, h, select, withCode } from "../dom";
import { placeOf } from "../editor/editor";
import {
  type Change,
  apply,
  clauseText,
  preview,
  rename,
  setClause,
  setRole,
  unplace,
} from "../editor/edits";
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
  const isSlip = ({ insert }: Change): boolean =>
    insert === '""' || /#|\/\//.test(insert.replace(/"(\\.|[^"\\])*"/g, ""));
  if (changes.some(isSlip)) {
    problem.textContent = "A name cannot be empty, and a field cannot hold a comment.";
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
export function commit(selection: Selection, edit: Edit, next = selection): void {
  queue = queue.then(() => attempt(selection, edit, next));
}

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
    built.refreshers.push((place) => (input.checked = clauseText(place, keyword) !== null));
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
  const onchange = (): void =>
    commit(selection, (place, current) => rename(current, place, node.name, name.value), name.value);
  const name = h("input", { class: "code", value: node.name, autocomplete: "off", onchange });
  const roles: [Role, string][] = [
    ["min", "controller"],
    ["max", "environment"],
    ["target", "target"],
  ];
  const owner = select(roles, node.role, (role) =>
    commit(selection, (place) => setRole(place, role as Role)),
  );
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
