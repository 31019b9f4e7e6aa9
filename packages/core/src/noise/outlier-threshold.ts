import { sum } from "../arrays/statistics.js";
import { loop } from "../loops/index.js";

/** Degrees of freedom, from very heavy tails to nearly normal noise. */
const TAILS = [1.5, 2, 3, 4, 6, 10, 40];
/** Outliers inflate the median, so good cells may be on a smaller scale than 1. */
const SCALES = [0.35, 0.5, 0.65, 0.8, 0.9, 1];
const SMALLEST_SCORE = 0.25;
const BINS_PER_OCTAVE = 4;
const LOWEST_THRESHOLD = 4.5;
const HIGHEST_THRESHOLD = 60;
/** Even where none shows in the sample, this share of cells may be outliers. */
const LEAST_SHARE = 1e-3;
/** Changing a good cell is the worse error, so an outlier must be this many times likelier. */
const ODDS = 2;

/**
 * The score from which a cell is more likely an outlier than noise. Scores, which are misfits in noise levels, are
 * fitted as a mixture: Student's t for good cells, and an even spread as wide as the data's for outliers.
 * So noise with heavy tails gets a high threshold, and data with many outliers a low one.
 */
export const outlierThreshold = loop(
  (scores: Float64Array, dataSpread: number): number => {
    const reach = Math.min(1e4, Math.max(30, 2 * dataSpread));
    const bins = Math.ceil(BINS_PER_OCTAVE * Math.log2(reach / SMALLEST_SCORE)) + 1;
    const tops = new Float64Array(bins).map((_, bin) => SMALLEST_SCORE * 2 ** (bin / BINS_PER_OCTAVE));
    const widths = tops.map((top, bin) => top - (bin > 0 ? tops[bin - 1] : 0));
    const counts = new Float64Array(bins);
    for (let n = 0; n < scores.length; n++) {
      const bin = Math.max(0, Math.ceil(BINS_PER_OCTAVE * Math.log2(scores[n] / SMALLEST_SCORE)));
      if (bin < bins) counts[bin]++;
    }
    const within = sum(counts);
    const outliers = widths.map((width) => width / tops[bins - 1]);

    let best = { likelihood: Number.NEGATIVE_INFINITY, threshold: HIGHEST_THRESHOLD };
    for (const tail of TAILS) {
      for (const scale of SCALES) {
        const masses = tops.map(
          (top, bin) => widths[bin] * (1 + ((top - widths[bin] / 2) / scale) ** 2 / tail) ** (-(tail + 1) / 2),
        );
        const total = sum(masses);
        const good = masses.map((mass) => mass / total);
        let share = 0.05;
        for (let round = 0; round < 6; round++) {
          let expected = 0;
          for (let bin = 0; bin < bins; bin++)
            expected += (counts[bin] * share * outliers[bin]) / (share * outliers[bin] + (1 - share) * good[bin]);
          share = Math.max(LEAST_SHARE, expected / within);
        }
        let likelihood = 0;
        for (let bin = 0; bin < bins; bin++)
          if (counts[bin] > 0) likelihood += counts[bin] * Math.log(share * outliers[bin] + (1 - share) * good[bin]);
        if (likelihood > best.likelihood) {
          let bin = 0;
          while (bin < bins && !(share * outliers[bin] > ODDS * (1 - share) * good[bin])) bin++;
          best = { likelihood, threshold: bin === bins ? reach : tops[bin] - widths[bin] };
        }
      }
    }
    return Math.min(HIGHEST_THRESHOLD, Math.max(LOWEST_THRESHOLD, best.threshold));
  },
  () => [BINS_PER_OCTAVE, HIGHEST_THRESHOLD, LEAST_SHARE, LOWEST_THRESHOLD, ODDS, SCALES, SMALLEST_SCORE, TAILS, sum],
);
