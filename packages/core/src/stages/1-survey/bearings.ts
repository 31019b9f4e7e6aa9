// A bearing jumps from 359 to 0 where nothing happens. So it is unwound before anything looks at it.

import type { GridValues } from "../../arrays/grid.js";
import { mean } from "../../arrays/statistics.js";
import type { AxisHint, FloatArray } from "../../arrays/types.js";
import { type Line, linesOf, readingsOf } from "./lines.js";

const TURN = 360;
const NAMED = /direction|bearing|heading|azimuth|richtung|(^|[^a-z])(w?dir|wd)([^a-z]|$)/i;
/** Readings outside the turn must be this rare, or all the same, as a code for "no reading" is. */
const STRAYS = 0.01;
/** How much of the way the unwinding follows each reading. A lone wild one then slips no turn. */
const FOLLOWING = 0.5;

export interface Bearing extends Line {
  /** 0, or −180 for a longitude or a phase. */
  readonly lowest: number;
}

const wrapped = (angle: number, lowest: number): number => angle - TURN * Math.floor((angle - lowest) / TURN);

function isBearing(all: Float64Array, { quantity, lowest }: Bearing): boolean {
  const isOutside = (value: number): boolean => value < lowest || value > lowest + TURN;
  const [readings, strays] = [all.filter((value) => !isOutside(value)), all.filter(isOutside)];
  if (strays.length > STRAYS * all.length && new Set(strays).size > 1) return false;
  const ends = [new Set<number>(), new Set<number>()];
  let [crossings, leaps] = [0, 0];
  for (let n = 1; n < readings.length; n++) {
    const step = Math.abs(readings[n] - readings[n - 1]);
    if (step > 0.5 * TURN && step <= 0.8 * TURN) leaps++;
    if (step <= 0.8 * TURN) continue;
    crossings++;
    ends[0].add(Math.min(readings[n], readings[n - 1]));
    ends[1].add(Math.max(readings[n], readings[n - 1]));
  }
  if (NAMED.test(quantity)) return crossings > 0;
  // A machine that is switched on and off jumps as far, but from one value, and not right across the seam.
  const isSeam = Math.min(...ends[0]) < lowest + 10 && Math.max(...ends[1]) > lowest + TURN - 10;
  const between = readings.filter((value) => Math.abs(value - lowest - TURN / 2) < 0.42 * TURN).length;
  return isSeam && ends.every(({ size }) => size >= 3) && crossings > 2 * leaps && between > 0.1 * readings.length;
}

export function findBearings(grid: GridValues, axis: number | undefined, hints: readonly AxisHint[]): Bearing[] {
  if (axis === undefined) return [];
  return linesOf(grid, axis, hints).flatMap((line) => {
    const readings = readingsOf(grid.values, line);
    return [0, -TURN / 2].map((lowest) => ({ ...line, lowest })).find((bearing) => isBearing(readings, bearing)) ?? [];
  });
}

/** Adds whole turns to each reading, to bring it near to those before it. Without an order, near to the mean direction. */
export function unwound(grid: GridValues, bearings: readonly Bearing[], isOrdered: boolean): GridValues {
  if (bearings.length === 0) return grid;
  const values = new Float64Array(grid.values);
  for (const bearing of bearings) {
    const { first, stride, length, lowest } = bearing;
    const radians = readingsOf(values, bearing).map((angle) => (2 * Math.PI * angle) / TURN);
    let near = (TURN * Math.atan2(mean(radians.map(Math.sin)), mean(radians.map(Math.cos)))) / (2 * Math.PI) || 0;
    for (let cell = first; cell < first + length * stride; cell += stride) {
      if (!(values[cell] >= lowest && values[cell] <= lowest + TURN)) continue;
      values[cell] = wrapped(values[cell], near - TURN / 2);
      if (isOrdered) near += FOLLOWING * (values[cell] - near);
    }
  }
  return { ...grid, values };
}

/** Brings values back into their turn, in place. */
export function wind(values: FloatArray, bearings: readonly Bearing[]): void {
  for (const { first, stride, length, lowest } of bearings)
    for (let cell = first; cell < first + length * stride; cell += stride) values[cell] = wrapped(values[cell], lowest);
}
