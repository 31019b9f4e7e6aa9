import { rowBlocks, sizeOf, stridesOf } from "../../arrays/shape.js";
import { takeSlices } from "../../arrays/tensor.js";
import type { FloatArray } from "../../arrays/types.js";
import type { Backend } from "../../backend/backend.js";
import { type DeviceArray, type Scope, withScope } from "../../backend/scope.js";
import { inverseLink } from "../../losses/binary.js";
import { isBinaryLoss } from "../../losses/names.js";
import { expandTubal, type TubalModel } from "../../models/tubal.js";
import { expandRest, type TuckerModel } from "../../models/tucker.js";
import { predictCells } from "../../observations/cell-batch.js";
import type { LossName } from "../../tasks/types.js";
import { type Grid, pick } from "../grid.js";
import { heldOutOf, type Workspace, withHiddenTimes } from "../workspace.js";

export type LowRankModel = TuckerModel | TubalModel;

/** Returns what expands some rows of the model. What they have in common is formed once, in `lasting`. */
function rowsOf(lasting: Scope, model: LowRankModel): (scope: Scope, start: number, end: number) => DeviceArray {
  if (model.kind === "tubal")
    return (scope, start, end) => expandTubal(scope, { ...model, left: takeSlices(model.left, 1, start, end) });
  const rest = expandRest(lasting, model);
  return (scope, start, end) => scope.modeProduct(rest, 0, scope.upload(takeSlices(model.factors[0], 0, start, end)));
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
  const linked = (scope: Scope, values: DeviceArray): DeviceArray =>
    isBinaryLoss(loss) ? scope.update(inverseLink[loss], [values]) : values;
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

export async function predictHeldOut(
  backend: Backend,
  model: LowRankModel,
  workspace: Workspace,
): Promise<Float64Array> {
  const { grid, holdout, loss } = workspace;
  if (withHiddenTimes(workspace)) return heldOutOf(workspace, await expectedValues(backend, model, loss, grid));
  return new Float64Array(await expectedValues(backend, model, loss, holdout));
}
