// The robust methods never store their sparse part while they iterate. It follows from the last model.
import { pick } from "../arrays/grid.js";
import { stridesOf } from "../arrays/shape.js";
import { asFloat64 } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { withScope } from "../backend/scope.js";
import type { Loss } from "../losses/loss.js";
import { type AnyModel, expand } from "../models/any-model.js";
import { cpAt } from "../models/cp.js";
import { predictCells } from "../observations/cell-batch.js";
import { activeCells, type Pruning } from "../observations/pruning.js";
import type { ObservedCells } from "./options.js";
import type { CellProblem } from "./setup.js";

type Seen = Omit<CellProblem<unknown>, "family">;

export const valuesOf = (cells: ObservedCells): Tensor =>
  "values" in cells ? { data: cells.values, shape: [cells.values.length] } : { ...cells, data: asFloat64(cells.data) };

/** The model's value at every cell of an array, or at each listed cell. */
export async function predictionsAt(backend: Backend, model: AnyModel, cells: ObservedCells): Promise<Float64Array> {
  if ("values" in cells && model.kind === "tucker") return predictCells(backend, model, cells);
  if ("values" in cells && model.kind === "cp") return cpAt(model, cells);
  const { data } = await withScope(backend, (scope) => scope.download(expand(scope, model)));
  if (!("values" in cells)) return data;
  const strides = stridesOf(cells.shape);
  return pick(
    data,
    cells.values.map((_, n) => strides.reduce((at, stride, axis) => at + stride * cells.indices[axis][n], 0)),
  );
}

/** The soft threshold of the misfits. */
export async function softPart({ source, cells }: Seen, model: AnyModel, threshold: number): Promise<Tensor> {
  const [{ data, shape }, part] = [valuesOf(cells), await predictionsAt(source.backend, model, cells)];
  for (let n = 0; n < part.length; n++) {
    const misfit = data[n] - part[n];
    part[n] = Math.abs(misfit) > threshold ? misfit - Math.sign(misfit) * threshold : 0;
  }
  return { data: part, shape };
}

/** A binary loss has no least value, so without a limit a prediction is moved this far, where its chance is 1. */
const FAR = 40;
const HALVINGS = 64;

/** At each active cell, the move that lowers its loss most within the limit (Cai, Li and Xia, equation 3.5). */
export async function prunedPart(
  { source, cells }: Seen,
  model: AnyModel,
  loss: Loss,
  { share, limit }: Pruning,
): Promise<Tensor> {
  const { backend } = source;
  const [values, predictions] = [valuesOf(cells), await predictionsAt(backend, model, cells)];
  const active = await activeCells(
    source,
    "values" in cells ? cells : undefined,
    { data: predictions, shape: values.shape },
    values,
    loss,
    share,
  );
  const observed = pick(values.data, active);
  // The derivative of a convex loss only rises, so bisection finds where it is nearest to zero.
  const reach = observed.map((value) =>
    Math.min(limit ?? Number.POSITIVE_INFINITY, Math.max(2 * Math.abs(value), FAR)),
  );
  const best = new Float64Array(active.length);
  for (let halving = 1; halving <= HALVINGS && active.length > 0; halving++) {
    const slopes = await withScope(backend, (scope) => {
      const operands = [best, observed].map((data) => scope.upload({ data, shape: [data.length] }));
      return scope.download(scope.map(loss.derivative, operands, loss.parameters));
    });
    for (let n = 0; n < best.length; n++) best[n] -= (Math.sign(slopes.data[n]) * reach[n]) / 2 ** halving;
  }
  const data = new Float64Array(predictions.length);
  for (const [n, cell] of active.entries()) data[cell] = best[n] - predictions[cell];
  return { data, shape: values.shape };
}
