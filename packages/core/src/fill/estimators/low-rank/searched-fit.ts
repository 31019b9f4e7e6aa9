import { sizeOf } from "../../../arrays/shape.js";
import { sum } from "../../../arrays/statistics.js";
import type { Shape } from "../../../arrays/types.js";
import type { ModelName } from "../../../methods/by-name.js";
import type { Run } from "../../../run/run.js";
import type { StopReason } from "../../../solvers/progress.js";
import { type Problem, revealed } from "../../holdout/problem.js";
import type { Estimate, Fit } from "../estimator.js";
import { withContest } from "./contest.js";
import { backendFor, checked, doubtedShare, FINAL_ERROR, isRounding, needsCheck, warnOfDoubts } from "./exact.js";
import { estimateOf, expectedValues, type LowRankModel, learnedOf, predictHeldOut } from "./expand.js";
import { judge, refit } from "./fit.js";
import { CAREFUL_GAIN, firstModel, type SearchOptions, type SearchResult, searchRank } from "./search.js";
import { tubalFreedom } from "./tubal-space.js";
import { tuckerFreedom } from "./tucker-space.js";

export interface LowRankFit extends Fit {
  readonly search: SearchResult<LowRankModel>;
}

const HIGHEST_RANK = 128;
/** More directions would begin to follow a video's foreground. Each has to cut the typical misfit by `keepGain`. */
const COARSE = { highestRank: 4, keepGain: 1.5, errorFloor: 0.01, roughness: 2 };
/** A core larger than this makes the algebra on the host the bottleneck. */
const LARGEST_CORE = 300_000;
/** The model may have this many free numbers per observed cell. */
const MOST_FREEDOM = 0.7;
/** Where the fitted cells judge, it may have this share of that, lest it fit half of them by its size alone. */
const IN_SAMPLE_SHARE = 1 / 3;

/** The highest rank that the observed cells can determine. */
function rankLimit(kind: ModelName, shape: Shape, observed: number, highest: number): number[] {
  const capped = (rank: number): number[] =>
    kind === "tubal"
      ? [Math.min(rank, shape[0], shape[1])]
      : shape.map((length) => Math.min(rank, length, sizeOf(shape) / length));
  const fits = (rank: number[]): boolean =>
    kind === "tubal"
      ? tubalFreedom(shape, rank) <= MOST_FREEDOM * observed
      : sizeOf(rank) <= LARGEST_CORE && tuckerFreedom(shape, rank) <= MOST_FREEDOM * observed;
  let rank = 1;
  while (rank < highest && fits(capped(rank + 1))) rank++;
  return capped(rank);
}

/** The search alone, on a block of the array. */
export function searchBlock(run: Run, block: Problem, leastGain: number): Promise<SearchResult<LowRankModel>> {
  const { rank } = block.options;
  const { highestRank = HIGHEST_RANK, ...coarseness } = block.options.isCoarse ? COARSE : {};
  const limit = rank ?? rankLimit("tucker", block.grid.shape, sum(block.counts[0]), highestRank);
  const plan = { limit, fixed: rank !== undefined, leastGain, isHasty: true, ...coarseness };
  return withContest(run.fastBackend, block, "tucker", (contest) =>
    searchRank(run, contest, firstModel(contest), plan),
  );
}

/** Searches for the rank, or grows to the given one, from nothing or from an earlier search's model. */
export async function searchedFit(
  run: Run,
  problem: Problem,
  options: { kind: ModelName; rank?: readonly number[]; start?: LowRankModel; isInSample?: boolean } & Pick<
    SearchOptions,
    "leastGain" | "isHasty" | "isCareful"
  >,
): Promise<LowRankFit> {
  const { grid, holdout, counts, loss } = problem;
  const { kind, rank, start, isInSample, ...effort } = options;
  const { tolerance = 0 } = run.options;
  const { highestRank = HIGHEST_RANK, ...coarseness } = problem.options.isCoarse ? COARSE : {};
  const tuning: Omit<SearchOptions, "limit"> = { ...effort, ...coarseness };
  // With nothing held out, only the plainest model can be trusted.
  const evidence = holdout.values.length > 0 ? sum(counts[0]) * (isInSample ? IN_SAMPLE_SHARE : 1) : 0;
  const limit = rank ?? rankLimit(kind, grid.shape, evidence, highestRank);
  // Directions that are added several at once can settle on the pattern of wide gaps, or on the largest counts.
  const isCareful = holdout.gaps.areWide || loss === "poisson";
  const plan: SearchOptions = { limit, fixed: rank !== undefined, isCareful, ...tuning };
  // The check and the last fit share one copy.
  let shown: Problem | undefined;
  const withAllShown = (): Problem => {
    shown ??= revealed(problem);
    return shown;
  };
  const attempt = async (how: SearchOptions, from?: LowRankModel) => {
    const search = await withContest(
      run.fastBackend,
      problem,
      kind,
      (contest) => searchRank(run, contest, from ?? firstModel(contest), how),
      isInSample,
    );
    const backend = backendFor(run, search);
    const check = needsCheck(problem, search)
      ? await checked(run, backend, [problem, withAllShown()], search, how)
      : undefined;
    return { search, backend, check, doubted: check ? doubtedShare(problem, check) : Number.POSITIVE_INFINITY };
  };
  let best = await attempt(plan, start);
  if (best.check && best.doubted > 0) {
    run.begin("Searching for the rank again", 0.3);
    const second = await attempt({ ...plan, isCareful: true, leastGain: CAREFUL_GAIN });
    if (second.doubted < best.doubted) best = second;
  }
  const { search, backend, check, doubted } = best;
  const sharp = check?.isSharp ? check : undefined;

  const refitAll = (whole: Problem): Promise<{ model: LowRankModel; stopReason: StopReason }> =>
    withContest(backend, whole, kind, async (contest) => {
      run.begin("Fitting all cells", 0.9);
      const negligible = tuning.roughness ?? 0.002;
      const goal = { leastGain: 1.01, target: 0, leastNoise: search.noise, tolerance, negligible };
      return refit(run, contest, await judge(contest, search.model), goal);
    });
  const finish = async (): Promise<Estimate> => {
    const whole = withAllShown();
    shown = undefined;
    if (check) warnOfDoubts(run, problem, check);
    const { model, stopReason } = sharp ?? (await refitAll(whole));
    return estimateOf(run.backend, model, whole, stopReason);
  };
  // A search may come to rest just short of the rounding that the fit to all cells then reaches.
  const isExact = check
    ? (isRounding(search) || check.level <= FINAL_ERROR[64]) && check.hasRank && doubted === 0
    : isRounding(search) && problem.options.isCoarse;
  return {
    name: "low-rank",
    learned: learnedOf((sharp ?? search).model),
    heldOut: await predictHeldOut(backend, search.model, problem),
    leaves: isExact ? "rounding" : sharp || search.outcome !== "partial" ? "noise" : undefined,
    mayFollow: (axis, slice) =>
      sharp?.followed?.some((own) => own.axis === axis && own.indices.includes(slice)) ?? true,
    guess: () => expectedValues(run.fastBackend, search.model, loss, grid, new Float32Array(grid.values.length)),
    search: { ...search, model: (sharp ?? search).model },
    finish,
  };
}
