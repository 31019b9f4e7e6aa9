// How large a good cell's misfit is, and from what size on a cell is an outlier.

import { cellsOf, pick } from "../arrays/grid.js";
import { entryProducts, entryQuotients, multiples } from "../arrays/loops.js";
import { combineSlices, constantSlices, countObserved, type SliceValues, sliceMedians } from "../arrays/slices.js";
import { DEVIATION_PER_MEDIAN, mean, median, quantile, sum } from "../arrays/statistics.js";
import type { Cells } from "../arrays/types.js";
import { helper, loop } from "../loops/index.js";
import { outlierThreshold } from "./outlier-threshold.js";

/** A cell's noise level is (product of its slices' levels) · √(1 + growth · |expected|), in scaled units. */
export interface NoiseModel {
  readonly levels: SliceValues;
  readonly growth: number;
  /** A misfit of more noise levels than this is an outlier. */
  readonly threshold: number;
}

/** The noise level of a cell whose slices are all usual ones. */
export const typicalLevel = ({ levels }: NoiseModel): number =>
  levels.reduce((product, along) => product * median(along), 1);

export interface Misfits extends Cells {
  readonly observed: Float64Array;
  readonly expected: Float64Array;
  /** For each cell, a misfit too small to mean anything, such as the rounding of whole numbers. */
  readonly resolution: Float64Array;
}

const GROWTHS = [0, 0.3, 1, 3, 10, 30];
const SIZE_BINS = 24;
/** A slice's zeros are idle if they are this share of it. */
const IDLE = { share: 0.2, fewestCells: 20 };
/** Nonzero cells rarer than this may be outliers on a constant. */
const RARE = 0.15;
/** A model follows the nonzero cells if it expects this much of their size at this share of them. */
const FOLLOWED = { size: 0.2, share: 0.15 };

/** The growth whose curve best follows the mean log misfit, over bins of the expected size. */
const fitGrowth = helper(
  (logs: Float64Array, expected: Float64Array): number => {
    const [counts, sums, sizes] = [
      new Float64Array(SIZE_BINS),
      new Float64Array(SIZE_BINS),
      new Float64Array(SIZE_BINS),
    ];
    for (let n = 0; n < logs.length; n++) {
      const size = Math.abs(expected[n]);
      if (Number.isNaN(size)) continue;
      const bin = Math.min(SIZE_BINS - 1, Math.floor(8 * Math.sqrt(size)));
      counts[bin]++;
      sums[bin] += logs[n];
      sizes[bin] += size;
    }
    let [best, least] = [0, Number.POSITIVE_INFINITY];
    for (const growth of GROWTHS) {
      let [first, second] = [0, 0];
      for (let bin = 0; bin < SIZE_BINS; bin++) {
        const count = counts[bin];
        const rest = count && sums[bin] / count - Math.log(1 + (growth * sizes[bin]) / count) / 2;
        first += count * rest;
        second += count * rest ** 2;
      }
      // Growth has to explain more than chance would.
      const unexplained = second - first ** 2 / logs.length + (growth > 0 ? 10 : 0);
      if (unexplained < least) [best, least] = [growth, unexplained];
    }
    return best;
  },
  () => [GROWTHS, SIZE_BINS],
);

/** Each slice's mean of the values, drawn towards zero as far as chance explains it. It is taken out of the values. */
const takeSliceEffects = loop(
  (values: Float64Array, along: Int32Array, length: number): Float64Array => {
    const [counts, effects] = [new Float64Array(length), new Float64Array(length)];
    const overall = mean(values);
    let variance = 0;
    for (let n = 0; n < values.length; n++) {
      counts[along[n]]++;
      effects[along[n]] += values[n] - overall;
      variance += (values[n] - overall) ** 2 / values.length;
    }
    let between = 0;
    let occupied = 0;
    for (let slice = 0; slice < length; slice++) {
      between += effects[slice] ** 2 / counts[slice] || 0;
      occupied += Math.sign(counts[slice]);
    }
    const real = Math.max(0, between - variance * occupied) / values.length;
    for (let slice = 0; slice < length; slice++) {
      effects[slice] = (effects[slice] * real) / (counts[slice] * real + variance) || 0;
    }
    for (let n = 0; n < values.length; n++) values[n] -= effects[along[n]];
    return effects;
  },
  () => [mean],
);

/**
 * A slice where most misfits are large, beyond what chance would give, is noisy or unrelated to the rest, and not full
 * of outliers. It gets the level of its own median, however high, and its scores are lowered to match.
 */
function liftNoisySlices(cells: Cells, axis: number, scores: Float64Array, levels: Float64Array): void {
  const along = cells.indices[axis];
  const isNoisy = noisySlices(scores, along, levels.length);
  if (!isNoisy.includes(1)) return;
  const lifts = sliceMedians(cells, axis, scores).map((typical, slice) =>
    isNoisy[slice] ? DEVIATION_PER_MEDIAN * typical : 1,
  );
  entryProducts(levels, levels, lifts);
  entryQuotients(scores, scores, pick(lifts, along));
}

const noisySlices = loop(
  (scores: Float64Array, along: Int32Array, length: number): Float64Array => {
    const [counts, large] = [new Float64Array(length), new Float64Array(length)];
    for (let n = 0; n < scores.length; n++) {
      counts[along[n]]++;
      large[along[n]] += +(scores[n] > 2);
    }
    const usual = Math.max(0.05, sum(large) / scores.length);
    return counts.map(
      (count, slice) =>
        +(count >= 6 && large[slice] > Math.max(count / 2, usual * count + 6 * Math.sqrt(usual * (1 - usual) * count))),
    );
  },
  () => [sum],
);

/**
 * Where many cells are zero, as with rainfall or ink on a page, their tiny misfits would make outliers of all the
 * rest. So the zeros of such slices are left out, unless the other cells are rare and the model does not follow them.
 */
function withoutIdleZeros(misfits: Misfits): Misfits {
  const { shape, indices, observed, expected, resolution } = misfits;
  if (!observed.includes(0)) return misfits;
  const zeros = countObserved({ shape, indices, values: onlyZeros(observed) });
  const idleSlices = countObserved({ shape, indices, values: observed }).map((counts, axis) =>
    counts.map((count, slice) => Number(count >= IDLE.fewestCells && zeros[axis][slice] > IDLE.share * count)),
  );
  const cells = tellingCells(observed, expected, combineSlices(misfits, idleSlices, "sum"));
  if (cells.length === observed.length) return misfits;
  return {
    ...cellsOf(misfits, cells),
    observed: pick(observed, cells),
    expected: pick(expected, cells),
    resolution: pick(resolution, cells),
  };
}

const onlyZeros = loop((values: Float64Array): Float64Array => values.map((value) => (value === 0 ? 0 : Number.NaN)));

const tellingCells = loop(
  (observed: Float64Array, expected: Float64Array, isIdle: Float64Array): Float64Array => {
    const kept = new Float64Array(observed.length);
    let [count, active, followed] = [0, 0, 0];
    for (let n = 0; n < observed.length; n++) {
      if (observed[n] !== 0 || !isIdle[n]) kept[count++] = n;
      if (observed[n] !== 0) active++;
      if (observed[n] !== 0 && expected[n] / observed[n] > FOLLOWED.size) followed++;
    }
    return active < RARE * observed.length && followed <= FOLLOWED.share * active
      ? kept.map((_, n) => n)
      : kept.subarray(0, count);
  },
  () => [FOLLOWED, RARE],
);

/** The sizes of the misfits, the typical one, and their logarithms with the growth taken out. */
const logMisfits = loop(
  (
    observed: Float64Array,
    expected: Float64Array,
    resolution: Float64Array,
  ): { sizes: Float64Array; typical: number; logs: Float64Array; growth: number } => {
    const sizes = observed.map((value, n) => Math.max(Math.abs(value - expected[n]), resolution[n]));
    const typical = median(sizes);
    const logs = sizes.map((size) => Math.log(Math.min(size / typical, 30) + 0.1));
    const growth = fitGrowth(logs, expected);
    if (growth > 0) for (let n = 0; n < logs.length; n++) logs[n] -= Math.log(1 + growth * Math.abs(expected[n])) / 2;
    return { sizes, typical, logs, growth };
  },
  () => [fitGrowth, median],
);

/** Fits the model to the logarithms of the misfits, on which outliers have little pull. */
export function fitNoise(sampled: Misfits): NoiseModel {
  const misfits = withoutIdleZeros(sampled);
  const { shape, indices, observed, expected, resolution } = misfits;
  const { sizes, typical, logs, growth } = logMisfits(observed, expected, resolution);
  if (!(typical > 0)) return { levels: constantSlices(shape, 1), growth: 0, threshold: Number.POSITIVE_INFINITY };
  const levels = shape.map((length, axis) => takeSliceEffects(logs, indices[axis], length).map(Math.exp));

  const scores = noiseAt(misfits, { levels, growth }, expected);
  entryQuotients(scores, sizes, scores);
  const unit = DEVIATION_PER_MEDIAN * median(scores);
  multiples(scores, scores, 1 / unit);
  levels[0] = levels[0].map((level) => level * unit);
  for (const axis of shape.keys()) liftNoisySlices(misfits, axis, scores, levels[axis]);
  const spread = quantile(expected, 0.9) - quantile(expected, 0.1);
  return { levels, growth, threshold: outlierThreshold(scores, spread / (DEVIATION_PER_MEDIAN * typical)) };
}

export function noiseAt(
  cells: Cells,
  { levels, growth }: Omit<NoiseModel, "threshold">,
  expected: Float64Array,
): Float64Array {
  return withGrowth(combineSlices(cells, levels, "product"), growth, expected);
}

const withGrowth = loop((noise: Float64Array, growth: number, expected: Float64Array): Float64Array => {
  for (let n = 0; n < noise.length; n++) noise[n] *= Math.sqrt(1 + growth * Math.abs(expected[n]));
  return noise;
});
