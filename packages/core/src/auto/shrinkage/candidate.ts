import { quantile } from "../../arrays/statistics.js";
import type { Candidate } from "../candidate.js";
import { absoluteErrors, noiseLevel } from "../errors.js";
import { pick } from "../grid.js";
import { isMostlyGaps } from "../holdout.js";
import { expectedValues, type LowRankModel } from "../low-rank/expand.js";
import { fitNoise } from "../noise.js";
import type { Session } from "../session.js";
import { heldOutOf, reveal, type Workspace } from "../workspace.js";
import { fitShrinkage, initialModel, type ShrinkageData } from "./fit.js";
import { fromRoots, toRoots } from "./roots.js";

/** Misfits below this are lost in float32. */
const FINEST_MISFIT = 1e-4;
/** Noise that grows this fast with the value is that of counts. */
const COUNT_GROWTH = 10;

/** The shrinkage model, started from a low-rank fit. Undefined if it diverged. */
export async function shrinkageCandidate(
  session: Session,
  workspace: Workspace,
  first: Candidate,
): Promise<Candidate | undefined> {
  const { grid, holdout, smoothed } = workspace;
  const sample = workspace.sample("many");
  const resolution = sample.resolution.map((finest) => Math.max(finest, FINEST_MISFIT));
  const guess = await expectedValues(
    session.fastBackend,
    first.estimator as LowRankModel,
    "huber",
    grid,
    new Float32Array(grid.values.length),
  );
  const expected = pick(guess, sample.positions);
  // Where few cells pin it down, a low-rank fit can be wild, and would take many rounds to forget.
  const [lowest, highest] = [quantile(expected, 0), quantile(expected, 1)];
  for (let cell = 0; cell < guess.length; cell++) guess[cell] = Math.min(highest, Math.max(lowest, guess[cell]));
  const guessed = heldOutOf(workspace, guess);
  const onRoots =
    quantile(sample.values, 0.05) >= 0 &&
    fitNoise({ ...sample, observed: sample.values, expected, resolution }).growth >= COUNT_GROWTH;
  const [forward, back] = [toRoots(onRoots), fromRoots(onRoots)];
  const data = (): ShrinkageData => ({
    array: { data: forward(grid.values), shape: grid.shape },
    sample: { ...sample, values: forward(sample.values) },
    resolution,
    hidesGaps: isMostlyGaps(holdout),
  });
  const heldOut = { ...holdout, values: forward(holdout.values) };
  const variance = 2 * noiseLevel(absoluteErrors(forward(guessed), heldOut.values), heldOut.values) ** 2;
  const start = { model: initialModel(grid.shape, smoothed, onRoots), variance, expected: forward(guess) };

  session.begin("Tuning the shrinkage", 0.8);
  const tuned = await fitShrinkage(session, data(), start, heldOut);
  if (!tuned) return undefined;
  return {
    name: "shrinkage",
    estimator: tuned.model,
    heldOut: heldOutOf(workspace, back(tuned.filled.slice())),
    async finish() {
      reveal(workspace);
      session.begin("Fitting all cells", 0.9);
      const final = (await fitShrinkage(session, data(), tuned)) ?? tuned;
      return { estimator: final.model, expected: back(final.expected), stopReason: tuned.stopReason };
    },
  };
}
