// Values such as -9999 that stand for "no reading": round, extreme, repeated exactly, and apart from the rest.

import { Collector } from "../../arrays/collector.js";
import { evenlySpread, type GridValues, pick } from "../../arrays/grid.js";
import { axisView } from "../../arrays/shape.js";
import { loop } from "../../loops/index.js";

/** The limits of integer types, which writers use for holes. Those of a byte are ordinary pixels. */
const LIMITS = [32767, 32768, 65535, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];
/** A value that is merely round could be a setting. It needs more repeats, and a series that is not a few classes. */
const MERELY_ROUND = { repeats: 5, distinct: 10 };
/** How far from the rest a code lies, in units of the rest's range. */
const APART = { merelyRound: 3, telling: 1, wrongSign: 0.25, usedElsewhere: 0.1 };
const MOST_CODES = 4;
/** Each round may take a code from either end. */
const MOST_TAKEN = 2 * MOST_CODES;

function roundnessOf(value: number): "telling" | "merelyRound" | undefined {
  const size = Math.abs(value);
  if (size < 9) return undefined;
  const digits = size.toExponential(6).replace(/\.|0*e.*/g, "");
  const isTelling = value < 0 ? /^(\d?9{2,}|9|(\d)\2{2,})$/ : /^\d?9{2,}$/;
  if (size >= 1e15 || LIMITS.includes(size) || isTelling.test(digits)) return "telling";
  return size >= 100 && digits.length === 1 ? "merelyRound" : undefined;
}

interface Extreme {
  readonly slice: number;
  readonly value: number;
  /** Its distance from the rest, over their range. */
  readonly apart: number;
  readonly isEvident: boolean;
}

function examine(
  values: GridValues["values"],
  cells: (visit: (cell: number) => void) => void,
  value: number,
  known: ReadonlySet<number>,
): Omit<Extreme, "slice"> {
  const others = new Collector();
  let repeats = 0;
  let gap = Number.POSITIVE_INFINITY;
  cells((cell) => {
    const other = values[cell];
    if (other === value) repeats++;
    // Two codes may lie side by side, as -9999 and -8888 do.
    else if (
      Number.isFinite(other) &&
      !known.has(other) &&
      !(
        Math.abs(other - value) < gap &&
        other / value > 0.5 &&
        Math.abs(other) > 999 &&
        roundnessOf(other) === "telling"
      )
    ) {
      others.push(other);
      gap = Math.min(gap, Math.abs(other - value));
    }
  });
  const rest = pick(others.values, evenlySpread(others.values.length, 2000)).sort();
  const [low, high] = [0.01, 0.99].map((share) => rest[Math.floor(share * rest.length)]);
  const apart = rest.length === 0 ? Number.POSITIVE_INFINITY : gap / Math.max(high - low, Math.abs(value) / 1e3);
  const roundness = value < 0 && low >= 0 ? "wrongSign" : (roundnessOf(value) ?? "merelyRound");
  const isVaried = roundnessOf(value) === "telling" || new Set(rest).size >= MERELY_ROUND.distinct;
  // One -999 among readings that are never negative is plain enough.
  const fewest =
    roundness === "merelyRound"
      ? MERELY_ROUND.repeats
      : roundness === "wrongSign" && roundnessOf(value) === "telling" && value <= -99
        ? 1
        : 2;
  const isRepeated = repeats >= fewest;
  return {
    value,
    apart,
    isEvident: rest.length > 0 && isVaried && isRepeated && apart > APART[roundness],
  };
}

/** The extremes of each slice's finite values. Slices take turns, `after` cells at a time. `taken` has `MOST_TAKEN` values for each to pass over. */
const rangesOf = loop(
  (
    values: GridValues["values"],
    length: number,
    after: number,
    taken: Float64Array,
  ): [lowest: Float64Array, highest: Float64Array] => {
    const [lowest, highest] = [new Float64Array(length).fill(Infinity), new Float64Array(length).fill(-Infinity)];
    for (let cell = 0; cell < values.length; )
      for (let slice = 0; slice < length; slice++)
        for (const end = cell + after; cell < end; cell++) {
          const value = values[cell];
          if (!(value < lowest[slice] || value > highest[slice])) continue;
          let counts = Number.isFinite(value);
          for (let n = slice * MOST_TAKEN; n < (slice + 1) * MOST_TAKEN; n++) counts = counts && taken[n] !== value;
          if (!counts) continue;
          lowest[slice] = Math.min(lowest[slice], value);
          highest[slice] = Math.max(highest[slice], value);
        }
    return [lowest, highest];
  },
  () => [MOST_TAKEN],
);

/** The sentinels of each slice of `axis`, or of the whole grid. `earlier` ones need no repeats. */
export function findSentinels(
  { shape, values }: GridValues,
  axis: number | undefined,
  readings: readonly number[],
  earlier: readonly number[],
): number[][] {
  const { before, length, after } =
    axis === undefined ? { before: 1, length: 1, after: values.length } : axisView(shape, axis);
  const within =
    (slice: number) =>
    (visit: (cell: number) => void): void => {
      for (let run = slice; run < before * length; run += length)
        for (let cell = run * after; cell < (run + 1) * after; cell++) visit(cell);
    };
  const codes = new Set(earlier);
  const taken = Array.from({ length }, () => new Set<number>());
  for (let round = 0, hasFound = true; round < MOST_CODES && hasFound; round++) {
    hasFound = false;
    const passed = new Float64Array(MOST_TAKEN * length).fill(Number.NaN);
    for (let slice = 0; slice < length && round > 0; slice++) passed.set([...taken[slice]], MOST_TAKEN * slice);
    const [lowest, highest] = rangesOf(values, length, after, passed);
    const extremes = taken.flatMap((known, slice) =>
      [...new Set([lowest[slice], highest[slice]])]
        .filter(
          (value) =>
            Number.isFinite(value) &&
            roundnessOf(value) &&
            !readings.some((reading) => Math.fround(reading) === Math.fround(value)),
        )
        .map((value): Extreme => ({ ...examine(values, within(slice), value, known), slice })),
    );
    for (const { value, isEvident } of extremes) if (isEvident) codes.add(value);
    for (const { slice, value, apart } of extremes) {
      if (!(codes.has(value) && apart > (value < 0 ? APART.usedElsewhere : APART.telling))) continue;
      taken[slice].add(value);
      hasFound = true;
    }
  }
  return taken.map((own) => [...own]);
}
