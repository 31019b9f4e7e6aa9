// What a field measures, and what its readings never do, so that no fill should: pass a bound, fall, or lie between classes.

import { joined } from "../../arrays/permute.js";
import { inOrder } from "../../arrays/sorting.js";
import { extremesOf, withoutNaN } from "../../arrays/statistics.js";
import { loop } from "../../loops/index.js";
import { TURN } from "../angles.js";
import { STRAYS } from "../constraints.js";
import type { SchemaField } from "../types.js";

export type Measure = Pick<SchemaField, "quantity" | "bounds" | "categories" | "reason">;

/** Values pile up at a bound if it is this much commoner than the next value, and no rarity. */
const PILE = { lead: 1.2, share: 0.005, cells: 4 };
const MOST_CLASSES = 12;
const CELLS_PER_CLASS = 15;
const FEWEST_RISES = 15;
/** An amount is nothing for this share of the time, if its name does not tell. */
const IDLE = 0.2;
const AMOUNT = /rain|precip|prcp|snowfall|energy|consum|sales|(^|[^a-z])([km]?wh|count|visits)([^a-z]|$)/i;
const PERCENTAGE = /%|percent|humid|feuchte|(^|[^a-z])(rh|pct)([^a-z]|$)/i;
const ANGLE = /direction|bearing|heading|azimuth|richtung|(^|[^a-z])(w?dir|wd)([^a-z]|$)/i;

/** `counts` are those of the distinct values, from one end on. Returns the place of the bound, or −1. */
function pileAmong(counts: Int32Array, total: number): number {
  for (let n = 0, beyond = 0; n < counts.length && beyond <= STRAYS * total; beyond += counts[n++]) {
    const least = Math.max(PILE.cells, PILE.share * total, PILE.lead * (counts[n + 1] ?? 0), 10 * beyond);
    if (counts[n] >= least) return n;
  }
  return -1;
}

/** Whether nearly all readings lie within one turn, and some lie most of it apart. */
const spansSeam = loop(
  (readings: Float64Array, lowest: number): boolean => {
    const within = readings.map((value) => (value >= lowest && value <= lowest + TURN ? value : Number.NaN));
    const [low, high] = extremesOf(within);
    return high - low > 0.8 * TURN && readings.length - withoutNaN(within).length <= 2 * STRAYS * readings.length;
  },
  () => [STRAYS, TURN, extremesOf, withoutNaN],
);

function isAngle(all: Float64Array, name: string, lowest: number): boolean {
  if (!spansSeam(all, lowest)) return false;
  const readings = all.filter((value) => value >= lowest && value <= lowest + TURN);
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
  if (ANGLE.test(name) || crossings === 0) return crossings > 0;
  // A machine that is switched on and off jumps as far, but from one value, and not right across the seam.
  const isSeam = Math.min(...ends[0]) < lowest + 10 && Math.max(...ends[1]) > lowest + TURN - 10;
  const between = readings.filter((value) => Math.abs(value - lowest - TURN / 2) < 0.42 * TURN).length;
  return isSeam && ends.every(({ size }) => size >= 3) && crossings > 2 * leaps && between > 0.1 * readings.length;
}

const onlyRises = loop(
  (runs: readonly Float64Array[]): boolean => {
    let [rises, falls] = [0, 0];
    for (const run of runs)
      for (let n = 1; n < run.length; n++) {
        rises += +(run[n] > run[n - 1]);
        falls += +(run[n] < run[n - 1]);
      }
    return rises >= FEWEST_RISES && falls <= 4 * STRAYS * rises;
  },
  () => [FEWEST_RISES, STRAYS],
);

/** The distinct ones among some values in order, and how often each occurs. */
const distinctIn = loop((sorted: Float64Array): [levels: Float64Array, counts: Int32Array] => {
  const [levels, counts] = [new Float64Array(sorted.length), new Int32Array(sorted.length)];
  let count = 0;
  for (const value of sorted) {
    if (count === 0 || value !== levels[count - 1]) levels[count++] = value;
    counts[count - 1]++;
  }
  return [levels.subarray(0, count), counts.subarray(0, count)];
});

export const angleFrom = (minimum: number): Measure => ({
  quantity: "angle",
  bounds: { minimum, maximum: minimum + TURN },
  reason: "it jumps by a whole turn",
});

/** From the finite readings of each of its series, in order. Without a name, they are those of a whole array. */
export function inferMeasure(runs: readonly Float64Array[], name?: string): Measure {
  const readings = runs.length > 0 ? joined(runs) : new Float64Array(0);
  const isSeries = name !== undefined;
  const lowest = isSeries ? [0, -TURN / 2].find((from) => isAngle(readings, name, from)) : undefined;
  if (lowest !== undefined) return angleFrom(lowest);
  // A total that stands still at its start or end has met no bound.
  if (isSeries && onlyRises(runs)) return { quantity: "running total", reason: "it rises, and hardly ever falls" };

  const sorted = inOrder(readings);
  const [levels, counts] = distinctIn(sorted);
  const mayBeClasses = levels.length <= MOST_CLASSES && sorted.length >= CELLS_PER_CLASS * levels.length;
  const common = mayBeClasses ? [...levels].filter((_, n) => counts[n] > 1 || counts[n] > STRAYS * sorted.length) : [];
  if (common.length > 0) {
    const reason = `it takes only ${common.length === 1 ? "one value" : `${common.length} values`}`;
    // Between the steps of one scale throughout, such as stars, the expected value is the better guess.
    if (!isSeries) return { quantity: "level", bounds: { minimum: common[0], maximum: common.at(-1) }, reason };
    return { quantity: "category", categories: common, reason };
  }

  const strays = Math.floor(STRAYS * sorted.length);
  const top = sorted[sorted.length - 1 - strays];
  const isPercentage = isSeries && PERCENTAGE.test(name) && sorted[strays] >= 0 && top <= 100;
  const minimum = levels[pileAmong(counts, sorted.length)];
  const piled = levels[levels.length - 1 - pileAmong(counts.toReversed(), sorted.length)];
  const maximum = piled ?? (isPercentage ? 100 : undefined);
  const bounds = { ...(minimum !== undefined && { minimum }), ...(maximum !== undefined && { maximum }) };
  const isAmount =
    isSeries && sorted[strays] >= 0 && (AMOUNT.test(name) || sorted[Math.floor(IDLE * sorted.length)] === 0);
  const reasons = [
    isAmount && (AMOUNT.test(name) ? "it is named as one" : "it is often nothing"),
    (minimum ?? piled) !== undefined && "its readings pile up at a bound",
    isPercentage && "it is named as a percentage",
  ].filter(Boolean);
  return {
    quantity: isAmount ? "amount" : "level",
    ...(Object.keys(bounds).length > 0 && { bounds }),
    reason: reasons.join(" and ") || "it holds numbers",
  };
}
