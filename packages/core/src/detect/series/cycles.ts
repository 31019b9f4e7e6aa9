import { innerProduct } from "../../arrays/loops.js";
import { clamp, deviationAt, median, withoutNaN } from "../../arrays/statistics.js";
import { minus, Windows } from "../../arrays/windows.js";

/** With fewer turns, a cycle cannot be told from chance. */
const FEWEST_TURNS = 5;

/** The mean of some values with the extreme fifth at each end drawn in, and the variance of that mean. It sorts them. */
function calmMean(values: Float64Array): [level: number, variance: number] {
  const [count, cut] = [values.length, Math.ceil(values.length / 5)];
  values.sort();
  let [total, squares] = [0, 0];
  for (let n = 0; n < count; n++) {
    const value = values[clamp(n, cut, count - 1 - cut)];
    total += value;
    squares += value ** 2;
  }
  return [total / count, (2.5 * (squares / count - (total / count) ** 2)) / count];
}

/** Adds to a shorter cycle what the series shows at each step of a longer one, as far as chance does not explain it. */
function refined(shorter: Float64Array, values: Float64Array, period: number): Float64Array {
  const [rest, calm] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (let step = 0; step < rest.length; step++) rest[step] = values[step] - shorter[step % shorter.length];
  const reach = 3 * deviationAt(rest, 0.9);
  for (let step = 0; step < rest.length; step++) calm[step] = clamp(rest[step], -reach, reach);
  // Without its trend, which would put a seam where the record starts.
  const departures = minus(rest, new Windows(calm).means(period));
  const [turns, means] = [new Float64Array(Math.ceil(values.length / period)), new Float64Array(period)];
  let chance = 0;
  for (let phase = 0; phase < period; phase++) {
    let count = 0;
    for (let step = phase; step < rest.length; step += period)
      if (!Number.isNaN(departures[step])) turns[count++] = departures[step];
    if (count < 3) continue;
    const [level, variance] = calmMean(turns.subarray(0, count));
    means[phase] = level;
    chance += variance;
  }
  const trust = Math.max(0, 1 - chance / innerProduct(means, means)) || 0;
  return means.map((level, phase) => shorter[phase % shorter.length] + trust * level);
}

/** A series' usual level at each step of its cycles. NaN is a hole, and rare outliers do no harm. */
export function usualCycle(values: Float64Array, periods: readonly number[]): Float64Array {
  let usual: Float64Array = Float64Array.of(median(withoutNaN(values)) || 0);
  for (const period of periods)
    if (period % usual.length === 0 && FEWEST_TURNS * period <= values.length) usual = refined(usual, values, period);
  return usual;
}
