// The smoother is linear, and the same in calm and in storm. Boosted trees learn what it misses, on copies of the
// table in which its own pattern of holes is moved elsewhere.

import { hide } from "../../../arrays/grid.js";
import { valueAt } from "../../../arrays/loops.js";
import { joined } from "../../../arrays/permute.js";
import { nextUniform, type Random, stateOf } from "../../../arrays/random.js";
import { zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import { helper, loop, parallelLoop } from "../../../loops/index.js";
import { completed, holesIn, nearestObserved } from "../../holdout/table.js";
import { binned, boost } from "../boosting.js";
import { type Forest, forestAt, wholeNodes } from "../forest.js";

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

export const misfitLevels = loop((given: Float64Array, expected: Float64Array, series: number): Float64Array => {
  const [totals, counts] = [new Float64Array(series), new Float64Array(series)];
  for (let cell = 0; cell < given.length; )
    for (let column = 0; column < series; column++, cell++) {
      const misfit = Math.abs(given[cell] - expected[cell]);
      if (!(misfit >= 0)) continue;
      totals[column] += misfit;
      counts[column]++;
    }
  return totals.map((total, column) => total / counts[column] || 1e-30);
});

/** The misfit of the observed cells before each cell (`side` −1) or after it, the nearer ones counting more. */
const localMisfits = loop(
  (given: Float64Array, expected: Float64Array, levels: Float64Array, side: -1 | 1): Float32Array => {
    const [local, running, series] = [new Float32Array(given.length), levels.slice(), levels.length];
    for (let n = 0; n < given.length; n += series)
      for (let column = 0, cell = side < 0 ? n : given.length - series - n; column < series; column++, cell++) {
        const misfit = Math.abs(given[cell] - expected[cell]);
        if (misfit >= 0) running[column] = MEMORY * running[column] + (1 - MEMORY) * misfit;
        local[cell] = running[column] / levels[column] + 0.05;
      }
    return local;
  },
  () => [MEMORY],
);

/** The slope of a monotone cubic between two secants (Fritsch and Butland 1984). */
const tangent = (a: number, b: number): number => (a * b > 0 ? (2 * a * b) / (a + b) : 0);

/** A filled table, with all that the features of its holes are made of. */
interface Scene {
  readonly context: Context;
  readonly given: Float64Array;
  readonly expected: Float64Array;
  /** The two together. */
  readonly x: Float64Array;
  readonly earlier: Int32Array;
  readonly later: Int32Array;
  readonly calmBefore: Float32Array;
  readonly calmAfter: Float32Array;
}

function sceneOf(context: Context, given: Float64Array, expected: Float64Array): Scene {
  const { levels } = context;
  const [earlier, later] = ([-1, 1] as const).map((side) => nearestObserved(given, levels.length, side));
  const [calmBefore, calmAfter] = ([-1, 1] as const).map((side) => localMisfits(given, expected, levels, side));
  return { context, given, expected, x: completed(given, expected), earlier, later, calmBefore, calmAfter };
}

/** How far the table bulges from its own chord, over a span that is shifted. */
const bulge = helper(
  (x: Float64Array, cell: number, from: number, to: number, along: number, shift: number): number =>
    valueAt(x, cell + shift) - (1 - along) * valueAt(x, from + shift) - along * valueAt(x, to + shift),
  () => [valueAt],
);

/** Writes the features of a hole from `first` on, and returns the size of the error to expect there, which is their unit. */
const describe = helper(
  (scene: Scene, cell: number, data: Float64Array, first: number): number => {
    const { context, given, expected, x, earlier, later, calmBefore, calmAfter } = scene;
    const { partners, slopes, levels, period, phase } = context;
    const series = levels.length;
    const cycle = period * series;
    const column = cell % series;
    const from = earlier[cell] < 0 ? cell : earlier[cell];
    const to = later[cell] < 0 ? cell : later[cell];
    const along = (cell - from) / (to - from) || 0;
    const depth = 1 + (along * (to - cell)) / series;
    const local = calmBefore[cell] + calmAfter[cell];
    const size = levels[column] * (local + 0.1 * (depth - 1)) * Math.sqrt(depth);
    const line = -bulge(x, cell, from, to, along, 0);
    const secant = (x[to] - x[from]) / (to - from);
    const entry = (x[from] - valueAt(x, earlier[from])) / (from - earlier[from]);
    const exit = (valueAt(x, later[to]) - x[to]) / (later[to] - to);
    const early = (cell - from) * (1 - along) * (1 - along);
    const late = (to - cell) * along * along;
    let at = first;
    data[at++] = line;
    data[at++] = line + early * (tangent(secant, entry) - secant) - late * (tangent(secant, exit) - secant);
    data[at++] = early * (entry - secant) - late * (exit - secant);
    data[at++] = x[from] - x[cell];
    data[at++] = x[to] - x[cell];
    data[at++] = (valueAt(x, cell - series) + valueAt(x, cell + series)) / 2 - x[cell];
    data[at++] = x[from] - expected[from];
    data[at++] = x[to] - expected[to];
    data[at++] = line + bulge(x, cell, from, to, along, -cycle);
    data[at++] = line + bulge(x, cell, from, to, along, cycle);
    for (let k = column * PARTNERS; k < (column + 1) * PARTNERS; k++) {
      const shift = partners[k] - column;
      data[at++] = line + slopes[k] * bulge(x, cell, from, to, along, shift);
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
    return size;
  },
  () => [PARTNERS, bulge, tangent, valueAt],
);

/** The holes of one task. */
const BATCH = 1024;
const features = new Float64Array(FEATURES);

const describeAll = parallelLoop(
  (task: number, scene: Scene, holes: Int32Array, data: Float64Array, sizes: Float64Array): void => {
    for (let n = task * BATCH; n < Math.min(holes.length, (task + 1) * BATCH); n++)
      sizes[n] = describe(scene, holes[n], data, n * FEATURES);
  },
  () => [BATCH, FEATURES, describe],
);

const correctAll = parallelLoop(
  (task: number, scene: Scene, holes: Int32Array, forest: Float64Array, whole: Int32Array, out: Float64Array): void => {
    for (let n = task * BATCH; n < Math.min(holes.length, (task + 1) * BATCH); n++)
      out[holes[n]] += describe(scene, holes[n], features, 0) * forestAt(forest, whole, features, 0);
  },
  () => [BATCH, describe, features, forestAt],
);

/** `expected` with some holes corrected, by default all. */
export function corrected(
  forest: Forest,
  context: Context,
  given: Float64Array,
  expected: Float64Array,
  holes = holesIn(given),
): Float64Array {
  if (forest.data.length === 0) return expected;
  const result = expected.slice();
  correctAll(
    Math.ceil(holes.length / BATCH),
    sceneOf(context, given, expected),
    holes,
    forest.data,
    wholeNodes(forest),
    result,
  );
  return result;
}

const EXAMPLES = { wanted: 30_000, least: 1500 };
const BOOSTING = { trees: 70, rate: 0.4, softness: 0.05, prior: 400, rows: 8000, columns: 16, slopes: GUESSES };
const MOST_COPIES = 6;
/** A copy loses at most this share more, so that its holes are not much harder than the real ones. */
const MORE_HOLES = 0.18;

/** The readings that a share of the gaps would cover, if those came so many cells earlier. */
const movedHoles = loop(
  (given: Float64Array, series: number, shift: number, share: number, state: Int32Array): Int32Array => {
    const [isCopied, hidden] = [new Uint8Array(series), new Int32Array(given.length)];
    let count = 0;
    for (let cell = 0; cell < given.length; cell++) {
      const source = cell + shift - (cell + shift < given.length ? 0 : given.length);
      if (!Number.isNaN(given[source])) continue;
      if (source < series || !Number.isNaN(given[source - series]))
        isCopied[cell % series] = +(nextUniform(state) < share);
      if (isCopied[cell % series] && !Number.isNaN(given[cell])) hidden[count++] = cell;
    }
    return hidden.slice(0, count);
  },
  () => [nextUniform],
);

const everyNth = loop(
  (cells: Int32Array, step: number): Int32Array =>
    new Int32Array(Math.ceil(cells.length / step) || 0).map((_, n) => cells[n * step]),
);

/** What the trees should have added at some holes, in units of their `sizes`, and how much each counts. */
const lessonsAt = loop(
  (
    cells: Int32Array,
    sizes: Float64Array,
    given: Float64Array,
    expected: Float64Array,
    levels: Float64Array,
  ): { targets: Float64Array; weights: Float64Array } => ({
    targets: sizes.map((size, n) => (given[cells[n]] - expected[cells[n]]) / size),
    weights: sizes.map((size, n) => size / levels[cells[n] % levels.length]),
  }),
);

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
    const hidden = movedHoles(given, series, shift, copiedShare, stateOf(random));
    const thinned = given.slice();
    hide(thinned, hidden);
    const [cells, expected] = [everyNth(hidden, Math.ceil(hidden.length / EXAMPLES.wanted)), await fill(thinned)];
    const [described, sizes] = [zeros([cells.length, FEATURES]), new Float64Array(cells.length)];
    describeAll(Math.ceil(cells.length / BATCH), sceneOf(context, thinned, expected), cells, described.data, sizes);
    copies.push({ features: described, ...lessonsAt(cells, sizes, given, expected, levels) });
    count += cells.length;
    if (count * MOST_COPIES < EXAMPLES.least * copies.length) return undefined;
  }
  const examples = {
    features: binned({ data: joined(copies.map(({ features: own }) => own.data)), shape: [count, FEATURES] }),
    targets: joined(copies.map(({ targets }) => targets)),
    weights: joined(copies.map(({ weights }) => weights)),
  };
  return boost(examples, BOOSTING, random);
}
