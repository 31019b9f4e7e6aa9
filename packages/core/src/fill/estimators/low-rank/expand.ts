import { type Grid, pick } from "../../../arrays/grid.js";
import { rowBlocks, sizeOf, stridesOf } from "../../../arrays/shape.js";
import { takeSlices } from "../../../arrays/tensor.js";
import type { FloatArray } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";
import { inverseLink } from "../../../losses/binary.js";
import { hasLink, type LossName } from "../../../losses/names.js";
import { rate } from "../../../losses/poisson.js";
import { expandTubal, type TubalModel } from "../../../models/tubal.js";
import { expandRest, type TuckerModel } from "../../../models/tucker.js";
import { predictCells } from "../../../observations/cell-batch.js";
import type { StopReason } from "../../../solvers/progress.js";
import { heldOutOf, type Problem, withHiddenTimes } from "../../holdout/problem.js";
import type { Estimate, Learned } from "../estimator.js";
import { code, KIND, saveTucker } from "../saved.js";

export type LowRankModel = TuckerModel | TubalModel;

/** Returns what expands some rows of the model. What they have in common is formed once, in `lasting`. */
function rowsOf(lasting: Scope, model: LowRankModel): (scope: Scope, start: number, end: number) => DeviceArray {
  if (model.kind === "tubal")
    return (scope, start, end) => expandTubal(scope, { ...model, left: takeSlices(model.left, 1, start, end) });
  const rest = expandRest(lasting, model);
  return (scope, start, end) => scope.modeProduct(rest, 0, scope.upload(takeSlices(model.factors[0], 0, start, end)));
}

/** The model's value at each cell of the grid; under a binary loss, the chance of a 1, and under Poisson's, the rate. */
export async function expectedValues(
  backend: Backend,
  model: LowRankModel,
  loss: LossName,
  grid: Grid,
  out?: FloatArray,
): Promise<FloatArray> {
  const { shape, indices } = grid;
  const linked = (scope: Scope, values: DeviceArray): DeviceArray =>
    hasLink(loss) ? scope.update(loss === "poisson" ? rate : inverseLink[loss], [values]) : values;
  if (indices && model.kind === "tubal") {
    const strides = stridesOf(shape);
    const positions = Float64Array.from(indices[0], (_, n) =>
      strides.reduce((at, stride, axis) => at + stride * indices[axis][n], 0),
    );
    return pick(await expectedValues(backend, model, loss, { shape }), positions);
  }
  if (indices && model.kind === "tucker") {
    const data = await predictCells(backend, model, { shape, indices });
    if (!hasLink(loss) || data.length === 0) return data;
    return withScope(backend, (scope) =>
      backend.download(linked(scope, scope.upload({ data, shape: [data.length] })).buffer),
    );
  }
  const values = out ?? new Float64Array(sizeOf(shape));
  const rowCells = sizeOf(shape.slice(1));
  await withScope(backend, async (lasting) => {
    const expand = rowsOf(lasting, model);
    for (const [start, end] of rowBlocks(shape)) {
      const block = values.subarray(start * rowCells, end * rowCells);
      await withScope(backend, (scope) => scope.downloadInto(block, linked(scope, expand(scope, start, end))));
    }
  });
  return values;
}

export async function predictHeldOut(backend: Backend, model: LowRankModel, problem: Problem): Promise<Float64Array> {
  const { grid, holdout, loss } = problem;
  if (withHiddenTimes(problem)) return heldOutOf(problem, await expectedValues(backend, model, loss, grid));
  return new Float64Array(await expectedValues(backend, model, loss, holdout));
}

export function learnedOf(model: LowRankModel): Learned {
  if (model.kind === "tucker") return { save: () => saveTucker(model) };
  const { left, right } = model;
  return { family: "tubal", rank: [left.shape[2]], save: () => ({ kind: code(KIND.tubal), left, right }) };
}

/** It uses up the problem's grid, which must be a revealed one. */
export async function estimateOf(
  backend: Backend,
  model: LowRankModel,
  { grid, loss }: Problem,
  stopReason: StopReason,
): Promise<Estimate> {
  return {
    learned: learnedOf(model),
    stopReason,
    expected: await expectedValues(backend, model, loss, grid, grid.values),
  };
}
