/** Running sums, which give the mean of any window at once. NaN is left out. */
export class Windows {
  private readonly totals: Float64Array;
  private readonly counts: Int32Array;

  constructor(values: Float64Array) {
    const totals = new Float64Array(values.length + 1);
    const counts = new Int32Array(values.length + 1);
    for (let n = 0; n < values.length; n++) {
      totals[n + 1] = totals[n] + (Number.isNaN(values[n]) ? 0 : values[n]);
      counts[n + 1] = counts[n] + +!Number.isNaN(values[n]);
    }
    this.totals = totals;
    this.counts = counts;
  }

  /** Of the `length` values about a position. It is NaN where over half are, or lie outside. */
  meanAt(position: number, length: number): number {
    const beyond = position + (length >> 1) + 1;
    const start = Math.max(0, beyond - length);
    const end = Math.min(this.totals.length - 1, beyond);
    const count = this.counts[end] - this.counts[start];
    return 2 * count >= length ? (this.totals[end] - this.totals[start]) / count : Number.NaN;
  }

  /** At every position, or at no more than `most` that are evenly spread. */
  means(length: number, most = Number.POSITIVE_INFINITY): Float64Array {
    const means = new Float64Array(Math.min(most, this.totals.length - 1));
    const step = (this.totals.length - 1) / means.length;
    for (let n = 0; n < means.length; n++) means[n] = this.meanAt(Math.floor(n * step), length);
    return means;
  }
}

/** The stretch whose gains add up to most, from `start` up to `end`. */
export function bestStretch(gains: Float64Array): { start: number; end: number } {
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
}

/** a − share · b, as far as both reach. */
export function minus(a: Float64Array, b: Float64Array, share = 1): Float64Array {
  const result = new Float64Array(Math.min(a.length, b.length));
  for (let n = 0; n < result.length; n++) result[n] = a[n] - share * b[n];
  return result;
}
