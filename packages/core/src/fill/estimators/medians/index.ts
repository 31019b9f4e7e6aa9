// A sum of one median per slice.

import type { Sample } from "../../../arrays/grid.js";
import { longAxes } from "../../../arrays/shape.js";
import {
  combineSlices,
  constantSlices,
  countObserved,
  type SliceValues,
  sliceMedians,
} from "../../../arrays/slices.js";
import { median } from "../../../arrays/statistics.js";
import { identity, modeProduct, zeros } from "../../../arrays/tensor.js";
import { minus } from "../../../arrays/windows.js";
import { type TuckerModel, tucker } from "../../../models/tucker.js";
import type { Run } from "../../../run/run.js";
import { better } from "../../holdout/compare.js";
import { thinHoldout } from "../../holdout/hidden-cells.js";
import type { Problem } from "../../holdout/problem.js";
import type { Estimator, Fit, Start } from "../estimator.js";
import { saveTucker } from "../saved.js";

/** Beside an exact fit, so many held-out cells choose the baseline well enough. */
const FEW_JUDGES = 2000;

/** Fills that add up one number per slice: the overall median, then ever more axes' medians of what is left. */
function medianFills(sample: Sample): SliceValues[] {
  const { shape, values } = sample;
  const counts = countObserved(sample);
  const fills = [constantSlices(shape, 0).with(0, new Float64Array(shape[0]).fill(median(values) || 0))];
  for (const axis of longAxes(shape).sort((a, b) => shape[a] - shape[b])) {
    const previous = fills[fills.length - 1];
    const rest = minus(values, combineSlices(sample, previous, "sum"));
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
function additiveModel(slices: SliceValues): TuckerModel {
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

async function fit(problem: Problem, _run: Run, start?: Start): Promise<Fit> {
  const { grid, holdout } = problem;
  const size = start?.leaves === "rounding" ? "few" : "many";
  const judges = size === "few" ? thinHoldout(holdout, FEW_JUDGES) : holdout;
  const { slices } = medianFills(problem.sample(size))
    .map((fill) => ({ slices: fill, heldOut: combineSlices(judges, fill, "sum") }))
    .reduce((holder, fill) => better(judges, holder, fill));
  const learned = { save: () => saveTucker(additiveModel(slices)) };
  return {
    name: "medians",
    learned,
    heldOut: combineSlices(holdout, slices, "sum"),
    guess: async () => new Float32Array(combineSlices(grid, slices, "sum")),
    finish: async () => ({ learned, expected: combineSlices(grid, slices, "sum"), stopReason: "converged" }),
  };
}

export const medians: Estimator = { name: "medians", fit };
