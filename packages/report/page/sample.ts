import { sizeOf } from "@lowrank/core";
import { FILLED, FLAGGED, KEPT, type SamplePayload } from "../src/payload.js";
import { decodeBytes } from "./dom.js";

const decodeFloats = (text: string): Float32Array => new Float32Array(decodeBytes(text).buffer);

/** An embedded sample, with a value for each cell in each of its arrays. */
export class Sample {
  readonly positions: SamplePayload["positions"];
  readonly status: Uint8Array;
  readonly input: Float32Array;
  readonly cleaned: Float32Array;
  readonly bounds?: readonly [lower: Float32Array, upper: Float32Array];

  constructor(payload: SamplePayload) {
    this.positions = payload.positions;
    this.status = decodeBytes(payload.status);
    this.cleaned = decodeFloats(payload.cleaned);
    this.input = this.cleaned.slice();
    const observed = decodeFloats(payload.observed);
    const pairs = decodeFloats(payload.bounds ?? "");
    if (payload.bounds !== undefined) this.bounds = [this.cleaned.slice(), this.cleaned.slice()];
    for (let cell = 0, flagged = 0, pair = 0; cell < this.status.length; cell++) {
      if (this.status[cell] === FILLED) this.input[cell] = Number.NaN;
      if (this.status[cell] === FLAGGED) this.input[cell] = observed[flagged++];
      if (this.status[cell] !== KEPT) for (const bound of this.bounds ?? []) bound[cell] = pairs[pair++];
    }
  }

  stride(axis: number): number {
    return sizeOf(this.positions.slice(axis + 1).map(({ length }) => length));
  }

  /** For each axis, which of the sample's positions is nearest to the cell's. */
  nearest(cell: readonly number[]): number[] {
    return this.positions.map((along, axis) => {
      const distances = along.map((position) => Math.abs(position - cell[axis]));
      return distances.indexOf(Math.min(...distances));
    });
  }

  /** The sample's cell at the given ranks, but at the start of the axes that are free. */
  start(ranks: readonly number[], ...free: number[]): number {
    return ranks.reduce((cell, rank, axis) => cell + (free.includes(axis) ? 0 : rank * this.stride(axis)), 0);
  }
}
