import { sizeOf } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import { type ByNameOptions, fitByName } from "../methods/by-name.js";
import type { StopReason } from "../solvers/progress.js";
import type { MethodName } from "../tasks/types.js";
import type { Candidate } from "./candidate.js";
import type { Constraints } from "./competition.js";
import { lowRankCandidate } from "./low-rank/candidate.js";
import { expectedValues, type LowRankModel, predictHeldOut } from "./low-rank/expand.js";
import type { Session } from "./session.js";
import { bridgeTimeGaps, observedCells, reveal, type Workspace } from "./workspace.js";

/** A published method as a candidate. Where there are holes it runs twice, first without the held-out cells. */
export async function namedCandidate(
  session: Session,
  workspace: Workspace,
  method: Exclude<MethodName, "auto">,
  constraints: Constraints,
): Promise<Candidate> {
  const { grid, loss, counts } = workspace;
  const { model: kind = "tucker" } = constraints;
  let { rank } = constraints;
  if (!rank) {
    session.begin("Searching for the rank", 0.4);
    const robust = { ...workspace, loss: loss === "squared" || loss === "l1" ? "huber" : loss } as const;
    const { model } = (await lowRankCandidate(session, robust, { kind, leastGain: 1.02, ...constraints.search }))
      .search;
    rank = model.kind === "tubal" ? [model.left.shape[2]] : model.core.shape;
  }
  const { backend, step, tolerance, iterations, seed, signal } = session.options;
  const options: ByNameOptions = {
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
  const run = async (share: number): Promise<{ model: LowRankModel; stopReason: StopReason }> => {
    session.begin(`Running ${method}`, share);
    const fit = await fitByName(observedCells(grid), {
      ...options,
      onIteration: (iterate) => session.record(iterate.loss),
    });
    signal?.throwIfAborted();
    return fit;
  };

  // Without holes there is no fill to forecast, unless intervals are wanted for the replaced cells.
  const isFull = sum(counts[0]) === sizeOf(grid.shape) && !session.options.coverage;
  if (isFull) reveal(workspace);
  const first = await run(isFull ? 0.9 : 0.5);
  return {
    name: "low-rank",
    estimator: first.model,
    heldOut: isFull ? new Float64Array(0) : await predictHeldOut(backend, first.model, workspace),
    async finish() {
      reveal(workspace);
      const { model, stopReason } = isFull || first.stopReason === "diverged" ? first : await run(0.9);
      const expected = await expectedValues(backend, model, loss, grid, grid.values);
      bridgeTimeGaps(workspace, expected);
      return { estimator: model, expected, stopReason };
    },
  };
}
