// What became of each series: its counts for the table, and its readings for the plot.
import { type AxisHint, type NdArray, sizeOf } from "@lowrank/core";
import { cleanedPart, type Interval, type Reported, sample } from "./cells.js";
import { seriesName } from "./events.js";
import { type EventPayload, FILLED, LISTED, REPLACED, type SeriesPayload, type TracesPayload } from "./payload.js";
import { shorten } from "./text.js";
import { spread, unravel } from "./thinning.js";

const MOST_SERIES = 300;
/** An interval is worked out for a report only where that takes no time to speak of. */
const MOST_INTERVAL_CELLS = 500_000;
const COVERAGE = 0.9;
/** Steps on either side of an event's edge that are never thinned. */
const SURROUNDINGS = 60;

/** The series along an axis are numbered in the order of their first cells. */
function lines(shape: readonly number[], axis: number) {
  const [length, stride] = [shape[axis], sizeOf(shape.slice(axis + 1))];
  return {
    count: sizeOf(shape) / length,
    stride,
    firstCell: (line: number): number => Math.floor(line / stride) * length * stride + (line % stride),
    of: (cell: number): number => Math.floor(cell / (length * stride)) * stride + (cell % stride),
    at: (indices: readonly number[]): number =>
      indices.reduce((line, index, other) => (other === axis ? line : line * shape[other] + index), 0),
  };
}

/** The series with the weightiest events, then the others as far as there is room. Few series keep their order. */
export function listSeries(
  { data, shape }: NdArray,
  result: Reported,
  hints: readonly AxisHint[],
  axis: number,
  events: readonly EventPayload[],
): SeriesPayload[] {
  const all = lines(shape, axis);
  const chosen = [...new Set([...events.map(({ first }) => all.at(first)), ...spread(all.count, MOST_SERIES)])].slice(
    0,
    MOST_SERIES,
  );
  const errors = new Map(result.summary.series?.map(({ name, holdoutError }) => [name, holdoutError]));
  const status = result.status?.data;
  return chosen.map((line) => {
    const first = all.firstCell(line);
    const [cell, counts] = [unravel(shape, first), [0, 0, 0, 0, 0]];
    let [total, change] = [0, 0];
    for (let step = 0, at = first; status && step < shape[axis]; step++, at += all.stride) {
      counts[status[at]]++;
      if (status[at] !== FILLED && status[at] <= LISTED && Number.isFinite(data[at])) total += Math.abs(data[at]);
      if (status[at] === REPLACED && Number.isFinite(data[at])) change += cleanedPart(result, at, at + 1)[0] - data[at];
    }
    const name = seriesName(hints, axis, cell);
    const moved = change / total || 0;
    const tally = status && { filled: counts[FILLED], replaced: counts[REPLACED], listed: counts[LISTED], moved };
    return { line, cell, name: shorten(name) || "the series", error: errors.get(name), tally };
  });
}

/** The steps to embed: all, or an even choice with every step about the edges of the first events. */
export function stepsToShow(length: number, most: number, events: readonly EventPayload[], axis: number): number[] {
  const about = (step: number): number[] => Array.from({ length: 2 * SURROUNDINGS }, (_, n) => step - SURROUNDINGS + n);
  const wanted = length <= most ? [] : events.flatMap(({ first, last }) => [...about(first[axis]), ...about(last)]);
  return spread(
    length,
    most,
    wanted.filter((step) => step >= 0 && step < length),
  );
}

/** The readings of as many of the series, in their order, as fit in so many bytes. */
export function tracesOf(
  input: NdArray,
  result: Reported,
  axis: number,
  series: readonly SeriesPayload[],
  steps: number[],
  bytes: number,
): TracesPayload {
  const { lower, upper } = result;
  const isSmall = input.data.length <= MOST_INTERVAL_CELLS;
  const interval: Interval | undefined =
    lower && upper ? { lower, upper } : isSmall ? result.interval?.(COVERAGE) : undefined;
  const all = lines(input.shape, axis);
  const offsets = steps.map((step) => step * all.stride);
  const traces: TracesPayload["lines"][number][] = [];
  for (let left = bytes; traces.length < series.length; ) {
    const trace = sample(input.data, result, [all.firstCell(series[traces.length].line)], offsets, interval);
    left -= JSON.stringify(trace).length;
    if (left < 0) break;
    traces.push(trace);
  }
  return { steps, lines: traces };
}
