// The view's part of a link: `&key=value` after the game. Keys are a promise: see docs/interfaces.md.

import { type Range, allows, exact } from "../numbers";
import type { Conduct, Move, Stage } from "../solver/protocol";
import { wasm } from "../solver/wasm";
import { FIRST_MACHINE, FRESH_VIEW, SIDES, type State, VIEWS, state } from "../state";
import { recall } from "../storage";

const STAGES: Stage[] = ["dwell", "bands", "reset-free", "split"];
/** In place of an edge, for sitting still. */
const STILL = "still";
/** The strategy that is designed for δ = 0. */
const IDEAL = "ideal";
const CHALLENGES = ["tooLarge", "tooSmall", "wrongBranch"] as const;

/** The parts of the state that a link holds, besides the text. */
export const LINKED_KEYS = [
  "view",
  "selection",
  "bound",
  "goal",
  "audit",
  "upTo",
  "curveClock",
  "plane",
  "picked",
  "stage",
  "play",
  "machine",
] as const;

function comparisonParameters(longestFile: number): Record<string, string> {
  if (!state.audit) return {};
  const { json } = state.audit;
  if (json === null) return { compare: IDEAL };
  return json.length <= longestFile ? { strategy: wasm.pack(json) } : {};
}

function readComparison(parameters: URLSearchParams): State["audit"] {
  const file = parameters.get("strategy");
  if (file) return { json: wasm.unpack(file) };
  return parameters.get("compare") === IDEAL ? { json: null } : null;
}

/**
 * Only what differs from a fresh view, and matters to the view that is open or to a play under way.
 * A strategy file of more than `longestFile` characters is left out.
 */
export function viewParameters(longestFile: number): string {
  const { view, selection, bound, goal, upTo, curveClock, plane, picked, stage, play, machine } = state;
  const moves = play.moves.map(({ edge, delay, shift, interruption }) =>
    [edge ?? STILL, delay, shift ?? "", ...(interruption ?? [])].join(":"),
  );
  const conducts = machine.conducts.map((it) =>
    [it.cheat, it.shift, Number(it.wrongBranch), it.challenge ?? ""].join(":"),
  );
  const own: Partial<Record<typeof view, Record<string, string>>> = {
    strategy: view === "strategy" ? comparisonParameters(longestFile) : {},
    robustness: { upTo, clock: curveClock },
    pipeline: { stage },
    play: { side: play.side, from: play.from ?? "", clocks: play.clocks.join(), moves: moves.join() },
    machine:
      view === "machine"
        ? { machine: wasm.pack(machine.text), machineDelta: machine.delta, steps: conducts.join() }
        : {},
  };
  const common = {
    view: view === FRESH_VIEW.view ? "" : view,
    location: typeof selection === "string" ? selection : "",
    bound,
    axes: plane.axes.join() === FRESH_VIEW.plane.axes.join() ? "" : plane.axes.join(),
    at: plane.point.some((value) => value !== "0") ? plane.point.join() : "",
    state: Object.entries(picked)
      .map((entry) => entry.join(":"))
      .join(";"),
    epsilon: goal.epsilon === FRESH_VIEW.goal.epsilon ? "" : goal.epsilon,
    beat: goal.beat === FRESH_VIEW.goal.beat ? "" : goal.beat,
  };
  const readable = (value: string): string =>
    encodeURIComponent(value).replace(/%2F|%2C|%3A|%3B/g, decodeURIComponent);
  return Object.entries({ ...common, ...(moves.length > 0 && own.play), ...own[view] })
    .map(([key, value]) => (value ? `&${key}=${readable(value)}` : ""))
    .join("");
}

/** The view of a link that says nothing: with the user's own machine, whichever one was shown last. */
export function freshView(): Partial<State> {
  return { ...FRESH_VIEW, machine: { ...FIRST_MACHINE, text: recall("machine") ?? FIRST_MACHINE.text } };
}

/** The view that a link asks for. What is missing or makes no sense keeps its default. */
export function readView(parameters: URLSearchParams): Partial<State> {
  const oneOf = <T extends string>(options: readonly T[], text: string | null | undefined): T | undefined =>
    options.find((option) => option === text);
  const number = (key: string, range: Range): string | undefined =>
    [exact(parameters.get(key) ?? "")].find((it) => it && allows(range, it)) ?? undefined;
  const records = (key: string): string[][] =>
    (parameters.get(key)?.split(",") ?? []).slice(0, 2001).map((record) => record.split(":"));
  const isIndex = (number: number): boolean => Number.isInteger(number) && number >= 0;
  const move = ([edge, delay = "", shift, theirs, after]: string[]): Move => ({
    edge: edge === STILL ? null : Number(edge),
    delay,
    shift: shift || null,
    interruption: after && isIndex(Number(theirs)) ? [Number(theirs), after] : null,
  });
  const [across = NaN, up = NaN] = records("axes").flat().map(Number);
  const clockValue = (text: string): string =>
    [exact(text)].find((it) => it && allows("non-negative", it)) ?? "0";
  const conduct = ([cheat = "0", shift = "0", wrong, challenge]: string[]): Conduct => ({
    cheat,
    shift,
    wrongBranch: wrong === "1",
    challenge: oneOf(CHALLENGES, challenge) ?? null,
  });
  const machine = parameters.get("machine");
  return {
    ...freshView(),
    view: oneOf(VIEWS, parameters.get("view")) ?? FRESH_VIEW.view,
    selection: parameters.get("location"),
    bound: number("bound", "any") ?? FRESH_VIEW.bound,
    goal: {
      epsilon: number("epsilon", "positive") ?? FRESH_VIEW.goal.epsilon,
      beat: number("beat", "any") ?? FRESH_VIEW.goal.beat,
    },
    audit: readComparison(parameters),
    upTo: number("upTo", "positive") ?? FRESH_VIEW.upTo,
    curveClock: number("clock", "non-negative") ?? FRESH_VIEW.curveClock,
    plane: {
      axes: [across, up].every((axis) => isIndex(axis) && axis < 1000) ? [across, up] : FRESH_VIEW.plane.axes,
      point: records("at").flat().map(clockValue),
    },
    picked: Object.fromEntries(
      [...(parameters.get("state") ?? "").matchAll(/([^;]{0,200}):(-?\d{1,10})(?:;|$)/g)].map(
        ([, name = "", value]) => [name, Number(value)],
      ),
    ),
    stage: oneOf(STAGES, parameters.get("stage")) ?? FRESH_VIEW.stage,
    play: {
      side: oneOf(SIDES, parameters.get("side")) ?? FRESH_VIEW.play.side,
      from: parameters.get("from"),
      clocks: records("clocks").flat(),
      moves: records("moves")
        .map(move)
        .filter(({ edge }) => edge === null || isIndex(edge)),
    },
    ...(machine && {
      machine: {
        text: wasm.unpack(machine),
        delta: number("machineDelta", "positive") ?? FIRST_MACHINE.delta,
        conducts: records("steps").map(conduct),
      },
    }),
  };
}
