// What was learned, carried on to new steps: the detector's expectation of a reading, and the smoother's fill of a hole.

import { innerProduct } from "../arrays/loops.js";
import { clamp } from "../arrays/statistics.js";
import type { Backend } from "../backend/backend.js";
import { REACH } from "../detect/series/expectation.js";
import { levelAt } from "../detect/series/residual-model.js";
import { NEAR } from "../fill/estimators/dynamics/band.js";
import { fill } from "../fill/estimators/dynamics/model.js";
import { lined } from "../fill/holdout/table.js";
import { Run } from "../run/run.js";
import type { Learned } from "./learned.js";
import { MARK, type State, type Step } from "./state.js";

/** For each member at one step. */
export interface Expected {
  readonly usual: Float64Array;
  readonly values: Float64Array;
  /** The usual size of a misfit. */
  readonly levels: Float64Array;
}

/** The variance of a departure that is not known, as the detector takes it. */
const UNKNOWN = 0.25;
/** The steps before a hole that the smoother sees. */
const CONTEXT = 6;

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

/** A reading, or NaN if it is marked as badly as `from`. */
export const trusted = ({ given, marks }: Step, series: number, from: number = MARK.spike): number =>
  marks[series] >= from ? Number.NaN : given[series];

/** By each member's cycle and the other members' readings, as `expectations` has it for a whole record. */
export function expectAt({ members, origin }: Learned, step: Step, number: number): Expected {
  const [count, all] = [members.length, new Float64Array(5 * members.length)];
  const [usual, values, levels, departures, unknown] = [0, 1, 2, 3, 4].map((n) =>
    all.subarray(n * count, (n + 1) * count),
  );
  const holes: number[] = [];
  for (const [n, { series, cycle, model }] of members.entries()) {
    usual[n] = cycle[modulo(number - origin, cycle.length)];
    const size = model.unit > 0 ? (trusted(step, series) - usual[n]) / model.unit : 0;
    if (Number.isNaN(size)) holes.push(n);
    departures[n] = clamp(size, -REACH, REACH) || 0;
    unknown[n] = Number.isNaN(size) ? UNKNOWN : clamp(Math.abs(size) - REACH, 0, 1e3) ** 2;
  }
  const guesses = holes.map((n) => innerProduct(members[n].model.weights, departures));
  for (const [k, n] of holes.entries()) departures[n] = guesses[k];
  for (const [n, { model }] of members.entries()) {
    const { weights, unit, residual } = model;
    let variance = 0;
    for (let other = 0; other < weights.length; other++) variance += unknown[other] * weights[other] ** 2;
    values[n] = usual[n] + unit * innerProduct(weights, departures);
    levels[n] = levelAt(residual.bands, values[n], unit * Math.sqrt(variance));
  }
  return { usual, values, levels };
}

/** For each member, its fill at the first pending step. All later steps have their say. */
export async function fillPending(learned: Learned, state: State, backend: Backend): Promise<Float64Array> {
  const { members, dynamics, origin } = learned;
  if (!dynamics) return new Float64Array(0);
  const start = Math.max(state.first, state.pending - CONTEXT);
  const steps = state.steps.slice(start - state.first);
  const given = new Float64Array(steps.length * members.length);
  for (const [row, step] of steps.entries())
    for (const [n, { series }] of members.entries()) {
      const value = trusted(step, series);
      // The oldest rows' fills stand for all that came before, so that a long gap is filled without a leap.
      given[row * members.length + n] = Number.isNaN(value) && row < NEAR ? step.fills[series] : value;
    }
  // The lower rungs only say what is likely in the oldest rows.
  const isAnchored = !given.subarray(0, NEAR * members.length).some(Number.isNaN);
  const ladders = isAnchored ? dynamics.ladders.map((ladder) => ladder.slice(-1)) : dynamics.ladders;
  const model = { ...dynamics, ladders, phase: modulo(start - origin, dynamics.profile.shape[0]) };
  const { expected } = await fill(new Run({ backend }), model, given, lined(given, members.length));
  return expected.subarray((state.pending - start) * members.length);
}
