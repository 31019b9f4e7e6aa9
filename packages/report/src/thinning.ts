import { type Shape, sizeOf } from "@lowrank/core";

/** At most `count` positions from 0 to `length` − 1, evenly spread but for the wanted ones, which take up to half. */
export function spread(length: number, count: number, wanted: readonly number[] = []): number[] {
  if (length <= count) return Array.from({ length }, (_, index) => index);
  const chosen = new Set([...new Set(wanted)].slice(0, Math.ceil(count / 2)));
  const even = count - chosen.size;
  for (let n = 0; n < even; n++) chosen.add(Math.floor(((n + 0.5) * length) / even));
  return [...chosen].sort((a, b) => a - b);
}

/** The most positions along any one axis with which no more than `budget` cells remain. */
export function lengthCap(shape: Shape, budget: number, most: number): number {
  let cap = most;
  while (cap > 1 && sizeOf(shape.map((length) => Math.min(length, cap))) > budget) cap = Math.floor(cap * 0.98);
  return cap;
}

/** Where the cells at all combinations of the positions lie in a row-major array: at each start plus each offset. */
export function locate(
  shape: Shape,
  positions: readonly (readonly number[])[],
): { starts: number[]; offsets: readonly number[] } {
  const last = shape.length - 1;
  let starts = [0];
  for (let axis = 0; axis < last; axis++) {
    const next: number[] = [];
    for (const start of starts) for (const index of positions[axis]) next.push((start + index) * shape[axis + 1]);
    starts = next;
  }
  return { starts, offsets: positions[last] };
}

export function unravel(shape: Shape, cell: number): number[] {
  return shape.map((length, axis) => Math.floor(cell / sizeOf(shape.slice(axis + 1))) % length);
}
