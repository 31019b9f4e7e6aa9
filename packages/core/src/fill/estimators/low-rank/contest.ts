import { cellsWhere, type Sample, subsample, thinSample } from "../../../arrays/grid.js";
import type { Backend } from "../../../backend/backend.js";
import { withScope } from "../../../backend/scope.js";
import { InputError } from "../../../errors.js";
import type { ModelName } from "../../../methods/by-name.js";
import type { TubalModel } from "../../../models/tubal.js";
import type { TuckerModel } from "../../../models/tucker.js";
import { CoordinateObservations } from "../../../observations/coordinates.js";
import type { DenseObservations } from "../../../observations/dense.js";
import { cellSource } from "../../../observations/source.js";
import { type Problem, withHiddenTimes } from "../../holdout/problem.js";
import type { LowRankModel } from "./expand.js";
import type { Contest } from "./fit.js";
import { cheapestObservations, observedCells } from "./observe.js";
import type { ModelSpace } from "./space.js";
import { tubalSpace } from "./tubal-space.js";
import { tuckerSpace } from "./tucker-space.js";

/** Cells by which the search judges its fits. More would cost as much as a sweep. */
const JUDGED_CELLS = 3000;

/** The held-out cells that pass a test, but for those at a time that a low-rank model never saw, and says nothing of. */
export function predictable(problem: Problem, keep?: (n: number) => boolean): Sample {
  const { holdout } = problem;
  const counts = withHiddenTimes(problem)?.counts ?? [];
  const isUsable = (n: number): boolean =>
    keep?.(n) !== false && counts.every((along, axis) => along[holdout.indices[axis][n]] > 0);
  return keep || counts.length > 0 ? subsample(holdout, cellsWhere(holdout.values.length, isUsable)) : holdout;
}

/** Puts the problem's data on a backend for as long as `work` takes. `isInSample` has the fitted cells judge. */
export function withContest<Result>(
  backend: Backend,
  problem: Problem,
  kind: ModelName,
  work: (contest: Contest<LowRankModel>) => Promise<Result>,
  isInSample = false,
): Promise<Result> {
  const { grid, loss, counts } = problem;
  const usable = predictable(problem);
  const judged = thinSample(usable.values.length > 0 && !isInSample ? usable : problem.sample("few"), JUDGED_CELLS);
  return withScope(backend, (scope) => {
    let space: ModelSpace<TuckerModel> | ModelSpace<TubalModel>;
    if (kind === "tucker") {
      const probe = new CoordinateObservations(scope, judged);
      const observations = cheapestObservations(scope, problem);
      space = tuckerSpace(backend, observations, grid, (model) => probe.predict(model));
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
      counts,
      precision: backend.precision,
      observed: judged.values,
    });
  });
}
