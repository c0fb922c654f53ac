// The built-in examples. Their names are in links, so they stay.

import antennas from "../../../gallery/antennas.xta";
import bouyer2004Robust from "../../../gallery/bouyer-2004-robust.ptg";
import bouyer2004TwoClocks from "../../../gallery/bouyer-2004-two-clocks.ptg";
import bouyer2004 from "../../../gallery/bouyer-2004.ptg";
import brihaye2015 from "../../../gallery/brihaye-2015.ptg";
import dinner from "../../../gallery/dinner.ptg";
import geometric from "../../../gallery/geometric.ptg";
import greenLight from "../../../gallery/green-light.ptg";
import jobShop from "../../../gallery/job-shop.xta";
import job from "../../../gallery/job.ptg";
import jump from "../../../gallery/jump.ptg";
import limitGap from "../../../gallery/limit-gap.ptg";
import minusInfinity from "../../../gallery/minus-infinity.ptg";
import mobilePhone from "../../../gallery/mobile-phone.ptg";
import needsMemory from "../../../gallery/needs-memory.ptg";
import nightFlight from "../../../gallery/night-flight.ptg";
import oven from "../../../gallery/oven.ptg";
import paperCostFunction from "../../../gallery/paper-cost-function.ptg";
import paperCycle from "../../../gallery/paper-cycle.ptg";
import paperDwellTimes from "../../../gallery/paper-dwell-times.ptg";
import paperMixedGuards from "../../../gallery/paper-mixed-guards.ptg";
import paperOpenGuard from "../../../gallery/paper-open-guard.ptg";
import paperPipeline from "../../../gallery/paper-pipeline.ptg";
import preventPerturbation from "../../../gallery/prevent-perturbation.ptg";
import taskGraph from "../../../gallery/task-graph.xta";
import train from "../../../gallery/train.ptg";
import { wasm } from "../solver/wasm";

export const FIRST_EXAMPLE = "train";

const BLANK = `title "Untitled"
delta 1/10

min Start initial at (0, 0)
target Goal at (360, 0)
`;

const FAMILIES: Record<string, [title: string, comment: string]> = {
  doubling: [
    "Doubling",
    "Each level doubles the number of pieces, after Fearnley, Ibsen-Jensen and Savani.\nPut doubling-16 in the address to plot 65,536 of them.",
  ],
  plant: [
    "A production line",
    "Every stage can fall back to an earlier one, so all are in one cycle.\nWatch the jumps move as δ changes.",
  ],
  mesh: [
    "A mesh",
    "Cycles everywhere and no resets, with eight targets to choose from.\nEach plot dips where one is cheap.",
  ],
};

/** A member of a benchmark family, such as `doubling-4`. */
function member(name: string): string | undefined {
  const [, family = "", size] = /^(doubling|plant|mesh)-(\d{1,6})$/.exec(name) ?? [];
  const [[title, comment] = [], text] = [FAMILIES[family], size && wasm.family(family, Number(size))];
  return title && comment && text
    ? `title "${title} (${size})"\n${comment.replace(/^/gm, "# ")}\n\n${text}`
    : undefined;
}

/** Each section's examples by name. Those without a text are generated. */
export const GALLERY: Record<string, Record<string, string | undefined>> = {
  "Start here": { train, oven, "night-flight": nightFlight, dinner, "job-shop": jobShop },
  "Several clocks": { "bouyer-2004-two-clocks": bouyer2004TwoClocks, "mobile-phone": mobilePhone },
  "Variables and processes": { job, "task-graph": taskGraph, antennas },
  "From the paper": {
    "paper-cost-function": paperCostFunction,
    "paper-open-guard": paperOpenGuard,
    "paper-mixed-guards": paperMixedGuards,
    "paper-dwell-times": paperDwellTimes,
    "paper-cycle": paperCycle,
    "paper-pipeline": paperPipeline,
    "prevent-perturbation": preventPerturbation,
  },
  "Published games": {
    "bouyer-2004": bouyer2004,
    "bouyer-2004-robust": bouyer2004Robust,
    "brihaye-2015": brihaye2015,
    "doubling-4": undefined,
  },
  Surprises: {
    "green-light": greenLight,
    jump,
    "limit-gap": limitGap,
    "needs-memory": needsMemory,
    geometric,
    "minus-infinity": minusInfinity,
  },
  Benchmarks: { "plant-4": undefined, "mesh-4": undefined },
};

export function example(name: string): string | undefined {
  if (name === "blank") return BLANK;
  return (
    Object.values(GALLERY)
      .flatMap(Object.entries<string | undefined>)
      .find(([known]) => known === name)?.[1] ?? member(name)
  );
}

export function titleOf(text: string): string {
  return wasm.settings(text).title?.slice(0, 60).trim() || "Untitled";
}
