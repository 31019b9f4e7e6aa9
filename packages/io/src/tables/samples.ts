// Small tools for lists.

export type Run = readonly [start: number, end: number];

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

/** How often a value lies above the one before it, and how often below. */
export function trendOf(values: ArrayLike<number>): { rises: number; falls: number } {
  let [rises, falls] = [0, 0];
  for (let at = 1; at < values.length; at++) {
    rises += Number(values[at] > values[at - 1]);
    falls += Number(values[at] < values[at - 1]);
  }
  return { rises, falls };
}

/** The share of the moves that go against the trend. */
export function shareAgainstTrend(values: ArrayLike<number>): number {
  const { rises, falls } = trendOf(values);
  return Math.min(rises, falls) / (rises + falls || 1);
}

export function isMonotonic(values: readonly number[]): boolean {
  const { rises, falls } = trendOf(values);
  return Math.max(rises, falls) >= values.length - 1;
}

export function isEvenlySpaced(values: readonly number[]): boolean {
  const steps = values.slice(1).map((value, at) => value - values[at]);
  return steps.length >= 2 && steps.every((step) => step !== 0 && Math.abs(step - steps[0]) <= 1e-6 * Math.abs(step));
}

/** Each longest run of positions that pass a test, from its start up to its end. */
export function runsOf(length: number, test: (at: number) => unknown): Run[] {
  const runs: [number, number][] = [];
  for (let at = 0; at < length; at++) {
    if (!test(at)) continue;
    const last = runs.at(-1);
    if (last?.[1] === at) last[1]++;
    else runs.push([at, at + 1]);
  }
  return runs;
}

export function countUp(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = at;
  return numbers;
}

/** Works a value out when it is first asked for. */
export function once<T>(compute: () => T): () => T {
  let held: { value: T } | undefined;
  return () => {
    held ??= { value: compute() };
    return held.value;
  };
}

export function isYear(value: number): boolean {
  return Number.isInteger(value) && value >= 1700 && value <= 2200;
}
