import { loop } from "../loops/index.js";

/** Running sums, which give the mean of any window at once. NaN is left out. */
export interface Windows {
  readonly totals: Float64Array;
  readonly counts: Int32Array;
}

export const windowsOf = loop((values: Float64Array): Windows => {
  const [totals, counts] = [new Float64Array(values.length + 1), new Int32Array(values.length + 1)];
  for (let n = 0, total = 0, count = 0; n < values.length; n++) {
    total += Number.isNaN(values[n]) ? 0 : values[n];
    count += +!Number.isNaN(values[n]);
    totals[n + 1] = total;
    counts[n + 1] = count;
  }
  return { totals, counts };
});

/** Of the `length` values about a position. It is NaN where over half are, or lie outside. */
export function meanAt({ totals, counts }: Windows, position: number, length: number): number {
  const beyond = position + (length >> 1) + 1;
  const start = Math.max(0, beyond - length);
  const end = Math.min(totals.length - 1, beyond);
  const count = counts[end] - counts[start];
  return 2 * count >= length ? (totals[end] - totals[start]) / count : Number.NaN;
}

/** At no more than `most` positions, evenly spread. */
export const windowMeans = loop(
  (windows: Windows, length: number, most: number = windows.totals.length): Float64Array => {
    const means = new Float64Array(Math.min(most, windows.totals.length - 1));
    const step = (windows.totals.length - 1) / means.length;
    for (let n = 0; n < means.length; n++) means[n] = meanAt(windows, (n * step) | 0, length);
    return means;
  },
  () => [meanAt],
);

/** The stretch whose gains add up to most, from `start` up to `end`. */
export const bestStretch = loop((gains: Float64Array): { start: number; end: number } => {
  let [from, to] = [0, 0];
  for (let n = 0, start = 0, total = 0, most = 0; n < gains.length; n++) {
    if (total <= 0) {
      start = n;
      total = 0;
    }
    total += gains[n];
    if (!(total > most)) continue;
    most = total;
    from = start;
    to = n + 1;
  }
  return { start: from, end: to };
});

/** a − share · b, as far as both reach. */
export const minus = loop((a: Float64Array, b: Float64Array, share: number = 1): Float64Array => {
  const result = new Float64Array(Math.min(a.length, b.length));
  for (let n = 0; n < result.length; n++) result[n] = a[n] - share * b[n];
  return result;
});
