// A table as its usual cycle, plus deviations that follow a vector autoregression within each group of series.

import { wholeQuotient } from "../../../arrays/loops.js";
import { range } from "../../../arrays/shape.js";
import type { Tensor } from "../../../arrays/types.js";
import { loop } from "../../../loops/index.js";
import type { Run } from "../../../run/run.js";
import { profileOf } from "../../holdout/cycle.js";
import { completed, perSeries, spreadOf } from "../../holdout/table.js";
import { NEAR } from "./band.js";
import { type Ladder, learnLadder } from "./regression.js";
import { type Smoothed, smooth } from "./smoother.js";
import { destabilise, type Stabiliser, stabilise } from "./stabiliser.js";

/** What is settled before anything is learned. */
export interface Design {
  /** The cycles that the profile follows, and those that the regressions reach back over. */
  readonly cycles: readonly number[];
  readonly periods: readonly number[];
  /** Series that are in no group stay at their profile. */
  readonly groups: readonly (readonly number[])[];
  readonly stabiliser: Stabiliser;
}

export interface Dynamics extends Omit<Design, "cycles"> {
  /** The usual value of each stabilised series at each step of the longest cycle, and the size of its deviations. */
  readonly profile: Tensor;
  readonly units: Float64Array;
  /** The step of the cycle at the first row. */
  readonly phase: number;
  readonly ladders: readonly Ladder[];
}

export interface Filled {
  readonly model: Dynamics;
  readonly expected: Float64Array;
  /** The table with its holes drawn at random, to learn from. Their means would make it look calmer than it is. */
  draw(): Float64Array;
}

/** The lags of each rung: one more step at a time, then a cycle at a time, give or take a step. */
export function rungsFor(periods: readonly number[]): number[][] {
  const near = range(NEAR + 1);
  const far = periods.map((_, n) => periods.slice(0, n + 1).flatMap((period) => [period - 1, period, period + 1]));
  return [...near.map((last) => range(last + 1)), ...far.map((lags) => [...near, ...lags])];
}

/** A group's part of the stabilised cells, as the regressions see it. */
function deviations(
  { profile, units, phase }: Omit<Dynamics, "ladders">,
  group: readonly number[],
  cells: Float64Array,
): Tensor {
  return {
    data: deviationRows(profile.data, units, phase, group, cells),
    shape: [cells.length / units.length, group.length + 1],
  };
}

const deviationRows = loop(
  (
    profile: Float64Array,
    units: Float64Array,
    phase: number,
    group: readonly number[],
    cells: Float64Array,
  ): Float64Array => {
    const [series, width] = [units.length, group.length + 1];
    const [count, period] = [wholeQuotient(cells.length, series), wholeQuotient(profile.length, series)];
    const rows = new Float64Array(count * width).fill(1);
    for (let row = 0; row < count; row++) {
      const usual = ((row + phase) % period) * series;
      for (let k = 0; k < group.length; k++)
        rows[row * width + k] = (cells[row * series + group[k]] - profile[usual + group[k]]) / units[group[k]];
    }
    return rows;
  },
  () => [wholeQuotient],
);

const addDeviations = loop(
  (cells: Float64Array, units: Float64Array, group: readonly number[], part: Float64Array): void => {
    for (let first = 0, at = 0; first < cells.length; first += units.length, at++)
      for (let k = 0; k < group.length; k++) cells[first + group[k]] += units[group[k]] * part[at++];
  },
);

/** The table from each group's deviations. */
function fromDeviations(model: Dynamics, parts: readonly Float64Array[], size: number): Float64Array {
  const { profile, units, groups, phase } = model;
  const cells = new Float64Array(size);
  for (let first = 0, from = phase * units.length; first < size; first += profile.data.length - from, from = 0)
    cells.set(profile.data.subarray(from, from + size - first), first);
  for (const [n, group] of groups.entries()) addDeviations(cells, units, group, parts[n]);
  return destabilise(model.stabiliser, cells);
}

/** `cells` have no holes. */
export async function learn(run: Run, design: Design, cells: Float64Array, last?: Dynamics): Promise<Dynamics> {
  const [stabilised, series] = [stabilise(design.stabiliser, cells), design.stabiliser.bends.length];
  const units = last?.units ?? perSeries(stabilised, series, (values) => spreadOf(values) || 1);
  const frame = { ...design, units, phase: 0, profile: profileOf(stabilised, series, design.cycles) };
  const ladders: Ladder[] = [];
  for (const [n, group] of design.groups.entries())
    ladders.push(
      await learnLadder(run.backend, deviations(frame, group, stabilised), rungsFor(design.periods), last?.ladders[n]),
    );
  return { ...frame, ladders };
}

const holesOf = loop(
  (given: Float64Array, series: number, group: readonly number[]): Int32Array => {
    const holes = new Int32Array(wholeQuotient(given.length, series) * group.length);
    let count = 0;
    for (let first = 0, at = 0; first < given.length; first += series, at++)
      for (let k = 0; k < group.length; k++, at++) if (Number.isNaN(given[first + group[k]])) holes[count++] = at;
    return holes.slice(0, count);
  },
  () => [wholeQuotient],
);

export async function fill(run: Run, model: Dynamics, given: Float64Array, guess: Float64Array): Promise<Filled> {
  const start = stabilise(model.stabiliser, completed(given, guess));
  const parts: Smoothed[] = [];
  for (const [n, group] of model.groups.entries()) {
    const holes = holesOf(given, model.units.length, group);
    parts.push(await smooth(run.backend, model.ladders[n], deviations(model, group, start), holes, run.random));
    await run.step();
  }
  const table = (of: keyof Smoothed): Float64Array =>
    fromDeviations(
      model,
      parts.map((part) => part[of]),
      given.length,
    );
  return { model, expected: table("expected"), draw: () => table("drawn") };
}
