// Stretches in which a series is far noisier than usual.

import { absolutes, innerProduct } from "../../arrays/loops.js";
import { deviationAt, mean, sum } from "../../arrays/statistics.js";
import { bestStretch } from "../../arrays/windows.js";
import { loop } from "../../loops/index.js";
import { inSteps, type Span } from "./innovations.js";
import type { Match } from "./match.js";
import { logOf } from "./match.js";
import type { SeriesModel } from "./models.js";
import { spanStatistics } from "./stretches.js";

/** Misfits that lean this far to one side are no noise. */
const ONE_SIDED = 0.8;
/** Unless the series itself scatters so much more than usual, the misfits are the others' doing. */
const LEAST_OWN_RATIO = 1.5;

/** The part of some one-sided misfits in which they are largest. */
function coreOf(misfits: Float64Array): Span {
  const level = mean(misfits);
  return bestStretch(misfits.map((misfit) => misfit / level - 0.5));
}

/** The log of how much likelier each step is under three times the usual noise. One wild step proves little. */
const noiseGains = loop(
  (innovations: Float64Array, usual: number): Float64Array =>
    innovations.map((innovation) => Math.min(2.2, 0.44 * (innovation / usual) ** 2 - 1.1)),
);

export function bursts(model: SeriesModel): Match[] {
  const { trace, own } = model;
  const usual = Math.max(1, deviationAt(trace.innovations, 0.75) * 1.15);
  const gains = noiseGains(trace.innovations, usual);
  const found: Match[] = [];
  for (let span = bestStretch(gains); found.length < 12; span = bestStretch(gains)) {
    const { start, end } = span;
    const evidence = sum(gains.subarray(start, end));
    if (evidence < 10) break;
    const score = deviationAt(trace.innovations.subarray(start, end), 0.5) / usual;
    const misfits = trace.misfits.subarray(start, end);
    // Real volatility, as under passing clouds, lasts from step to step and leans to one side. Noise has neither.
    const coefficient = innerProduct(misfits.subarray(1), misfits.subarray(0, -1)) / innerProduct(misfits, misfits);
    const leans = Math.abs(sum(misfits)) / sum(absolutes(misfits.slice(), misfits)) || 0;
    // A sensor may scatter before it shifts, so what lies beside the shift is tried again.
    const spent = leans > ONE_SIDED ? coreOf(misfits) : { start: 0, end: end - start };
    gains.fill(-1e9, start + spent.start, start + spent.end);
    const ownRatio = deviationAt(own.innovations.subarray(start, end), 0.5);
    if (leans > ONE_SIDED || ownRatio < LEAST_OWN_RATIO) continue;
    const { change, length, echo, unexplained } = spanStatistics(model, span);
    const statistics = {
      change,
      length,
      echo,
      unexplained,
      evidence: logOf(evidence),
      ownRatio: logOf(ownRatio),
      coefficient: coefficient || 0,
      leans,
    };
    found.push({
      ...inSteps(trace, span),
      family: "noise",
      kind: "noise",
      score,
      evidence: Math.sqrt(2 * evidence) * Math.max(1, score / 3),
      statistics,
    });
  }
  return found;
}
