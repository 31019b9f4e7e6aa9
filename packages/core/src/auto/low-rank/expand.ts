import { sizeOf, stridesOf } from "../../arrays/shape.js";
import { takeSlices } from "../../arrays/tensor.js";
import type { FloatArray } from "../../arrays/types.js";
import type { Backend } from "../../backend/backend.js";
import { type DeviceArray, type Scope, withScope } from "../../backend/scope.js";
import { inverseLink } from "../../losses/binary.js";
import { expandTubal, type TubalModel } from "../../models/tubal.js";
import { expandTucker, type TuckerModel } from "../../models/tucker.js";
import { predictCells } from "../../observations/cell-batch.js";
import type { LossName } from "../../tasks/types.js";
import { type Grid, pick } from "../grid.js";
import { heldOutOf, type Workspace, withHiddenTimes } from "../workspace.js";
import { isBinaryLoss } from "./criteria.js";

export type LowRankModel = TuckerModel | TubalModel;

/** Cells expanded at a time, so that no second copy of a large array is held. */
const BLOCK_CELLS = 1 << 21;

function expandRows(scope: Scope, model: LowRankModel, start: number, end: number): DeviceArray {
  return model.kind === "tubal"
    ? expandTubal(scope, { ...model, left: takeSlices(model.left, 1, start, end) })
    : expandTucker(scope, { ...model, factors: model.factors.with(0, takeSlices(model.factors[0], 0, start, end)) });
}

/** The model's value at each cell of the grid; under a binary loss, the chance of a 1. */
export async function expectedValues(
  backend: Backend,
  model: LowRankModel,
  loss: LossName,
  grid: Grid,
  out?: FloatArray,
): Promise<FloatArray> {
  const { shape, indices } = grid;
  const download = (scope: Scope, values: DeviceArray): Promise<FloatArray> =>
    backend.download((isBinaryLoss(loss) ? scope.map(inverseLink[loss], [values]) : values).buffer);
  if (indices && model.kind === "tubal") {
    const strides = stridesOf(shape);
    const positions = Float64Array.from(indices[0], (_, n) =>
      strides.reduce((at, stride, axis) => at + stride * indices[axis][n], 0),
    );
    return pick(await expectedValues(backend, model, loss, { shape }), positions);
  }
  if (indices && model.kind === "tucker") {
    const data = await predictCells(backend, model, { shape, indices });
    if (!isBinaryLoss(loss) || data.length === 0) return data;
    return withScope(backend, (scope) => download(scope, scope.upload({ data, shape: [data.length] })));
  }
  const values = out ?? new Float64Array(sizeOf(shape));
  const rowCells = sizeOf(shape.slice(1));
  const step = Math.ceil(BLOCK_CELLS / rowCells);
  for (let row = 0; row < shape[0]; row += step) {
    const block = await withScope(backend, (scope) =>
      download(scope, expandRows(scope, model, row, Math.min(shape[0], row + step))),
    );
    values.set(block, row * rowCells);
  }
  return values;
}

export async function predictHeldOut(
  backend: Backend,
  model: LowRankModel,
  workspace: Workspace,
): Promise<Float64Array> {
  const { grid, holdout, loss } = workspace;
  if (withHiddenTimes(workspace)) return heldOutOf(workspace, await expectedValues(backend, model, loss, grid));
  return new Float64Array(await expectedValues(backend, model, loss, holdout));
}
