// The rank of a CP model: components are added for as long as they predict held-out cells better.
import { type Sample, sampleAt } from "../../arrays/grid.js";
import { drawPositions } from "../../arrays/sample.js";
import { sizeOf } from "../../arrays/shape.js";
import { sum } from "../../arrays/statistics.js";
import { withScope } from "../../backend/scope.js";
import { InputError } from "../../errors.js";
import { type CpOptions, cpFitter } from "../../methods/cp.js";
import type { ObservedCells } from "../../methods/options.js";
import { gridOf, typicalSize } from "../../methods/setup.js";
import { type CpModel, cancellingPairs, cpAt, rankOfCp, weakestFirst, withoutComponent } from "../../models/cp.js";
import { absoluteErrors, improvement } from "../../noise/misfits.js";
import { cellSource } from "../../observations/source.js";
import type { Run } from "../../run/run.js";
import { emptyCp } from "../../solvers/cp-family.js";
import { afterLink, countOf, EXACT, without } from "./cells.js";

const HELD_OUT = { share: 0.1, most: 30_000, fewest: 20 };
const HIGHEST_RANK = 40;
/** The model may have this many free numbers per observed cell. */
const MOST_FREEDOM = 0.7;
/** A component has to cut the held-out error by this factor. Those that cancel each other seldom mean anything. */
const LEAST_GAIN = { sound: 1.02, cancelling: 2 };
/** So many ranks beyond the best one are tried, since components that are alike may pay only together. */
const LOOK_AHEAD = 2;
/** So many of the weakest components are each left out in turn. */
const PRUNED = 3;
const TRIAL = { iterations: 60, tolerance: 1e-8, lossTolerance: 1e-4 };

interface Trial {
  readonly model: CpModel;
  /** At the held-out cells. None is less than rounding. */
  readonly errors: Float64Array;
}

function holdOut(cells: ObservedCells, run: Run): Sample {
  const grid = gridOf(cells);
  const observed = countOf(cells);
  const held = sampleAt(
    grid,
    drawPositions(grid.values, Math.min(HELD_OUT.share, HELD_OUT.most / observed), run.random),
  );
  if (held.values.length < HELD_OUT.fewest)
    throw new InputError(`${observed} observed cells are too few to find the rank of a cp model; give a rank`);
  return held;
}

/** A model of the best rank, fitted to all but the held-out cells. */
export function searchCp(data: ObservedCells, options: CpOptions, run: Run): Promise<CpModel> {
  const { shape } = data;
  const held = holdOut(data, run);
  const cells = without(data, held.positions);
  return withScope(run.backend, async (scope) => {
    const source = cellSource(scope, cells);
    const fitter = cpFitter({ source, cells }, options);
    const rounding = EXACT[run.backend.precision] * typicalSize(source, 0.8);
    const attempt = async (start: CpModel): Promise<Trial> => {
      run.begin(`Trying rank ${rankOfCp(start)}`, 0.1);
      const { model } = await fitter.refine(start, { ...TRIAL, onIteration: options.onIteration });
      const errors = absoluteErrors(await afterLink(run.backend, options.loss, cpAt(model, held)), held.values);
      return { model, errors: errors.map((error) => Math.max(error, rounding)) };
    };
    const beats = (larger: Trial, smaller: Trial): boolean =>
      improvement(smaller.errors, larger.errors, held.values) >
      (cancellingPairs(larger.model).length > 0 ? LEAST_GAIN.cancelling : LEAST_GAIN.sound);

    const determined = Math.min(sizeOf(shape) / Math.max(...shape), (MOST_FREEDOM * source.count) / sum(shape));
    const limit = Math.min(HIGHEST_RANK, Math.floor(determined));
    let best = await attempt(await fitter.grow(emptyCp(shape), 1));
    for (let last = best; rankOfCp(last.model) < Math.min(limit, rankOfCp(best.model) + LOOK_AHEAD); ) {
      last = await attempt(await fitter.grow(last.model, 1));
      if (beats(last, best)) best = last;
    }
    // A spare component may have been what led the others out of a swamp.
    const pruned = async (larger: Trial): Promise<Trial> => {
      if (rankOfCp(larger.model) === 1) return larger;
      for (const component of weakestFirst(larger.model).slice(0, PRUNED)) {
        const smaller = await attempt(withoutComponent(larger.model, component));
        if (!beats(larger, smaller)) return pruned(smaller);
      }
      return larger;
    };
    best = await pruned(best);
    if (rankOfCp(best.model) === HIGHEST_RANK)
      run.warn("rank-limit", `The search stops at ${HIGHEST_RANK} components, and more may fit better. Give a rank.`);
    return best.model;
  });
}
