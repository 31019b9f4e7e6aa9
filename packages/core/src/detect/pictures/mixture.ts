// A cell is what its neighbours predict, give or take a Student's t, or else a draw from a population of wrong values.

import { positiveInverse, symmetricEigen } from "../../arrays/decompositions.js";
import { range } from "../../arrays/shape.js";
import { clamp, sum } from "../../arrays/statistics.js";
import { add, identity, scale } from "../../arrays/tensor.js";
import type { FloatArray, Tensor } from "../../arrays/types.js";
import type { Stack } from "./stack.js";

/** Of the sound cells' t. Its tails leave room for edges and highlights. */
const FREEDOM = 4;
/** A misfit of so many local scales is plainly wrong. The share of wrong cells is measured on those alone. */
const PLAIN = 8;
/** A value is a spike in the population, as 0 and 255 are in salt and pepper, if so many plainly wrong cells hold it. */
const SPIKE = { share: 0.1, cells: 8 };
/** The share of wrong cells that is expected where none is seen. */
const LEAST_SHARE = 1e-6;
const MOST_SHARE = 0.6;

/** What the neighbours say of each cell. */
export interface Residuals {
  readonly expected: FloatArray;
  /** The usual misfit about each pixel, or NaN if too few of its neighbours are sound. */
  readonly scales: Float32Array;
}

export interface Extent {
  readonly lowest: number;
  readonly highest: number;
  /** No scale is finer than this. */
  readonly finest: number;
}

export interface Population {
  /** The share of all cells that hold any wrong value within the extent. */
  readonly spread: number;
  /** The shares that hold one of a few. */
  readonly spikes: ReadonlyMap<number, number>;
}

export const wrongShare = ({ spread, spikes }: Population): number => spread + sum([...spikes.values()]);

/**
 * Each share is the number of plainly wrong cells over the number at which such a value would have been plain
 * (Horvitz and Thompson 1952). So fine detail, which is never plain, cannot talk the estimate up as it does that of EM.
 */
export function populationOf(
  { values, colours }: Stack,
  { expected, scales }: Residuals,
  { lowest, highest }: Extent,
): Population {
  const counts = new Map<number, number>();
  let [plain, exposed] = [0, 0];
  for (let cell = 0; cell < values.length; cell++) {
    const reach = PLAIN * scales[Math.floor(cell / colours)];
    if (!(reach + values[cell] > -Infinity)) continue;
    exposed += Math.max(0, expected[cell] - reach - lowest) + Math.max(0, highest - expected[cell] - reach);
    if (Math.abs(values[cell] - expected[cell]) <= reach) continue;
    counts.set(values[cell], (counts.get(values[cell]) ?? 0) + 1);
    plain++;
  }
  const exposedTo = (value: number): number => {
    let count = 1;
    for (let cell = 0; cell < values.length; cell++)
      count += +(Math.abs(value - expected[cell]) + 0 * values[cell] > PLAIN * scales[Math.floor(cell / colours)]);
    return count;
  };
  const common = [...counts].filter(([, count]) => count >= Math.max(SPIKE.cells, SPIKE.share * plain));
  const others = plain - sum(common.map(([, count]) => count));
  return {
    spread: clamp(others / (exposed / (highest - lowest) + 1), LEAST_SHARE, MOST_SHARE),
    spikes: new Map(
      common.map(([value, count]) => [value, Math.min(MOST_SHARE / common.length, count / exposedTo(value))]),
    ),
  };
}

/** One way for a pixel to be: these colours are sound, and the others wrong. */
interface Hypothesis {
  readonly sound: readonly number[];
  readonly wrong: readonly number[];
  readonly precision: Float64Array;
  /** The prior, times the constant of the sound colours' density, for each set of colours that are holes. */
  readonly heights: readonly number[];
}

/** Γ((ν + d) / 2) / Γ(ν / 2) / (νπ)^(d/2) for d from 0 to 4, at ν = 4. */
const T_CONSTANTS = [1, 0.375, 0.159155, 0.074604, 0.037995];

export class Mixture {
  /** How the colours' misfits go together, in units of the local scale. */
  private scatter: Tensor;
  /** The share of the wrong cells that lie in pixels whose colours are all wrong. */
  private whole = 0.5;

  constructor(
    private readonly stack: Stack,
    private readonly extent: Extent,
  ) {
    this.scatter = identity(stack.colours);
  }

  private hypotheses(share: number): Hypothesis[] {
    const { colours } = this.stack;
    const [pixelShare, cellShare] = [this.whole * share, (1 - this.whole) * share];
    return range(2 ** colours).map((bits) => {
      const [sound, wrong] = [0, 1].map((bit) => range(colours).filter((colour) => ((bits >> colour) & 1) === bit));
      const own = Float64Array.from(sound.flatMap((a) => sound.map((b) => this.scatter.data[a * colours + b])));
      const matrix = { data: own, shape: [sound.length, sound.length] };
      const volume = sound.length > 0 ? symmetricEigen(matrix).values.reduce((total, value) => total * value, 1) : 1;
      // A hole is among the colours that are not sound, but is no evidence against the others.
      const priorWith = (holes: number): number =>
        (1 - pixelShare) *
          cellShare ** wrong.filter((colour) => !((holes >> colour) & 1)).length *
          (1 - cellShare) ** sound.length +
        (sound.length > 0 ? 0 : pixelShare);
      return {
        sound,
        wrong,
        precision: sound.length > 0 ? positiveInverse(matrix).data : own,
        heights: range(2 ** colours).map((holes) =>
          (bits & holes) === holes ? (priorWith(holes) * T_CONSTANTS[sound.length]) / Math.sqrt(volume) : 0,
        ),
      };
    });
  }

  /** The chance that each cell is wrong, into `chances`. `odds` multiplies the prior. It learns the scatter on the way. */
  weigh({ expected, scales }: Residuals, population: Population, odds: number, chances: Float32Array): void {
    const [{ values, colours }, { lowest, highest, finest }] = [this.stack, this.extent];
    const share = Math.min(MOST_SHARE, wrongShare(population));
    const all = this.hypotheses(Math.min(MOST_SHARE, odds * share));
    const [spikes, flat] = [[...population.spikes], population.spread / share / (highest - lowest)];
    const [misfits, densities, weights] = [colours, colours, all.length].map((length) => new Float64Array(length));
    const scatter = new Float64Array(colours ** 2);
    let [sound, whole, wrong] = [0, 0, 0];
    chances.fill(0);
    for (let pixel = 0, first = 0; pixel < scales.length; pixel++, first += colours) {
      const usual = scales[pixel];
      if (!(usual > 0)) continue;
      let holes = 0;
      for (let colour = 0; colour < colours; colour++) {
        const value = values[first + colour];
        if (Number.isNaN(value)) holes |= 1 << colour;
        misfits[colour] = (value - expected[first + colour]) / usual || 0;
        densities[colour] = flat * usual;
        for (let n = 0; n < spikes.length; n++)
          if (value === spikes[n][0]) densities[colour] += (spikes[n][1] * usual) / share / finest;
        if (Number.isNaN(value)) densities[colour] = 1;
      }
      let [total, distance] = [0, 0];
      for (let bits = 0; bits < all.length; bits++) {
        const { sound: kept, wrong: lost, precision, heights } = all[bits];
        let squares = 0;
        for (let a = 0; a < kept.length; a++)
          for (let b = 0; b < kept.length; b++)
            squares += misfits[kept[a]] * misfits[kept[b]] * precision[a * kept.length + b];
        const root = 1 / Math.sqrt(1 + squares / FREEDOM);
        let weight = heights[holes];
        for (let n = 0; n < FREEDOM + kept.length; n++) weight *= root;
        for (let n = 0; n < lost.length; n++) weight *= densities[lost[n]];
        weights[bits] = weight;
        total += weight;
        if (bits === 0) distance = squares;
      }
      for (let bits = 1; bits < all.length; bits++)
        for (let colour = 0; colour < colours; colour++)
          if (((bits & ~holes) >> colour) & 1) chances[first + colour] += weights[bits] / total;
      if (holes > 0) continue;
      for (let colour = 0; colour < colours; colour++) wrong += chances[first + colour];
      whole += (colours * weights[all.length - 1]) / total;
      // A flat background has no misfits, and says nothing of their shape.
      const trust = usual > 2 * finest ? weights[0] / total : 0;
      const pull = (trust * (FREEDOM + colours)) / (FREEDOM + distance);
      for (let a = 0; a < colours; a++)
        for (let b = 0; b < colours; b++) scatter[a * colours + b] += pull * misfits[a] * misfits[b];
      sound += trust;
    }
    this.whole = clamp((whole + 1) / (wrong + 2), 0.01, 0.99);
    const prior = 20 + sound / 100;
    this.scatter = scale(
      add({ data: scatter, shape: [colours, colours] }, identity(colours), prior),
      1 / (sound + prior),
    );
  }
}
