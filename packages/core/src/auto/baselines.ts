// The simple fills that a model has to beat.
import { axisView } from "../arrays/shape.js";
import { median } from "../arrays/statistics.js";
import { identity, modeProduct, zeros } from "../arrays/tensor.js";
import type { FloatArray, NdArray } from "../arrays/types.js";
import { type TuckerModel, tucker } from "../models/tucker.js";
import { combineSlices, constantSlices, type Sample, type SliceValues, sliceMedians } from "./grid.js";
import { countObserved, longAxes } from "./survey.js";

/** Fills that add up one number per slice: the overall median, then ever more axes' medians of what is left. */
export function medianFills(sample: Sample): SliceValues[] {
  const { shape, values } = sample;
  const counts = countObserved(sample);
  const fills = [constantSlices(shape, 0).with(0, new Float64Array(shape[0]).fill(median(values) || 0))];
  for (const axis of longAxes(shape).sort((a, b) => shape[a] - shape[b])) {
    const previous = fills[fills.length - 1];
    const rest = combineSlices(sample, previous, "sum");
    for (let n = 0; n < rest.length; n++) rest[n] = values[n] - rest[n];
    const medians = sliceMedians(sample, axis, rest);
    fills.push(
      previous.with(
        axis,
        previous[axis].map((base, slice) => base + (counts[axis][slice] > 2 ? medians[slice] : 0)),
      ),
    );
  }
  return fills;
}

/** A sum of slice values is a Tucker model of rank 2, with the columns 1 and the values. */
export function additiveModel(slices: SliceValues): TuckerModel {
  let core = zeros(slices.map(() => 2));
  for (const axis of slices.keys()) core.data[2 ** (slices.length - 1 - axis)] = 1;
  const factors = slices.map((values, axis) => {
    const factor = {
      data: Float64Array.from({ length: 2 * values.length }, (_, n) => (n % 2 === 0 ? 1 : values[n >> 1])),
      shape: [values.length, 2],
    };
    if (values.length > 1) return factor;
    // No rank may exceed its axis's length.
    core = modeProduct(core, axis, factor);
    return identity(1);
  });
  return tucker(core, factors);
}

/** Replaces each NaN by a straight line between its nearest neighbours along the axis, or by the only one. In place. */
export function interpolate({ data, shape }: NdArray<FloatArray>, axis: number): void {
  const { before, length, after } = axisView(shape, axis);
  for (let fibre = 0; fibre < before * after; fibre++) {
    const first = Math.floor(fibre / after) * length * after + (fibre % after);
    for (let index = 0, known = -1; index <= length; index++) {
      if (index < length && Number.isNaN(data[first + index * after])) continue;
      if (index > known + 1 && (known >= 0 || index < length)) {
        const from = data[first + (known >= 0 ? known : index) * after];
        const to = data[first + (index < length ? index : known) * after];
        for (let n = known + 1; n < index; n++)
          data[first + n * after] = from + ((to - from) * (n - known)) / (index - known);
      }
      known = index;
    }
  }
}
