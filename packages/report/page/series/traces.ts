import { decodeBytes, unpack, unpackLabels } from "../../src/packing.js";
import { EMPTY, FILLED, REPLACED, type TracesPayload } from "../../src/payload.js";
import type { Span } from "../review/review.js";

/** One series, with an entry for each embedded step in each array. */
export interface Trace extends Readonly<Record<"readings" | "cleaned" | "lower" | "upper", Float64Array>> {
  readonly name: string;
  readonly status: Uint8Array;
  /** How many decimals its readings have, if that is few. */
  readonly decimals?: number;
  readonly isSingle: boolean;
}

/** The first and the last of some embedded steps, by their ranks among all those. */
export type Ranks = readonly [first: number, last: number];

/** Pearson's, over the steps that both have. */
function correlation(a: Float64Array, b: Float64Array): number {
  let [count, meanA, meanB, aa, bb, ab] = [0, 0, 0, 0, 0, 0];
  for (let n = 0; n < a.length; n++) {
    if (!Number.isFinite(a[n] + b[n])) continue;
    const [offA, offB] = [a[n] - meanA, b[n] - meanB];
    meanA += offA / ++count;
    meanB += offB / count;
    aa += offA * (a[n] - meanA);
    bb += offB * (b[n] - meanB);
    ab += offA * (b[n] - meanB);
  }
  return ab / Math.sqrt(aa * bb) || 0;
}

/** The embedded series, by their places in the list. Each is unpacked when it is first needed. */
export class Traces {
  readonly steps: Float64Array;
  private readonly labels?: string[];
  private readonly unpacked: Trace[] = [];

  constructor(
    readonly payload: TracesPayload,
    length: number,
  ) {
    this.steps = payload.steps ? unpack(payload.steps) : new Float64Array(length).map((_, step) => step);
    this.labels = payload.labels && unpackLabels(payload.labels);
  }

  label(rank: number): string {
    return this.labels?.[rank] ?? String(this.steps[rank]);
  }

  /** The rank of the embedded step that is nearest. */
  rankOf(step: number): number {
    let [low, high] = [0, this.steps.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (step > (this.steps[middle] + this.steps[middle + 1]) / 2) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  passesThrough(place: number, cell: readonly number[]): boolean {
    const { series, axis } = this.payload;
    return series[place].cell.every((index, own) => own === axis || index === cell[own]);
  }

  /** The series through a cell, or −1 if its readings are not in the page. */
  placeOf(cell: readonly number[]): number {
    return this.payload.lines.findIndex((_, place) => this.passesThrough(place, cell));
  }

  /** Some steps of a series, as a review names them. */
  spanOf(place: number, [from, to]: Ranks): Span {
    const { series, axis } = this.payload;
    const [first, last] = [from, to].map((rank) => series[place].cell.with(axis, this.steps[rank]));
    const holes = this.at(place)
      .readings.subarray(from, to + 1)
      .filter(Number.isNaN).length;
    const cells = last[axis] - first[axis] + 1 - holes;
    return { series: series[place].name, start: this.label(from), end: this.label(to), first, last, cells };
  }

  /** The other series, the most closely correlated first. */
  relatedTo(own: number): { place: number; r: number }[] {
    return [...this.payload.lines.keys()]
      .filter((place) => place !== own)
      .map((place) => ({ place, r: correlation(this.at(own).cleaned, this.at(place).cleaned) }))
      .sort((a, b) => Math.abs(b.r) - Math.abs(a.r));
  }

  at(place: number): Trace {
    this.unpacked[place] ??= this.unpack(place);
    return this.unpacked[place];
  }

  private unpack(place: number): Trace {
    const { lines, series, interval } = this.payload;
    const { decimals, type } = lines[place].readings;
    const [readings, fills] = [lines[place].readings, lines[place].fills].map(unpack);
    const [status, cleaned] = [decodeBytes(lines[place].status), readings.slice()];
    const [lower, upper] = [0, 1].map(() => new Float64Array(status.length).fill(Number.NaN));
    for (let rank = 0, next = 0; rank < status.length; rank++) {
      if (status[rank] >= EMPTY) cleaned[rank] = Number.NaN;
      if (status[rank] !== FILLED && status[rank] !== REPLACED) continue;
      cleaned[rank] = fills[next++];
      if (interval) [lower[rank], upper[rank]] = [fills[next++], fills[next++]];
    }
    return { name: series[place].name, status, readings, cleaned, lower, upper, decimals, isSingle: type === "f32" };
  }
}
