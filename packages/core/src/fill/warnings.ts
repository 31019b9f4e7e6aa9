// What the data cannot tell, said before anyone trusts the result.

import { Groups } from "../arrays/groups.js";
import { longAxes, stridesOf } from "../arrays/shape.js";
import { countObserved } from "../arrays/slices.js";
import type { Warning } from "../run/options.js";
import { axisName, listOf, sliceName } from "../schema/names.js";
import type { Survey } from "./survey.js";

/** With fewer sampled cells per slice, a sample may fall into groups although the array does not. */
const ENOUGH_TO_CONNECT = 50;

export function emptySliceWarnings({ fillable, schema: { axes } }: Survey): Warning[] {
  return fillable.flatMap((along, axis) => {
    const empty = [...along.keys()].filter((index) => along[index] === 0);
    if (empty.length === 0) return [];
    const names = listOf(empty, (index) => sliceName(axes, axis, index));
    const message = `Nothing is observed at ${names} along ${axisName(axes, axis)}, so those cells stay holes.`;
    return [{ code: "empty-slice", message }];
  });
}

/** Blocks that share no slice along some two axes could each be rescaled freely, so the cells between are guesses. */
export function disconnectedWarnings({ input, whole, sample, schema, ...found }: Survey): Warning[] {
  const { shape, indices, values } = input;
  if (whole && values.length < ENOUGH_TO_CONNECT * Math.max(...shape)) return [];
  const counts = whole ? countObserved(input) : found.counts;
  const [axes, strides] = [longAxes(shape), stridesOf(shape)];
  const indexAt = (axis: number, n: number): number =>
    indices?.[axis][n] ?? Math.floor(n / strides[axis]) % shape[axis];
  for (const [a, b] of axes.flatMap((first) =>
    axes.filter((second) => second > first).map((second) => [first, second]),
  )) {
    // A cell joins the two slices that it lies in.
    const groups = new Groups(shape[a] + shape[b], counts[a].filter(Boolean).length + counts[b].filter(Boolean).length);
    // The sample usually settles it.
    for (let n = 0; n < sample.values.length && groups.count > 1; n++)
      groups.join(sample.indices[a][n], shape[a] + sample.indices[b][n]);
    for (let n = 0; n < values.length && groups.count > 1; n++)
      if (Number.isFinite(values[n])) groups.join(indexAt(a, n), shape[a] + indexAt(b, n));
    if (groups.count === 1) continue;
    const message =
      `The observed cells form ${groups.count} groups that share no slice along ${axisName(schema.axes, a)} or ${axisName(schema.axes, b)}, ` +
      "so nothing determines the cells between the groups. Clean each group alone, or add cells that link them.";
    return [{ code: "disconnected", message }];
  }
  return [];
}
