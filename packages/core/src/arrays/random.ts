import { sizeOf } from "./shape.js";
import type { Shape, Tensor } from "./types.js";

/** Seeded random numbers (the sfc32 generator). */
export class Random {
  private readonly state: Int32Array;

  constructor(seed = 0) {
    this.state = Int32Array.of(0x9e3779b9, Math.floor(seed / 2 ** 32), seed, 1);
    for (let warmUp = 0; warmUp < 15; warmUp++) this.uniform();
  }

  /** In [0, 1). */
  uniform(): number {
    const { state } = this;
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return (output >>> 0) / 2 ** 32;
  }

  /** A whole number in [0, limit). */
  integer(limit: number): number {
    return Math.floor((this.uniform() + this.uniform() / 2 ** 32) * limit) % limit;
  }

  /** How many trials fail before one succeeds, each with the given chance. */
  failures(chance: number): number {
    return chance >= 1 ? 0 : Math.floor(Math.log(1 - this.uniform()) / Math.log1p(-chance));
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  normalTensor(shape: Shape): Tensor {
    const data = new Float64Array(sizeOf(shape));
    for (let n = 0; n < data.length; n++) data[n] = this.normal();
    return { data, shape };
  }
}
