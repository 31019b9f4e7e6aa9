// What the data cannot tell, said before anyone trusts the result.

import { cellsWhere, slicingOf } from "../arrays/grid.js";
import { Groups } from "../arrays/groups.js";
import { longAxes } from "../arrays/shape.js";
import { countObserved } from "../arrays/slices.js";
import { loop } from "../loops/index.js";
import type { Warning } from "../run/options.js";
import { axisName, listOf, sliceName } from "../schema/names.js";
import type { Survey } from "./survey.js";

/** With fewer sampled cells per slice, a sample may fall into groups although the array does not. */
const ENOUGH_TO_CONNECT = 50;

export function emptySliceWarnings({ fillable, schema: { axes } }: Survey): Warning[] {
  return fillable.flatMap((along, axis) => {
    if (!along.includes(0)) return [];
    const empty = [...along.keys()].filter((index) => along[index] === 0);
    const names = listOf(empty, (index) => sliceName(axes, axis, index));
    const message = `Nothing is observed at ${names} along ${axisName(axes, axis)}, so those cells stay holes.`;
    return [{ code: "empty-slice", message }];
  });
}

const occupied = loop(
  (counts: Float64Array): number => cellsWhere(counts.length, (slice) => counts[slice] > 0).length,
  () => [cellsWhere],
);

/** Blocks that share no slice along some two axes could each be rescaled freely, so the cells between are guesses. */
export function disconnectedWarnings({ input, whole, sample, schema, ...found }: Survey): Warning[] {
  const { shape, values } = input;
  if (whole && values.length < ENOUGH_TO_CONNECT * Math.max(...shape)) return [];
  const counts = whole ? countObserved(input) : found.counts;
  const axes = longAxes(shape);
  for (const [a, b] of axes.flatMap((first) =>
    axes.filter((second) => second > first).map((second) => [first, second]),
  )) {
    // A cell joins the two slices that it lies in.
    const groups = new Groups(shape[a] + shape[b], occupied(counts[a]) + occupied(counts[b]));
    // The sample usually settles it.
    for (const cells of [sample, input]) groups.joinSlices(cells.values, slicingOf(cells, a), slicingOf(cells, b));
    if (groups.count === 1) continue;
    const message =
      `The observed cells form ${groups.count} groups that share no slice along ${axisName(schema.axes, a)} or ${axisName(schema.axes, b)}, ` +
      "so nothing determines the cells between the groups. Clean each group alone, or add cells that link them.";
    return [{ code: "disconnected", message }];
  }
  return [];
}
