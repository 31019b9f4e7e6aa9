// The estimators compete on the held-out cells, the cheap ones first.

import { isBinaryLoss } from "../../losses/names.js";
import type { Run } from "../../run/run.js";
import { better, MARGIN } from "../2-holdout/compare.js";
import { foldTime } from "../2-holdout/fold.js";
import { bridgeTimeGaps, MOST_OPEN_CELLS, type Problem } from "../2-holdout/problem.js";
import type { Estimate, Fit } from "../3-estimators/estimator.js";
import { ESTIMATORS } from "../3-estimators/list.js";

/** A fold needs this many cycles to find their common pattern. */
const FEWEST_CYCLES = 3;
/** The finished choice among the fits. */
export interface Blend extends Estimate {
  readonly problem: Problem;
  /** The fit by which cells are judged, and the one that fills them. They differ if that one cannot tell an outlier. */
  readonly judging: Fit;
  readonly filling: Fit;
  /** What the best baseline predicts at the held-out cells. */
  readonly baseline: Float64Array;
  /** If the time axis was folded into cycles: their length. */
  readonly period?: number;
}

export const isExact = (fit?: Fit): boolean => fit?.leaves === "rounding";

export async function baselines(problem: Problem, run: Run, leader?: Fit): Promise<Fit[]> {
  const fits: Fit[] = [];
  for (const estimator of ESTIMATORS.filter(({ isBaseline }) => isBaseline)) {
    const fit = await estimator.fit(problem, run, fits.at(-1) ?? leader);
    if (fit) fits.push(fit);
  }
  return fits;
}

/** The best model of one layout of the data. Where the first estimator does not suit it, a baseline takes the lead. */
async function bestModel(problem: Problem, run: Run): Promise<Fit> {
  const [first, ...others] = ESTIMATORS.filter(({ isBaseline }) => !isBaseline);
  const opening = await first.fit(problem, run);
  let leader = opening ?? (await baselines(problem, run))[0];
  for (const estimator of others) {
    if (isExact(leader)) break;
    const rival = await estimator.fit(problem, run, leader);
    leader = better(problem.holdout, (await leader.resume?.(rival)) ?? leader, rival, opening ? MARGIN : 1);
  }
  return leader;
}

export async function finished(fit: Fit, layout: Problem): Promise<Estimate> {
  const estimate = await fit.finish();
  bridgeTimeGaps(layout, estimate.expected);
  return estimate;
}

/** The best of a fit and those with the time axis folded into cycles. */
async function bestFold(problem: Problem, run: Run, plain: Fit): Promise<Fit & Pick<Blend, "period">> {
  const { hints } = problem.survey;
  const { grid, holdout, brief } = problem;
  const axis = hints.findIndex((hint) => hint?.kind === "time" && hint.periods?.length);
  const periods = (hints[axis]?.periods ?? []).filter(
    (period) => period > 1 && grid.shape[axis] >= FEWEST_CYCLES * period,
  );
  let winner = plain;
  for (const period of grid.indices || grid.values.length > MOST_OPEN_CELLS ? [] : periods.slice(0, 2)) {
    const folding = foldTime({ ...problem, brief: { ...brief, lowRankOnly: isExact(plain) } }, axis, period);
    const folded = await bestModel(folding.problem, run);
    // New data may start anywhere in the cycle, so the model that is saved is the unfolded one.
    const finish = async (): Promise<Estimate> => {
      const { expected, stopReason } = await finished(folded, folding.problem);
      return { learned: plain.learned, expected: folding.unfold(expected), stopReason };
    };
    const rival = { ...folded, period, finish };
    // Of two exact models the folded one has fewer unknowns, so it also fills what the other cannot determine.
    if (isExact(folded)) return rival;
    winner = better(holdout, winner, rival);
  }
  return winner;
}

export const bestOf = ({ holdout }: Problem, fits: readonly Fit[]): Fit =>
  fits.reduce((holder, fit) => better(holdout, holder, fit));

export async function blend(problem: Problem, run: Run): Promise<Blend> {
  const { holdout, brief, loss } = problem;
  // A published method may reveal the held-out cells at once.
  const early = brief.method === "auto" ? undefined : await baselines(problem, run);
  const plain = await bestModel(problem, run);
  const simple = early ?? (await baselines(problem, run, plain));
  const isSettled = brief.lowRankOnly || isBinaryLoss(loss) || holdout.values.length === 0;
  const model: Fit & Pick<Blend, "period"> = isSettled ? plain : await bestFold(problem, run, plain);
  const rivals = isSettled || isExact(model) ? [] : simple;
  const judging = bestOf(problem, [model, ...rivals.filter(({ refill }) => !refill)]);
  const filling = bestOf(problem, [judging, ...rivals.filter(({ refill }) => refill)]);
  const period = judging === model ? model.period : undefined;
  const estimate = await (period ? judging.finish() : finished(judging, problem));
  return { ...estimate, problem, judging, filling, period, baseline: bestOf(problem, simple).heldOut };
}
