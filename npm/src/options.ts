// The options that `render` and `layout` share.

import { refuse, type Warning } from "./errors.js";

export const ENGINES = [
  "circo",
  "dot",
  "fdp",
  "neato",
  "nop",
  "nop1",
  "nop2",
  "osage",
  "patchwork",
  "sfdp",
  "twopi",
] as const;

export type Engine = (typeof ENGINES)[number];

/** Each is the flag of the command with that name: `maxWidth` is `--max-width`, and takes the same values. */
export interface CommonOptions {
  /** As `-K`: the graph's own `layout` attribute wins. `nop` and `nop2` keep positions, as `-n` and `-n2` do. */
  engine?: Engine;
  /** How much time goes into removing crossings. */
  effort?: "min" | "low" | "normal" | "high" | "max";
  /** Lays out to show as large as possible in a frame, such as `800x600px` or `a4`. */
  fit?: string;
  writtenOrder?: boolean;
  lanes?: boolean;
  clusterRankdir?: boolean;
  cycleBreaking?: "auto" | "depth-first" | "greedy";
  layering?:
    | "auto"
    | "network-simplex"
    | "longest-path"
    | "coffman-graham"
    | "min-width"
    | "stretch-width"
    | "aco"
    | "narrow"
    | "exact"
    | "exact-width";
  promote?: boolean;
  /** In inches, or in nodes under `unitWidths`. */
  maxWidth?: number;
  /** In levels. */
  maxHeight?: number;
  dummyWidth?: number;
  unitWidths?: boolean;
  reverseEdges?: boolean;
  /** In seconds, for an exact layering. */
  timeLimit?: number;
  cuts?: boolean;
  presolve?: boolean;
  ants?: number;
  tours?: number;
  alpha?: number;
  beta?: number;
  evaporation?: number;
  ordering?: "auto" | "barycenter" | "median" | "stochastic" | "evolutionary" | "sifting";
  greedySwitch?: boolean;
  islands?: number;
  population?: number;
  generations?: number;
  seed?: number | bigint;
  /** Hears what was not understood, or could not be honoured. */
  onWarning?: (warning: Warning) => void;
}

export function oneOf<Word extends string>(words: readonly Word[], word: string, option: string): Word {
  const found = words.find((known) => known === word);
  return found ?? refuse(`"${word}" is no value for ${option}: expected one of ${words.join(", ")}`);
}

/** The library knows the names of the flags, and checks them and their values. */
export function flagFields({ engine = "dot", ...flags }: Omit<CommonOptions, "onWarning">): string[] {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  const flagName = (name: string) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const options = given.flatMap(([name, value]) => ["option", flagName(name), String(value)]);
  return ["engine", oneOf(ENGINES, engine, "engine"), ...options];
}
