// Codes for "no reading" in an array that is never held whole, as far as its sample shows them.
import { longAxes } from "../../arrays/shape.js";
import type { AxisHint } from "../../arrays/types.js";
import type { Run } from "../../run/run.js";
import { findCodes } from "../../schema/sentinels.js";
import type { SampledCells } from "./sample.js";

/** The sampled values, with a row for each quantity. */
function byQuantity({ shape, indices, values }: SampledCells, axis: number | undefined): [number[], Float64Array] {
  if (axis === undefined) return [[1, values.length], new Float64Array(values)];
  const counts = new Int32Array(shape[axis]);
  const places = indices[axis].map((slice) => counts[slice]++);
  const width = counts.reduce((a, b) => Math.max(a, b));
  const rows = new Float64Array(shape[axis] * width).fill(Number.NaN);
  for (let n = 0; n < values.length; n++) rows[indices[axis][n] * width + places[n]] = values[n];
  return [[shape[axis], width], rows];
}

/** Blocks hide a value everywhere or nowhere, so one that is a reading of some quantity is no code here. */
export function sampledCodes(sample: SampledCells, hints: readonly AxisHint[], run: Run): number[] {
  const axis = longAxes(sample.shape).find((some) => hints[some]?.kind === "variable");
  const [shape, values] = byQuantity(sample, axis);
  const { codes, cells } = findCodes({ shape, values }, 0, run.options.notMissing ?? [], []);
  for (const cell of cells) values[cell] = Number.NaN;
  return codes.filter((code) => !values.includes(code));
}
