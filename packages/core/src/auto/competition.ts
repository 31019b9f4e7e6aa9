// Candidates compete on the held-out cells, the cheap ones first.

import { innerProduct } from "../arrays/loops.js";
import { sizeOf } from "../arrays/shape.js";
import type { AxisHint } from "../arrays/types.js";
import { isBinaryLoss } from "../losses/names.js";
import type { ModelName } from "../tasks/types.js";
import { additiveModel, interpolate, medianFills } from "./baselines.js";
import type { Candidate, Estimate } from "./candidate.js";
import { absoluteErrors, noiseLevel } from "./errors.js";
import { combineSlices, pick } from "./grid.js";
import { balanceKinds, type Holdout, thinHoldout } from "./holdout.js";
import { type LowRankCandidate, lowRankCandidate, type SearchLimits } from "./low-rank/candidate.js";
import type { Session } from "./session.js";
import { shrinkageCandidate } from "./shrinkage/candidate.js";
import { longAxes, type SampleSize } from "./survey.js";
import { bridgeTimeGaps, foldTime, type Workspace } from "./workspace.js";

/** The shrinkage model holds some twenty arrays of the data's size, and multiplies by full matrices. */
const MOST_SHRINKAGE_CELLS = 12_000_000;
const LONGEST_TUBE = 512;
/** The search for a low rank gives way to the shrinkage model once a growth pays less than this factor. */
const QUICK_GAIN = 1.5;
const THOROUGH_GAIN = 1.005;
/** A fit whose noise level is this share of a typical value. */
const LITTLE_EXPLAINED = 0.3;
/** The shrinkage model tunes itself on the held-out cells, so it has to win by this factor. */
const MARGIN = 1.01;
/** A fold needs this many cycles to find their common pattern. */
const FEWEST_CYCLES = 3;
/** Beside an exact fit, so many held-out cells choose the baseline well enough. */
const FEW_JUDGES = 2000;

/** The error of `heldOut` over that of `rival`. Cells that both get badly wrong are outliers, and are left out. */
export function errorRatio(holdout: Holdout, heldOut: Float64Array, rival: Float64Array): number {
  const [own, others] = [heldOut, rival].map((predicted) => absoluteErrors(predicted, holdout.values));
  const cap =
    20 * Math.max(noiseLevel(own, holdout.values), noiseLevel(others, holdout.values)) || Number.POSITIVE_INFINITY;
  dropShared(own, others, cap);
  const weights = balanceKinds(holdout, others);
  return (innerProduct(weights, own) + Number.MIN_VALUE) / (innerProduct(weights, others) + Number.MIN_VALUE);
}

function dropShared(own: Float64Array, others: Float64Array, cap: number): void {
  for (let n = 0; n < own.length; n++) if (own[n] > cap && others[n] > cap) own[n] = others[n] = 0;
}

function better<Entry extends { heldOut: Float64Array }>(
  holdout: Holdout,
  holder: Entry,
  challenger: Entry | undefined,
  margin = 1,
): Entry {
  return challenger && errorRatio(holdout, challenger.heldOut, holder.heldOut) * margin < 1 ? challenger : holder;
}

function medianCandidate(workspace: Workspace, size: SampleSize = "many"): Candidate {
  const { grid, holdout } = workspace;
  const judges = size === "few" ? thinHoldout(holdout, FEW_JUDGES) : holdout;
  const fills = medianFills(workspace.sample(size)).map((slices) => ({
    slices,
    heldOut: combineSlices(judges, slices, "sum"),
  }));
  const { slices } = fills.reduce((holder, fill) => better(judges, holder, fill));
  const estimator = additiveModel(slices);
  return {
    name: "medians",
    estimator,
    heldOut: combineSlices(holdout, slices, "sum"),
    finish: async () => ({ estimator, expected: combineSlices(grid, slices, "sum"), stopReason: "converged" }),
  };
}

export interface Interpolation {
  readonly axis: number;
  readonly heldOut: Float64Array;
}

function bestInterpolation({ grid, holdout, ordered }: Workspace, fallback: Float64Array): Interpolation | undefined {
  const lines = [...ordered.keys()]
    .filter((axis) => ordered[axis])
    .map((axis) => {
      const data = grid.values.slice();
      interpolate({ data, shape: grid.shape }, axis);
      return {
        axis,
        heldOut: pick(data, holdout.positions).map((value, n) => (Number.isNaN(value) ? fallback[n] : value)),
      };
    });
  return lines.length > 0 ? lines.reduce((holder, line) => better(holdout, holder, line)) : undefined;
}

export interface Constraints {
  readonly model?: ModelName;
  readonly rank?: readonly number[];
  /** Only a model of low rank will do. */
  readonly lowRankOnly: boolean;
  readonly search?: SearchLimits;
}

/** A tubal array has many Tucker directions, one for each frequency, so a few of them explain little. */
async function tryTubal(session: Session, workspace: Workspace, tucker: LowRankCandidate): Promise<LowRankCandidate> {
  const { evidence, noise, model: start } = tucker.search;
  if (evidence !== "flat" && noise < LITTLE_EXPLAINED) return tucker;
  session.begin("Trying the tubal model", 0.3);
  const tubal = await lowRankCandidate(session, workspace, { kind: "tubal", leastGain: QUICK_GAIN });
  if (tubal.search.outcome === "exact") return tubal;
  const patient =
    evidence === "flat"
      ? await lowRankCandidate(session, workspace, { kind: "tucker", leastGain: QUICK_GAIN, start })
      : tucker;
  return better(workspace.holdout, patient, tubal, MARGIN);
}

/** The best model of one layout of the data. */
async function bestModel(
  session: Session,
  workspace: Workspace,
  { model, rank, lowRankOnly, search }: Constraints,
): Promise<Candidate & { isExact?: boolean }> {
  const { grid, holdout, loss } = workspace;
  const { shape } = grid;
  const isJudged = holdout.values.length > 0 && !grid.indices;
  const mayShrink = isJudged && !lowRankOnly && loss === "huber" && sizeOf(shape) <= MOST_SHRINKAGE_CELLS;
  if (longAxes(shape).length < 2 && !lowRankOnly) {
    const level = medianCandidate(workspace);
    return better(
      holdout,
      level,
      mayShrink && workspace.ordered.includes(true) ? await shrinkageCandidate(session, workspace, level) : undefined,
    );
  }

  const leastGain = mayShrink ? QUICK_GAIN : THOROUGH_GAIN;
  const mayBeTubal = mayShrink && !model && shape.length === 3 && shape[2] <= LONGEST_TUBE;
  session.begin("Searching for the rank", 0.3);
  let lowRank = await lowRankCandidate(session, workspace, {
    kind: model ?? "tucker",
    rank,
    leastGain,
    isHasty: mayBeTubal,
    ...search,
  });
  if (mayBeTubal && lowRank.search.outcome === "partial") lowRank = await tryTubal(session, workspace, lowRank);
  if (lowRank.search.outcome === "exact") return { ...lowRank, isExact: true };
  if (!mayShrink || (lowRank.search.outcome === "complete" && !workspace.ordered.includes(true))) return lowRank;

  const shrinkage = await shrinkageCandidate(session, workspace, lowRank);
  // Smooth data on which shrinkage is well ahead has no exact rank. Other data may have one that is still to come.
  const isSettled =
    shrinkage && workspace.ordered.includes(true) && errorRatio(holdout, shrinkage.heldOut, lowRank.heldOut) < 0.95;
  if (!isSettled && lowRank.search.outcome === "partial") {
    session.begin("Searching for the rank", 0.5);
    const start = lowRank.search.model;
    lowRank = await lowRankCandidate(session, workspace, { kind: start.kind, leastGain: 1.02, start });
  }
  const winner = better<Candidate>(holdout, lowRank, shrinkage, MARGIN);
  return { ...winner, isExact: winner === lowRank && lowRank.search.outcome === "exact" };
}

export interface Outcome {
  readonly winner: Candidate & { readonly isExact?: boolean; readonly period?: number };
  /** What the better baseline predicts at the held-out cells. */
  readonly baseline: Float64Array;
  /** Set if interpolation beat every model. The winner then only finds the outliers. */
  readonly interpolation?: Interpolation;
}

export function baselines(
  workspace: Workspace,
  size?: SampleSize,
): { medians: Candidate; lines?: Interpolation; best: Float64Array } {
  const medians = medianCandidate(workspace, size);
  const lines = bestInterpolation(workspace, medians.heldOut);
  return { medians, lines, best: better<{ heldOut: Float64Array }>(workspace.holdout, medians, lines).heldOut };
}

export async function compete(
  session: Session,
  workspace: Workspace,
  constraints: Constraints,
  hints: readonly AxisHint[],
): Promise<Outcome> {
  const { grid, holdout, loss } = workspace;
  const plain = await bestModel(session, workspace, constraints);
  const { medians, lines, best } = baselines(workspace, plain.isExact ? "few" : "many");
  const finishing = (layout: Workspace, candidate: Candidate) => async (): Promise<Estimate> => {
    const estimate = await candidate.finish();
    bridgeTimeGaps(layout, estimate.expected);
    return estimate;
  };
  let winner: Outcome["winner"] = { ...plain, finish: finishing(workspace, plain) };
  if (constraints.lowRankOnly || isBinaryLoss(loss) || holdout.values.length === 0) return { winner, baseline: best };

  const axis = hints.findIndex((hint) => hint?.kind === "time" && hint.periods?.length);
  const periods = (hints[axis]?.periods ?? []).filter(
    (period) => period > 1 && grid.shape[axis] >= FEWEST_CYCLES * period,
  );
  for (const period of grid.indices || grid.values.length > MOST_SHRINKAGE_CELLS ? [] : periods.slice(0, 2)) {
    const folding = foldTime(workspace, axis, period);
    const folded = await bestModel(session, folding.workspace, { ...constraints, lowRankOnly: plain.isExact === true });
    // New data may start anywhere in the cycle, so the model that is saved is the unfolded one.
    const finish = async (): Promise<Estimate> => {
      const { expected, stopReason } = await finishing(folding.workspace, folded)();
      return { estimator: plain.estimator, expected: folding.unfold(expected), stopReason };
    };
    // Of two exact models the folded one has fewer unknowns, so it also fills what the other cannot determine.
    const rival = { ...folded, period, finish };
    winner = folded.isExact ? rival : better(holdout, winner, rival);
    if (folded.isExact) break;
  }
  if (winner.isExact) return { winner, baseline: best };
  winner = better<Outcome["winner"]>(holdout, winner, { ...medians, finish: finishing(workspace, medians) });
  const linesWin = lines && errorRatio(holdout, lines.heldOut, winner.heldOut) < 1;
  return { winner, baseline: best, interpolation: linesWin ? lines : undefined };
}
