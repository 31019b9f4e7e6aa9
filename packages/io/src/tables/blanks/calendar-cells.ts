// A table with a row for each month and a column for each day, or the other way round, has cells such as 30 February.

import { levelAt } from "../roles/combinations.js";
import { stemOf } from "../roles/vocabulary.js";
import { runsOf } from "../samples.js";
import { COMMON_YEAR, Moment } from "../time/moment.js";
import { findName } from "../time/names.js";
import { PARTS } from "../time/parts.js";
import type { Placed } from "./lines.js";
import { beyondRecord } from "./lines.js";

type Field = "year" | "month" | "day";

function monthNamed(text: string): number | undefined {
  const name = /^\p{L}+\.?$/u.test(text) ? findName(text.replace(".", "")) : undefined;
  return name?.field === "month" ? name.value : undefined;
}

/** For each column, the day or the month that its name gives, if there is one for every day or month. */
function fieldInNames(names: readonly string[]): { field: Field; values: (number | undefined)[] } | undefined {
  const covers = (values: readonly (number | undefined)[], most: number): boolean => {
    const distinct = new Set(values.filter((value) => value !== undefined));
    return distinct.size === most && [...distinct].every((value) => value >= 1 && value <= most);
  };
  if (names.length < 12 || names.length > 200) return undefined;
  const numbers = names.map((name) => Number(/^\D*(\d\d?)\D*$/.exec(name)?.[1]) || undefined);
  if (covers(numbers, 31)) return { field: "day", values: numbers };
  const months = covers(numbers, 12) ? numbers : names.length <= 16 ? names.map(monthNamed) : [];
  return covers(months, 12) ? { field: "month", values: months } : undefined;
}

/** What gives that field of the date at each place, whether it has a row or not. */
function fieldInRows(
  { layout: { cells, rows, names }, keys, time, placement: { owners } }: Placed,
  field: Field,
): ((place: number) => number) | undefined {
  const step = time?.step?.months ? time.step.size : undefined;
  if (time && ((field === "year" && step) || (field === "month" && step === 1)))
    return (place) => Moment.at(time.slots[place % time.slots.length])[field];
  const column = names.findIndex((name) => PARTS[field].name.test(stemOf(name)));
  if (column < 0) return undefined;
  const own = keys.findIndex(({ columns }) => columns.includes(column));
  return (place) => {
    const record = own < 0 ? owners[place] : keys[own].records[levelAt(keys, own, place)];
    if (record < 0) return Number.NaN;
    const value = cells.roughValue(rows[record], column);
    return Number.isNaN(value) ? (monthNamed(cells.grid.text(rows[record], column)) ?? value) : value;
  };
}

/** The holes of a series that lie beyond its record. `cells` are in time order. */
function unrecorded(cells: readonly number[], data: Float64Array): number[] {
  const gaps = runsOf(cells.length, (at) => Number.isNaN(data[cells[at]]));
  return beyondRecord(gaps, cells.length).flatMap((gap) => cells.slice(...gap));
}

/** The cells whose date does not exist, or lies outside the record. */
export function findDatelessCells(table: Placed): number[] {
  const { keys, placement, names, data } = table;
  const across = fieldInNames(names);
  if (!across) return [];
  const other = across.field === "day" ? "month" : "day";
  const [yearAt, otherAt] = (["year", other] as const).map((field) => fieldInRows(table, field));
  const { time, records } = keys[keys.length - 1];
  // Then each row goes on where the one before it stops. Twelve numbered columns may just as well be sensors.
  const isRunning = across.field === "day" ? time?.step?.size === 1 : !otherAt && names.some(monthNamed);
  const runs = isRunning && time?.step?.months && across.values.filter(Boolean).length <= 31;
  if (!otherAt && !runs) return [];

  const moment = new Moment();
  const impossible: number[] = [];
  const series: number[][] = [];
  for (let place = 0; place < placement.size; place++) {
    moment.year = yearAt?.(place) || COMMON_YEAR;
    moment[other] = otherAt?.(place) ?? 1;
    if (runs && place % records.length === 0) series.push([]);
    for (const [at, value] of across.values.entries()) {
      if (value === undefined) continue;
      moment[across.field] = value;
      const cell = place * names.length + at;
      const mayBeLeapDay = !yearAt && moment.day === 29 && !Number.isNaN(data[cell]);
      if (moment.day > moment.daysInMonth && !mayBeLeapDay) impossible.push(cell);
      else series.at(-1)?.push(cell);
    }
  }
  // They are empty or padded with a code. Varied numbers there show that the columns are something else.
  const padding = new Set(impossible.map((cell) => data[cell]).filter((value) => !Number.isNaN(value)));
  return padding.size > 1 ? [] : [...impossible, ...series.flatMap((cells) => unrecorded(cells, data))];
}
