// Single slices of a Tucker model. Given the rest of the model, each is a small regression on its row of one factor.

import { evenlySpread, type GridValues, pick, sampleAt } from "../../../arrays/grid.js";
import type { Random } from "../../../arrays/random.js";
import { axisView } from "../../../arrays/shape.js";
import { scale, takeSlices, zeros } from "../../../arrays/tensor.js";
import type { Backend } from "../../../backend/backend.js";
import { principalAxes, type TuckerModel, tucker } from "../../../models/tucker.js";
import { predictCells } from "../../../observations/cell-batch.js";
import { consensus } from "../../../solvers/consensus.js";
import type { Slices } from "./space.js";

const CELLS_PER_UNKNOWN = 60;
/** Random starts for one slice, and for all together. */
const TRIALS = { least: 10, most: 200, total: 5000 };

/** The positions of the observed cells in each of the slices. */
function positionsIn({ shape, indices, values }: GridValues, { axis, indices: slices }: Slices): number[][] {
  const { before, length, after } = axisView(shape, axis);
  const found = new Map(slices.map((slice) => [slice, [] as number[]]));
  const visit = (slice: number, position: number): unknown =>
    Number.isNaN(values[position]) || found.get(slice)?.push(position);
  if (indices) indices[axis].forEach(visit);
  else
    for (const slice of slices)
      for (let n = 0; n < before * after; n++)
        visit(slice, (Math.floor(n / after) * length + slice) * after + (n % after));
  return [...found.values()];
}

/** Gives each slice the row that most of its cells agree on, if there is one. */
export async function refitSlices(
  backend: Backend,
  grid: GridValues,
  given: TuckerModel,
  slices: Slices,
  search: { tolerance: number; random: Random },
): Promise<TuckerModel> {
  const { axis, indices } = slices;
  const { model, spectra } = principalAxes(given);
  const factor = scale(model.factors[axis], 1);
  const rank = factor.shape[1];
  const groups = positionsIn(grid, slices).map((all) => pick(all, evenlySpread(all.length, CELLS_PER_UNKNOWN * rank)));
  const cells = sampleAt(grid, Float64Array.from(groups.flatMap((group) => [...group])));
  if (cells.values.length === 0) return given;

  // Column j of the design is what the model predicts if each row holds direction j alone, at unit strength.
  const units = spectra[axis].map((value) => (value > 1e-14 * spectra[axis][0] ? 1 / value : 0));
  const design = zeros([cells.values.length, rank]);
  for (let j = 0; j < rank; j++) {
    const alone = { ...factor, data: factor.data.map((_, n) => (n % rank === j ? units[j] : 0)) };
    const column = await predictCells(backend, tucker(model.core, model.factors.with(axis, alone)), cells);
    for (let n = 0; n < column.length; n++) design.data[n * rank + j] = column[n];
  }
  const trials = Math.max(TRIALS.least, Math.min(TRIALS.most, TRIALS.total / indices.length));
  let [end, isChanged] = [0, false];
  for (const [n, { length }] of groups.entries()) {
    end += length;
    const values = cells.values.subarray(end - length, end);
    const row = consensus(takeSlices(design, 0, end - length, end), values, { ...search, trials });
    for (let j = 0; row && j < rank; j++) factor.data[indices[n] * rank + j] = row[j] * units[j];
    isChanged ||= row !== undefined;
  }
  return isChanged ? tucker(model.core, model.factors.with(axis, factor)) : given;
}
