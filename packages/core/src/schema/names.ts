// What axes, slices and series are called in events, messages and a user's schema.

import type { Grid } from "../arrays/grid.js";
import { stridesOf } from "../arrays/shape.js";

export interface NamedAxis {
  readonly name?: string;
  readonly label?: (index: number) => string;
}

const MOST_NAMED = 10;

export const axisName = (axes: readonly NamedAxis[], axis: number): string => axes[axis]?.name ?? `axis ${axis}`;
export const sliceName = (axes: readonly NamedAxis[], axis: number, index: number): string =>
  axes[axis]?.label?.(index) ?? String(index);

/** Returns what gives a cell's index along each axis. */
export function indicesAt({ shape, indices }: Grid): (cell: number) => number[] {
  const strides = stridesOf(shape);
  return (cell) => shape.map((length, axis) => indices?.[axis][cell] ?? Math.floor(cell / strides[axis]) % length);
}

/** Returns what names the series through a cell, along an axis. */
export function seriesAt(grid: Grid, axes: readonly NamedAxis[], axis: number): (cell: number) => string {
  const indicesOf = indicesAt(grid);
  return (cell) =>
    indicesOf(cell)
      .flatMap((index, other) => (other === axis ? [] : sliceName(axes, other, index)))
      .join("/");
}

/** The first few, in words. */
export function listOf<Item>(items: readonly Item[], nameOf: (item: Item) => string): string {
  const more = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "";
  return items.slice(0, MOST_NAMED).map(nameOf).join(", ") + more;
}

function fitsPattern(name: string, [first, ...parts]: readonly string[]): boolean {
  const last = parts.pop() as string;
  let at = first.length;
  for (const part of parts)
    at = at <= name.length && name.includes(part, at) ? name.indexOf(part, at) + part.length : Infinity;
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}

/** The places of the names that a pattern stands for: those spelled just like it, or else with any text for each `*`. */
export function matchNames(pattern: string, names: readonly string[]): number[] {
  const where = (test: (name: string) => boolean): number[] => names.flatMap((name, n) => (test(name) ? n : []));
  const same = where((name) => name === pattern);
  return same.length > 0 || !pattern.includes("*") ? same : where((name) => fitsPattern(name, pattern.split("*")));
}
