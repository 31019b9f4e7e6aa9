// What a model says of the observed cells: its values there, and which cells are outliers to it.

import { Collector } from "../../arrays/collector.js";
import { pick } from "../../arrays/grid.js";
import { drawSample } from "../../arrays/sample.js";
import { CHUNK, combineSlices, countObserved } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import type { Backend } from "../../backend/backend.js";
import { withScope } from "../../backend/scope.js";
import { inverseLink } from "../../losses/binary.js";
import { hasLink, type LossName } from "../../losses/names.js";
import { rate } from "../../losses/poisson.js";
import type { ObservedCells } from "../../methods/options.js";
import { gridOf, typicalSize } from "../../methods/setup.js";
import { absoluteErrors, noiseLevel } from "../../noise/misfits.js";
import { fitNoise } from "../../noise/noise-model.js";
import type { Run } from "../../run/run.js";

/** Misfits below this share of a typical value are rounding, by the precision of the data or the backend. */
export const EXACT = { 32: 1e-5, 64: 2e-7 };

/** No slice's noise level is more than so many times the typical one. */
const WIDEST_RANGE = 100;

/** The chances or rates that a model's values stand for under a loss, or else those values. */
export async function afterLink(backend: Backend, loss: LossName, data: Float64Array): Promise<Float64Array> {
  if (!hasLink(loss)) return data;
  return withScope(backend, async (scope) => {
    const linked = scope.map(loss === "poisson" ? rate : inverseLink[loss], [
      scope.upload({ data, shape: [data.length] }),
    ]);
    return (await scope.download(linked)).data;
  });
}

/** The data with holes at some more positions. */
export function without(cells: ObservedCells, positions: Float64Array): ObservedCells {
  const values = Float64Array.from(gridOf(cells).values);
  for (const position of positions) values[position] = Number.NaN;
  if (!("values" in cells)) return { data: values, shape: cells.shape };
  const kept = (_: number, n: number): boolean => !Number.isNaN(values[n]);
  return { shape: cells.shape, indices: cells.indices.map((along) => along.filter(kept)), values: values.filter(kept) };
}

export const countOf = (cells: ObservedCells): number => sum(countObserved(gridOf(cells))[0]);

/** The positions of the cells whose misfits stand out from the noise, as `clean` models it. */
export function findOutliers(cells: ObservedCells, expected: Float64Array, run: Run): Float64Array {
  const grid = gridOf(cells);
  const sample = drawSample(grid, countOf(cells), "many", run.random);
  const unit = typicalSize({ sample: sample.values }, 0.5);
  const [observed, predicted] = [sample.values, pick(expected, sample.positions)].map((values) =>
    values.map((value) => value / unit),
  );
  const rounding = EXACT[grid.values instanceof Float32Array ? 32 : run.backend.precision];
  const resolution = predicted.map((value) => rounding * (1 + Math.abs(value)));
  const { levels, growth, threshold } = fitNoise({ ...sample, observed, expected: predicted, resolution });
  // Where most cells are zero, a slice's level comes from its few others, which may all be outliers.
  const highest = WIDEST_RANGE * Math.max(rounding, noiseLevel(absoluteErrors(predicted, observed), observed));
  const outliers = new Collector();
  for (let start = 0; start < expected.length; start += CHUNK) {
    const chunk = combineSlices(
      grid,
      levels,
      "product",
      new Float64Array(Math.min(CHUNK, expected.length - start)),
      start,
    );
    for (let n = 0, cell = start; n < chunk.length; n++, cell++) {
      const noise = unit * Math.min(highest, chunk[n]) * Math.sqrt(1 + (growth * Math.abs(expected[cell])) / unit);
      if (Math.abs(grid.values[cell] - expected[cell]) > threshold * noise) outliers.push(cell);
    }
  }
  return outliers.values;
}
