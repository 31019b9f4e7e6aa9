// The estimators are tried on the held-out cells, the cheap ones first, and those that add something are mixed.

import { pick } from "../../arrays/grid.js";
import { longAxes } from "../../arrays/shape.js";
import { mean } from "../../arrays/statistics.js";
import { minus } from "../../arrays/windows.js";
import { hasLink } from "../../losses/names.js";
import type { Run } from "../../run/run.js";
import { lineAxes } from "../../schema/bound.js";
import type { Estimate, Estimator, Fit, FitName } from "../estimators/estimator.js";
import { medians } from "../estimators/list.js";
import { better, countMisses, errorRatio, MARGIN, usualError } from "../holdout/compare.js";
import { foldTime } from "../holdout/fold.js";
import { bridgeGaps, isOpen, MOST_OPEN_CELLS, type Problem } from "../holdout/problem.js";
import { type Strata, strataOf } from "../holdout/strata.js";
import { columnOf } from "../holdout/table.js";
import type { Filling } from "./baselines.js";
import { baselines } from "./baselines.js";
import { alone, finishMix, type Member, type Mix, unfolded } from "./members.js";
import { learnedOfMix } from "./stored.js";
import { crossFitted, fitWeights, type Trials } from "./weights.js";

/** A fold needs this many cycles to find their common pattern. */
const FEWEST_CYCLES = 3;
/** A fit with less weight than this is not worth finishing. */
const LEAST_WEIGHT = 0.07;
/** A mix has to gain this share over the best fit. With few cells to judge by, it gets the benefit of the doubt. */
const WORTHWHILE = { gain: 0.007, doubt: 0.5 };

/** The share of the baseline's error that a model of low rank leaves in redundant data. */
const REDUNDANT = 0.05;

/** The finished choice among the fits. */
export interface Blend extends Estimate {
  readonly problem: Problem;
  /** The fit that gives `expected` at the observed cells. */
  readonly judging: Fit;
  /** What fills the holes. No weight in its `heldOut` saw that cell. */
  readonly filling: Filling;
  /** Each estimator's mean weight in the holes. */
  readonly shares: Readonly<Partial<Record<FitName, number>>>;
  /** The classes of the held-out cells, where they are told apart. */
  readonly strata?: Strata;
  /** What the best baseline predicts at the held-out cells. */
  readonly baseline: Float64Array;
  /** If the time axis was folded into cycles: their length. */
  readonly period?: number;
  /** Set if a model of low rank all but gives each cell from the others, as it does for rounded exact data. */
  readonly isRedundant?: boolean;
}

export const isExact = (fit?: Fit): boolean => fit?.leaves === "rounding";

const leading = (best: Member, fits: readonly Member[]): Member[] => [best, ...fits.filter((fit) => fit !== best)];

/** The models of one layout of the data, the best first. Where the first estimator does not suit it, a baseline opens. */
async function modelsOf(problem: Problem, [first, ...others]: readonly Estimator[], run: Run): Promise<Fit[]> {
  const found = await first.fit(problem, run.part(first.name));
  if (found && isExact(found)) return [found];
  const early = found ?? ((await medians.fit(problem, run)) as Fit);
  const rivals: Fit[] = [];
  let best: Fit | undefined;
  for (const estimator of others) {
    const start = estimator.needsStart ? better(problem.holdout, early, best) : undefined;
    const rival = await estimator.fit(problem, run.part(estimator.name), start);
    if (rival) rivals.push(rival);
    if (rival && !rival.fillsOnly) best = better(problem.holdout, rival, best);
  }
  const opening = (await early.resume?.(best)) ?? early;
  if (isExact(opening)) return [opening];
  return leading(better(problem.holdout, opening, best, found ? MARGIN : 1), [opening, ...rivals]);
}

/** Adds the best model of each fold of the time axis into cycles. */
async function withFolds(
  problem: Problem,
  estimators: readonly Estimator[],
  run: Run,
  plain: readonly Fit[],
): Promise<readonly Member[]> {
  const { axes } = problem.survey.schema;
  const { grid, holdout, options } = problem;
  if (plain[0].isThorough || grid.indices || grid.values.length > MOST_OPEN_CELLS) return plain;
  const axis = problem.timeAxes[0];
  const periods = (axes[axis]?.periods ?? []).filter(
    (period) => period > 1 && grid.shape[axis] >= FEWEST_CYCLES * period,
  );
  let fits = plain;
  for (const period of periods.slice(0, 2)) {
    const folding = foldTime({ ...problem, options: { ...options, lowRankOnly: isExact(plain[0]) } }, axis, period);
    const rival = unfolded((await modelsOf(folding.problem, estimators, run))[0], folding, period);
    if (!isExact(rival)) fits = leading(better(holdout, fits[0], rival), [...fits, rival]);
    // An exact fold also fills steps that are empty. But a step is no slice to it, so it may take whole ones for outliers.
    else if (countMisses(holdout, rival.heldOut) <= countMisses(holdout, fits[0].heldOut)) return [rival];
  }
  return fits;
}

/** The first fit stays, whatever its weight. */
function bestMix(problem: Problem, fits: readonly Member[], strata?: Strata): Mix {
  const { holdout } = problem;
  if (fits.length === 1 || isExact(fits[0]) || !strata) return alone(fits[0]);
  const trialsOf = (members: readonly Member[]): Trials => ({
    ...strata,
    errors: members.map(({ heldOut }) => minus(heldOut, holdout.values)),
  });
  const { data: all } = fitWeights(trialsOf(fits));
  const weightOf = (k: number): number => mean(pick(columnOf(all, fits.length, k), strata.classes));
  const members = fits.filter((_, k) => k === 0 || weightOf(k) >= LEAST_WEIGHT);
  if (members.length === 1) return alone(fits[0]);
  const trials = trialsOf(members);
  const heldOut = minus(holdout.values, crossFitted(trials), -1);
  const enough = 1 - WORTHWHILE.gain + WORTHWHILE.doubt / Math.sqrt(heldOut.length);
  if (errorRatio(holdout, heldOut, fits[0].heldOut) > (fits[0].leaves ? 1 / MARGIN : enough)) return alone(fits[0]);
  return { axis: strata.axis, series: strata.series, members, weights: fitWeights(trials), heldOut };
}

export const weightiest = (shares: Blend["shares"]): FitName =>
  Object.entries(shares).reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0] as FitName;

/** Finishes the fits of a mix. */
export async function blendOf(problem: Problem, mix: Mix, baseline: Float64Array, strata?: Strata): Promise<Blend> {
  const mixed = await finishMix(mix, problem);
  bridgeGaps(problem, problem.grid.indices ? [] : lineAxes(problem.survey.schema), mixed.expected);
  const { members, heldOut } = mix;
  const shares: Partial<Record<FitName, number>> = {};
  for (const [k, { name }] of members.entries()) shares[name] = (shares[name] ?? 0) + mixed.shares[k];
  const { period } = members[mixed.shares.indexOf(Math.max(...mixed.shares))];
  const { stopReason } = mixed.estimates.find((estimate) => estimate.stopReason === "diverged") ?? mixed.estimates[0];
  const learned = learnedOfMix(mix, mixed, problem);
  const { expected } = mixed;
  return {
    problem,
    learned,
    expected,
    stopReason,
    judging: members[0],
    strata,
    filling: { heldOut },
    shares,
    period,
    baseline,
  };
}

/** `global` is the model of an array of which the problem is a tile. */
export async function blend(
  problem: Problem,
  estimators: readonly Estimator[],
  run: Run,
  global?: Fit,
): Promise<Blend> {
  const { holdout, options, loss, survey } = problem;
  const plain = await modelsOf(problem, estimators, run);
  const simple = await baselines(problem, run, plain[0]);
  const isSettled = options.lowRankOnly || hasLink(loss) || holdout.values.length === 0;
  const own = isSettled ? plain : await withFolds(problem, estimators, run, plain);
  const models = global ? leading(better(holdout, global, own[0]), [...own, global]) : own;
  const hasRivals = !isSettled && !isExact(models[0]);
  const judging = better(holdout, models[0], hasRivals ? simple.medians : undefined);
  // An exact fit of a large array should not wait for a pass that tells it nothing.
  const isTold =
    isOpen(problem) && (!isExact(judging) || survey.schema.axes[survey.schema.fieldAxis ?? -1]?.ordered === false);
  const strata = isTold ? strataOf(problem) : undefined;
  const mix = bestMix(problem, leading(judging, models), strata);
  // With nothing held out no model can earn its place, and all that a lone series shows is its neighbours.
  const isUntried = holdout.values.length === 0 && !options.lowRankOnly && longAxes(problem.grid.shape).length === 1;
  const line = isUntried || hasRivals ? simple.line : undefined;
  const isRedundant =
    hasRivals &&
    models.some(
      ({ name, heldOut }) =>
        name === "low-rank" && usualError(holdout, heldOut) < REDUNDANT * usualError(holdout, simple.heldOut),
    );
  const blended = { ...(await blendOf(problem, mix, simple.heldOut, strata)), isRedundant };
  if (!line || (!isUntried && errorRatio(holdout, line.heldOut, mix.heldOut) >= 1)) return blended;
  return { ...blended, filling: line, shares: { interpolation: 1 } };
}
