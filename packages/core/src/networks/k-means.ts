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
  let distances: Float64Array = rowProducts(points, points).map((energy) => 2 * energy);
  for (let centre = 0; centre < count; centre++) {
    const total = sum(distances);
    const trials = [0, 1, 2].map(() => {
      let drawn = 0;
      for (let left = random.uniform() * total - distances[0]; left > 0 && drawn < length - 1; )
        left -= distances[++drawn];
      const cosines = multiply(points, { data: rowOf(points, drawn), shape: [width, 1] }).data;
      return { drawn, distances: distances.map((distance, n) => Math.min(distance, 1 - cosines[n])) };
    });
    const best = trials[argmax(trials.map((trial) => -sum(trial.distances)))];
    centres.data.set(rowOf(points, best.drawn), centre * width);
    distances = best.distances;
  }
  return centres;
}

/** Groups the rows of a matrix by their direction alone, since a row's length mostly tells its vertex's degree. */
export function kMeans(rows: Tensor, count: number, random: Random): Int32Array {
  const points = unitRows(rows);
  const [length, width] = points.shape;
  let best = { labels: new Int32Array(length), fit: Number.NEGATIVE_INFINITY };
  for (let restart = 0; restart < RESTARTS; restart++) {
    let centres = seedCentres(points, count, random);
    const labels = new Int32Array(length);
    let fit = Number.NEGATIVE_INFINITY;
    for (let round = 0; round < ROUNDS; round++) {
      const [cosines, sums, before] = [multiply(points, transpose(centres)), zeros(centres.shape), fit];
      fit = 0;
      for (let row = 0; row < length; row++) {
        labels[row] = argmax(rowOf(cosines, row));
        fit += cosines.data[row * count + labels[row]];
        for (let n = 0; n < width; n++) sums.data[labels[row] * width + n] += points.data[row * width + n];
      }
      if (fit <= before + 1e-5 * length) break;
      centres = unitRows(sums);
    }
    if (fit > best.fit) best = { labels, fit };
  }
  return best.labels;
}
