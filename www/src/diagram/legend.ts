// What the signs of a drawing mean. Only those that it has are explained.

import type { Graph } from "../solver/protocol";

export const STROKES = {
  exact: "A dashed edge is exact: its delay is never shifted.",
  interruption: "A dotted edge is the environment's interruption.",
};

export function signsOf(...graphs: Graph[]): string {
  const [nodes, links] = [graphs.flatMap(({ nodes }) => nodes), graphs.flatMap(({ links }) => links)];
  const signs = [
    nodes.some(({ caption }) => caption[0]?.startsWith("[")) && "[a, b] bounds the wait.",
    ...Object.entries(STROKES).map(([kind, words]) => links.some(({ stroke }) => stroke === kind) && words),
    nodes.some(({ role, figure }) => role === "target" && figure === "f") &&
      "A target's f is a cost that depends on the clock.",
    nodes.some(({ origin, figure }) => origin === null && /^[UC]$/.test(figure)) &&
      "U is urgent, and C committed.",
  ];
  return signs.filter(Boolean).join(" ");
}
