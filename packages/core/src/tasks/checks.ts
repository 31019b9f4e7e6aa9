import type { GridValues } from "../arrays/grid.js";
import { sizeOf } from "../arrays/shape.js";
import type { Cells, NdArray, Shape } from "../arrays/types.js";
import { InputError } from "../errors.js";
import type { FitOptions } from "../fill/holdout/problem.js";
import { LOSS_NAMES } from "../losses/names.js";
import { checkMethod } from "../methods/by-name.js";
import { checkAxes, checkOptions, inWords, singleRank, tuckerRank } from "../methods/checks.js";
import type { CleanOptions, FlagOptions, TaskOptions } from "../run/options.js";

const MOST_AXES = 12;
const MOST_DRAWS = 1000;

export function checkLengths(shape: Shape): void {
  if (
    !(
      shape?.length >= 1 &&
      shape.length <= MOST_AXES &&
      shape.every((length) => Number.isInteger(length) && length >= 0)
    )
  ) {
    throw new InputError(`the shape is [${shape}]; give from 1 to ${MOST_AXES} axes, each with a whole length`);
  }
  if (shape.includes(0))
    throw new InputError(`no cell is observed: the shape is ${inWords(shape)}. Give an array that holds data`);
}

/** A series is worked on as a matrix of one column. */
export function denseGrid({ data, shape }: NdArray): GridValues {
  checkLengths(shape);
  if (!ArrayBuffer.isView(data) || typeof data[0] === "bigint")
    throw new InputError("the data must be a typed array of numbers, such as a Float64Array");
  if (data.length !== sizeOf(shape))
    throw new InputError(
      `the data holds ${data.length} numbers, but the shape ${inWords(shape)} needs ${sizeOf(shape)}`,
    );
  return { values: data, shape: shape.length === 1 ? [shape[0], 1] : shape };
}

export function checkListed({ indices }: Cells, shape: Shape, count: number, what: string): void {
  checkLengths(shape);
  if (shape.length < 2) throw new InputError("a list of cells needs two or more axes; give a series as an array");
  if (indices?.length !== shape.length || indices.some((along) => along.length !== count)) {
    throw new InputError(
      `${what} has ${indices?.length} axes of indices; it needs ${shape.length}, each with ${count} entries`,
    );
  }
  indices.forEach((along, axis) => {
    for (let n = 0; n < count; n++) {
      if (along[n] >= 0 && along[n] < shape[axis]) continue;
      throw new InputError(
        `cell ${n} of ${what} has index ${along[n]} on axis ${axis}; the data has 0 to ${shape[axis] - 1}`,
      );
    }
  });
}

export function checkTaskOptions(options: TaskOptions & FlagOptions & Pick<CleanOptions, "draws">): void {
  const { backend, sensitivity = 1, seed = 0, maxGap = 0, draws = 1 } = options;
  if (!(Number.isInteger(draws) && draws >= 1 && draws <= MOST_DRAWS))
    throw new InputError(`draws is ${draws}; it must be a whole number from 1 to ${MOST_DRAWS}`);
  if (typeof backend?.upload !== "function")
    throw new InputError("a backend is needed: pass { backend: await wasmBackend() }");
  if (!(sensitivity >= 0 && Number.isFinite(sensitivity)))
    throw new InputError(`sensitivity is ${sensitivity}; it must be 0 or more`);
  if (!(maxGap >= 0)) throw new InputError(`maxGap is ${maxGap}; it must be 0 or more`);
  if (!Number.isSafeInteger(seed)) throw new InputError(`seed is ${seed}; it must be a whole number`);
}

/** Checks the options of a fit, and returns what they leave to choose. */
export function checkFitOptions(shape: Shape, options: CleanOptions): FitOptions {
  const { model, method = "auto", loss, step, tolerance, iterations, coverage } = options;
  checkTaskOptions(options);
  checkOptions({ step, tolerance, iterations });
  if (model !== undefined && model !== "tucker" && model !== "tubal")
    throw new InputError(`there is no model "${model}"; use tucker or tubal`);
  if (loss !== undefined && !LOSS_NAMES.includes(loss))
    throw new InputError(`there is no loss "${loss}"; use ${LOSS_NAMES.join(", ")}`);
  checkMethod(options);
  if (method === "auto" && step !== undefined)
    throw new InputError("the method auto finds its own steps; leave the step out, or name a method");
  if (coverage !== undefined && !(coverage > 0 && coverage < 1))
    throw new InputError(`coverage is ${coverage}; it must lie between 0 and 1`);
  if (model === "tubal") checkAxes(shape, 3, "The tubal model");
  const given = [options.rank ?? []].flat();
  // One number stands for every axis that is long enough for it.
  const spread =
    given.length === 1 && shape.filter((length) => length >= given[0]).length >= 2
      ? shape.map((length) => Math.min(length, given[0]))
      : given.length === 1
        ? given[0]
        : given;
  const rank =
    given.length === 0 ? undefined : model === "tubal" ? [singleRank(shape, given)] : tuckerRank(shape, spread);
  return { method, model, loss, rank, lowRankOnly: rank !== undefined || model === "tubal" || method !== "auto" };
}
