// What became of each series, for the table.

import { type AxisHint, type NdArray, type NumericArray, type Shape, sizeOf } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import { seriesName } from "./events.js";
import { bytesOf } from "./packing.js";
import { EMPTY, type EventPayload, FILLED, LISTED, REPLACED, type SeriesPayload } from "./payload.js";
import { cleanedAt, type Reported } from "./reported.js";
import { spread, unravel, within } from "./thinning.js";

const MOST_SERIES = 500;
/** Long series are listed until they hold so many cells, which bounds the time to count them. */
const COUNTED_CELLS = 300_000;
const FEWEST_SERIES = 200;
const NAME_BYTES = 200_000;
/** No real label is longer, and no other may swell the page. */
export const LABEL_LENGTH = 300;

/** The series along an axis are numbered in the order of their first cells. */
export function linesAlong(shape: Shape, axis: number) {
  const [length, stride] = [shape[axis], sizeOf(shape.slice(axis + 1))];
  return {
    count: sizeOf(shape) / length,
    stride,
    firstCell: (line: number): number => Math.floor(line / stride) * length * stride + (line % stride),
    through: (indices: readonly number[]): number =>
      indices.reduce((line, index, other) => (other === axis ? line : line * shape[other] + index), 0),
  };
}

/** How many cells of a series have each status, the sum of the sizes of its readings, and its finite cells that were replaced. */
const countStatus = loop(
  (
    data: NumericArray,
    status: Uint8Array,
    first: number,
    stride: number,
    length: number,
  ): [counts: Float64Array, total: number, replaced: Float64Array] => {
    const [counts, replaced] = [new Float64Array(EMPTY + 1), new Float64Array(length)];
    let [total, count] = [0, 0];
    for (let step = 0, at = first; step < length; step++, at += stride) {
      counts[status[at]]++;
      if (status[at] !== FILLED && status[at] <= LISTED && Number.isFinite(data[at])) total += Math.abs(data[at]);
      if (status[at] === REPLACED && Number.isFinite(data[at])) replaced[count++] = at;
    }
    return [counts, total, replaced.slice(0, count)];
  },
  () => [EMPTY, FILLED, LISTED, REPLACED],
);

/** The series with the weightiest events, then the others as far as there is room. */
export function listSeries(
  { data, shape }: NdArray,
  result: Reported,
  hints: readonly AxisHint[],
  axis: number,
  events: readonly EventPayload[],
): SeriesPayload[] {
  const all = linesAlong(shape, axis);
  const most = Math.min(MOST_SERIES, Math.max(FEWEST_SERIES, Math.floor(COUNTED_CELLS / shape[axis])));
  const chosen = new Set([...events.map(({ first }) => all.through(first)), ...spread(all.count, most)]);
  const errors = new Map(result.summary.series?.map(({ name, holdoutError }) => [name, holdoutError]));
  const status = result.status?.data;
  const series = [...chosen].slice(0, most).map((line) => {
    const first = all.firstCell(line);
    const cell = unravel(shape, first);
    const [counts, total, replaced] = status ? countStatus(data, status, first, all.stride, shape[axis]) : [[], 0, []];
    let change = 0;
    for (const at of replaced) change += cleanedAt(result, at) - data[at];
    const name = seriesName(hints, axis, cell);
    const moved = change / total || 0;
    const tally = status && { filled: counts[FILLED], replaced: counts[REPLACED], listed: counts[LISTED], moved };
    return { line, cell, name: name.slice(0, LABEL_LENGTH), error: errors.get(name), tally };
  });
  return within(series, NAME_BYTES, ({ name }) => bytesOf(name));
}
