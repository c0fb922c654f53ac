// Each gesture on the game as a small change of its text, which keeps comments and order.

import { isolateHistory } from "@codemirror/commands";

import type { Change, MarkComment, Outline, Place, Point, Range, Role } from "../solver/protocol";
import { catchUp } from "../solver/reader";
import { wasm } from "../solver/wasm";
import { type Selection, state } from "../state";
import { editor, placeOf } from "./editor";

const PLACING = ["at", "via", "label"];

const replace = ([from, to]: Range, insert: string): Change => ({ from, to, insert });

/** Makes the changes, as one step of the history, and reads the text again. Then `selection` is selected. */
export function apply(changes: Change[], selection = state.selection): void {
  editor.dispatch({ changes, annotations: isolateHistory.of("full") });
  catchUp({ selection });
}

/** The text as it would be after the changes. */
export function preview(changes: Change[]): string {
  return editor.state.changes(changes).apply(editor.state.doc).toString();
}

/** What follows the clause's keyword; null if there is no such clause. */
export function clauseText(place: Place, keyword: string): string | null {
  const texts = place.clauses
    .filter(([name]) => name === keyword)
    .map(([, range]) => state.text.slice(...range));
  if (texts.length === 0) return null;
  const argument = (text: string): string =>
    text
      .replace(/^urgent$/i, "[0, 0]")
      .replace(new RegExp(`^${keyword}\\b\\s*`, "i"), "")
      .replace(/\s*(:=|≔)\s*0(?=\s*(,|$))/g, (zero) => (keyword === "set" ? zero : ""));
  return texts.map(argument).join(", ");
}

/** Makes the clause `text`, keyword included, or removes it for null. */
export function setClause(place: Place, keyword: string, text: string | null): Change[] {
  const ranges = place.clauses.filter(([name]) => name === keyword).map(([, range]) => range);
  if (ranges.length === 0)
    return text === null ? [] : [replace([place.range[1], place.range[1]], ` ${text}`)];
  const withSpace = ([from, to]: Range): Range => [state.text[from - 1] === " " ? from - 1 : from, to];
  return ranges.map((range, index) =>
    index === 0 && text !== null ? replace(range, text) : replace(withSpace(range), ""),
  );
}

const pointText = ([x, y]: Point): string => `(${Math.round(x)}, ${Math.round(y)})`;

const pointsClause = (keyword: string, points: Point[]): string | null =>
  points.length > 0 ? [keyword, ...points.map(pointText)].join(" ") : null;

/** Makes the clause a list of points, or removes it for none. */
export function setPoints(place: Place, keyword: string, points: Point[]): Change[] {
  return setClause(place, keyword, pointsClause(keyword, points));
}

/** The same in XTA, for several clauses at once. There they stand in comments, within the statement or in the `gap` after it. */
export function setPointsInComments(
  [statement, gap]: [Range, Range],
  clauses: [keyword: string, points: Point[]][],
): Change[] {
  const start = statement[0];
  const part = state.text.slice(start, gap[1]);
  const withSpace = ([from, to]: Range): Range => [part[from - 1] === " " ? from - 1 : from, to];
  const unwritten = new Map(clauses.map(([keyword, points]) => [keyword, pointsClause(keyword, points)]));
  const rewrite = (comment: MarkComment): Change[] => {
    const changes: Change[] = [];
    let remaining = comment.clauses.length;
    for (const [keyword, range] of comment.clauses) {
      if (!clauses.some(([own]) => own === keyword)) continue;
      const fresh = unwritten.get(keyword);
      unwritten.delete(keyword);
      changes.push(fresh ? replace(range, fresh) : replace(withSpace(range), ""));
      if (!fresh) remaining--;
    }
    return remaining === 0 ? [replace(withSpace(comment.range), "")] : changes;
  };
  const changes = wasm
    .markComments(part)
    .flatMap(rewrite)
    .map(({ from, to, insert }) => replace([start + from, start + to], insert));
  const rest = [...unwritten.values()].filter(Boolean).join(" ");
  return rest ? [replace([gap[0], gap[0]], ` /* rptg: ${rest} */`), ...changes] : changes;
}

/** Removes what says where these statements are drawn. */
export function unplace(places: Place[]): Change[] {
  return places.flatMap((place) => PLACING.flatMap((keyword) => setClause(place, keyword, null)));
}

/** The same in XTA. */
export function unplaceInComments(places: [Range, Range][]): Change[] {
  return places.flatMap((place) =>
    setPointsInComments(
      place,
      PLACING.map((keyword) => [keyword, []]),
    ),
  );
}

/** The clauses of a location that it cannot have in this role. */
export function clausesUnfitFor(place: Place, role: Role): string[] {
  const unfit = role === "target" ? ["price", "dwell", "forced"] : ["cost"];
  return unfit.filter((keyword) => clauseText(place, keyword) !== null);
}

/** Changes the owner, and drops the clauses that the new kind of location cannot have. */
export function setRole(place: Place, role: Role): Change[] {
  const dropped = clausesUnfitFor(place, role);
  return [replace(place.head[0], role), ...dropped.flatMap((keyword) => setClause(place, keyword, null))];
}

/** Each edge at the location, with the ranges of the ends that name it. */
function incident({ graph, edgePlaces }: Outline, name: string): [Place, Range[]][] {
  const index = graph.nodes.findIndex((node) => node.name === name);
  return graph.links.flatMap(({ source, destination }, link) => {
    const place = edgePlaces[link];
    const ends = place?.head.filter((_, end) => [source, destination][end] === index) ?? [];
    return place && ends.length > 0 ? [[place, ends]] : [];
  });
}

export function rename(outline: Outline, place: Place, name: string, newName: string): Change[] {
  const mentions = [place.head[1], ...incident(outline, name).flatMap(([, ends]) => ends)];
  return mentions.map((range) => replace(range, wasm.quote(newName)));
}

/** Removes the statement's line, but leaves a comment that stands on it. */
function removeStatement({ range: [from, to] }: Place): Change {
  const line = editor.state.doc.lineAt(from);
  const comment = state.text.slice(to, line.to).replace(/^[\s;]*/, "");
  return comment
    ? replace([from, line.to], comment)
    : replace([line.from, Math.min(line.to + 1, state.text.length)], "");
}

/** Removes an edge, or a location with its edges. */
export function remove(outline: Outline, selection: Selection): Change[] {
  const edges = typeof selection === "string" ? incident(outline, selection).map(([place]) => place) : [];
  return [placeOf(outline, selection) ?? [], edges].flat().map(removeStatement);
}

/** A new line after the last of `places`, or else at the end. */
function addStatement(places: Place[] | undefined, statement: string): Change[] {
  const last = places?.at(-1);
  const end = last ? editor.state.doc.lineAt(last.range[0]).to : state.text.length;
  const startsLine = end === 0 || state.text[end - 1] === "\n";
  return [replace([end, end], startsLine ? `${statement}\n` : `\n${statement}`)];
}

export function freshName(role: Role): string {
  const stem = { min: "C", max: "E", target: "T" }[role];
  let number = 1;
  while (new RegExp(`\\b${stem}${number}\\b`).test(state.text)) number++;
  return `${stem}${number}`;
}

export function addLocation(outline: Outline | null, role: Role, name: string, at: Point): Change[] {
  return addStatement(outline?.locationPlaces, `${role} ${name} at ${pointText(at)}`);
}

export function addEdge(outline: Outline, source: string, destination: string): Change[] {
  return addStatement(outline.edgePlaces, `${wasm.quote(source)} -> ${wasm.quote(destination)}`);
}
