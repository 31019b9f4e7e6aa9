// Single slices of a Tucker model. Given the rest of the model, each is a small regression on its row of one factor.

import { positiveInverse } from "../../../arrays/decompositions.js";
import { evenlySpread, type GridValues, pick, sampleAt } from "../../../arrays/grid.js";
import type { Random } from "../../../arrays/random.js";
import { axisView, range } from "../../../arrays/shape.js";
import { median } from "../../../arrays/statistics.js";
import {
  add,
  gramOf,
  identity,
  multiply,
  rowProducts,
  scale,
  scaleSlices,
  takeSlices,
  zeros,
} from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { huberLoss } from "../../../losses/huber.js";
import { principalAxes, type TuckerModel, tucker } from "../../../models/tucker.js";
import { predictCells } from "../../../observations/cell-batch.js";
import type { Observations } from "../../../observations/observations.js";
import { consensus } from "../../../solvers/consensus.js";
import type { Slices } from "./space.js";

const CELLS_PER_UNKNOWN = 60;
/** Random starts for one slice, and for all together. */
const TRIALS = { least: 10, most: 200, total: 5000 };
/**
 * A cell's squared pull is its leverage, which is at most 1, and pulls at random add up in squares. So a slice that is
 * pulled this much harder than that, and than most slices, has unfitted cells that agree with each other.
 */
const STRANDED = { pull: 2, timesUsual: 4 };
/** So many of those slices are tried at a time, on so many cells each, of which so many for each unknown have a vote. */
const TRIED = { slices: 50, cells: 20_000, votersPerUnknown: 3 };
/** A direction that the fitted cells leave free can fit any one outlier. */
const LEAST_GAIN = 2;

interface Search {
  readonly tolerance: number;
  readonly random: Random;
}

/** One slice's regression, and the row that the model has for it. */
interface Regression {
  readonly design: Tensor;
  readonly values: Float64Array;
  readonly row: Float64Array;
}

const unitsOf = (spectrum: Float64Array): Float64Array =>
  spectrum.map((value) => (value > 1e-14 * spectrum[0] ? 1 / value : 0));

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

/** Gives each slice the row that `solve` finds for some of its cells, if it finds one. */
async function solveEach(
  backend: Backend,
  grid: GridValues,
  given: TuckerModel,
  slices: Slices,
  mostCells: number,
  solve: (regression: Regression) => Float64Array | undefined,
): Promise<TuckerModel> {
  const { axis, indices } = slices;
  const { model, spectra } = principalAxes(given);
  const factor = scale(model.factors[axis], 1);
  const rank = factor.shape[1];
  const groups = positionsIn(grid, slices).map((all) => pick(all, evenlySpread(all.length, mostCells)));
  const cells = sampleAt(grid, Float64Array.from(groups.flatMap((group) => [...group])));
  if (cells.values.length === 0) return given;

  // Column j of the design is what the model predicts if each row holds direction j alone, at unit strength.
  const units = unitsOf(spectra[axis]);
  const design = zeros([cells.values.length, rank]);
  for (let j = 0; j < rank; j++) {
    const alone = { ...factor, data: factor.data.map((_, n) => (n % rank === j ? units[j] : 0)) };
    const column = await predictCells(backend, tucker(model.core, model.factors.with(axis, alone)), cells);
    for (let n = 0; n < column.length; n++) design.data[n * rank + j] = column[n];
  }
  let [end, isChanged] = [0, false];
  for (const [n, { length }] of groups.entries()) {
    end += length;
    const values = cells.values.subarray(end - length, end);
    const held = spectra[axis].map((strength, j) => strength * factor.data[indices[n] * rank + j]);
    const row = solve({ design: takeSlices(design, 0, end - length, end), values, row: held });
    for (let j = 0; row && j < rank; j++) factor.data[indices[n] * rank + j] = row[j] * units[j];
    isChanged ||= row !== undefined;
  }
  return isChanged ? tucker(model.core, model.factors.with(axis, factor)) : given;
}

const trialsFor = ({ indices }: Slices): number =>
  Math.max(TRIALS.least, Math.min(TRIALS.most, TRIALS.total / indices.length));

/** Gives each slice the row that most of its cells agree on, if there is one. */
export const refitSlices = (
  backend: Backend,
  grid: GridValues,
  model: TuckerModel,
  slices: Slices,
  search: Search,
): Promise<TuckerModel> =>
  solveEach(backend, grid, model, slices, CELLS_PER_UNKNOWN * model.core.shape[slices.axis], ({ design, values }) =>
    consensus(design, values, { ...search, trials: trialsFor(slices) }),
  );

/** A row that fits more cells. Some fitted cells vote, with the unfitted ones that those say least about. */
function betterRow({ design, values, row }: Regression, search: Search): Float64Array | undefined {
  const [count, rank] = design.shape;
  const fitsOf = (data: Float64Array): Float64Array =>
    multiply(design, { data, shape: [rank, 1] }).data.map(
      (value, n) => +(Math.abs(value - values[n]) <= search.tolerance),
    );
  const fits = fitsOf(row);
  const inverse = positiveInverse(add(gramOf(scaleSlices(design, 0, fits)), identity(rank), 1e-6));
  const leverages = rowProducts(multiply(design, inverse), design);
  const [fitted, unfitted] = [1, 0].map((mark) => range(count).filter((n) => fits[n] === mark));
  const most = TRIED.votersPerUnknown * rank;
  unfitted.sort((a, b) => leverages[b] - leverages[a]);
  // Among equally many, the fitted cells and any one outlier make a majority. So a second vote has more of the unfitted.
  for (const doubted of [most, 2 * most]) {
    const voters = [...pick(fitted, evenlySpread(fitted.length, most)), ...unfitted.slice(0, doubted)];
    const entries = voters.flatMap((n) => range(rank).map((j) => n * rank + j));
    const ballots = { data: pick(design.data, entries), shape: [voters.length, rank] };
    const found = consensus(ballots, pick(values, voters), { ...search, trials: TRIALS.least });
    if (found && fitsOf(found).filter(Boolean).length >= fitted.length + LEAST_GAIN) return found;
  }
  return undefined;
}

/**
 * Where a direction lives on few of a slice's cells, the slice may fit all its other cells and take those for outliers.
 * They then pull it one way, as true outliers do not. The same model if no slice can fit more cells.
 */
export async function refitStranded(
  backend: Backend,
  observations: Observations,
  grid: GridValues,
  given: TuckerModel,
  search: Search,
): Promise<TuckerModel> {
  const { model, spectra } = principalAxes(given);
  const { factors } = await observations.gradient(model, huberLoss(search.tolerance));
  let best = given;
  for (const [axis, gradient] of factors.entries()) {
    const whitened = scaleSlices(
      gradient,
      1,
      unitsOf(spectra[axis]).map((unit) => unit / search.tolerance),
    );
    const pulls = rowProducts(whitened, whitened);
    const limit = STRANDED.pull + STRANDED.timesUsual * median(pulls);
    const pulled = range(pulls.length).filter((slice) => pulls[slice] > limit);
    const indices = pulled.sort((a, b) => pulls[b] - pulls[a]).slice(0, TRIED.slices);
    if (indices.length > 0)
      best = await solveEach(backend, grid, best, { axis, indices }, TRIED.cells, (own) => betterRow(own, search));
  }
  return best;
}
