// What the data cannot tell, said before anyone trusts the result.

import { Groups } from "../arrays/groups.js";
import { stridesOf } from "../arrays/shape.js";
import { DEVIATION_PER_MEDIAN, median } from "../arrays/statistics.js";
import type { AxisHint } from "../arrays/types.js";
import type { OutlierSlice, Warning } from "../tasks/types.js";
import { type GridValues, type Sample, type SliceValues, sliceMedians } from "./grid.js";
import type { NoiseModel } from "./noise.js";
import { longAxes } from "./survey.js";

const MOST_NAMED = 10;

const axisName = (hints: readonly AxisHint[], axis: number): string => hints[axis]?.name ?? `axis ${axis}`;
const sliceName = (hints: readonly AxisHint[], axis: number, index: number): string =>
  hints[axis]?.label?.(index) ?? String(index);

export function emptySliceWarnings(fillable: SliceValues, hints: readonly AxisHint[]): Warning[] {
  return fillable.flatMap((along, axis) => {
    const empty = [...along.keys()].filter((index) => along[index] === 0);
    if (empty.length === 0) return [];
    const names = empty.slice(0, MOST_NAMED).map((index) => sliceName(hints, axis, index));
    const more = empty.length > MOST_NAMED ? ` and ${empty.length - MOST_NAMED} more` : "";
    const message = `Nothing is observed at ${names.join(", ")}${more} along ${axisName(hints, axis)}, so those cells stay holes.`;
    return [{ code: "empty-slice", message }];
  });
}

/** Blocks that share no slice along some two axes could each be rescaled freely, so the cells between are guesses. */
export function disconnectedWarnings(
  grid: GridValues,
  counts: SliceValues,
  sample: Sample,
  hints: readonly AxisHint[],
): Warning[] {
  const { shape, indices, values } = grid;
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
      `The observed cells form ${groups.count} groups that share no slice along ${axisName(hints, a)} or ${axisName(hints, b)}, ` +
      "so nothing determines the cells between the groups. Clean each group alone, or add cells that link them.";
    return [{ code: "disconnected", message }];
  }
  return [];
}

/** A slice is unusual as a whole if it fits this many times worse than others, and is this many deviations out. */
const UNUSUAL = { ratio: 3, deviations: 4.5 };

export function outlierSlices(
  sample: Sample,
  noise: NoiseModel,
  counts: SliceValues,
  hints: readonly AxisHint[],
): OutlierSlice[] {
  const magnitudes = sample.values.map(Math.abs);
  const found = noise.levels.flatMap((levels, axis) => {
    const present = [...levels.keys()].filter((index) => counts[axis][index] > 0);
    const logs = present.map((index) => Math.log(levels[index]));
    const usual = median(logs);
    const limit = Math.max(
      Math.log(UNUSUAL.ratio),
      UNUSUAL.deviations * DEVIATION_PER_MEDIAN * median(logs.map((log) => Math.abs(log - usual))),
    );
    const suspects = present.filter((_, n) => logs[n] - usual > limit);
    if (present.length < 5 || suspects.length === 0 || hints[axis]?.kind === "variable") return [];
    // A slice of larger values may well have larger misfits.
    const sizes = sliceMedians(sample, axis, magnitudes);
    const usualSize = median(sizes.filter((size) => !Number.isNaN(size)));
    return suspects
      .map((index) => ({
        axis,
        index,
        label: `${axisName(hints, axis)}: ${sliceName(hints, axis, index)}`,
        score: levels[index] / Math.exp(usual),
      }))
      .filter(({ index, score }) => score > 2 * (sizes[index] / usualSize || 0));
  });
  return found.sort((a, b) => b.score - a.score);
}
