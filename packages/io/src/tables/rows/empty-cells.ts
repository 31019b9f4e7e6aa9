// Which holes stay holes, and so which absent rows stay absent.

import type { ReadOptions } from "../../dataset.js";
import { formatCount } from "../../limits.js";
import type { Findings } from "../findings.js";
import type { Layout } from "../layout/layout.js";
import { type Key, seriesOf, type TimeAxis } from "../roles/key.js";
import { defaultMaxGap } from "../time/timeline.js";
import { findDatelessCells } from "./calendar-cells.js";
import { findDueRows } from "./due-rows.js";
import type { Placement } from "./placement.js";
import { findOutOfTurn } from "./turns.js";

/** A table's values in their places: for each place, one per name. */
interface Placed {
  readonly layout: Layout;
  readonly keys: readonly Key[];
  readonly placement: Placement;
  readonly names: readonly string[];
  readonly data: Float64Array;
}

export interface Absences {
  /** 1 on each value that stays a hole. */
  readonly leaveEmpty: Uint8Array;
  /** 1 on each place that gets a new row. */
  readonly newRows: Uint8Array;
}

/** A series that has no reading at any time, such as a gas that a site does not measure. */
function leaveUnmeasured({ keys, placement, names, data }: Placed, leaveEmpty: Uint8Array): void {
  const { dense, owners, places, size } = placement;
  const width = names.length;
  const { length } = keys[keys.length - 1].records;
  const listed = dense ? undefined : seriesOf(keys.slice(0, -1), places.length);
  const firstOf = (place: number): number => width * (listed?.codes[owners[place]] ?? Math.floor(place / length));
  const measured = new Uint8Array(width * (listed?.count ?? size / length));
  for (let place = 0; place < size; place++) {
    const first = firstOf(place);
    for (let at = 0; at < width; at++) if (!Number.isNaN(data[place * width + at])) measured[first + at] = 1;
  }
  if (!measured.includes(0)) return;
  for (let cell = 0; cell < data.length; cell++)
    if (!measured[firstOf(Math.floor(cell / width)) + (cell % width)]) leaveEmpty[cell] = 1;
}

/** The stretches in which no series is observed for more than `maxGap` steps. */
function leaveLongGaps(
  { keys, names, data }: Placed,
  { slots, tooLong }: TimeAxis,
  asked: number | undefined,
  leaveEmpty: Uint8Array,
  { notes }: Findings,
): void {
  const width = names.length;
  const period = slots.length * width;
  const observed = new Uint8Array(slots.length);
  for (let first = 0; first < data.length; first += period)
    for (let at = 0; at < period; at++) if (!Number.isNaN(data[first + at])) observed[Math.floor(at / width)] = 1;
  const maxGap = asked ?? defaultMaxGap(observed.reduce((sum, seen) => sum + seen, 0));
  const starts: number[] = [];
  for (let start = 0; start < slots.length; start++) {
    let [end, isCut] = [start, false];
    for (; observed[end] === 0; end++) isCut ||= tooLong?.has(end) === true;
    if (isCut || end - start > maxGap) {
      starts.push(start);
      for (let first = 0; first < data.length; first += period)
        leaveEmpty.fill(1, first + start * width, first + end * width);
    }
    start = end;
  }
  if (starts.length === 0) return;
  const gaps = starts.length === 1 ? "a gap" : `${formatCount(starts.length)} gaps, the first`;
  notes.push(
    `Left empty for being longer than ${formatCount(maxGap)} steps: ` +
      `${gaps} from ${keys[keys.length - 1].label(starts[0])}; --max-gap says otherwise.`,
  );
}

function leaveOutOfTurn(
  { names, data }: Placed,
  { slots }: TimeAxis,
  leaveEmpty: Uint8Array,
  { notes }: Findings,
): void {
  const width = names.length;
  const cellOf = (series: number, slot: number): number =>
    (Math.floor(series / width) * slots.length + slot) * width + (series % width);
  let found = false;
  findOutOfTurn(
    data.length / slots.length,
    slots,
    (series, slot) => !Number.isNaN(data[cellOf(series, slot)]),
    (series, slot) => {
      leaveEmpty[cellOf(series, slot)] = 1;
      found = true;
    },
  );
  if (found) notes.push("Some series take turns, and none is filled during another's turn.");
}

/** A code that pads a date which does not exist becomes a hole in `data`. */
export function findAbsences(table: Placed, { maxGap, absent, fillSilent }: ReadOptions, findings: Findings): Absences {
  const { layout, keys, placement, names, data } = table;
  const { time } = keys[keys.length - 1];
  const leaveEmpty = new Uint8Array(data.length);
  if (time && !fillSilent) leaveUnmeasured(table, leaveEmpty);
  if (!placement.dense) return { leaveEmpty, newRows: new Uint8Array(placement.size) };

  const dateless = findDatelessCells(layout, keys, placement, names, data);
  for (const cell of dateless) [leaveEmpty[cell], data[cell]] = [1, Number.NaN];
  if (dateless.length > 0) findings.notes.push("Cells for dates outside the calendar or the record stay as they are.");
  if (time) leaveLongGaps(table, time, maxGap, leaveEmpty, findings);
  if (time?.calendar) leaveOutOfTurn(table, time, leaveEmpty, findings);

  const newRows = findDueRows(keys, placement, absent === "zero");
  for (let place = 0; place < placement.size; place++) {
    if (placement.owners[place] >= 0) continue;
    const cells = leaveEmpty.subarray(place * names.length, (place + 1) * names.length);
    if (!cells.includes(0)) newRows[place] = 0;
    else if (!newRows[place] && absent !== "zero") cells.fill(1);
  }
  return { leaveEmpty, newRows };
}
