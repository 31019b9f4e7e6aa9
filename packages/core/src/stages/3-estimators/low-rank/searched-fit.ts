import { filterSample, thinSample } from "../../../arrays/grid.js";
import { sizeOf } from "../../../arrays/shape.js";
import { sum } from "../../../arrays/statistics.js";
import type { Shape } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { withScope } from "../../../backend/scope.js";
import { InputError } from "../../../errors.js";
import type { ModelName } from "../../../methods/by-name.js";
import type { TubalModel } from "../../../models/tubal.js";
import type { TuckerModel } from "../../../models/tucker.js";
import { CoordinateObservations } from "../../../observations/coordinates.js";
import type { DenseObservations } from "../../../observations/dense.js";
import { cellSource } from "../../../observations/source.js";
import type { Run } from "../../../run/run.js";
import { type Problem, reveal, withHiddenTimes } from "../../2-holdout/problem.js";
import type { Estimate, Fit } from "../estimator.js";
import { estimateOf, expectedValues, type LowRankModel, learnedOf, predictHeldOut } from "./expand.js";
import { type Contest, judge, refit } from "./fit.js";
import { cheapestObservations, observedCells } from "./observe.js";
import { type SearchOptions, type SearchResult, searchRank } from "./search.js";
import type { ModelSpace } from "./space.js";
import { tubalSpace } from "./tubal-space.js";
import { tuckerSpace } from "./tucker-space.js";

export interface LowRankFit extends Fit {
  readonly search: SearchResult<LowRankModel>;
}

/** Cells by which the search judges its fits. More would cost as much as a sweep. */
const JUDGED_CELLS = 3000;
const HIGHEST_RANK = 128;
/** More directions would begin to follow a video's foreground. Each has to cut the typical misfit by `keepGain`. */
const COARSE = { highestRank: 4, keepGain: 1.5, errorFloor: 0.01, roughness: 2 };
/** A core larger than this makes the algebra on the host the bottleneck. */
const LARGEST_CORE = 300_000;
/** The model may have this many free numbers per observed cell. */
const MOST_FREEDOM = 0.7;
/** The residual at which a fit of exact data stops, by precision. */
const FINAL_ERROR = { 32: 2e-7, 64: 1e-10 };

/** The highest rank that the observed cells can determine. */
function rankLimit(kind: ModelName, shape: Shape, observed: number, highest: number): number[] {
  const capped = (rank: number): number[] =>
    kind === "tubal"
      ? [Math.min(rank, shape[0], shape[1])]
      : shape.map((length) => Math.min(rank, length, sizeOf(shape) / length));
  const fits = (rank: number[]): boolean =>
    kind === "tubal"
      ? rank[0] * (shape[0] + shape[1] - rank[0]) * shape[2] <= MOST_FREEDOM * observed
      : sizeOf(rank) <= LARGEST_CORE &&
        sizeOf(rank) + sum(rank.map((r, axis) => r * (shape[axis] - r))) <= MOST_FREEDOM * observed;
  let rank = 1;
  while (rank < highest && fits(capped(rank + 1))) rank++;
  return capped(rank);
}

/** Puts the problem's data on a backend for as long as `work` takes. */
function withSpace<Result>(
  backend: Backend,
  problem: Problem,
  kind: ModelName,
  work: (contest: Contest<LowRankModel>) => Promise<Result>,
): Promise<Result> {
  const { grid, holdout, loss } = problem;
  // A low-rank model says nothing of a time that it never saw.
  const unseen = withHiddenTimes(problem)?.counts;
  const usable = unseen
    ? filterSample(holdout, (n) => unseen.every((along, axis) => along[holdout.indices[axis][n]] > 0))
    : holdout;
  const judged = thinSample(usable.values.length > 0 ? usable : problem.sample("few"), JUDGED_CELLS);
  return withScope(backend, (scope) => {
    let space: ModelSpace<TuckerModel> | ModelSpace<TubalModel>;
    if (kind === "tucker") {
      const probe = new CoordinateObservations(scope, judged);
      const observations = cheapestObservations(scope, problem);
      space = tuckerSpace(backend, observations, (model) => probe.predict(model));
    } else {
      if (grid.indices)
        throw new InputError("the tubal model takes a list of cells only with a named method and a rank; add both");
      const source = cellSource(scope, observedCells(grid));
      space = tubalSpace(
        source,
        source.tucker as DenseObservations,
        scope.uploadIndices(new Int32Array(judged.positions)),
      );
    }
    return work({
      space: space as ModelSpace<LowRankModel>,
      loss,
      precision: backend.precision,
      observed: judged.values,
    });
  });
}

/** Searches for the rank, or grows to the given one, from nothing or from an earlier search's model. */
export async function searchedFit(
  run: Run,
  problem: Problem,
  options: { kind: ModelName; rank?: readonly number[]; leastGain: number; isHasty?: boolean; start?: LowRankModel },
): Promise<LowRankFit> {
  const { grid, holdout, counts, loss } = problem;
  const { kind, rank, start, ...effort } = options;
  const { highestRank = HIGHEST_RANK, ...coarseness } = problem.brief.isCoarse ? COARSE : {};
  const tuning: Omit<SearchOptions, "limit"> = { ...effort, ...coarseness };
  // With nothing held out, only the plainest model can be trusted.
  const limit = rank ?? rankLimit(kind, grid.shape, holdout.values.length > 0 ? sum(counts[0]) : 0, highestRank);
  const plan: SearchOptions = { limit, fixed: rank !== undefined, ...tuning };
  const attempt = (backend: Backend, from?: LowRankModel): Promise<SearchResult<LowRankModel>> =>
    withSpace(backend, problem, kind, (contest) => searchRank(run, contest, from ?? contest.space.zero, plan));
  const search = await attempt(run.fastBackend, start);
  const isExact = search.outcome === "exact";
  const { tolerance = 0 } = run.options;
  const backend = search.noise < 1e-3 && tolerance < FINAL_ERROR[32] ? run.backend : run.fastBackend;

  const finish = async (): Promise<Estimate> => {
    reveal(problem);
    run.begin("Fitting all cells", 0.9);
    const { model, stopReason } = await withSpace(backend, problem, kind, async (contest) => {
      const goal = isExact
        ? { leastGain: 1.2, target: Math.max(tolerance, FINAL_ERROR[backend.precision]) }
        : { leastGain: 1.01, target: 0, leastNoise: search.noise, tolerance, negligible: tuning.roughness ?? 0.002 };
      const fitted = await refit(run, contest, await judge(contest, search.model), goal);
      if (!isExact || backend === run.fastBackend || fitted.noise < 10 * goal.target) return fitted;
      // Directions too weak for float32 may be left.
      const grown = await searchRank(run, contest, fitted.model, { ...plan, leastGain: 2, keepGain: 2 });
      return grown.model === fitted.model ? fitted : refit(run, contest, grown, goal);
    });
    return estimateOf(run.backend, model, problem, stopReason);
  };
  return {
    name: "low-rank",
    learned: learnedOf(search.model),
    heldOut: await predictHeldOut(backend, search.model, problem),
    leaves: isExact ? "rounding" : search.outcome === "complete" ? "noise" : undefined,
    guess: () => expectedValues(run.fastBackend, search.model, loss, grid, new Float32Array(grid.values.length)),
    search,
    finish,
  };
}
