// The smoother is linear, and the same in calm and in storm. Boosted trees learn what it misses, on copies of the
// table in which its own pattern of holes is moved elsewhere.

import { joined } from "../../../arrays/permute.js";
import type { Random } from "../../../arrays/random.js";
import { zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import { completed, holesIn, nearestObserved } from "../../holdout/table.js";
import { binned, boost } from "../boosting.js";
import { type Forest, predictForest } from "../forest.js";

/** What the features are measured against. */
export interface Context {
  /** For each series, `PARTNERS` others that move most like it, and by how much it moves with each. */
  readonly partners: readonly number[];
  readonly slopes: Float64Array;
  /** Each series' mean misfit. */
  readonly levels: Float64Array;
  /** The shortest cycle, and the step of it at the first row. */
  readonly period: number;
  readonly phase: number;
}

export const PARTNERS = 3;
/** The features that are distances from the smoother's value to another guess. */
const GUESSES = 10 + 2 * PARTNERS;
const FEATURES = GUESSES + 9 + 2 * PARTNERS;
/** How fast the local misfit forgets, per observed cell. */
const MEMORY = 0.7;

export function misfitLevels(given: Float64Array, expected: Float64Array, series: number): Float64Array {
  const [totals, counts] = [new Float64Array(series), new Float64Array(series)];
  for (let cell = 0; cell < given.length; )
    for (let column = 0; column < series; column++, cell++) {
      const misfit = Math.abs(given[cell] - expected[cell]);
      if (!(misfit >= 0)) continue;
      totals[column] += misfit;
      counts[column]++;
    }
  return totals.map((total, column) => total / counts[column] || 1e-30);
}

/** The misfit of the observed cells before each cell (`side` −1) or after it, the nearer ones counting more. */
function localMisfits(given: Float64Array, expected: Float64Array, levels: Float64Array, side: -1 | 1): Float32Array {
  const [local, running, series] = [new Float32Array(given.length), levels.slice(), levels.length];
  for (let n = 0; n < given.length; n += series)
    for (let column = 0, cell = side < 0 ? n : given.length - series - n; column < series; column++, cell++) {
      const misfit = Math.abs(given[cell] - expected[cell]);
      if (misfit >= 0) running[column] = MEMORY * running[column] + (1 - MEMORY) * misfit;
      local[cell] = running[column] / levels[column] + 0.05;
    }
  return local;
}

/** The slope of a monotone cubic between two secants (Fritsch and Butland 1984). */
const tangent = (a: number, b: number): number => (a * b > 0 ? (2 * a * b) / (a + b) : 0);

/** Returns what gives the features of some holes, and the size of the error to expect there, which is their unit. */
function describer(
  { partners, slopes, levels, period, phase }: Context,
  given: Float64Array,
  expected: Float64Array,
): (cells: ArrayLike<number>) => { features: Tensor; sizes: Float64Array } {
  const [series, x] = [levels.length, completed(given, expected)];
  const [earlier, later] = ([-1, 1] as const).map((side) => nearestObserved(given, series, side));
  const [calmBefore, calmAfter] = ([-1, 1] as const).map((side) => localMisfits(given, expected, levels, side));
  const cycle = period * series;
  // Reading past an end would give NaN too, but slows every read.
  const valueAt = (cell: number): number => (cell >= 0 && cell < x.length ? x[cell] : Number.NaN);
  /** How far the table bulges from its own chord, over a span that is shifted. */
  const bulge = (cell: number, from: number, to: number, along: number, shift: number): number =>
    valueAt(cell + shift) - (1 - along) * valueAt(from + shift) - along * valueAt(to + shift);
  return (cells) => {
    const [features, sizes] = [zeros([cells.length, FEATURES]), new Float64Array(cells.length)];
    const { data } = features;
    for (let n = 0, at = 0; n < cells.length; n++) {
      const cell = cells[n];
      const column = cell % series;
      const from = earlier[cell] < 0 ? cell : earlier[cell];
      const to = later[cell] < 0 ? cell : later[cell];
      const along = (cell - from) / (to - from) || 0;
      const depth = 1 + (along * (to - cell)) / series;
      const local = calmBefore[cell] + calmAfter[cell];
      const size = levels[column] * (local + 0.1 * (depth - 1)) * Math.sqrt(depth);
      const line = -bulge(cell, from, to, along, 0);
      const secant = (x[to] - x[from]) / (to - from);
      const entry = (x[from] - valueAt(earlier[from])) / (from - earlier[from]);
      const exit = (valueAt(later[to]) - x[to]) / (later[to] - to);
      const early = (cell - from) * (1 - along) * (1 - along);
      const late = (to - cell) * along * along;
      const first = at;
      data[at++] = line;
      data[at++] = line + early * (tangent(secant, entry) - secant) - late * (tangent(secant, exit) - secant);
      data[at++] = early * (entry - secant) - late * (exit - secant);
      data[at++] = x[from] - x[cell];
      data[at++] = x[to] - x[cell];
      data[at++] = (valueAt(cell - series) + valueAt(cell + series)) / 2 - x[cell];
      data[at++] = x[from] - expected[from];
      data[at++] = x[to] - expected[to];
      data[at++] = line + bulge(cell, from, to, along, -cycle);
      data[at++] = line + bulge(cell, from, to, along, cycle);
      for (let k = column * PARTNERS; k < (column + 1) * PARTNERS; k++) {
        const shift = partners[k] - column;
        data[at++] = line + slopes[k] * bulge(cell, from, to, along, shift);
        data[at++] = slopes[k] * (given[cell + shift] - expected[cell + shift]);
      }
      for (let k = first; k < at; k++) data[k] = Number.isNaN(data[k]) ? 0 : data[k] / size;
      data[at++] = (x[to] - x[from]) / size;
      data[at++] = along;
      data[at++] = depth;
      data[at++] = local;
      data[at++] = calmAfter[cell] / local;
      data[at++] = x[cell];
      data[at++] = column;
      data[at++] = (Math.floor(cell / series) + phase) % period;
      data[at++] = Math.abs(line) / size;
      for (let k = column * PARTNERS; k < (column + 1) * PARTNERS; k++) {
        const other = cell + partners[k] - column;
        data[at++] = (calmBefore[other] + calmAfter[other]) / local || 0;
        data[at++] = x[other];
      }
      sizes[n] = size;
    }
    return { features, sizes };
  };
}

const BATCH = 4096;

/** `expected` with some holes corrected, by default all. */
export function corrected(
  forest: Forest,
  context: Context,
  given: Float64Array,
  expected: Float64Array,
  holes = holesIn(given),
): Float64Array {
  if (forest.data.length === 0) return expected;
  const [describe, result] = [describer(context, given, expected), expected.slice()];
  for (let first = 0; first < holes.length; first += BATCH) {
    const cells = holes.subarray(first, first + BATCH);
    const { features, sizes } = describe(cells);
    const changes = predictForest(forest, features);
    for (let n = 0; n < cells.length; n++) result[cells[n]] += sizes[n] * changes[n];
  }
  return result;
}

const EXAMPLES = { wanted: 30_000, least: 1500 };
const BOOSTING = { trees: 70, rate: 0.4, softness: 0.05, prior: 400, rows: 8000, columns: 16, slopes: GUESSES };
const MOST_COPIES = 6;
/** A copy loses at most this share more, so that its holes are not much harder than the real ones. */
const MORE_HOLES = 0.18;

/** The readings that a share of the gaps would cover, if those came so many cells earlier. */
function movedHoles(given: Float64Array, series: number, shift: number, share: number, random: Random): Int32Array {
  const [isCopied, hidden] = [new Uint8Array(series), [] as number[]];
  for (let cell = 0; cell < given.length; cell++) {
    const source = cell + shift - (cell + shift < given.length ? 0 : given.length);
    if (!Number.isNaN(given[source])) continue;
    if (source < series || !Number.isNaN(given[source - series])) isCopied[cell % series] = +(random.uniform() < share);
    if (isCopied[cell % series] && !Number.isNaN(given[cell])) hidden.push(cell);
  }
  return Int32Array.from(hidden);
}

/** Undefined if the table has too few holes to learn from. */
export async function learnCorrection(
  context: Context,
  given: Float64Array,
  fill: (given: Float64Array) => Promise<Float64Array>,
  random: Random,
): Promise<Forest | undefined> {
  const { levels } = context;
  const [series, rows] = [levels.length, given.length / levels.length];
  const copies: { features: Tensor; targets: Float64Array; weights: Float64Array }[] = [];
  const copiedShare = (MORE_HOLES * given.length) / holesIn(given).length;
  let count = 0;
  while (copies.length < MOST_COPIES && count < EXAMPLES.wanted) {
    const shift = series * Math.floor(rows * (0.1 + 0.8 * random.uniform()));
    const hidden = movedHoles(given, series, shift, copiedShare, random);
    const thinned = given.slice();
    for (const cell of hidden) thinned[cell] = Number.NaN;
    const step = Math.ceil(hidden.length / EXAMPLES.wanted);
    const [cells, expected] = [hidden.filter((_, n) => n % step === 0), await fill(thinned)];
    const { features, sizes } = describer(context, thinned, expected)(cells);
    const targets = sizes.map((size, n) => (given[cells[n]] - expected[cells[n]]) / size);
    copies.push({ features, targets, weights: sizes.map((size, n) => size / levels[cells[n] % series]) });
    count += cells.length;
    if (count * MOST_COPIES < EXAMPLES.least * copies.length) return undefined;
  }
  const examples = {
    features: binned({ data: joined(copies.map(({ features }) => features.data)), shape: [count, FEATURES] }),
    targets: joined(copies.map(({ targets }) => targets)),
    weights: joined(copies.map(({ weights }) => weights)),
  };
  return boost(examples, BOOSTING, random);
}
