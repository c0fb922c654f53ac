// The page's one state. Panels never call one another: they change this, and watch it.

import type { AuditRequest, Conduct, Goal, Move, Outline, Plane, Stage } from "./solver/protocol";

export const VIEWS = [
  "values",
  "strategy",
  "play",
  "robustness",
  "pipeline",
  "algorithm",
  "machine",
] as const;
export const SIDES = ["controller", "environment", "both", "neither"] as const;
export type View = (typeof VIEWS)[number];
export type Side = (typeof SIDES)[number];

/** A location by its name, or an edge by its place among the edge statements. */
export type Selection = string | number | null;

export interface PlaySetup {
  side: Side;
  /** The location to start from; the initial one if null. */
  from: string | null;
  clocks: string[];
  moves: Move[];
}

export interface State {
  text: string;
  /** Counts the games that were opened, as opposed to edited. */
  opened: number;
  /** The last text that had no errors, with its outline. */
  parsed: { text: string; outline: Outline } | null;
  /** The last text that had errors. */
  refused: string | null;
  /** Where the game came from, whether it is still that example, and the draft that it is saved in. */
  kept: { example?: string; isExample: boolean; draft?: string };
  /** Whether a field is being typed in, or has a slip. */
  hasUnsettledFields: boolean;
  selection: Selection;
  view: View;
  /** The bound K, or "". */
  bound: string;
  goal: Goal;
  /** A typical constant of time of the game, once that is known. */
  timeScale: string | null;
  /** The end of the δ slider and of the curve: as it follows from that and from δ, and as the user wants it, or "". */
  deltaRange: string | null;
  upTo: string;
  /** The clock value of the state whose curve is shown. */
  curveClock: string;
  /** The two clocks that the maps show, and the values of the clocks at which the cards are read. */
  plane: Plane;
  /** In a network: the processes and variables that are not as at the start, by their names. Its clocks are the plane's. */
  picked: Record<string, number>;
  stage: Stage;
  /** The strategy that is being compared with the best one. */
  audit: Omit<AuditRequest, "goal"> | null;
  play: PlaySetup;
  /** The location of each process's token, during a play. A game is one process. */
  tokens: number[] | null;
  machine: { text: string; delta: string; conducts: Conduct[] };
  /** How many times the page's first budget the solver may use. Setting it, even to itself, solves again. */
  effort: { factor: number };
  dark: boolean;
  /** Whether any plot has been shown yet. */
  hasPlotted: boolean;
}

/** The view that a game opens with, unless its link says otherwise. */
export const FRESH_VIEW = {
  selection: null,
  view: "values",
  bound: "",
  goal: { epsilon: "1/100", beat: "-100" },
  timeScale: null,
  deltaRange: null,
  upTo: "",
  curveClock: "0",
  plane: { axes: [0, 1], point: [] },
  picked: {},
  stage: "dwell",
  audit: null,
  play: { side: "controller", from: null, clocks: [], moves: [] },
  effort: { factor: 1 },
} satisfies Partial<State>;

export const FIRST_MACHINE: State["machine"] = {
  text: `a: inc c1 goto b
b: inc c1 goto c
c: dec c1 goto d zero e
d: inc c2 goto c
e: halt
`,
  delta: "1/1000",
  conducts: [],
};

const current: State = {
  ...FRESH_VIEW,
  text: "",
  opened: 0,
  parsed: null,
  refused: null,
  kept: { isExample: false },
  hasUnsettledFields: false,
  tokens: null,
  machine: FIRST_MACHINE,
  dark: false,
  hasPlotted: false,
};
export const state: Readonly<State> = current;

type Key = keyof State;
const watchers = new Set<{ keys: Key[]; react: (changed: Set<Key>) => void }>();

export function update(patch: Partial<State>): void {
  const changed = new Set((Object.keys(patch) as Key[]).filter((key) => patch[key] !== current[key]));
  Object.assign(current, patch);
  for (const { keys, react } of watchers) if (keys.some((key) => changed.has(key))) react(changed);
}

/** Gives the function that ends the watching. */
export function watch(keys: Key[], react: (changed: Set<Key>) => void): () => void {
  const watcher = { keys, react };
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

/** The outline of the text as it stands, unless that has errors or is still being read. */
export function outline(): Outline | null {
  return state.parsed?.text === state.text ? state.parsed.outline : null;
}

export const hasErrors = (): boolean => state.refused === state.text;

/** The index of the selected location, or else of the first initial one. */
export function focusedLocation({ graph }: Outline): number {
  const selected = graph.nodes.findIndex((node) => node.name === state.selection);
  return selected >= 0
    ? selected
    : Math.max(
        0,
        graph.nodes.findIndex((node) => node.initial),
      );
}
