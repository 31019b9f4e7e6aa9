import { helper, loop } from "../loops/index.js";
import { sizeOf } from "./shape.js";
import type { Shape, Tensor } from "./types.js";

/** The next number of the sfc32 generator, in [0, 1). */
export function nextUniform(state: Int32Array): number {
  const output = (state[0] + state[1] + state[3]++) | 0;
  state[0] = state[1] ^ (state[1] >>> 9);
  state[1] = state[2] + (state[2] << 3);
  state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
  return (output >>> 0) / 2 ** 32;
}

const nextInteger = (state: Int32Array, limit: number): number =>
  Math.floor((nextUniform(state) + nextUniform(state) / 2 ** 32) * limit) % limit;

/** `logOfFailure` is the logarithm of the chance that a trial fails. */
export const nextFailures = helper(
  (state: Int32Array, logOfFailure: number): number =>
    logOfFailure > Number.NEGATIVE_INFINITY ? Math.floor(Math.log(1 - nextUniform(state)) / logOfFailure) : 0,
  () => [nextUniform],
);

const nextNormal = helper(
  (state: Int32Array): number =>
    Math.sqrt(-2 * Math.log(1 - nextUniform(state))) * Math.cos(2 * Math.PI * nextUniform(state)),
  () => [nextUniform],
);

const fillNormal = loop(
  (data: Float64Array, state: Int32Array): Float64Array => {
    for (let n = 0; n < data.length; n++) data[n] = nextNormal(state);
    return data;
  },
  () => [nextNormal],
);

/** For loops, which cannot call methods. */
// biome-ignore lint/complexity/useLiteralKeys: it is private to all but this module
export const stateOf = (random: Random): Int32Array => random["state"];

/** Seeded random numbers (the sfc32 generator). */
export class Random {
  private readonly state: Int32Array;

  constructor(seed = 0) {
    this.state = Int32Array.of(0x9e3779b9, Math.floor(seed / 2 ** 32), seed, 1);
    for (let warmUp = 0; warmUp < 15; warmUp++) this.uniform();
  }

  /** In [0, 1). */
  uniform(): number {
    return nextUniform(this.state);
  }

  /** A whole number in [0, limit). */
  integer(limit: number): number {
    return nextInteger(this.state, limit);
  }

  /** How many trials fail before one succeeds, each with the given chance. */
  failures(chance: number): number {
    return nextFailures(this.state, Math.log1p(-chance));
  }

  normal(): number {
    return nextNormal(this.state);
  }

  normalTensor(shape: Shape): Tensor {
    return { data: fillNormal(new Float64Array(sizeOf(shape)), this.state), shape };
  }
}
