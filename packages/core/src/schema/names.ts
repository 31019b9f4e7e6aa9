// What axes, slices and series are called in events and messages.

import type { Grid } from "../arrays/grid.js";
import { stridesOf } from "../arrays/shape.js";
import type { AxisHint } from "../arrays/types.js";

const MOST_NAMED = 10;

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
