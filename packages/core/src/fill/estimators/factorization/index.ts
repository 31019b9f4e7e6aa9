// Few cells of a large array, such as ratings: offsets for the slices, and factors whose shrinkage is learned.

import type { Sample } from "../../../arrays/grid.js";
import { cellsOf, sampleAt } from "../../../arrays/grid.js";
import { drawPositions } from "../../../arrays/sample.js";
import { longAxes, sizeOf, stridesOf } from "../../../arrays/shape.js";
import { CHUNK } from "../../../arrays/slices.js";
import { sum } from "../../../arrays/statistics.js";
import { identity, modeProduct, zeros } from "../../../arrays/tensor.js";
import type { Shape } from "../../../arrays/types.js";
import { type TuckerModel, tucker } from "../../../models/tucker.js";
import type { Run } from "../../../run/run.js";
import { type Problem, revealed } from "../../holdout/problem.js";
import type { Estimator, Fit } from "../estimator.js";
import { saveTucker } from "../saved.js";
import { type Factorization, initial, sweep, valuesAt } from "./model.js";

const RANK = 10;
const MOST_AXES = 3;
/** A dense array suits if less than this share of it is observed. */
const SPARSE = 0.2;
/** The noise stays as it is for the first sweeps, or the factors would fade before they have found anything. */
const SWEEPS = { early: 5, tuning: 24, final: 6 };

function asTucker({ terms }: Factorization, shape: Shape): TuckerModel {
  const size = terms.length;
  const rank = shape.map((length) => (length > 1 ? size : 1));
  let core = zeros(rank);
  const diagonal = sum(stridesOf(rank).filter((_, axis) => rank[axis] > 1));
  for (const n of terms.keys()) core.data[n * diagonal] = 1;
  const factors = shape.map((length, axis) => {
    const sides = terms.map((term) => term.find((side) => side.axis === axis)?.means);
    const data = new Float64Array(length * rank[axis]).map((_, n) => sides[n % size]?.[Math.floor(n / size)] ?? 1);
    const factor = { data, shape: [length, rank[axis]] };
    if (length >= rank[axis]) return factor;
    // No rank may exceed its axis's length.
    core = modeProduct(core, axis, factor);
    return identity(length);
  });
  return tucker(core, factors);
}

async function fit(problem: Problem, run: Run): Promise<Fit | undefined> {
  const { grid, holdout, options, loss, survey, ordered } = problem;
  const axes = longAxes(grid.shape);
  const isSparse = grid.indices || (survey.observed < SPARSE * sizeOf(grid.shape) && !ordered.includes(true));
  const isFree = holdout.values.length > 0 && !options.lowRankOnly && loss === "huber" && !survey.whole;
  if (!isSparse || !isFree || axes.length < 2 || axes.length > MOST_AXES) return undefined;
  run.begin("Learning the factors", 0.6);
  const observed = ({ grid: own }: Problem): Sample => sampleAt(own, drawPositions(own.values, 1, run.random));
  const cells = observed(problem);
  const model = initial(cells, axes, RANK, run.random);
  for (let turn = 0; turn < SWEEPS.tuning; turn++) {
    sweep(model, cells, turn >= SWEEPS.early);
    await run.step(model.noise);
  }
  const learned = { save: () => saveTucker(asTucker(model, grid.shape)) };
  return {
    name: "factorization",
    learned,
    heldOut: valuesAt(model, holdout.indices),
    isThorough: true,
    async finish() {
      const all = observed(revealed(problem));
      let unswayed = all.values;
      for (let turn = 0; turn < SWEEPS.final; turn++) {
        unswayed = sweep(model, all, true);
        await run.step(model.noise);
      }
      const expected = new Float64Array(grid.values.length);
      for (let first = 0; first < expected.length; first += CHUNK) {
        const positions = new Float64Array(Math.min(CHUNK, expected.length - first)).map((_, n) => first + n);
        expected.set(valuesAt(model, cellsOf(grid, positions).indices), first);
      }
      for (const [n, position] of all.positions.entries()) expected[position] = unswayed[n];
      return { learned, expected, stopReason: "converged" };
    },
  };
}

export const factorization: Estimator = { name: "factorization", fit };
