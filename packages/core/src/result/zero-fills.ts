// An amount such as rain is often nothing, but its expected value never is. So its smallest fills become zero.

import { range } from "../arrays/shape.js";
import { includes } from "../arrays/sorting.js";
import type { Judgement } from "../detect/judge.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { unscaleValues } from "../fill/scaling.js";
import { fieldFinder } from "../schema/bound.js";

/** Zeros are too rare to matter below this share of the readings. */
const LEAST_ZEROS = 0.2;
/** A field with fewer held-out cells borrows those of the other amounts. */
const FEWEST_TRIED = 20;

/** A held-out cell's fill and reading, in units of its field's mean. */
type Trial = readonly [fill: number, reading: number];

/** The fill up to which zero was at least as near to the held-out readings. Sunshine at noon lies far above it. */
function thresholdOf(trials: readonly Trial[]): number {
  let [gain, best, threshold] = [0, 0, 0];
  const sorted = trials.toSorted(([a], [b]) => a - b);
  for (const [n, [fill, reading]] of sorted.entries()) {
    gain += Math.abs(Math.max(0, fill) - reading) - reading;
    if (gain >= best) [best, threshold] = [gain, n + 1 < sorted.length ? fill : Math.max(fill, 1)];
  }
  return threshold;
}

/** No larger a share of a field's fills becomes zero than of its readings is. In place. */
export function keepZeros(
  { problem, filling }: Predictor,
  { schema, input, expected, flagged, limits }: Judgement,
): void {
  const { values } = input;
  if (!schema.fields.some(({ quantity }) => quantity === "amount")) return;
  const fieldOf = fieldFinder(schema, input);
  const amounts = schema.fields.map(({ quantity }, n) =>
    quantity === "amount" && limits[n].floor <= 0
      ? { zeros: 0, count: 0, total: 0, holes: [] as number[], trials: [] as Trial[] }
      : undefined,
  );
  for (let cell = 0; cell < values.length; cell++) {
    const own = amounts[fieldOf(cell)];
    if (!own || (Number.isNaN(values[cell]) && Number.isNaN(expected[cell]))) continue;
    if (Number.isNaN(values[cell])) own.holes.push(cell);
    else if (!includes(flagged, cell)) {
      own.count++;
      own.zeros += Number(values[cell] === 0);
      own.total += values[cell];
    }
  }
  const { holdout, scaling } = problem;
  const fills = unscaleValues(holdout, scaling, filling.heldOut.slice());
  for (const n of range(fills.length)) {
    const [cell, own] = [holdout.positions[n], amounts[fieldOf(holdout.positions[n])]];
    if (own?.total && !includes(flagged, cell))
      own.trials.push([(fills[n] * own.count) / own.total, (values[cell] * own.count) / own.total]);
  }
  const idle = amounts.flatMap((own) => (own && own.zeros >= LEAST_ZEROS * own.count ? own : []));
  const shared = thresholdOf(idle.flatMap(({ trials }) => trials));
  for (const { zeros, count, total, holes, trials } of idle) {
    const threshold = ((trials.length < FEWEST_TRIED ? shared : thresholdOf(trials)) * total) / count;
    const smallest = holes
      .sort((a, b) => expected[a] - expected[b])
      .slice(0, Math.round((holes.length * zeros) / count));
    for (const cell of smallest) if (expected[cell] <= threshold) expected[cell] = 0;
  }
}
