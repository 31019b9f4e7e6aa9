/** Up to `most` positions below `length`, in order, spread so that they do not fall in step with any cycle. */
export function spread(length: number, most: number): number[] {
  if (length <= most) return Array.from({ length }, (_, index) => index);
  const golden = (Math.sqrt(5) - 1) / 2;
  const stride = Math.floor(length / most);
  return Array.from(
    { length: most },
    (_, index) => Math.floor((index * length) / most) + Math.floor(((index * golden) % 1) * stride),
  );
}

/** The most frequent item; the earliest, of several. */
export function commonest<T>(items: readonly T[]): T {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  let [best, most] = [items[0], 0];
  for (const [item, count] of counts) if (count > most) [best, most] = [item, count];
  return best;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The share of the items that pass a test; 0 of none. */
export function share<T>(items: readonly T[], test: (item: T, index: number) => unknown): number {
  return items.filter(test).length / (items.length || 1);
}

function steps(values: readonly number[]): number[] {
  return values.slice(1).map((value, index) => value - values[index]);
}

export function isMonotonic(values: readonly number[]): boolean {
  const all = steps(values);
  return all.every((step) => step > 0) || all.every((step) => step < 0);
}

export function isEvenlySpaced(values: readonly number[]): boolean {
  const all = steps(values);
  return all.length >= 2 && all.every((step) => step !== 0 && Math.abs(step - all[0]) <= 1e-6 * Math.abs(step));
}

export function isYear(value: number): boolean {
  return Number.isInteger(value) && value >= 1700 && value <= 2200;
}
