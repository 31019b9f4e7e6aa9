// Wrong cells, from a cosmic ray to salt and pepper. Each round predicts every cell from its mended neighbours, and weighs
// that against the population of wrong values. A defect is sharper than the optics allow, and a star or a band is not:
// the cells round those miss their prediction too, which raises the local scale.

import { evenlySpread, pick } from "../../arrays/grid.js";
import { interpolate } from "../../arrays/interpolate.js";
import { seriesOf } from "../../arrays/lines.js";
import { longAxes } from "../../arrays/shape.js";
import { clamp, extremesOf, median, quantile, sum, withoutNaN } from "../../arrays/statistics.js";
import { zeros } from "../../arrays/tensor.js";
import type { FloatArray, Tensor } from "../../arrays/types.js";
import { withScope } from "../../backend/scope.js";
import type { Run } from "../../run/run.js";
import type { Extent, Population, Residuals } from "./mixture.js";
import { Mixture, populationOf, wrongShare } from "./mixture.js";
import { Neighbourhood } from "./neighbourhood.js";
import type { Stack } from "./stack.js";
import { forEachWindow, medianFiltered } from "./stack.js";

const ROUNDS = 12;
const LEARNING_ROUNDS = [0, 1, 2, 4, 7];
/** At first a cell is wrong if it is this share of the range from the median of its neighbours. */
const FIRST_GUESS = 0.1;
/** The finest scale, as a share of the range. A byte's rounding is about as coarse. */
const FINEST = 0.003;
/** Wrong cells side by side would swing about their values if each took its whole step. */
const DAMPING = 0.7;
/** A pixel is judged only if this share of its neighbourhood is sound. */
const LEAST_SOUND = 0.15;
/** The squared width of the window over which misfits are pooled. */
const WINDOW = 2.25;
/** Misfits along one axis across the pictures count by this much: a band in one pixel's spectrum shows only there. */
const ACROSS = 0.5;
/** The mean root of a normal misfit, squared, is this share of its standard deviation. */
const ROOT_MEAN = 0.676;
/** A wrong value that this share of all cells hold is real where it fills most of a window of this reach. */
const PLATEAU = { common: 0.02, reach: 2, filled: 0.6 };

export interface WrongCells extends Residuals {
  readonly chances: Float32Array;
  readonly population: Population;
  readonly extent: Extent;
}

/** Sums the neighbours' weighted misfits and their weights: over all of them, and along each axis across the pictures. */
function poolingWeights({ offsets }: Neighbourhood, { shape, plane }: Stack): Tensor {
  const across = longAxes(shape).filter((axis) => !plane.includes(axis));
  const distances = offsets.map((offset) =>
    sum(offset.map((step, axis) => (plane.includes(axis) ? 1 : 3) * step ** 2)),
  );
  const pools = [
    distances.map((squared) => Math.exp(-squared / 2 / WINDOW)),
    ...across.map((axis) =>
      offsets.map((offset) =>
        offset.every((step, other) => other === axis || !step) ? 1 / Math.abs(offset[axis]) : 0,
      ),
    ),
  ];
  const rows = offsets.flatMap((_, n) =>
    [0, 1].map((part) => pools.flatMap((pool) => [0, 0].with(part, pool[n] / (sum(pool) || 1)))),
  );
  return { data: Float64Array.from(rows.flat()), shape: [rows.length, 2 * pools.length] };
}

/** Misfits are pooled by their roots, so that one wrong cell that is still at large does not hide the next. */
async function localScales(
  near: Neighbourhood,
  stack: Stack,
  expected: FloatArray,
  chances: Float32Array,
  finest: number,
): Promise<Float32Array> {
  const { values, colours } = stack;
  const roots = new Float32Array((2 * values.length) / colours);
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell])) continue;
    const at = 2 * Math.floor(cell / colours);
    const weight = (1 - chances[cell]) / colours;
    roots[at] += weight * Math.sqrt(Math.abs(values[cell] - expected[cell]));
    roots[at + 1] += weight;
  }
  const weights = poolingWeights(near, stack);
  const [sums, width, scales] = [await near.sums(roots, weights), weights.shape[1], new Float32Array(roots.length / 2)];
  for (let pixel = 0, at = 0; pixel < scales.length; pixel++, at += width) {
    let squared = (sums[at] / sums[at + 1]) ** 2;
    for (let n = at + 2; n < at + width; n += 2)
      squared = Math.max(squared, ACROSS * (sums[n] / (sums[n + 1] + LEAST_SOUND)) ** 2);
    scales[pixel] = sums[at + 1] > LEAST_SOUND ? squared / ROOT_MEAN + finest : Number.NaN;
  }
  return scales;
}

function extentOf(values: Float32Array, smoothed: Float32Array): Extent {
  // A few bright stars must not make the sky's noise look like nothing.
  const sample = withoutNaN(pick(smoothed, evenlySpread(smoothed.length, 9973)));
  const [[lowest, highest], bulk] = [extremesOf(values), quantile(sample, 0.99) - quantile(sample, 0.01)];
  return { lowest, highest, finest: FINEST * (bulk || highest - lowest) };
}

/** A black background has the value of pepper, and a burnt sky that of salt. Once doubted, nothing would predict either. */
function plateauCells(stack: Stack, value: number): number[] {
  const { values, colours } = stack;
  const cells: number[] = [];
  forEachWindow(stack, PLATEAU.reach, (pixel, window, count) => {
    for (let colour = 0; colour < colours; colour++) {
      if (values[pixel * colours + colour] !== value) continue;
      let same = 0;
      for (let n = 0; n < count; n++) same += +(values[window[n] * colours + colour] === value);
      if (same >= PLATEAU.filled * count) cells.push(pixel * colours + colour);
    }
  });
  return cells;
}

/** Believes the cells of each place that departs from `smoothed` in the same way in most maps, and fills its holes so. */
function believeLasting(
  { shape, colours, values }: Stack,
  axis: number,
  smoothed: Float32Array,
  chances: Float32Array,
): void {
  const { count, cells } = seriesOf([...shape, colours], { axis });
  for (let place = 0; place < count; place++) {
    const own = cells(place);
    const departures = own.map((cell) => values[cell] - smoothed[cell]);
    const usual = median(withoutNaN(departures)) || 0;
    for (const [n, cell] of own.entries()) {
      if (Math.abs(departures[n] - usual) < Math.abs(usual)) chances[cell] = 0;
      smoothed[cell] += usual;
    }
  }
}

/** Undefined if all cells are the same. */
export async function findWrongCells(stack: Stack, run: Run): Promise<WrongCells | undefined> {
  const { values, colours } = stack;
  const { sensitivity = 1 } = run.options;
  const start = medianFiltered(medianFiltered(stack)).values;
  const extent = extentOf(values, start);
  const { lowest, highest, finest } = extent;
  if (!(highest > lowest)) return undefined;
  for (const axis of stack.plane) interpolate({ data: start, shape: [...stack.shape, colours] }, axis);
  const chances = values.map((value, cell) => +(Math.abs(value - start[cell]) > (FIRST_GUESS * finest) / FINEST));
  // Many pictures have a frame. Believed at first, it raises the scale along itself, and stays.
  forEachWindow(
    stack,
    1,
    (pixel, window, count) => void (count < window.length && chances.fill(0, pixel * colours, (pixel + 1) * colours)),
  );
  if (stack.lasting !== undefined) believeLasting(stack, stack.lasting, start, chances);
  const mended = values.map((value, cell) => (chances[cell] || Number.isNaN(value) ? start[cell] || 0 : value));
  const isSound = (pixel: number): boolean => {
    for (let cell = pixel * colours; cell < (pixel + 1) * colours; cell++)
      if (!(chances[cell] + 0 * values[cell] < 0.5)) return false;
    return true;
  };

  return withScope(run.fastBackend, async (scope) => {
    const [near, mixture] = [new Neighbourhood(scope, stack), new Mixture(stack, extent)];
    const plateaus = new Map<number, number[]>();
    let weights = zeros([0, 0]);
    for (let round = 0; ; round++) {
      if (LEARNING_ROUNDS.includes(round)) weights = await near.learn(mended, isSound, run.backend);
      const expected = await near.sums(mended, weights);
      const residuals = { expected, scales: await localScales(near, stack, expected, chances, finest) };
      const [population, before] = [populationOf(stack, residuals, extent), chances.slice()];
      mixture.weigh(residuals, population, sensitivity ** Math.log2(10), chances);
      for (const [value, share] of population.spikes)
        if (share > PLATEAU.common && !plateaus.has(value)) plateaus.set(value, plateauCells(stack, value));
      for (const cells of plateaus.values()) for (const cell of cells) chances[cell] = 0;
      let changes = 0;
      for (let cell = 0; cell < values.length; cell++) {
        const isHole = Number.isNaN(values[cell]);
        const lag = (1 - DAMPING) * (isHole ? 1 : before[cell]) * (mended[cell] - expected[cell]);
        const guess = clamp(expected[cell] + lag, lowest, highest);
        mended[cell] = isHole ? guess : values[cell] + chances[cell] * (guess - values[cell]);
        changes += +(chances[cell] > 0.5 !== before[cell] > 0.5);
      }
      await run.step(wrongShare(population));
      if (round === ROUNDS || (round > 0 && changes <= (wrongShare(population) * values.length) / 500))
        return { ...residuals, chances, population, extent };
    }
  });
}
