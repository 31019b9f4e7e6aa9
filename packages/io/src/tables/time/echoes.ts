// Columns that only say the time again: a month beside a date, a decimal hour, the end of each interval.

import type { Column } from "../roles/columns.js";
import { spread } from "../samples.js";
import { parseNumber } from "../text/cells.js";
import { Moment } from "./moment.js";
import { couldBe, isNamed, PARTS, type PartName } from "./parts.js";
import type { RowTimes } from "./read-times.js";
import type { TimeColumn } from "./time-columns.js";
import { partColumn, stampColumn } from "./time-columns.js";

const CHECKED_ROWS = 150;
const PART_NAMES = Object.keys(PARTS) as PartName[];

const shifted = (column: TimeColumn, shift: number): TimeColumn =>
  shift === 0 ? column : { ...column, spell: (moment, near) => column.spell(Moment.at(moment.time + shift), near) };

/** They are no readings, and a new row spells them from its time. */
export function findEchoes(clock: RowTimes, candidates: readonly Column[]): TimeColumn[] {
  const { layout, local, columns, order, overrun } = clock;
  const { rows, cells } = layout;
  const records = [...spread(rows.length, CHECKED_ROWS), ...rows.subarray(0, CHECKED_ROWS).keys()];
  const echoes = (column: TimeColumn): boolean =>
    records.every((record) => {
      const spelled = column.spell(Moment.at(local[record], overrun), rows[record]);
      if (spelled === cells.grid.text(rows[record], column.index)) return true;
      // A decimal hour may have been rounded before it was padded.
      const value = column.part ? parseNumber(spelled, cells.decimal)?.value : undefined;
      return value !== undefined && Math.abs(value - cells.roughValue(rows[record], column.index)) < 0.006;
    });
  const liesWithin = ({ index }: Column): boolean =>
    columns.some((own) => own.index < index) && columns.some((own) => own.index > index);

  const asPart = (column: Column): TimeColumn[] => {
    // A reading may count 1, 2, 3 along with the days by chance.
    const isUnnamed = !column.words && new Set(column.values).size >= 10;
    const isLikely = (part: PartName): boolean =>
      isUnnamed || liesWithin(column) || isNamed(column, part, "name", "abbreviation", "hint");
    const parts = PART_NAMES.filter((part) => isLikely(part) && couldBe(column, part));
    return parts.map((part) => partColumn(cells, column, part));
  };
  const asStamp = ({ index }: Column): TimeColumn[] => {
    const stamp = stampColumn(cells.grid, index, order);
    const moment = new Moment();
    if (!records.every((record) => stamp.read(rows[record], moment))) return [];
    const step = Math.abs((local.find((time) => time !== local[0]) ?? local[0]) - local[0]);
    return [0, moment.time - local[records[records.length - 1]], step, -step].map((shift) => shifted(stamp, shift));
  };
  return candidates.flatMap(
    (column) =>
      (column.kind === "measure" ? undefined : asStamp(column).find(echoes)) ?? asPart(column).find(echoes) ?? [],
  );
}
