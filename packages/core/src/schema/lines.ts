// The series of an array, for facts that hold along each of them.

import type { GridValues } from "../arrays/grid.js";
import { axisView, longAxes } from "../arrays/shape.js";
import type { AxisHint, NumericArray } from "../arrays/types.js";
import { lineStarts } from "./timeline.js";

/** The cells `first`, `first + stride` and so on. */
export interface Line {
  readonly first: number;
  readonly stride: number;
  readonly length: number;
  /** The label of the quantity that it measures, if it has one. */
  readonly quantity: string;
}

const MOST_LINES = 1000;

/** The axis of time, or of a table's rows. A picture or a list has none, and is one quantity throughout. */
export function rowAxisOf({ shape, indices, values }: GridValues, hints: readonly AxisHint[]): number | undefined {
  const long = longAxes(shape);
  const rows = long.find((axis) => hints[axis]?.kind !== "variable") ?? 0;
  const isTable =
    long.length < 3 && (hints.some((hint) => hint?.kind === "variable") || shape[rows] ** 2 >= 3 * values.length);
  const axis = long.find((some) => hints[some]?.kind === "time") ?? (isTable ? rows : undefined);
  return indices || axis === undefined || values.length > MOST_LINES * shape[axis] ? undefined : axis;
}

export function linesOf({ shape, values }: GridValues, axis?: number, hints: readonly AxisHint[] = []): Line[] {
  if (axis === undefined) return [{ first: 0, stride: 1, length: values.length, quantity: "" }];
  const { length, after } = axisView(shape, axis);
  const variables = hints.findIndex((hint) => hint?.kind === "variable");
  return Array.from(lineStarts(shape, axis), (first) => {
    const quantity = hints[variables]?.label?.(Math.floor(first / axisView(shape, variables).after) % shape[variables]);
    return { first, stride: after, length, quantity: quantity ?? "" };
  });
}

/** A line's finite values in order: all of them, or runs of them from all over a long line. */
export function readingsOf(values: NumericArray, { first, stride, length }: Line, most = 20_000): Float64Array {
  const [run, readings] = [500, new Float64Array(Math.min(length, most))];
  const step = Math.max(run, Math.ceil((run * length) / most));
  let count = 0;
  for (let start = 0; start < length; start += step)
    for (let n = start; n < Math.min(length, start + run); n++)
      if (Number.isFinite(values[first + n * stride])) readings[count++] = values[first + n * stride];
  return readings.subarray(0, count);
}
