// Synthetic data with a known truth.
import { Random } from "../src/arrays/random.js";
import { indexOf } from "./naive.js";

const sizeOf = (shape) => shape.reduce((a, b) => a * b, 1);

/** A sum of `rank` outer products of positive vectors, or of normal ones. */
export function lowRank(shape, rank, { seed = 1, signed = false } = {}) {
  const random = new Random(seed);
  const entry = () => (signed ? random.normal() : 0.2 + 1.8 * random.uniform());
  const data = new Float64Array(sizeOf(shape));
  for (let term = 0; term < rank; term++) {
    const product = shape.reduce(
      (partial, length) => {
        const vector = Array.from({ length }, entry);
        return partial.flatMap((value) => vector.map((factor) => value * factor));
      },
      [1],
    );
    for (const [cell, value] of product.entries()) data[cell] += value;
  }
  return { data, shape };
}

/** Sensors x days x hours of counts: daily profiles, weekends, slow drift and Poisson-like noise. It has no exact rank. */
export function traffic([sensors, days, hours], seed = 1) {
  const random = new Random(seed);
  const data = new Float64Array(sensors * days * hours);
  const weather = Array.from({ length: days }, () => 1 + 0.1 * random.normal());
  for (let sensor = 0, cell = 0; sensor < sensors; sensor++) {
    const [size, peak, width] = [
      100 + 400 * random.uniform(),
      0.25 + 0.5 * random.uniform(),
      0.05 + 0.1 * random.uniform(),
    ];
    for (let day = 0, drift = 0; day < days; day++) {
      for (let hour = 0; hour < hours; hour++) {
        drift = 0.8 * drift + 0.03 * random.normal();
        const rush = (day % 7 < 5 ? 1 : 0.3) * Math.exp(-(((hour / hours - peak) / width) ** 2));
        const mean = size * weather[day] * (0.1 + 0.3 * Math.sin((Math.PI * hour) / hours) + rush) * (1 + drift);
        data[cell++] = Math.max(0, mean + 0.3 * Math.sqrt(mean) * random.normal());
      }
    }
  }
  return { data, shape: [sensors, days, hours] };
}

/** Hourly series with a daily cycle, each of which wanders, and follows the one before it a step later. */
export function series(rows, columns, seed = 1) {
  const [random, data] = [new Random(seed), new Float64Array(rows * columns)];
  let levels = new Float64Array(columns);
  for (let row = 0; row < rows; row++) {
    const shared = random.normal();
    levels = levels.map((level, n) => 0.7 * level + 0.25 * levels.at(n - 1) + 0.5 * shared + 0.3 * random.normal());
    for (const [n, level] of levels.entries())
      data[row * columns + n] = 30 + level + 3 * Math.sin((Math.PI * row) / 12 + n);
  }
  return { data, shape: [rows, columns] };
}

/** Records along a curve, so that no straight line predicts one column from the others. */
export function curved(rows, seed = 1) {
  const random = new Random(seed);
  const record = (t) =>
    [t, t * t, Math.sin(2 * t), Math.abs(t), Math.cos(2 * t)].map((value) => value + 0.05 * random.normal());
  return {
    data: Float64Array.from(Array.from({ length: rows }, () => record(4 * random.uniform() - 2)).flat()),
    shape: [rows, 5],
  };
}

/** A damaged copy, with the positions of its outliers. `gaps` loses whole fibres along the last axis. */
export function damage({ data: truth, shape }, { holes = 0, gaps = 0, outliers = 0, noise = 0, seed = 2 } = {}) {
  const random = new Random(seed);
  const size = Math.sqrt(truth.reduce((sum, value) => sum + value ** 2, 0) / truth.length);
  const corrupted = new Set();
  let isLost = false;
  const data = truth.map((value, cell) => {
    if (cell % shape.at(-1) === 0) isLost = random.uniform() < gaps;
    if (isLost || random.uniform() < holes) return Number.NaN;
    if (random.uniform() >= outliers) return value + noise * size * random.normal();
    corrupted.add(cell);
    return value + (random.uniform() < 0.5 ? -1 : 1) * (2 + 3 * random.uniform()) * size;
  });
  return { data, shape, corrupted };
}

export const mapCells = ({ data, shape }, change) => ({
  shape,
  data: data.map((value, cell) => change(value, indexOf(shape, cell))),
});

export const holesOf = ({ data }) => [...data.keys()].filter((cell) => Number.isNaN(data[cell]));

export const meanError = (cells, { data: actual }, { data: truth }) =>
  cells.reduce((sum, cell) => sum + Math.abs(actual[cell] - truth[cell]), 0) / cells.length;

export function f1(found, wanted) {
  const hits = [...found].filter((cell) => wanted.has(cell)).length;
  return (2 * hits) / (found.length + wanted.size);
}

export const codesOf = (result) => result.summary.warnings.map(({ code }) => code);
