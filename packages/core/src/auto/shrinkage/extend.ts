// New slices for a saved shrinkage model: its patterns along the other axes stay fixed.
import { quantile, sum } from "../../arrays/statistics.js";
import type { FloatArray } from "../../arrays/types.js";
import { withScope } from "../../backend/scope.js";
import type { Solver } from "../../solvers/driver.js";
import type { Candidate } from "../candidate.js";
import { constantSlices } from "../grid.js";
import type { NoiseModel } from "../noise.js";
import type { Session } from "../session.js";
import { heldOutOf, reveal, type Workspace } from "../workspace.js";
import { Filling, type Trust } from "./filling.js";
import type { ShrinkageModel } from "./fit.js";
import { Precision } from "./precision.js";
import { fromRoots, noiseOfRoots, toRoots } from "./roots.js";

const STEPS_PER_ROUND = 12;
/** An outlier makes its neighbours look wrong too, so the threshold comes down in steps and the worst go first. */
const THRESHOLD_FACTORS = [32, 16, 8, 4, 2, 1.4, 1, 1];
/** Before there is a fill to compare with, values this many times larger than most are set aside. */
const GROSS = 30;

/** The saved model without the patterns of the axis whose slices are new. */
function withoutPatterns(saved: ShrinkageModel, axis: number, isOrdered: boolean): ShrinkageModel {
  const { alone, together, interaction } = saved.weights;
  const kept = (weights: Float64Array): Float64Array =>
    weights.map((weight, term) => (term > 1 && isOrdered ? weight : 0));
  // On a slice that they never saw, the patterns act as a plain weight.
  const shared = kept(together[axis]);
  shared[1] = 1 - sum(shared);
  const weights = { alone: alone.with(axis, kept(alone[axis])), together: together.with(axis, shared), interaction };
  return { ...saved, patterns: saved.patterns.with(axis, undefined), weights };
}

export async function extendShrinkage(
  session: Session,
  workspace: Workspace,
  saved: ShrinkageModel,
  axis: number,
  savedNoise: NoiseModel,
): Promise<Candidate> {
  const noise = saved.onRoots ? noiseOfRoots(savedNoise) : savedNoise;
  const backend = session.fastBackend;
  const { grid, ordered } = workspace;
  const { shape } = grid;
  const model = withoutPatterns(saved, axis, ordered[axis]);
  const gross = GROSS * Math.max(1, quantile(workspace.sample("many").values.map(Math.abs), 0.9));
  const trusts: Trust[] = [
    { levels: constantSlices(shape, 1), growth: 0, threshold: gross, clip: gross },
    ...THRESHOLD_FACTORS.map((factor) => ({
      ...noise,
      threshold: factor * noise.threshold,
      clip: factor * Math.max(model.clip, noise.threshold),
    })),
  ];
  const fill = (): Promise<FloatArray> =>
    withScope(backend, async (scope) => {
      const filling = new Filling(
        scope,
        { data: toRoots(saved.onRoots)(grid.values), shape },
        { expected: new Float32Array(grid.values.length) },
      );
      const precision = new Precision(scope, shape, model.patterns, model.weights);
      async function* rounds(): Solver<ShrinkageModel> {
        for (const [round, trust] of trusts.entries()) {
          filling.anchor(trust);
          // The first fill starts from nothing.
          await filling.fill(precision, (round === 0 ? 5 : 1) * STEPS_PER_ROUND);
          yield { model, loss: trusts.length - round, change: 1 };
        }
        return "converged";
      }
      await session.drive(rounds(), model);
      return fromRoots(saved.onRoots)(await backend.download(filling.expected.buffer));
    });
  return {
    name: "shrinkage",
    estimator: model,
    heldOut: heldOutOf(workspace, await fill()),
    async finish() {
      reveal(workspace);
      return { estimator: model, stopReason: "converged", expected: await fill() };
    },
  };
}
