// What a series never does, so that no fill should: pass a bound, fall, or lie between its classes.

import type { GridValues } from "../arrays/grid.js";
import { firstAtLeast } from "../arrays/sorting.js";
import type { AxisHint, FloatArray } from "../arrays/types.js";
import { type Line, linesOf, readingsOf, rowAxisOf } from "./lines.js";

export interface LineFacts {
  readonly floor: number;
  readonly ceiling: number;
  /** It is a running total. */
  readonly rises: boolean;
  /** The only values that it takes, in order, if they are few. */
  readonly classes: Float64Array;
}

export const FREE: LineFacts = {
  floor: Number.NEGATIVE_INFINITY,
  ceiling: Number.POSITIVE_INFINITY,
  rises: false,
  classes: new Float64Array(0),
};

export interface Facts {
  readonly axis?: number;
  readonly lines: readonly LineFacts[];
}

/** Values pile up at a bound if it is this much commoner than the next value, and no rarity. */
const PILE = { lead: 1.2, share: 0.005, cells: 4 };
/** This share of the readings may break a rule, as outliers do, or the resets of a meter. */
const STRAYS = 0.005;
const MOST_CLASSES = 12;
const CELLS_PER_CLASS = 15;
const FEWEST_RISES = 15;

/** `counts` are those of the distinct values, from one end on. Returns the place of the bound, or −1. */
function pileAmong(counts: readonly number[], total: number): number {
  for (let n = 0, beyond = 0; n < counts.length && beyond <= STRAYS * total; beyond += counts[n++]) {
    const least = Math.max(PILE.cells, PILE.share * total, PILE.lead * (counts[n + 1] ?? 0), 10 * beyond);
    if (counts[n] >= least) return n;
  }
  return -1;
}

function lineFacts(readings: Float64Array, { quantity }: Line, isSeries: boolean): LineFacts {
  const [levels, counts]: number[][] = [[], []];
  for (const value of readings.slice().sort()) {
    if (value === levels.at(-1)) counts[counts.length - 1]++;
    else counts[levels.push(value) - 1] = 1;
  }
  let [rises, falls] = [0, 0];
  for (let n = 1; n < readings.length; n++) {
    rises += +(readings[n] > readings[n - 1]);
    falls += +(readings[n] < readings[n - 1]);
  }
  const highest = levels[levels.length - 1];
  const isPercentage = quantity.includes("%") && levels[0] >= 0 && highest <= 100;
  const common = levels.filter((_, n) => counts[n] > 1 || counts[n] > STRAYS * readings.length);
  const hasClasses = levels.length <= MOST_CLASSES && readings.length >= CELLS_PER_CLASS * levels.length;
  const classes = Float64Array.from(hasClasses ? common : []);
  // Between the steps of one scale throughout, such as stars, the expected value is the better guess.
  if (hasClasses && !isSeries && common.length > 0)
    return { ...FREE, floor: common[0], ceiling: common[common.length - 1] };
  // A total that stands still at its start or end has met no bound.
  if (isSeries && rises >= FEWEST_RISES && falls <= 4 * STRAYS * rises) return { ...FREE, rises: true, classes };
  return {
    floor: levels[pileAmong(counts, readings.length)] ?? Number.NEGATIVE_INFINITY,
    ceiling:
      levels[levels.length - 1 - pileAmong(counts.toReversed(), readings.length)] ??
      (isPercentage ? 100 : Number.POSITIVE_INFINITY),
    rises: false,
    classes,
  };
}

export function factsOf(grid: GridValues, hints: readonly AxisHint[]): Facts {
  const axis = rowAxisOf(grid, hints);
  const lines = linesOf(grid, axis, hints);
  return { axis, lines: lines.map((line) => lineFacts(readingsOf(grid.values, line), line, axis !== undefined)) };
}

/** Of the facts of earlier data, those that new rows bear out. A few rows would not show them by themselves. */
export function stillTrue({ axis, lines }: Facts, grid: GridValues): Facts | undefined {
  const own = linesOf(grid, axis);
  if (own.length !== lines.length) return undefined;
  const kept = lines.map(({ floor, ceiling, rises, classes }, n) => {
    const readings = readingsOf(grid.values, own[n]);
    const holds = (test: (value: number, at: number) => boolean): boolean =>
      readings.filter((value, at) => !test(value, at)).length <= STRAYS * readings.length;
    return {
      floor: holds((value) => value >= floor) ? floor : Number.NEGATIVE_INFINITY,
      ceiling: holds((value) => value <= ceiling) ? ceiling : Number.POSITIVE_INFINITY,
      rises,
      classes: holds((value) => classes.includes(value)) ? classes : new Float64Array(0),
    };
  });
  return { axis, lines: kept };
}

export function nearestAllowed({ floor, ceiling, classes }: LineFacts, value: number): number {
  const above = Math.min(classes.length - 1, firstAtLeast(classes, value));
  if (above < 0 || Number.isNaN(value)) return Math.min(ceiling, Math.max(floor, value));
  return value - classes[above - 1] < classes[above] - value ? classes[above - 1] : classes[above];
}

/**
 * Moves the values at the cells that are not kept to the nearest that the facts allow, in place. A total stays between
 * the readings on either side, unless it was reset between them.
 */
export function respect(facts: Facts, grid: GridValues, isKept: (cell: number) => boolean, values: FloatArray): void {
  for (const [n, { first, stride, length }] of linesOf(grid, facts.axis).entries()) {
    const own = facts.lines[n];
    if (!own.rises && own.classes.length === 0 && ![own.floor, own.ceiling].some(Number.isFinite)) continue;
    for (let at = 0, start = 0; at <= length; at++) {
      if (at < length && !isKept(first + at * stride)) continue;
      let low = own.rises && start > 0 ? grid.values[first + (start - 1) * stride] : Number.NEGATIVE_INFINITY;
      const high = own.rises && at < length ? grid.values[first + at * stride] : Number.POSITIVE_INFINITY;
      for (let cell = first + start * stride; cell < first + at * stride; cell += stride) {
        values[cell] = nearestAllowed(own, low > high ? values[cell] : Math.min(high, Math.max(low, values[cell])));
        if (own.rises && low <= high && values[cell] > low) low = Math.min(high, values[cell]);
      }
      start = at + 1;
    }
  }
}
