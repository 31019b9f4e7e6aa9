// A few directions along each axis, found by a search or by a published method.

import { longAxes } from "../../../arrays/shape.js";
import type { Run } from "../../../run/run.js";
import { better, errorRatio, MARGIN } from "../../2-holdout/compare.js";
import { isOpen, type Problem } from "../../2-holdout/problem.js";
import type { Estimator, Fit } from "../estimator.js";
import { namedFit } from "./named-method.js";
import { type LowRankFit, searchedFit } from "./searched-fit.js";
import { loadLowRank } from "./stored.js";

const LONGEST_TUBE = 512;
/** The search for a low rank gives way to other estimators once a growth pays less than this factor. */
const QUICK_GAIN = 1.5;
const THOROUGH_GAIN = 1.005;
/** A fit whose noise level is this share of a typical value. */
const LITTLE_EXPLAINED = 0.3;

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

async function fit(problem: Problem, run: Run): Promise<Fit | undefined> {
  const { shape } = problem.grid;
  const { holdout, ordered, brief } = problem;
  if (brief.method !== "auto") return namedFit(run, problem, brief.method);
  if (longAxes(shape).length < 2 && !brief.lowRankOnly) return undefined;
  const hasRivals = isOpen(problem);
  const mayBeTubal = hasRivals && !brief.model && shape.length === 3 && shape[2] <= LONGEST_TUBE;
  run.begin("Searching for the rank", 0.3);
  const leastGain = hasRivals ? QUICK_GAIN : THOROUGH_GAIN;
  const first = await searchedFit(run, problem, {
    kind: brief.model ?? "tucker",
    rank: brief.rank,
    leastGain,
    isHasty: mayBeTubal,
  });
  const found = mayBeTubal && !first.leaves ? await tryTubal(run, problem, first) : first;
  if (found.leaves || !hasRivals) return found;
  return {
    ...found,
    async resume(rival) {
      // Smooth data on which a rival is well ahead has no exact rank. Other data may have one that is still to come.
      if (rival && ordered.includes(true) && errorRatio(holdout, rival.heldOut, found.heldOut) < 0.95) return found;
      run.begin("Searching for the rank", 0.5);
      const goOn = ({ search: { model: start } }: LowRankFit): Promise<LowRankFit> =>
        searchedFit(run, problem, { kind: start.kind, leastGain: 1.02, start });
      const further = await goOn(found);
      // An early lead of the tubal model says little of where the other search would end.
      if (further.leaves || found.search.model.kind === first.search.model.kind) return further;
      return better(holdout, further, await goOn(first));
    },
  };
}

export const lowRank: Estimator = { name: "low-rank", fit, load: loadLowRank };
