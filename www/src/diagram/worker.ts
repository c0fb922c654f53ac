// Graphviz, off the main thread: DOT in, and its JSON out.

import { instance } from "@viz-js/viz";

const graphviz = instance();

addEventListener("message", ({ data }: MessageEvent<string>) => {
  graphviz
    .then((viz) => viz.renderString(data, { format: "json0" }))
    .then(
      (json) => postMessage(json),
      () => postMessage(null),
    );
});
