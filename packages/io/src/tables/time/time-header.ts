import type { AxisHint } from "@lowrank/core";
import type { DateOrder } from "../../dataset.js";
import type { Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { isMonotonic, isYear } from "../samples.js";
import { MINUTE, Moment } from "./moment.js";
import { StampReader } from "./stamp-reader.js";
import { isDate } from "./stamps.js";
import { distinctSorted } from "./steps.js";
import { findTimeline } from "./timeline.js";

/** The year in a column's name, as in 1960, X1960 or "1960 [YR1960]". */
export function yearInName(name: string): number | undefined {
  const year = Number(/^(?:X|Y|YR|F)?(\d{4})(?: \[YR\d{4}\])?$/.exec(name)?.[1]);
  return isYear(year) ? year : undefined;
}

/** The times that name a table's columns, ascending, and the hint for their axis. */
export interface TimeHeader {
  readonly times: Float64Array;
  readonly hint: AxisHint;
}

function timesOf(names: readonly string[], order: DateOrder): number[] {
  const stamps = new StampReader(order);
  return names.map((name) => {
    const [moment, year] = [new Moment(), yearInName(name)];
    moment.reset(year);
    return year || stamps.readText(name, moment) ? moment.time - MINUTE * moment.offset : Number.NaN;
  });
}

/** The columns of values, in the order of the years or dates that name them if those do. */
export function inHeaderOrder(
  layout: Layout,
  columns: readonly Column[],
  asked?: DateOrder,
): { columns: readonly Column[]; header?: TimeHeader } {
  const names = columns.map(({ index }) => layout.names[index]);
  if (names.length < 3 || !names.every((name) => yearInName(name) || (/\D/.test(name) && isDate(name))))
    return { columns };
  const orders: DateOrder[] = asked ? [asked] : ["day-first", "month-first"];
  const readings = orders.map((order) => timesOf(names, order)).filter((times) => !times.some(Number.isNaN));
  const own = readings.find(isMonotonic) ?? readings[0] ?? [];
  const times = distinctSorted(Float64Array.from(own));
  if (times.length < names.length) return { columns };
  const { slots, periods } = findTimeline(times, { calendar: true });
  const hint = {
    kind: "time",
    periods: slots.length === times.length && periods?.length ? periods : undefined,
  } as const;
  return {
    columns: [...columns.keys()].sort((a, b) => own[a] - own[b]).map((at) => columns[at]),
    header: { times, hint },
  };
}
