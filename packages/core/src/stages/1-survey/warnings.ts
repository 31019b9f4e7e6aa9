// What the data cannot tell, said before anyone trusts the result.

import type { Grid } from "../../arrays/grid.js";
import { Groups } from "../../arrays/groups.js";
import { longAxes, stridesOf } from "../../arrays/shape.js";
import { countObserved } from "../../arrays/slices.js";
import type { AxisHint } from "../../arrays/types.js";
import type { Warning } from "../../run/options.js";
import type { Survey } from "./survey.js";

const MOST_NAMED = 10;
/** With fewer sampled cells per slice, a sample may fall into groups although the array does not. */
const ENOUGH_TO_CONNECT = 50;

export const axisName = (hints: readonly AxisHint[], axis: number): string => hints[axis]?.name ?? `axis ${axis}`;
export const sliceName = (hints: readonly AxisHint[], axis: number, index: number): string =>
  hints[axis]?.label?.(index) ?? String(index);

/** Returns what gives a cell's index along each axis. */
export function indicesAt({ shape, indices }: Grid): (cell: number) => number[] {
  const strides = stridesOf(shape);
  return (cell) => shape.map((length, axis) => indices?.[axis][cell] ?? Math.floor(cell / strides[axis]) % length);
}

/** Returns what names the series through a cell, along an axis. */
export function seriesAt(grid: Grid, hints: readonly AxisHint[], axis: number): (cell: number) => string {
  const indicesOf = indicesAt(grid);
  return (cell) =>
    indicesOf(cell)
      .flatMap((index, other) => (other === axis ? [] : sliceName(hints, other, index)))
      .join("/");
}

/** The first few, in words. */
export function listOf<Item>(items: readonly Item[], nameOf: (item: Item) => string): string {
  const more = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "";
  return items.slice(0, MOST_NAMED).map(nameOf).join(", ") + more;
}

export function emptySliceWarnings({ fillable, hints }: Survey): Warning[] {
  return fillable.flatMap((along, axis) => {
    const empty = [...along.keys()].filter((index) => along[index] === 0);
    if (empty.length === 0) return [];
    const names = listOf(empty, (index) => sliceName(hints, axis, index));
    const message = `Nothing is observed at ${names} along ${axisName(hints, axis)}, so those cells stay holes.`;
    return [{ code: "empty-slice", message }];
  });
}

/** Blocks that share no slice along some two axes could each be rescaled freely, so the cells between are guesses. */
export function disconnectedWarnings({ input, whole, sample, hints, ...found }: Survey): Warning[] {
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
      `The observed cells form ${groups.count} groups that share no slice along ${axisName(hints, a)} or ${axisName(hints, b)}, ` +
      "so nothing determines the cells between the groups. Clean each group alone, or add cells that link them.";
    return [{ code: "disconnected", message }];
  }
  return [];
}
