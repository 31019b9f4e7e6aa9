import type { Random } from "../arrays/random.js";
import { sum } from "../arrays/statistics.js";
import { multiply, rowProducts, scaleSlices, transpose, zeros } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";

const [RESTARTS, ROUNDS] = [8, 25];

const unitRows = (matrix: Tensor): Tensor =>
  scaleSlices(
    matrix,
    0,
    rowProducts(matrix, matrix).map((energy) => (energy > 0 ? energy ** -0.5 : 0)),
  );

/** The position of the largest value. */
export function argmax(values: ArrayLike<number>): number {
  let best = 0;
  for (let n = 1; n < values.length; n++) if (values[n] > values[best]) best = n;
  return best;
}

export const rowOf = ({ data, shape: [, width] }: Tensor, row: number): Float64Array =>
  data.subarray(row * width, (row + 1) * width);

/** Centres that lie far apart (k-means++): each is the best of a few points drawn by their squared distance. */
function seedCentres(points: Tensor, count: number, random: Random): Tensor {
  const [length, width] = points.shape;
  const centres = zeros([count, width]);
  const energies = rowProducts(points, points);
  const farthest = 2 * energies.reduce((a, b) => Math.max(a, b), 0);
  // Half the squared distance to the nearest centre. A row of zeros has no place of its own.
  let distances: Float64Array = energies.map((energy) => (energy > 0 ? farthest : 0));
  for (let centre = 0; centre < count; centre++) {
    const total = sum(distances);
    const trials = [0, 1, 2].map(() => {
      let drawn = 0;
      for (let left = random.uniform() * total - distances[0]; left > 0 && drawn < length - 1; )
        left -= distances[++drawn];
      const products = multiply(points, { data: rowOf(points, drawn), shape: [width, 1] }).data;
      const apart = (n: number): number => (energies[n] + energies[drawn]) / 2 - products[n];
      return { drawn, distances: distances.map((distance, n) => Math.min(distance, apart(n))) };
    });
    const best = trials[argmax(trials.map((trial) => -sum(trial.distances)))];
    centres.data.set(rowOf(points, best.drawn), centre * width);
    distances = best.distances;
  }
  return centres;
}

/** Groups the rows of a matrix, by default by their direction alone, since a row's length mostly tells its degree. */
export function kMeans(rows: Tensor, count: number, random: Random, { byDirection = true } = {}): Int32Array {
  const points = byDirection ? unitRows(rows) : rows;
  const [length, width] = points.shape;
  let best = { labels: new Int32Array(length), fit: Number.NEGATIVE_INFINITY };
  for (let restart = 0; restart < RESTARTS; restart++) {
    let centres = seedCentres(points, count, random);
    const labels = new Int32Array(length);
    let fit = Number.NEGATIVE_INFINITY;
    for (let round = 0; round < ROUNDS; round++) {
      const [products, sums, before] = [multiply(points, transpose(centres)), zeros(centres.shape), fit];
      const [energies, sizes] = [rowProducts(centres, centres), new Float64Array(count)];
      fit = 0;
      for (let row = 0; row < length; row++) {
        // The nearest centre has the largest product less half its own energy, which for directions is the same for all.
        const nearness = rowOf(products, row);
        for (let n = 0; n < count && !byDirection; n++) nearness[n] -= energies[n] / 2;
        labels[row] = argmax(nearness);
        fit += nearness[labels[row]];
        sizes[labels[row]]++;
        for (let n = 0; n < width; n++) sums.data[labels[row] * width + n] += points.data[row * width + n];
      }
      if (fit <= before + 1e-5 * length) break;
      centres = byDirection
        ? unitRows(sums)
        : scaleSlices(
            sums,
            0,
            sizes.map((size) => 1 / (size || 1)),
          );
    }
    if (fit > best.fit) best = { labels, fit };
  }
  return best.labels;
}
