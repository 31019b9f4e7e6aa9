// Maps of one place share its coasts and mountains. Along each axis those would drown the patterns of what changes,
// which are all that can fill a cloud. So the maps are modelled as anomalies from their mean, as in DINEOF.

import { arrayLike } from "../../../arrays/permute.js";
import { axisView, longAxes } from "../../../arrays/shape.js";
import type { FloatArray, Tensor } from "../../../arrays/types.js";
import { planeAxes } from "../../../schema/bound.js";
import { isMostlyGaps } from "../../holdout/hidden-cells.js";
import type { Problem } from "../../holdout/problem.js";

/** The mean is taken out of at least so many pictures, if it leaves at most this share of their variance. */
const FEWEST_PICTURES = 12;
const MOST_LEFT = 0.05;

/** It has the array's shape, but for a length of 1 along the axis. */
export interface MeanPicture extends Tensor {
  readonly axis: number;
}

/** Returns what gives a cell's place in a mean picture. */
function pixelFinder(shape: readonly number[], axis: number): (cell: number) => number {
  const { length, after } = axisView(shape, axis);
  return (cell) => Math.floor(cell / (length * after)) * after + (cell % after);
}

/** `guess` stands in at the holes. Undefined unless the problem is a stack of like pictures with wide holes. */
export function meanPictureOf({ grid, survey, holdout }: Problem, guess: FloatArray): MeanPicture | undefined {
  const [{ shape, values }, plane] = [grid, planeAxes(survey.schema)];
  if (!plane || !isMostlyGaps(holdout) || shape.length !== survey.schema.shape.length) return undefined;
  const axis = longAxes(shape).find((some) => !plane.includes(some) && shape[some] >= FEWEST_PICTURES);
  if (axis === undefined) return undefined;
  const [data, pixelOf] = [new Float64Array(values.length / shape[axis]), pixelFinder(shape, axis)];
  for (let cell = 0; cell < values.length; cell++)
    data[pixelOf(cell)] += (Number.isNaN(values[cell]) ? guess[cell] : values[cell]) / shape[axis];
  let [count, total, squares, left] = [0, 0, 0, 0];
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell])) continue;
    count++;
    total += values[cell];
    squares += values[cell] ** 2;
    left += (values[cell] - data[pixelOf(cell)]) ** 2;
  }
  return left < MOST_LEFT * (squares - total ** 2 / count) ? { data, shape: shape.with(axis, 1), axis } : undefined;
}

/** Returns what adds a multiple of the mean to all cells of an array of this shape, or to those at some positions. */
export const addingMean =
  (mean: MeanPicture, shape: readonly number[], factor: number) =>
  <Values extends FloatArray>(values: Values, positions?: Float64Array): Values => {
    const [moved, pixelOf] = [arrayLike(values), pixelFinder(shape, mean.axis)];
    for (let n = 0; n < values.length; n++) moved[n] = values[n] + factor * mean.data[pixelOf(positions?.[n] ?? n)];
    return moved;
  };
