// Which holes stay holes, and so which absent rows stay absent.

import type { ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import { seriesOf } from "../roles/combinations.js";
import { findDueRows } from "../rows/due-rows.js";
import { findDatelessCells } from "./calendar-cells.js";
import { findIdleTimes } from "./idle-times.js";
import { linesOf, type Placed } from "./lines.js";
import { leaveStructural } from "./structural.js";
import { leaveOutOfTurn } from "./turns.js";

export interface Absences {
  /** 1 on each value that stays a hole. */
  readonly leaveEmpty: Uint8Array;
  /** 1 on each place that gets a new row. */
  readonly newRows: Uint8Array;
  /** Why some blanks of a column are no holes, by its name. */
  readonly reasons: ReadonlyMap<string, string>;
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

/** A code that pads a date which does not exist becomes a hole in `data`. */
export function findAbsences(table: Placed, options: ReadOptions, findings: Findings): Absences {
  const { keys, time, placement, names, data } = table;
  const { absent, fillSilent } = options;
  const leaveEmpty = new Uint8Array(data.length);
  if (time && !fillSilent) leaveUnmeasured(table, leaveEmpty);
  if (!placement.dense) return { leaveEmpty, newRows: new Uint8Array(placement.size), reasons: new Map() };

  const dateless = findDatelessCells(table);
  for (const cell of dateless) [leaveEmpty[cell], data[cell]] = [1, Number.NaN];
  if (dateless.length > 0) findings.note("Cells for dates outside the calendar or the record stay as they are.");
  const { lines, clock } = linesOf(table);
  if (clock) {
    const idle = findIdleTimes(table, lines, clock, options, findings);
    for (let at = idle.indexOf(1); at >= 0; at = idle.indexOf(1, at + 1))
      for (const { first, stride } of lines) leaveEmpty[first + at * stride] = 1;
    if (clock.calendar && leaveOutOfTurn(table, lines, clock.slots, leaveEmpty))
      findings.note("Some series take turns, and none is filled during another's turn.");
  }
  const reasons = leaveStructural(table, lines, clock, options, leaveEmpty);
  const said = Array.from(
    reasons,
    ([name, reason]) => `${name && keys.length === 1 ? quote(name) : "a series"} ${reason}`,
  );
  if (said.length > 0) findings.note(`Some blanks are no holes, and stay: ${listSome([...new Set(said)], 4)}.`);

  const newRows = findDueRows(keys, placement, absent === "zero");
  for (let place = 0; place < placement.size; place++) {
    if (placement.owners[place] >= 0) continue;
    const cells = leaveEmpty.subarray(place * names.length, (place + 1) * names.length);
    if (!cells.includes(0)) newRows[place] = 0;
    else if (!newRows[place] && absent !== "zero") cells.fill(1);
  }
  return { leaveEmpty, newRows, reasons };
}
