// A few directions along each axis, found by a search or by a published method.

import { longAxes } from "../../../arrays/shape.js";
import { absoluteErrors, noiseLevel } from "../../../noise/misfits.js";
import type { Run } from "../../../run/run.js";
import { better, errorRatio, MARGIN } from "../../holdout/compare.js";
import { isOpen, type Problem } from "../../holdout/problem.js";
import type { Estimator, Fit } from "../estimator.js";
import { CLEARLY_NOISY } from "./fit.js";
import { namedFit } from "./named-method.js";
import { NEARLY_EXACT } from "./repair.js";
import { CAREFUL_GAIN } from "./search.js";
import { type LowRankFit, searchBlock, searchedFit } from "./searched-fit.js";
import { sketchedStart, sketchOf } from "./sketch.js";
import { loadLowRank } from "./stored.js";

const LONGEST_TUBE = 512;
/** With so many steps, a factor for each costs much and adds nothing to the dynamics, unless it is exact. */
const LONG_RECORD = 64_000;
/** The search for a low rank gives way to other estimators once a growth pays less than this factor. */
const QUICK_GAIN = 1.5;
const THOROUGH_GAIN = 1.005;
/** A fit whose noise level is this share of a typical value. */
const LITTLE_EXPLAINED = 0.3;
/** The error on fewer cells than this is itself uncertain by more than `CAREFUL_GAIN`. */
const FEW_HELD_OUT = 2500;

/** A tubal array has many Tucker directions, one for each frequency, so a few of them explain little. */
async function tryTubal(run: Run, problem: Problem, tucker: LowRankFit): Promise<LowRankFit> {
  const { evidence, noise, model: start } = tucker.search;
  if (evidence !== "flat" && noise < LITTLE_EXPLAINED) return tucker;
  run.begin("Trying the tubal model", 0.3);
  const tubal = await searchedFit(run, problem, { kind: "tubal", leastGain: QUICK_GAIN });
  if (tubal.search.outcome === "exact") return tubal;
  const patient =
    evidence === "flat" ? await searchedFit(run, problem, { kind: "tucker", leastGain: QUICK_GAIN, start }) : tucker;
  return better(problem.holdout, patient, tubal, MARGIN);
}

/** Much of what the tubal model takes for noise may be structure that the other search has yet to find. */
const isConclusive = ({ leaves, search }: LowRankFit, first: LowRankFit): boolean =>
  leaves !== undefined && (search.model.kind === first.search.model.kind || search.noise < LITTLE_EXPLAINED);

/** Goes on from the leading search with more patience, and tries the other ways to an exact rank. */
async function searchOn(run: Run, problem: Problem, leader: LowRankFit, first: LowRankFit): Promise<LowRankFit> {
  const goOn = ({ search: { model: start } }: LowRankFit): Promise<LowRankFit> =>
    searchedFit(run, problem, { kind: start.kind, leastGain: CAREFUL_GAIN, start });
  let best = await goOn(leader);
  // An early lead of the tubal model says little of where the other search would end.
  if (!isConclusive(best, first) && leader.search.model.kind !== first.search.model.kind)
    best = better(problem.holdout, best, await goOn(first));
  if (best.leaves === "rounding" || best.search.noise > CLEARLY_NOISY) return best;
  // Once the threshold has fallen, a direction that was passed over looks like outliers.
  const afresh = await searchedFit(run, problem, {
    kind: best.search.model.kind,
    leastGain: CAREFUL_GAIN,
    isCareful: true,
  });
  return afresh.leaves === "rounding" ? afresh : best;
}

/**
 * Few held-out cells, some of them outliers, can stop the search on a small tensor short of an exact rank.
 * So the fitted cells steer one more search, and the held-out ones only have to bear it out.
 */
async function exactInSample(run: Run, problem: Problem): Promise<LowRankFit | undefined> {
  const { grid, holdout, ordered } = problem;
  if (holdout.values.length >= FEW_HELD_OUT || longAxes(grid.shape).length < 3 || ordered.includes(true))
    return undefined;
  const how = { kind: "tucker", leastGain: CAREFUL_GAIN, isCareful: true, isInSample: true } as const;
  const found = await searchedFit(run, problem, how);
  const isBorneOut = noiseLevel(absoluteErrors(found.heldOut, holdout.values), holdout.values) <= NEARLY_EXACT;
  return found.leaves === "rounding" && isBorneOut ? found : undefined;
}

async function fit(problem: Problem, run: Run): Promise<Fit | undefined> {
  const { shape } = problem.grid;
  const { holdout, ordered, options, timeAxes } = problem;
  if (options.method !== "auto") return namedFit(run, problem, options.method);
  if (longAxes(shape).length < 2 && !options.lowRankOnly) return undefined;
  const hasRivals = isOpen(problem);
  const mayBeTubal = hasRivals && !options.model && shape.length === 3 && shape[2] <= LONGEST_TUBE;
  run.begin("Searching for the rank", 0.3);
  const leastGain = hasRivals ? QUICK_GAIN : THOROUGH_GAIN;
  const sketch = sketchOf(problem, run.random);
  const isLongRecord = hasRivals && timeAxes.some((axis) => shape[axis] >= LONG_RECORD);
  const tried = sketch && (sketch.isWorthSolving || isLongRecord) && (await searchBlock(run, sketch.block, leastGain));
  if (tried && isLongRecord && tried.noise > NEARLY_EXACT) return undefined;
  const isSolved = tried && sketch.isWorthSolving && (tried.outcome !== "partial" || options.isCoarse);
  // The search goes on from there with all cells, and adds the directions that the block missed.
  const start = isSolved ? await sketchedStart(run, problem, sketch, tried) : undefined;
  const first = await searchedFit(run, problem, {
    start,
    kind: options.model ?? "tucker",
    // A background is not meant to have every direction.
    rank: options.rank ?? (options.isCoarse ? start?.core.shape : undefined),
    leastGain,
    isHasty: mayBeTubal,
  });
  const found = mayBeTubal && !first.leaves ? await tryTubal(run, problem, first) : first;
  const exact = hasRivals && found.leaves !== "rounding" && (await exactInSample(run.part("in sample"), problem));
  if (exact) return exact;
  if (isConclusive(found, first) || !hasRivals) return found;
  return {
    ...found,
    async resume(rival) {
      // Smooth data on which a rival is well ahead has no exact rank. Other data may have one that is still to come.
      if (rival && ordered.includes(true) && errorRatio(holdout, rival.heldOut, found.heldOut) < 0.95) return found;
      run.begin("Searching for the rank", 0.5);
      return searchOn(run, problem, found, first);
    },
  };
}

export const lowRank: Estimator = { name: "low-rank", fit, load: loadLowRank };
