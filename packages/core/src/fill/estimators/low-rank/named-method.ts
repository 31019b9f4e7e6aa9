import { sizeOf } from "../../../arrays/shape.js";
import { sum } from "../../../arrays/statistics.js";
import { type ByNameOptions, fitByName, type MethodName } from "../../../methods/by-name.js";
import type { Run } from "../../../run/run.js";
import type { StopReason } from "../../../solvers/progress.js";
import { type Problem, revealed } from "../../holdout/problem.js";
import type { Fit } from "../estimator.js";
import { estimateOf, type LowRankModel, learnedOf, predictHeldOut } from "./expand.js";
import { observedCells } from "./observe.js";
import { searchedFit } from "./searched-fit.js";

/** A published method as a fit. Where there are holes it runs twice, first without the held-out cells. */
export async function namedFit(run: Run, problem: Problem, method: Exclude<MethodName, "auto">): Promise<Fit> {
  const { grid, loss, counts } = problem;
  const { model: kind = "tucker" } = problem.options;
  let { rank } = problem.options;
  if (!rank) {
    run.begin("Searching for the rank", 0.4);
    const robust = { ...problem, loss: loss === "squared" || loss === "l1" ? "huber" : loss } as const;
    const { model } = (await searchedFit(run, robust, { kind, leastGain: 1.02 })).search;
    rank = model.kind === "tubal" ? [model.left.shape[2]] : model.core.shape;
  }
  const { backend, step, tolerance, iterations, seed, signal } = run.options;
  const asked: ByNameOptions = {
    backend,
    method,
    model: kind,
    loss,
    rank,
    step,
    tolerance,
    iterations,
    seed,
    signal,
  };
  const attempt = async (seen: Problem, share: number): Promise<{ model: LowRankModel; stopReason: StopReason }> => {
    run.begin(`Running ${method}`, share);
    const fit = await fitByName(observedCells(seen.grid), {
      ...asked,
      onIteration: (iterate) => run.record(iterate.loss),
    });
    signal?.throwIfAborted();
    return fit;
  };

  // Without holes there is no fill to forecast, unless intervals are wanted for the replaced cells.
  const isFull = sum(counts[0]) === sizeOf(grid.shape) && !run.options.coverage;
  const full = isFull ? revealed(problem) : undefined;
  const first = await attempt(full ?? problem, isFull ? 0.9 : 0.5);
  return {
    name: "low-rank",
    learned: learnedOf(first.model),
    heldOut: isFull ? new Float64Array(0) : await predictHeldOut(backend, first.model, problem),
    async finish() {
      const whole = full ?? revealed(problem);
      const { model, stopReason } = isFull || first.stopReason === "diverged" ? first : await attempt(whole, 0.9);
      return estimateOf(backend, model, whole, stopReason);
    },
  };
}
