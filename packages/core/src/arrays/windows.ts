/** The mean of the `length` values about each position, leaving out NaN. It is NaN where over half are, or lie outside. */
export function windowMeans(values: Float64Array, length: number): Float64Array {
  const means = new Float64Array(values.length);
  const ahead = length >> 1;
  let total = 0;
  let count = 0;
  for (let last = 0; last < values.length + ahead; last++) {
    const entering = last < values.length ? values[last] : Number.NaN;
    const leaving = last >= length ? values[last - length] : Number.NaN;
    total += entering || 0;
    total -= leaving || 0;
    count += Number(Number.isNaN(leaving)) - Number(Number.isNaN(entering));
    if (last >= ahead) means[last - ahead] = 2 * count >= length ? total / count : Number.NaN;
  }
  return means;
}

/** The stretch whose gains add up to most, from `start` up to `end`. */
export function bestStretch(gains: Float64Array): { start: number; end: number } {
  let best = { start: 0, end: 0, total: 0 };
  for (let n = 0, start = 0, total = 0; n < gains.length; n++) {
    if (total <= 0) [start, total] = [n, 0];
    total += gains[n];
    if (total > best.total) best = { start, end: n + 1, total };
  }
  return best;
}

/** a − share · b, as far as both reach. */
export function minus(a: Float64Array, b: Float64Array, share = 1): Float64Array {
  const result = new Float64Array(Math.min(a.length, b.length));
  for (let n = 0; n < result.length; n++) result[n] = a[n] - share * b[n];
  return result;
}
