import type { AxisHint } from "@lowrank/core";
import { utf8 } from "../../bytes/views.js";
import type { DateOrder } from "../../dataset.js";
import { utf8Text } from "../encoding.js";
import { Grid } from "../grid.js";
import { isMonotonic, isYear } from "../samples.js";
import { Moment } from "./moment.js";
import { StampColumn } from "./stamp-column.js";
import { isDate } from "./stamps.js";
import { distinctSorted } from "./steps.js";
import { findTimeline } from "./timeline.js";

/** The year in a column's name, as in 1960, X1960 or "1960 [YR1960]". */
export function yearInName(name: string): number | undefined {
  const year = Number(/^(?:X|Y|YR|F)?(\d{4})(?: \[YR\d{4}\])?$/.exec(name)?.[1]);
  return isYear(year) ? year : undefined;
}

function timesOf(names: readonly string[], order: DateOrder): number[] {
  const grid = new Grid(utf8Text(utf8(names.join("\t"))), "\t");
  return names.map((name, index) => {
    const moment = new Moment();
    const year = yearInName(name);
    if (year) moment.year = year;
    return year || new StampColumn(grid, index, order).read(0, moment)
      ? moment.time - 60_000 * moment.offset
      : Number.NaN;
  });
}

/** If the columns are named by years or dates: their times, and the hint for their axis. */
export function headerTimes(
  names: readonly string[],
  asked?: DateOrder,
): { times: number[]; hint: AxisHint } | undefined {
  const isTime = (name: string): boolean =>
    !/["\t\r\n]/.test(name) && (!!yearInName(name) || (/\D/.test(name) && isDate(name)));
  if (names.length < 3 || !names.every(isTime)) return undefined;
  const orders: DateOrder[] = asked ? [asked] : ["day-first", "month-first"];
  const readings = orders.map((order) => timesOf(names, order)).filter((times) => !times.some(Number.isNaN));
  const times = readings.find(isMonotonic) ?? readings[0];
  if (!times || new Set(times).size < times.length) return undefined;
  const { slots, periods } = findTimeline(distinctSorted(Float64Array.from(times)), { calendar: true });
  return {
    times,
    hint: { kind: "time", periods: slots.length === times.length && periods?.length ? periods : undefined },
  };
}
