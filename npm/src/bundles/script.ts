// The whole package as one plain script, which defines `ulayout`.

import dagre from "../dagre.js";
import * as main from "../index.js";
import * as worker from "../worker.js";

const globals = globalThis as Record<string, unknown>;
globals.ulayout = { ...main, dagre, worker };
// What the plain scripts of the other packages define. The worker of d3-graphviz looks for the second.
globals.Viz ??= globals.ulayout;
globals["@hpcc-js/wasm"] ??= { Graphviz: main.Graphviz };
