import { type Shape, selectInPlace, sizeOf } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";

const RANGE_SAMPLE = 5000;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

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

/** The first items, for as long as their sizes add up to no more than the budget. */
export function within<Item>(items: readonly Item[], budget: number, size: (item: Item) => number): Item[] {
  let total = 0;
  return items.filter((item) => {
    total += size(item);
    return total <= budget;
  });
}

/** Enough positions below `length` to judge a range by. No period of rows or colours lines up with them. */
export const scattered = (length: number): Float64Array =>
  new Float64Array(Math.min(length, RANGE_SAMPLE)).map((_, n) =>
    length > RANGE_SAMPLE ? Math.floor(((n * GOLDEN_RATIO) % 1) * length) : n,
  );

/** The range of nearly all the values, so that a few extremes do not take the colours. It uses them up. */
export const usualRange = loop(
  (values: Float64Array): [number, number] => {
    let count = 0;
    for (const value of values) if (Number.isFinite(value)) values[count++] = value;
    const at = (share: number): number =>
      selectInPlace(values.subarray(0, count), Math.round(share * (count - 1))) || 0;
    const [low, high] = [at(0.005), at(0.995)];
    return low < high ? [low, high] : [low - (Math.abs(low) || 1), low + (Math.abs(low) || 1)];
  },
  () => [selectInPlace],
);

export function unravel(shape: Shape, cell: number): number[] {
  return shape.map((length, axis) => Math.floor(cell / sizeOf(shape.slice(axis + 1))) % length);
}
