// The series of stations have their own hours, just as a table's columns do.
import { sizeOf } from "@lowrank/core";
import type { DenseDataset, ReadOptions } from "../../dataset.js";
import { betweenOwnSteps, outsideOwnHours } from "../../tables/blanks/by-calendar.js";
import { linesAlong } from "../../tables/blanks/lines.js";

/** More series than this are the pixels of maps, whose neighbours tell what they lack. */
const MOST_SERIES = 1000;

/** The dataset with the blanks that the calendar predicts left empty, unless a schema says to fill them. */
export function withStructuralBlanks(dataset: DenseDataset, { schema }: ReadOptions): DenseDataset {
  const { data, shape } = dataset.array;
  const axis = dataset.axes.findIndex(({ instant }) => instant);
  const [length, instant] = [shape[axis], dataset.axes[axis]?.instant];
  const isStations = shape.filter((side) => side > 1).length <= 2 && data.length <= MOST_SERIES * length;
  if (!instant || !isStations || schema?.fields?.some(({ fill }) => fill)) return dataset;
  const times = new Float64Array(length).map((_, at) => instant(at));
  const size = times[1] - times[0];
  if (!(size > 0) || times.some((time, at) => time !== times[0] + at * size)) return dataset;

  const [stride, leaveEmpty, reasons] = [sizeOf(shape.slice(axis + 1)), new Uint8Array(data.length), new Set<string>()];
  for (const line of linesAlong(data, length, stride).filter(({ count }) => count > 0)) {
    const blanks = betweenOwnSteps(line, 0) ?? outsideOwnHours(line, { slots: times, calendar: true, step: { size } });
    for (let at = 0; blanks && at < length; at++)
      leaveEmpty[line.first + at * stride] = Number(!line.mask[at] && blanks.has(at));
    if (blanks) reasons.add(`a series ${blanks.reason}`);
  }
  if (reasons.size === 0) return dataset;
  return {
    ...dataset,
    leaveEmpty,
    notes: [...dataset.notes, `Some blanks are no holes, and stay: ${[...reasons].join(", ")}.`],
  };
}
