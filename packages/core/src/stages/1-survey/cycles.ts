import { innerProduct } from "../../arrays/loops.js";
import { clamp, deviationAt, mean, median, withoutNaN } from "../../arrays/statistics.js";
import { windowMeans } from "../../arrays/windows.js";

/** With fewer turns, a cycle cannot be told from chance. */
const FEWEST_TURNS = 5;

/** A series' usual level at each step of its cycles. NaN is a hole, and so much as outliers are rare they do no harm. */
export function usualCycle(values: Float64Array, periods: readonly number[]): Float64Array {
  let usual = Float64Array.of(median(withoutNaN(values)) || 0);
  for (const period of periods.filter(
    (length) => length % usual.length === 0 && FEWEST_TURNS * length <= values.length,
  )) {
    const shorter = usual;
    const rest = values.map((value, step) => value - shorter[step % shorter.length]);
    // Without its trend, which would put a seam where the record starts.
    const reach = 3 * deviationAt(rest, 0.9);
    const trend = windowMeans(
      rest.map((value) => clamp(value, -reach, reach)),
      period,
    );
    const turns = new Float64Array(Math.ceil(values.length / period));
    let chance = 0;
    const means = new Float64Array(period).map((_, phase) => {
      let count = 0;
      for (let step = phase; step < rest.length; step += period)
        if (!Number.isNaN(rest[step] - trend[step])) turns[count++] = rest[step] - trend[step];
      if (count < 3) return 0;
      const own = turns.subarray(0, count).sort();
      const middle = own.map((value) => clamp(value, own[Math.ceil(count / 5)], own[count - 1 - Math.ceil(count / 5)]));
      const level = mean(middle);
      chance += (2.5 * mean(middle.map((value) => (value - level) ** 2))) / count;
      return level;
    });
    const trust = Math.max(0, 1 - chance / innerProduct(means, means)) || 0;
    usual = means.map((level, phase) => shorter[phase % shorter.length] + trust * level);
  }
  return usual;
}
