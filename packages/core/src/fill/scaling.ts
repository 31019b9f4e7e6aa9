import { type CellTable, forEachPass, forEachRun, type Pass, tasksOf } from "../arrays/cell-tables.js";
import type { Grid, GridValues, Sample } from "../arrays/grid.js";
import { longAxes } from "../arrays/shape.js";
import { constantSlices, countObserved, isEven, type SliceValues, sliceMedians } from "../arrays/slices.js";
import { median, withoutNaN } from "../arrays/statistics.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import { cutSlices } from "../blocks/boxes.js";
import type { Box } from "../blocks/types.js";
import { loop, parallelLoop } from "../loops/index.js";

/** A cell is (sum of its slices' offsets) + (product of its slices' units) · (scaled value). Models see scaled values. */
export interface Scaling {
  readonly offsets: SliceValues;
  readonly units: SliceValues;
}

export interface ScalingOptions {
  /** Axes whose slices each get a unit, whatever their sizes. */
  readonly variables: readonly number[];
  /** Axes along which values run smoothly. */
  readonly ordered: readonly boolean[];
  /** Axes whose slices must share one unit. */
  readonly uniform: readonly number[];
  /** An offset may be taken out. That can raise the rank by one. */
  readonly centre: boolean;
}

/** Slices this much apart in size are taken to have different units. */
const DIFFERENT_UNITS = 1000;
/** An offset this many times the spread would use up the digits that float32 has. */
const LARGE_OFFSET = 30;
/** With fewer sampled cells, a slice's median is mostly chance. */
const FEWEST_PER_SLICE = 6;
/** Scaled values beyond this are sentinels, and would overflow a fit. They are left out of it, and flagged after. */
export const LARGEST_SCALED = 1e9;
export const noScaling = ({ shape }: Grid): Scaling => ({
  offsets: constantSlices(shape, 0),
  units: constantSlices(shape, 1),
});

/** How far each value lies from the level of its slice. */
const distancesFrom = loop(
  (levels: Float64Array, values: Float64Array, along?: Int32Array): Float64Array =>
    values.map((value, n) => Math.abs(value - levels[along ? along[n] : 0])),
);

const sizesOrNaN = loop((values: Float64Array): Float64Array => values.map((value) => Math.abs(value) || Number.NaN));

/** Magnitudes, with NaN for zeros, which tell nothing about units. */
function magnitudes(sample: Sample, scaling: Scaling): Float64Array {
  return sizesOrNaN(scaleValues(sample, scaling, new Float64Array(sample.values.length), Number.POSITIVE_INFINITY));
}

/** An offset for the whole array, or one per slice of an axis, where it dwarfs the variation about it. */
function chooseOffsets(sample: Sample, axes: readonly number[], variables: readonly number[]): SliceValues {
  const none = constantSlices(sample.shape, 0);
  const { values, indices } = sample;
  const counts = countObserved(sample);
  const level = median(values);
  const spread = median(distancesFrom(Float64Array.of(level), values));
  let best = {
    spread,
    offsets:
      Math.abs(level) > LARGE_OFFSET * spread
        ? none.with(
            0,
            none[0].map(() => level),
          )
        : none,
  };
  for (const axis of axes) {
    const levels = sliceMedians(sample, axis, values).map((value) => value || 0);
    const spreads = sliceMedians(sample, axis, distancesFrom(levels, values, indices[axis]));
    const offsets = levels.map((value, slice) => (Math.abs(value) > LARGE_OFFSET * spreads[slice] ? value : 0));
    // A film with one rating has no spread, but no offset either.
    const isTelling = (slice: number): boolean => variables.includes(axis) || counts[axis][slice] >= FEWEST_PER_SLICE;
    const offsetCount = offsets.filter((value, slice) => value !== 0 && isTelling(slice)).length;
    if (variables.includes(axis) && offsetCount > 0) return none.with(axis, offsets);
    const typical = median(withoutNaN(spreads));
    if (offsetCount > levels.length / 2 && typical < best.spread / 2)
      best = { spread: typical, offsets: none.with(axis, levels) };
  }
  return best.offsets;
}

/** Brings the data to a typical size of 1, so that nothing later depends on units. */
export function chooseScaling(sample: Sample, { variables, ordered, uniform, centre }: ScalingOptions): Scaling {
  const { shape } = sample;
  const isMeasurable = (axis: number): boolean => sample.values.length >= FEWEST_PER_SLICE * shape[axis];
  const axes = longAxes(shape).filter((axis) => isMeasurable(axis) && !uniform.includes(axis));
  axes.sort((a, b) => Number(variables.includes(b)) - Number(variables.includes(a)));
  const units = constantSlices(shape, 1);
  const scaling = { offsets: centre ? chooseOffsets(sample, axes, variables) : constantSlices(shape, 0), units };
  let sizes = magnitudes(sample, scaling);
  for (const axis of axes) {
    const medians = sliceMedians(sample, axis, sizes);
    const sorted = withoutNaN(medians).sort();
    // A spectrum's tails fall to nothing without any change of unit, so a smooth axis is judged without its extremes.
    const trimmed = ordered[axis] ? Math.floor(sorted.length / 8) : 0;
    if (!(variables.includes(axis) || sorted[sorted.length - 1 - trimmed] > DIFFERENT_UNITS * sorted[trimmed]))
      continue;
    units[axis] = medians.map((size) => size || median(sorted) || 1);
    sizes = magnitudes(sample, scaling);
  }
  const unit = median(withoutNaN(sizes)) || 1;
  // The overall unit joins an axis that has units of its own, if one has.
  const carrier = Math.max(
    0,
    units.findIndex((along) => along.some((value) => value !== 1)),
  );
  units[carrier] = units[carrier].map((value) => value * unit);
  return scaling;
}

/** A saved scaling for data that is new along one axis. Where old slices had their own, new ones get theirs. */
export function scaleNewSlices(saved: Scaling, sample: Sample, axis: number): Scaling {
  const filled = (value: number): Float64Array => new Float64Array(sample.shape[axis]).fill(value);
  const [oldOffsets, oldUnits] = [saved.offsets[axis], saved.units[axis]];
  const ownOffsets = isEven(oldOffsets)
    ? filled(oldOffsets[0])
    : sliceMedians(sample, axis, sample.values).map((level) => level || 0);
  const offsets = saved.offsets.with(axis, ownOffsets);
  if (isEven(oldUnits)) return { offsets, units: saved.units.with(axis, filled(oldUnits[0])) };
  const sizes = sliceMedians(sample, axis, magnitudes(sample, { offsets, units: saved.units.with(axis, filled(1)) }));
  return {
    offsets,
    units: saved.units.with(
      axis,
      sizes.map((size) => size || median(oldUnits)),
    ),
  };
}

/** The ways of combining that give each cell's offset and unit. */
export const offsetsAndUnits = ({ offsets, units }: Scaling) =>
  [
    [offsets, "sum"],
    [units, "product"],
  ] as const;

const scaleCells = parallelLoop(
  (
    task: number,
    pass: Pass,
    offsets: CellTable,
    units: CellTable,
    out: FloatArray,
    values: NumericArray,
    limit: number,
  ): void => {
    forEachRun(task, pass, units, (cell, row, column, count) => {
      const offset = offsets.rows[row];
      const unit = units.rows[row];
      for (let n = 0; n < count; n++) {
        const scaled = (values[cell + n] - (offset + offsets.columns[column + n])) / (unit * units.columns[column + n]);
        // To choose between a number and NaN, V8 would put each number on the heap.
        out[cell + n] = scaled * (Math.abs(scaled) >= limit ? NaN : 1);
      }
    });
  },
  () => [forEachRun],
);

/** Writes the scaled values into `out`, with NaN for infinities and sentinels. */
export function scaleValues<Out extends FloatArray>(
  grid: GridValues,
  scaling: Scaling,
  out: Out,
  limit = LARGEST_SCALED,
): Out {
  forEachPass(grid, grid.values.length, offsetsAndUnits(scaling), (pass, [offsets, units]) =>
    scaleCells(tasksOf(pass), pass, offsets, units, out, grid.values, limit),
  );
  return out;
}

const unscaleCells = parallelLoop(
  (task: number, pass: Pass, offsets: CellTable, units: CellTable, values: FloatArray): void => {
    forEachRun(task, pass, units, (cell, row, column, count) => {
      const offset = offsets.rows[row];
      const unit = units.rows[row];
      for (let n = 0; n < count; n++)
        values[cell + n] = offset + offsets.columns[column + n] + unit * units.columns[column + n] * values[cell + n];
    });
  },
  () => [forEachRun],
);

/** Turns scaled values back into the input's units, in place. */
export function unscaleValues<Values extends FloatArray>(grid: Grid, scaling: Scaling, values: Values): Values {
  forEachPass(grid, values.length, offsetsAndUnits(scaling), (pass, [offsets, units]) =>
    unscaleCells(tasksOf(pass), pass, offsets, units, values),
  );
  return values;
}

export const cutScaling = ({ offsets, units }: Scaling, box: Box): Scaling => ({
  offsets: cutSlices(offsets, box),
  units: cutSlices(units, box),
});
