// The npm package as Node imports it: each operation loads the WebAssembly if nothing has yet.
// Loading it on import would break programs that are bundled without the file, and pass their own copy.

import { readFileSync } from "node:fs";

import * as rptg from "./rptg.js";

// `initSync` does not look at its argument once a module is loaded.
const ownModule = {
  get module() {
    return readFileSync(new URL("rptg_bg.wasm", import.meta.url));
  },
};

function loading(operation) {
  return (...inputs) => {
    rptg.initSync(ownModule);
    return operation(...inputs);
  };
}

export { default, initSync } from "./rptg.js";
export const check = loading(rptg.check);
export const solve = loading(rptg.solve);
export const transform = loading(rptg.transform);
export const strategy = loading(rptg.strategy);
export const verify = loading(rptg.verify);
export const robustness = loading(rptg.robustness);
export const convert = loading(rptg.convert);
export const reduce = loading(rptg.reduce);
