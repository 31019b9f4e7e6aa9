import { clipped, innerProduct, trusted } from "../../arrays/loops.js";
import { clamp, deviationAt, median, selectInPlace, withoutNaN } from "../../arrays/statistics.js";
import { minus, windowMeans, windowsOf } from "../../arrays/windows.js";
import { helper, parallelLoop } from "../../loops/index.js";

/** With fewer turns, a cycle cannot be told from chance. */
const FEWEST_TURNS = 5;

/** The mean of some values with the extreme fifth at each end drawn in, and the variance of that mean. It reorders them. */
const calmMean = helper(
  (values: Float64Array): [level: number, variance: number] => {
    const count = values.length;
    const cut = Math.ceil(count / 5);
    const low = selectInPlace(values, cut);
    const high = selectInPlace(values, count - 1 - cut);
    let total = 0;
    let squares = 0;
    for (let n = 0; n < count; n++) {
      const value = clamp(values[n], low, high);
      total += value;
      squares += value * value;
    }
    return [total / count, (2.5 * (squares / count - (total / count) ** 2)) / count];
  },
  () => [clamp, selectInPlace],
);

/** A cycle at each of so many steps. */
export function repeated(cycle: Float64Array, length: number): Float64Array {
  const values = new Float64Array(length);
  values.set(cycle.subarray(0, length));
  for (let filled = cycle.length; filled < length; filled *= 2)
    values.set(values.subarray(0, Math.min(filled, length - filled)), filled);
  return values;
}

/** Adds to a shorter cycle what the series shows at each step of a longer one, as far as chance does not explain it. */
const refined = helper(
  (shorter: Float64Array, values: Float64Array, period: number): Float64Array => {
    const rest = minus(values, repeated(shorter, values.length));
    const calm = clipped(new Float64Array(rest.length), rest, 3 * deviationAt(rest, 0.9));
    // Without its trend, which would put a seam where the record starts.
    const departures = minus(rest, windowMeans(windowsOf(calm), period));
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
  },
  () => [calmMean, clipped, deviationAt, innerProduct, minus, repeated, windowMeans, windowsOf],
);

const findCycles = parallelLoop(
  (task: number, series: readonly Float64Array[], periods: Int32Array, cycles: readonly Float64Array[]): void => {
    let usual: Float64Array = new Float64Array(1).fill(median(withoutNaN(series[task])) || 0);
    for (const period of periods) usual = refined(usual, series[task], trusted(period));
    cycles[task].set(usual);
  },
  () => [median, refined, trusted, withoutNaN],
);

/** Each series' usual level at each step of its cycles. They are equally long. NaN is a hole, and rare outliers do no harm. */
export function usualCycles(series: readonly Float64Array[], periods: readonly number[]): Float64Array[] {
  const nested: number[] = [];
  for (const period of periods)
    if (period % (nested.at(-1) ?? 1) === 0 && FEWEST_TURNS * period <= series[0]?.length) nested.push(period);
  const cycles = series.map(() => new Float64Array(nested.at(-1) ?? 1));
  findCycles(series.length, series, new Int32Array(nested), cycles);
  return cycles;
}
