// The fields of the selected location or edge. A change goes into the text only if the game still reads.

import { type Child, button, byId, fill, h, select, withCode } from "../dom";
import { placeOf } from "../editor/editor";
import {
  apply,
  clauseText,
  clausesUnfitFor,
  preview,
  rename,
  setClause,
  setRole,
  unplace,
} from "../editor/edits";
import { Field } from "../fields";
import { notify } from "../notices";
import { problemsOf } from "../solver/client";
import type { Change, GraphNode, Outline, Place, Role } from "../solver/protocol";
import { catchUp, readNow } from "../solver/reader";
import { type Selection, hasErrors, state, watch } from "../state";
import { editable, removeSelection } from "./automaton";
import { signsOf } from "./legend";

/** The selected statement. Only a location has a node. */
interface Subject {
  outline: Outline;
  place: Place;
  node: GraphNode | undefined;
}

interface Edit {
  changes: Change[];
  /** What the selection is called afterwards, if that changes. */
  name?: string;
  /** What is wrong with the statement that comes of it, although that reads. */
  objection?: (place: Place | undefined) => string | undefined;
}

interface Control {
  element: HTMLElement;
  field?: Field;
  show?: (subject: Subject) => void;
}

const LEGEND =
  "The controller moves in a circle and the environment in a square, at the price inside for each unit of time. " +
  "A triangle ends the play. ";
const BROKEN = "The text has errors, so the drawing is out of date. Mend them to change it here.";
const ROLES: [Role, string][] = [
  ["min", "controller"],
  ["max", "environment"],
  ["target", "target"],
];

const form = byId("inspector");
/** Why the last box, menu or button was refused. A field adds a line of its own. */
const refusal = h("p");
const problems = h("div", { class: "bad", role: "alert" }, refusal);
/** The controls serve every selection of one kind, so that an edit never takes one away from under a click. */
let built = { kind: "", controls: [] as Control[] };
let shown: Selection = null;
let nameField: Field | undefined;

function subject(): Subject | undefined {
  const outline = editable();
  const place = outline && placeOf(outline, state.selection);
  if (!place) return undefined;
  return { outline, place, node: outline.graph.nodes.find(({ name }) => name === state.selection) };
}

/** Makes an edit of the selection, if the game still reads. Otherwise it gives the reason, as `plan` may too. */
function commit(plan: (subject: Subject) => Edit | string): string | undefined {
  catchUp();
  const current = subject();
  const edit = current ? plan(current) : BROKEN;
  if (typeof edit === "string") return edit;
  const selection = edit.name ?? state.selection;
  try {
    const outline = readNow(preview(edit.changes));
    const objection = edit.objection?.(placeOf(outline, selection));
    if (objection) return objection;
  } catch (error) {
    return problemsOf(error)[0]?.replace(/^Line \d+: /, "") ?? BROKEN;
  }
  fill(refusal);
  apply(edit.changes, selection);
  return undefined;
}

/** The same for a control with no text to keep: if it is refused, it goes back to what the text holds. */
function commitChoice(plan: (subject: Subject) => Edit): boolean {
  const problem = commit(plan);
  refresh();
  fill(refusal, ...withCode(problem ?? ""));
  return problem === undefined;
}

function clauseEdit(place: Place, keyword: string, typed: string): Edit {
  if (!typed) return { changes: setClause(place, keyword, null) };
  const changes = setClause(place, keyword, `${keyword} ${typed}`);
  const end = changes[0] && changes[0].from + changes[0].insert.length;
  // The reader would also accept a comment or a second clause, which this field could not show again.
  const objection = (edited: Place | undefined): string | undefined =>
    edited?.clauses.some(([name, range]) => name === keyword && range[1] === end)
      ? undefined
      : "A field cannot hold a comment or another clause.";
  return { changes, objection };
}

function clauseControl(label: string, keyword: string, placeholder: string, kind = ""): Control {
  const input = h("input", { class: `code ${kind}`, name: keyword, placeholder });
  const field = new Field(input, {
    commit: (typed) => commit(({ place }) => clauseEdit(place, keyword, typed.trim())),
    problems,
  });
  const show = ({ place }: Subject): void => field.show(clauseText(place, keyword) ?? "");
  return { element: h("label", {}, label, input), field, show };
}

function flagControl(keyword: string, clause = keyword): Control {
  const input = h("input", { type: "checkbox" });
  input.addEventListener("change", () => {
    const text = input.checked ? clause : null;
    commitChoice(({ place }) => ({ changes: setClause(place, keyword, text) }));
  });
  const show = ({ place, node }: Subject): void => {
    const isWritten = clauseText(place, keyword) !== null;
    // While no location is marked the first is initial, and only marking another changes that.
    input.disabled = keyword === "initial" && !isWritten && node?.initial === true;
    input.checked = isWritten || input.disabled;
  };
  return { element: h("label", {}, input, clause), show };
}

function nameEdit({ outline, place, node }: Subject, name: string): Edit | string {
  if (!node || name === node.name) return { changes: [] };
  if (!name) return "A name cannot be empty.";
  if (outline.graph.nodes.some((other) => other.name === name))
    return `Another location is called ${name} already.`;
  return { changes: rename(outline, place, node.name, name), name };
}

function nameControl(): Control {
  const input = h("input", { class: "code" });
  const field = new Field(input, {
    commit: (typed) => commit((subject) => nameEdit(subject, typed.trim())),
    problems,
  });
  nameField = field;
  return { element: h("label", {}, "Name", input), field, show: ({ node }) => field.show(node?.name ?? "") };
}

/** Gives the selected location the name that was typed elsewhere. A wrong one stays in its field here. */
export function enterName(typed: string): void {
  nameField?.enter(typed);
}

function ownerControl(): Control {
  const menu = select(ROLES, "", (choice) => {
    const role = choice as Role;
    let dropped = "";
    const isDone = commitChoice(({ place }) => {
      dropped = clausesUnfitFor(place, role).join(" and ");
      return { changes: setRole(place, role) };
    });
    if (isDone && dropped) {
      const name = String(state.selection);
      notify("info", [`In its new role ${name} can have no ${dropped}. Undo brings that back.`], 10);
    }
  });
  const show = ({ node }: Subject): void => {
    menu.value = node?.role ?? "";
  };
  return { element: h("label", {}, "Owner", menu), show };
}

function edgeControls({ clocks, network }: Outline): Control[] {
  const unbend = (): boolean => commitChoice(({ place }) => ({ changes: unplace([place]) }));
  return [
    clauseControl("Guard", "when", "always"),
    clauseControl("Cost", "cost", "0"),
    clocks.length > 1
      ? clauseControl("Reset", "reset", "none")
      : flagControl("reset", `reset ${clocks[0] ?? "x"}`),
    ...(network ? [clauseControl("Set", "set", "nothing")] : []),
    flagControl("exact"),
    flagControl("uncontrollable"),
    { element: button("Unbend", unbend, { title: "Forget its bends and its label's place" }) },
  ];
}

function locationControls({ role }: GraphNode): Control[] {
  const own =
    role === "target"
      ? [clauseControl("Cost", "cost", "0", "wide")]
      : [clauseControl("Price", "price", "0"), clauseControl("Dwell", "dwell", "[0, inf]")];
  return [
    nameControl(),
    ownerControl(),
    ...own,
    clauseControl("Invariant", "invariant", "none"),
    flagControl("initial"),
  ];
}

function releaseFields(): void {
  for (const { field } of built.controls) field?.release();
  fill(refusal);
}

function build(kind: string, controls: Control[], ...rest: Child[]): void {
  const focused = [...form.querySelectorAll("input, select")].indexOf(document.activeElement as Element);
  releaseFields();
  built = { kind, controls };
  fill(form, ...controls.map(({ element }) => element), ...rest);
  form.querySelectorAll<HTMLElement>("input, select")[focused]?.focus();
}

function advice(): string {
  if (!state.parsed) return "";
  if (hasErrors()) return BROKEN;
  return LEGEND + (signsOf(state.parsed.outline.graph) || "Select anything to change it.");
}

function refresh(): void {
  const current = subject();
  const isBeingRead = state.parsed !== null && state.parsed.text !== state.text && !hasErrors();
  if (isBeingRead && state.selection === shown) return;
  if (state.selection !== shown) releaseFields();
  shown = state.selection;
  if (!current) {
    build("", [], h("p", { class: "muted" }, advice()));
    return;
  }
  const { outline, node } = current;
  const kind = JSON.stringify([node && node.role === "target", outline.clocks, !outline.network]);
  if (kind !== built.kind)
    build(
      kind,
      node ? locationControls(node) : edgeControls(outline),
      button("Delete", removeSelection),
      problems,
    );
  for (const { show } of built.controls) show?.(current);
}

export function mountInspector(): void {
  form.addEventListener("submit", (event) => event.preventDefault());
  watch(["parsed", "selection", "refused"], refresh);
}
