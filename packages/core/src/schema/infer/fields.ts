// The fields that the cells belong to, and their place among a table's columns.

import { evenlySpread, type GridValues, pick } from "../../arrays/grid.js";
import { seriesOf } from "../../arrays/lines.js";
import { range } from "../../arrays/shape.js";
import { loop } from "../../loops/index.js";
import { type BoundSchema, fieldFinder, rowAxisOf, timelineOf } from "../bound.js";
import type { ColumnHint } from "../hints.js";
import { sliceName } from "../names.js";
import type { SchemaField } from "../types.js";
import { inferMeasure, type Measure } from "./quantities.js";

type Axes = Pick<BoundSchema, "kind" | "shape" | "axes" | "fieldAxis">;

/** More fields than this are told apart by their names alone. */
const MOST_MEASURED = 1000;
/** A field is measured on at most so many readings, in runs from all over it. */
const READINGS = { most: 20_000, run: 500 };
/** The columns of a bare matrix are measured one by one if it is this many times as long as it is wide. */
const TALL = 3;

const runsOf = loop(
  (values: GridValues["values"], cells: Float64Array | undefined, most: number): Float64Array => {
    const { length } = cells ?? values;
    const step = Math.max(READINGS.run, Math.ceil((READINGS.run * length) / most));
    const readings = new Float64Array(READINGS.run * Math.ceil(length / step));
    let count = 0;
    for (let start = 0; start < length; start += step)
      for (let n = start; n < Math.min(length, start + READINGS.run); n++) {
        readings[count] = values[cells ? cells[n] : n];
        count += +Number.isFinite(readings[count]);
      }
    return readings.subarray(0, count);
  },
  () => [READINGS],
);

export const fieldNames = ({ axes, shape, fieldAxis }: Axes, columns: readonly ColumnHint[]): string[] =>
  fieldAxis === undefined
    ? [columns.find(({ role }) => role === "value")?.name ?? "values"]
    : range(shape[fieldAxis]).map((index) => sliceName(axes, fieldAxis, index));

/** What each field measures. The excerpt has its sentinels as holes. */
export function inferMeasures(excerpt: GridValues, schema: Axes, names: readonly string[], column = ""): Measure[] {
  const { kind, shape, fieldAxis } = schema;
  const axis = rowAxisOf(schema);
  const isTable =
    kind === "series" || kind === "records" || (fieldAxis !== undefined && shape[axis] >= TALL * names.length);
  const isWhole = fieldAxis === undefined || excerpt.shape[fieldAxis] === shape[fieldAxis];
  if (!isTable || !isWhole || excerpt.indices || names.length > MOST_MEASURED || axis === fieldAxis) {
    const measure = inferMeasure([runsOf(excerpt.values, undefined, READINGS.most)]);
    return names.map(() => measure);
  }
  const [all, fieldOf] = [seriesOf(excerpt.shape, timelineOf(schema) ?? { axis }), fieldFinder(schema, excerpt)];
  const own = names.map((): number[] => []);
  for (const [series, first] of all.starts.entries()) own[fieldOf(first)].push(series);
  return own.map((series, field) => {
    const chosen = pick(series, evenlySpread(series.length, READINGS.most / READINGS.run));
    const runs = Array.from(chosen, (n) => runsOf(excerpt.values, all.cells(n), READINGS.most / chosen.length));
    return inferMeasure(runs, `${names[field]} ${column}`);
  });
}

/** Whether the fields are the table's own columns of values, and not the levels of one of its keys. */
export function areColumns(names: readonly string[], columns: readonly ColumnHint[]): boolean {
  const values = columns.filter(({ role }) => role === "value");
  return values.length === names.length && values.every(({ name }, n) => name === names[n]);
}

/** Every column of a table, with the fields in their place among them. */
export function amongColumns(
  fields: readonly SchemaField[],
  columns: readonly ColumnHint[],
  { axes, fieldAxis }: Axes,
): SchemaField[] {
  if (columns.length === 0) return [...fields];
  const isOwn = areColumns(
    fields.map(({ name }) => name),
    columns,
  );
  const keyName = fieldAxis === undefined || isOwn ? undefined : axes[fieldAxis].name;
  const holder =
    keyName &&
    (columns.find(({ name }) => name === keyName) ?? columns.find(({ role }) => role === "key") ?? columns[0]);
  let next = 0;
  return columns.map((column): SchemaField => {
    const { name, role, blanks } = column;
    const own = role === "value" && !holder ? fields[isOwn ? next++ : 0] : undefined;
    const reason = blanks
      ? `${(own ?? column).reason}; it ${blanks}, and such blanks stay unless "fill" is true`
      : (own ?? column).reason;
    if (own) return { ...own, name, reason };
    if (column.quantity) return { name, role: "carried", quantity: column.quantity, reason };
    return { name, role: role === "time" ? "key" : role, reason, ...(column === holder && { levels: fields }) };
  });
}
