// The readings of each series with all their digits, for the plot.

import type { AxisHint, NdArray } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import { fullLabel } from "./events.js";
import { bytesOf, decimalsOf, pack, packLabels } from "./packing.js";
import type { EventPayload, TracePayload, TracesPayload } from "./payload.js";
import { cellsAlong, changedAmong, factsAt, type Reported, valuesAt } from "./reported.js";
import { LABEL_LENGTH, linesAlong, listSeries } from "./series.js";
import { base64 } from "./text.js";
import { spread } from "./thinning.js";

/** Steps are left out only if fewer series than this would fit whole. */
const FEWEST_TRACES = 12;
/** Beyond so many steps, spelling their labels would take longer than the rest of the report. */
const MOST_STEPS = 250_000;
/** A result on the disk is read a cell at a time. */
const DISK_CELLS = 100_000;
/** An interval is worked out for a report only where that takes no time to speak of. */
const MOST_INTERVAL_CELLS = 500_000;
/** So many steps of one series show what a step takes. Its number and its label take about so many bytes more. */
const PROBED_STEPS = 1000;
const STEP_BYTES = 12;
const COVERAGE = 0.9;
/** Steps on either side of an event's edge that are kept where others are left out. */
const SURROUNDINGS = 60;

type Interval = Readonly<Record<"lower" | "upper", NdArray>> & { readonly coverage?: number };

function intervalOf({ data }: NdArray, result: Reported): Interval | undefined {
  const own = data.length <= MOST_INTERVAL_CELLS ? result.interval?.(COVERAGE) : undefined;
  if (own) return { ...own, coverage: COVERAGE };
  return result.lower && result.upper && { lower: result.lower, upper: result.upper };
}

/** The steps that matter most: the events' edges, their cells, and then ever further from their edges. */
function stepsOfEvents(events: readonly EventPayload[], axis: number, length: number): number[] {
  const steps = new Set(events.flatMap(({ first, last }) => [first[axis], last[axis]]));
  const edges = [...steps];
  for (const { first, last } of events)
    for (let step = first[axis]; step < last[axis] && steps.size < MOST_STEPS; step++) steps.add(step);
  for (let distance = 1; distance <= SURROUNDINGS; distance++)
    for (const edge of edges) steps.add(Math.max(0, edge - distance)).add(Math.min(length - 1, edge + distance));
  return [...steps];
}

interface Line {
  readonly first: number;
  readonly stride: number;
  readonly steps: Float64Array;
}

/** The first number of each list, then the second of each, and so on. */
const inTurns = loop(
  (lists: readonly Float64Array[]): Float64Array =>
    new Float64Array(lists.length * lists[0].length).map((_, n) => lists[n % lists.length][(n / lists.length) | 0]),
);

function traceOf(
  { data }: NdArray,
  result: Reported,
  { first, stride, steps }: Line,
  interval?: Interval,
): TracePayload {
  const cells = cellsAlong(first, stride, steps);
  const { input: readings, status, cleaned } = factsAt(data, result, cells);
  const changed = changedAmong(status);
  const ends = interval
    ? [interval.lower, interval.upper].map((end) => valuesAt(end.data, valuesAt(cells, changed)))
    : [];
  const decimals = decimalsOf(readings, data instanceof Float32Array);
  return {
    readings: pack(readings, decimals),
    status: base64(new Uint8Array(status)),
    // A fill may lie between two readings that differ in their last digit.
    fills: pack(inTurns([valuesAt(cleaned, changed), ...ends]), decimals === undefined ? undefined : decimals + 2),
  };
}

/** As many series as fit in so many bytes, those with events first. */
export function tracesOf(
  input: NdArray,
  result: Reported,
  hints: readonly AxisHint[],
  { axis, events, isOrdered }: { axis: number; events: readonly EventPayload[]; isOrdered: boolean },
  room: number,
): TracesPayload {
  const [length, all] = [input.shape[axis], linesAlong(input.shape, axis)];
  const series = listSeries(input, result, hints, axis, events);
  const interval = intervalOf(input, result);
  const [wanted, mostCells] = [Math.min(series.length, FEWEST_TRACES), result.status ? Infinity : DISK_CELLS];

  const attempt = (most: number): TracesPayload => {
    const steps = spread(length, most, length > most ? stepsOfEvents(events, axis, length) : []);
    const taken = new Float64Array(steps);
    const labelOf = (step: number): string => fullLabel(hints, axis, step).slice(0, LABEL_LENGTH);
    const head = {
      axis,
      seriesCount: all.count,
      series,
      steps: steps.length < length ? pack(taken, 0) : undefined,
      labels: hints[axis]?.label && packLabels(steps.map(labelOf)),
      interval: interval && { coverage: interval.coverage },
      isOrdered,
    };
    const lines: TracePayload[] = [];
    let left = room - bytesOf(head);
    while (left > 0 && lines.length < series.length && lines.length * steps.length < mostCells) {
      const first = all.firstCell(series[lines.length].line);
      const trace = traceOf(input, result, { first, stride: all.stride, steps: taken }, interval);
      left -= JSON.stringify(trace).length;
      if (left >= 0) lines.push(trace);
    }
    if (lines.length >= wanted || most === 1) return { ...head, lines };
    return attempt(Math.floor((0.9 * most * (lines.length + 0.5)) / wanted) || 1);
  };
  // A first attempt that cannot fit would only cost time.
  const probe = {
    first: all.firstCell(series[0].line),
    stride: all.stride,
    steps: new Float64Array(spread(length, PROBED_STEPS)),
  };
  const stepBytes = JSON.stringify(traceOf(input, result, probe, interval)).length / probe.steps.length;
  const fitting = length * stepBytes * wanted > room ? room / (stepBytes * wanted + STEP_BYTES) : length;
  return attempt(Math.floor(Math.min(length, MOST_STEPS, mostCells / wanted, fitting)) || 1);
}
