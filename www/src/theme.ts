// Light or dark: the system's choice, until the user makes one.

import { byId } from "./dom";
import type { Palette } from "./solver/protocol";
import { state, update } from "./state";
import { recall, remember } from "./storage";

// Blue and orange lead, since nearly every eye tells those two apart.
export const LIGHT: Palette = {
  background: [255, 255, 255],
  ink: [29, 35, 48],
  series: [
    [26, 95, 180],
    [213, 94, 0],
    [0, 140, 100],
    [170, 70, 160],
    [150, 120, 0],
    [0, 140, 170],
  ],
};
const DARK: Palette = {
  background: [27, 30, 36],
  ink: [228, 231, 238],
  series: [
    [130, 180, 255],
    [255, 170, 90],
    [100, 215, 160],
    [230, 150, 220],
    [230, 210, 100],
    [100, 210, 230],
  ],
};

export function palette(): Palette {
  return state.dark ? DARK : LIGHT;
}

export function mountTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = recall("theme");
  const apply = (): void => {
    const dark = chosen ? chosen === "dark" : system.matches;
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    update({ dark });
  };
  system.addEventListener("change", apply);
  byId("theme").addEventListener("click", () => {
    chosen = state.dark ? "light" : "dark";
    remember("theme", chosen);
    apply();
  });
  apply();
}
