import { cellsWhere, pick, type Sample } from "../arrays/grid.js";
import { absolutes } from "../arrays/loops.js";
import { type SliceValues, sliceMedians } from "../arrays/slices.js";
import { DEVIATION_PER_MEDIAN, median, withoutNaN } from "../arrays/statistics.js";
import { loop } from "../loops/index.js";
import type { NoiseModel } from "../noise/noise-model.js";
import type { Axis, BoundSchema } from "../schema/bound.js";
import { axisName, sliceName } from "../schema/names.js";

/** A slice that is wrong as a whole, such as a broken sensor. */
export interface OutlierSlice {
  readonly axis: number;
  readonly index: number;
  readonly label: string;
  /** Its typical misfit over that of the other slices. */
  readonly score: number;
}

/** A slice is unusual as a whole if it fits this many times worse than others, and is this many deviations out. */
const UNUSUAL = { ratio: 3, deviations: 4.5 };
const FEWEST_SLICES = 5;

const named = (axes: readonly Axis[], axis: number, index: number, score: number): OutlierSlice => ({
  axis,
  index,
  label: `${axisName(axes, axis)}: ${sliceName(axes, axis, index)}`,
  score,
});

/** The slices that the fit finds, and then the fields that a detector found bad throughout. */
export function withStrangers(
  found: readonly OutlierSlice[],
  { axes, fieldAxis = 0 }: BoundSchema,
  strangers: ReadonlyMap<number, number> = new Map(),
): OutlierSlice[] {
  const fresh = [...strangers].filter(
    ([field]) => !found.some(({ axis, index }) => axis === fieldAxis && index === field),
  );
  return [...found, ...fresh.map(([field, score]) => named(axes, fieldAxis, field, score))];
}

/** The observed slices whose noise stands out, and the logarithm of the usual level. */
const unusualAmong = loop(
  (levels: Float64Array, counts: Float64Array): [slices: Int32Array, usual: number] => {
    const present = cellsWhere(levels.length, (index) => counts[index] > 0);
    const logs = pick(levels, present).map((level) => Math.log(level));
    const usual = median(logs);
    const limit = Math.max(
      Math.log(UNUSUAL.ratio),
      UNUSUAL.deviations * DEVIATION_PER_MEDIAN * median(logs.map((log) => Math.abs(log - usual))),
    );
    return [
      cellsWhere(logs.length, (n) => logs.length >= FEWEST_SLICES && logs[n] - usual > limit).map((n) => present[n]),
      usual,
    ];
  },
  () => [DEVIATION_PER_MEDIAN, FEWEST_SLICES, UNUSUAL, cellsWhere, median, pick],
);

export function outlierSlices(
  sample: Sample,
  noise: NoiseModel,
  counts: SliceValues,
  axes: readonly Axis[],
): OutlierSlice[] {
  const found = noise.levels.flatMap((levels, axis) => {
    const [unusual, usual] = unusualAmong(levels, counts[axis]);
    if (unusual.length === 0 || (axes[axis].role === "field" && axes[axis].ordered === false)) return [];
    // A slice of larger values may well have larger misfits.
    const sizes = sliceMedians(sample, axis, absolutes(sample.values.slice(), sample.values));
    const usualSize = median(withoutNaN(sizes));
    return [...unusual]
      .map((index) => named(axes, axis, index, levels[index] / Math.exp(usual)))
      .filter(({ index, score }) => score > 2 * (sizes[index] / usualSize || 0));
  });
  return found.sort((a, b) => b.score - a.score);
}
