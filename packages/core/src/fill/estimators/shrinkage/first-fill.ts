// Conjugate gradients are slowest on smooth errors, which a line across each hole takes out for next to nothing.

import { pick } from "../../../arrays/grid.js";
import { interpolate, interpolateAt } from "../../../arrays/interpolate.js";
import { addScaled } from "../../../arrays/loops.js";
import { range } from "../../../arrays/shape.js";
import { sum } from "../../../arrays/statistics.js";
import type { FloatArray } from "../../../arrays/types.js";
import { loop } from "../../../loops/index.js";
import { errorRatio } from "../../holdout/compare.js";
import type { Problem } from "../../holdout/problem.js";

/** The lines have to cut the held-out error to this share. */
const WORTHWHILE = 0.85;
/** An axis counts by this power of its line's held-out error. Below the least weight it is not worth a pass. */
const WEIGHT = { power: -4, least: 0.1 };

/** out += share · values, where those are known. */
const addKnown = loop((out: FloatArray, values: FloatArray, share: number): FloatArray => {
  for (let n = 0; n < out.length; n++) if (!Number.isNaN(values[n])) out[n] += share * values[n];
  return out;
});

/** The guess, with its misfits interpolated along the smooth axes. Undefined unless the held-out cells gain by that. */
export function linedFill({ grid, holdout, smoothed }: Problem, guess: FloatArray): FloatArray | undefined {
  const { shape, values } = grid;
  const axes = range(shape.length).filter((axis) => smoothed[axis]);
  if (axes.length === 0) return undefined;
  const [misfits, guessed] = [addKnown(values.slice(), guess, -1), pick(guess, holdout.positions)];
  const lines = axes.map((axis) => {
    const heldOut = guessed.slice();
    addKnown(heldOut, interpolateAt({ data: misfits, shape }, axis, holdout.positions), 1);
    return { axis, heldOut, weight: errorRatio(holdout, heldOut, guessed) ** WEIGHT.power };
  });
  const best = Math.max(...lines.map(({ weight }) => weight));
  const used = lines.filter(({ weight }) => weight >= WEIGHT.least * best);
  const [total, mixed] = [sum(used.map(({ weight }) => weight)), new Float64Array(guessed.length)];
  for (const { heldOut, weight } of used) addScaled(mixed, mixed, heldOut, weight / total);
  if (!(errorRatio(holdout, mixed, guessed) < WORTHWHILE) || !Number.isFinite(total)) return undefined;
  const filled = guess.slice();
  for (const { axis, weight } of used) {
    const data = misfits.slice();
    interpolate({ data, shape }, axis);
    addKnown(filled, data, weight / total);
  }
  return filled;
}
