// Levenberg-Marquardt steps for a CP model. The Gauss-Newton matrix knows holes and outliers only by their share of
// each slice, so it serves as the first guess of limited-memory BFGS, which learns the rest from the last few steps.
import { addScaled, entryProducts, innerProduct } from "../arrays/loops.js";
import { type CpModel, cp } from "../models/cp.js";
import { cpCurvature, flatten, unflatten } from "./cp-curvature.js";
import type { Solver } from "./driver.js";

interface CpEvaluation {
  readonly value: number;
  /** By all factors' entries. */
  readonly gradient: Float64Array;
  /** For each axis, a weight per slice. Their product at a cell stands in for the loss's second derivative there. */
  readonly sliceWeights: readonly Float64Array[];
}

export interface CpObjective {
  evaluate(model: CpModel): Promise<CpEvaluation>;
  /** Lets the loss follow the misfits of a model, and says whether it changed. */
  adapt(model: CpModel): boolean;
  /** A fall from this value that is not worth going on for. */
  negligible(value: number): number;
  readonly isNonNegative: boolean;
  /** The relative error of a value. */
  readonly rounding: number;
}

interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

const MEMORY = 5;
/** So many negligible falls in a row end a descent. After one, the damping may merely be too high. */
const SMALL_FALLS = 3;
/**
 * A step that gains this many times its promise ended on a slope: some cells are still far off, and a lower threshold
 * would leave them behind as outliers.
 */
const STILL_SLOPING = 1.5;
const DAMPING = { first: 0.1, least: 1e-8, most: 1e8, afterFailure: 4 };

/** The inverse of the BFGS matrix times a gradient, by Nocedal's two loops. */
function twoLoops(
  gradient: Float64Array,
  history: readonly Secant[],
  solve: (vector: Float64Array) => Float64Array,
): Float64Array {
  const [latest, ...earlier] = history;
  if (!latest) return solve(gradient);
  const { step, change } = latest;
  const curvature = innerProduct(step, change);
  if (!(curvature > 0)) return twoLoops(gradient, earlier, solve);
  const share = innerProduct(step, gradient) / curvature;
  const rest = twoLoops(addScaled(new Float64Array(step.length), gradient, change, -share), earlier, solve);
  return addScaled(rest, rest, step, share - innerProduct(change, rest) / curvature);
}

const difference = (a: Float64Array, b: Float64Array): Float64Array => addScaled(new Float64Array(a.length), a, b, -1);

/**
 * The next point with no negative entry, as in Bertsekas's projected Newton method. An entry at zero stays there if its
 * gradient or the step pushes it below, and the step is then found again without it.
 */
function projected(
  point: Float64Array,
  gradient: Float64Array,
  stepOn: (isFree: Float64Array) => Float64Array,
): Float64Array {
  const isFree = point.map((value, n) => Number(value > 0 || gradient[n] < 0));
  let moved = difference(point, stepOn(isFree));
  const staysFree = isFree.map((was, n) => (point[n] === 0 && moved[n] < 0 ? 0 : was));
  if (staysFree.some((is, n) => is !== isFree[n])) moved = difference(point, stepOn(staysFree));
  return moved.map((value) => Math.max(0, value));
}

export async function* cpDescent(objective: CpObjective, start: CpModel): Solver<CpModel> {
  let [model, point, here] = [start, flatten(start.factors), await objective.evaluate(start)];
  let history: Secant[] = [];
  const allFree = new Float64Array(point.length).fill(1);
  let smallFalls = 0;
  for (let damping = DAMPING.first; ; ) {
    const curvature = cpCurvature(model, here.sliceWeights);
    // A failure is blamed on the memory first, and then on the damping.
    for (; ; [damping, history] = [history.length > 0 ? damping : damping * DAMPING.afterFailure, []]) {
      // No step lowers the loss, however short: it is as low as rounding lets it be.
      if (damping > DAMPING.most) return "converged";
      const stepOn = (isFree: Float64Array): Float64Array => {
        const free = (vector: Float64Array): Float64Array =>
          entryProducts(new Float64Array(vector.length), vector, isFree);
        const secants = history.map(({ step, change }) => ({ step: free(step), change: free(change) }));
        return twoLoops(free(here.gradient), secants, (vector) => curvature.solve(vector, damping, isFree));
      };
      const moved = objective.isNonNegative
        ? projected(point, here.gradient, stepOn)
        : difference(point, stepOn(allFree));
      const step = difference(moved, point);
      const slope = innerProduct(step, here.gradient);
      if (!(slope < 0)) continue;
      const trial = cp(unflatten(moved, start.factors));
      const there = await objective.evaluate(trial);
      // Outliers add so much to the value that a small fall drowns in rounding. The slopes at both ends still tell it.
      const isDrowned = Math.abs(there.value - here.value) <= objective.rounding * Math.abs(here.value);
      const fall = isDrowned ? -(slope + innerProduct(step, there.gradient)) / 2 : here.value - there.value;
      if (!(fall > 0)) continue;
      const gainRatio = (2 * fall) / -slope;
      // Nielsen's rule.
      damping = Math.max(DAMPING.least, damping * Math.max(1 / 3, 1 - (2 * gainRatio - 1) ** 3));
      history = [{ step, change: difference(there.gradient, here.gradient) }, ...history].slice(0, MEMORY);
      [model, point, here] = [trial, moved, there];
      const isSmall = fall <= objective.negligible(here.value);
      const hasChanged = (gainRatio < STILL_SLOPING || isSmall) && objective.adapt(model);
      if (hasChanged) [here, history] = [await objective.evaluate(model), []];
      const change = Math.sqrt(-slope) / curvature.norm;
      yield { model, loss: here.value, change };
      smallFalls = isSmall && !hasChanged ? smallFalls + 1 : 0;
      if (smallFalls === SMALL_FALLS) return "converged";
      break;
    }
  }
}
