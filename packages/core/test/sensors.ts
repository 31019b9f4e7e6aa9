import { Random } from "../src/index.js";

const HOUR = 3_600_000;
const START = Date.UTC(2025, 0, 6);

function wander(random, count, memory = 0.95) {
  let level = random.normal();
  return Array.from({ length: count }, () => {
    level = memory * level + Math.sqrt(1 - memory ** 2) * random.normal();
    return level;
  });
}

/** Hourly readings, one array per probe, that share a daily cycle and the weather, and each have some life of their own. */
export function probes(count = 8, hours = 600, seed = 1) {
  const random = new Random(seed);
  const weather = wander(random, hours);
  return Array.from({ length: count }, (_, probe) => {
    const [level, daily, shared] = [20 + 5 * probe, 2 + 3 * random.uniform(), 1 + 2 * random.uniform()];
    const at = (own, hour) => level + daily * Math.sin((Math.PI * hour) / 12) + shared * weather[hour] + 0.4 * own;
    return wander(random, hours).map((own, hour) => Math.round(100 * (at(own, hour) + 0.1 * random.normal())) / 100);
  });
}

export const stamp = (hour) => new Date(START + hour * HOUR).toISOString().slice(0, 16);
export const probeName = (probe) => `probe ${probe}`;

/** The series as the columns of a table, with the hints that a reader would give. */
export function tableOf(series, { names = series.map((_, probe) => probeName(probe)), from = 0 } = {}) {
  const [rows, columns] = [series[0].length, series.length];
  const data = Float64Array.from(
    { length: rows * columns },
    (_, cell) => series[cell % columns][Math.floor(cell / columns)],
  );
  const time = {
    kind: "time",
    periods: [24, 168],
    label: (row) => stamp(from + row),
    instant: (row) => START + (from + row) * HOUR,
  };
  return {
    array: { data, shape: [rows, columns] },
    axes: [time, { name: "column", label: (column) => names[column] }],
  };
}

export const columnOf = ({ data, shape }, column) => [...data].filter((_, cell) => cell % shape[1] === column);

/** A copy in which one series is changed from `start` up to `end`. */
export const withFault = (series, probe, [start, end], change) =>
  series.with(
    probe,
    series[probe].map((value, hour) => (hour >= start && hour < end ? change(value, hour - start) : value)),
  );

export const meanGap = (a, b) => a.reduce((total, value, n) => total + Math.abs(value - b[n]), 0) / a.length;
