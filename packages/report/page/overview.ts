import { sizeOf } from "@lowrank/core";
import type { CellsPayload } from "../src/payload.js";
import { decodeSample, type Sample } from "./sample.js";

/** The cells at all combinations of some positions along each axis, in row-major order. */
export class Overview {
  readonly positions: CellsPayload["overview"]["positions"];
  readonly cells: Sample;

  constructor(payload: CellsPayload["overview"]) {
    this.positions = payload.positions;
    this.cells = decodeSample(payload);
  }

  stride(axis: number): number {
    return sizeOf(this.positions.slice(axis + 1).map(({ length }) => length));
  }

  /** For each axis, which of its positions is nearest to the cell's. */
  nearest(cell: readonly number[]): number[] {
    return this.positions.map((along, axis) => {
      const distances = along.map((position) => Math.abs(position - cell[axis]));
      return distances.indexOf(Math.min(...distances));
    });
  }

  /** The cell at the given ranks, but at the start of the axes that are free. */
  start(ranks: readonly number[], ...free: number[]): number {
    return ranks.reduce((cell, rank, axis) => cell + (free.includes(axis) ? 0 : rank * this.stride(axis)), 0);
  }
}
