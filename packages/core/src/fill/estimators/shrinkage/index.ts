import { pick } from "../../../arrays/grid.js";
import { longAxes } from "../../../arrays/shape.js";
import { clamp, quantile } from "../../../arrays/statistics.js";
import type { FloatArray } from "../../../arrays/types.js";
import { loop } from "../../../loops/index.js";
import { absoluteErrors, noiseLevel } from "../../../noise/misfits.js";
import { fitNoise } from "../../../noise/noise-model.js";
import type { Run } from "../../../run/run.js";
import { isMostlyGaps } from "../../holdout/hidden-cells.js";
import { heldOutOf, isOpen, type Problem, revealed } from "../../holdout/problem.js";
import type { Estimator, Fit, Model, Start } from "../estimator.js";
import type { SavedReader } from "../saved.js";
import { extendShrinkage } from "./extend.js";
import { linedFill } from "./first-fill.js";
import { fitShrinkage, initialModel, type ShrinkageData } from "./fit.js";
import { meanPictureOf } from "./mean-picture.js";
import { conversionsOf } from "./roots.js";
import { learnedOf, readShrinkage } from "./stored.js";

/** Misfits below this are lost in float32. */
const FINEST_MISFIT = 1e-4;
/** Noise that grows this fast with the value is that of counts. */
const COUNT_GROWTH = 10;

const holdWithin = loop(
  (values: FloatArray, lowest: number, highest: number): FloatArray => {
    for (let n = 0; n < values.length; n++) values[n] = clamp(values[n], lowest, highest);
    return values;
  },
  () => [clamp],
);

/** Undefined too if it diverged. */
async function fit(problem: Problem, run: Run, from?: Start): Promise<Fit | undefined> {
  const { grid, holdout, ordered, smoothed } = problem;
  // Without an order, it can only add patterns, and a series or a residual of pure noise has none.
  const hasNothingToAdd = !ordered.includes(true) && (from?.leaves === "noise" || longAxes(grid.shape).length < 2);
  if (!isOpen(problem) || !from?.guess || from.isThorough || hasNothingToAdd) return undefined;
  const sample = problem.sample("many");
  const resolution = holdWithin(sample.resolution.slice(), FINEST_MISFIT, Infinity) as Float64Array;
  const guess = await from.guess();
  const expected = pick(guess, sample.positions);
  // Where few cells pin it down, a low-rank fit can be wild, and would take many rounds to forget.
  const [lowest, highest] = [quantile(expected, 0), quantile(expected, 1)];
  holdWithin(guess, lowest, highest);
  const bridged = heldOutOf(problem, guess);
  const lined = isMostlyGaps(holdout) ? undefined : linedFill(problem, guess);
  const guessed = lined ? pick(lined, holdout.positions) : bridged;
  const onRoots =
    quantile(sample.values, 0.05) >= 0 &&
    fitNoise({ ...sample, observed: sample.values, expected, resolution }).growth >= COUNT_GROWTH;
  const mean = onRoots ? undefined : meanPictureOf(problem, guess);
  const [forward, back] = conversionsOf(onRoots, mean, grid.shape);
  const data = ({ grid: { values } }: Problem): ShrinkageData => ({
    array: { data: forward(values), shape: grid.shape },
    sample: { ...sample, values: forward(sample.values, sample.positions) },
    resolution,
    hidesGaps: isMostlyGaps(holdout),
    startsLined: lined !== undefined,
  });
  const heldOut = { ...holdout, values: forward(holdout.values, holdout.positions) };
  const variance =
    2 * noiseLevel(absoluteErrors(forward(guessed, holdout.positions), heldOut.values), heldOut.values) ** 2;
  const start = {
    model: { ...initialModel(grid.shape, smoothed, onRoots, !!lined), mean },
    variance,
    expected: forward(guess),
    filled: lined && forward(lined),
  };

  run.begin("Tuning the shrinkage", 0.8);
  const tuned = await fitShrinkage(run, data(problem), start, heldOut);
  if (!tuned) return undefined;
  return {
    name: "shrinkage",
    learned: learnedOf(tuned.model),
    heldOut: heldOutOf(problem, back(tuned.filled.slice())),
    async finish() {
      run.begin("Fitting all cells", 0.9);
      const final = (await fitShrinkage(run, data(revealed(problem)), tuned)) ?? tuned;
      return { learned: learnedOf(final.model), expected: back(final.expected), stopReason: tuned.stopReason };
    },
  };
}

function load(saved: SavedReader): Model | undefined {
  const model = readShrinkage(saved);
  return (
    model && {
      openAxes: model.mean ? [model.mean.axis] : [...saved.shape.keys()],
      extend: (problem, run, axis, noise) => extendShrinkage(run, problem, model, axis, noise),
    }
  );
}

export const shrinkage: Estimator = { name: "shrinkage", needsStart: true, fit, load };
