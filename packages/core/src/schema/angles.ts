// A bearing jumps from 359 to 0 where nothing happens. So it is unwound before anything looks at it.

import { type GridValues, pick } from "../arrays/grid.js";
import { range } from "../arrays/shape.js";
import { mean, median } from "../arrays/statistics.js";
import type { AxisHint, FloatArray } from "../arrays/types.js";
import { linesOf, readingsOf, rowAxisOf } from "./lines.js";

const TURN = 360;
const NAMED = /direction|bearing|heading|azimuth|richtung|(^|[^a-z])(w?dir|wd)([^a-z]|$)/i;
/** Readings outside the turn must be this rare, or all the same, as a code for "no reading" is. */
const STRAYS = 0.01;
/** How much of the way the unwinding follows each reading. A lone wild one then slips no turn. */
const FOLLOWING = 0.5;

export interface Bearing {
  /** The axis that it runs along, and which of the lines along that it is. */
  readonly axis: number;
  readonly line: number;
  /** 0, or −180 for a longitude or a phase. */
  readonly lowest: number;
  /** The middle of its unwound values. New rows are unwound to lie near it. */
  readonly centre?: number;
}

const wrapped = (angle: number, lowest: number): number => angle - TURN * Math.floor((angle - lowest) / TURN);
const isWithin = (angle: number, lowest: number): boolean => angle >= lowest && angle <= lowest + TURN;

function isBearing(all: Float64Array, quantity: string, lowest: number): boolean {
  const [readings, strays] = [true, false].map((side) => all.filter((value) => isWithin(value, lowest) === side));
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

export function findBearings(grid: GridValues, hints: readonly AxisHint[]): Bearing[] {
  const axis = rowAxisOf(grid, hints);
  if (axis === undefined) return [];
  return linesOf(grid, axis, hints).flatMap((own, line) => {
    const readings = readingsOf(grid.values, own);
    const lowest = [0, -TURN / 2].find((from) => isBearing(readings, own.quantity, from));
    return lowest === undefined ? [] : { axis, line, lowest };
  });
}

/** Adds whole turns to each reading, to bring it near to those before it, or among records near to the mean direction. */
export function unwind(
  grid: GridValues,
  hints: readonly AxisHint[],
  found: readonly Bearing[],
): { grid: GridValues; bearings: Bearing[] } {
  if (found.length === 0) return { grid, bearings: [] };
  const values = new Float64Array(grid.values);
  const bearings = found.map((bearing) => {
    const line = linesOf(grid, bearing.axis)[bearing.line];
    const cells = range(line.length)
      .map((n) => line.first + n * line.stride)
      .filter((cell) => isWithin(values[cell], bearing.lowest));
    const radians = pick(values, cells).map((angle) => (2 * Math.PI * angle) / TURN);
    let near = (TURN * Math.atan2(mean(radians.map(Math.sin)), mean(radians.map(Math.cos)))) / (2 * Math.PI);
    for (const cell of cells) {
      values[cell] = wrapped(values[cell], near - TURN / 2);
      if (hints[bearing.axis]?.kind !== "category") near += FOLLOWING * (values[cell] - near);
    }
    const middle = median(pick(values, cells));
    const centre = wrapped(middle, bearing.centre === undefined ? bearing.lowest : bearing.centre - TURN / 2);
    for (const cell of cells) values[cell] += TURN * Math.round((centre - middle) / TURN);
    return { ...bearing, centre };
  });
  return { grid: { ...grid, values }, bearings };
}

/** Brings values back into their turn, in place. */
export function wind(grid: GridValues<FloatArray>, bearings: readonly Bearing[]): void {
  for (const { axis, line, lowest } of bearings) {
    const { first, stride, length } = linesOf(grid, axis)[line];
    for (let cell = first; cell < first + length * stride; cell += stride)
      grid.values[cell] = wrapped(grid.values[cell], lowest);
  }
}

export function wound(grid: GridValues, bearings: readonly Bearing[]): GridValues {
  if (bearings.length === 0) return grid;
  const copy = { ...grid, values: new Float64Array(grid.values) };
  wind(copy, bearings);
  return copy;
}
