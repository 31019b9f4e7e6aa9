// A schema together with the array that it describes. All that comes after the inference reads this.

import { Collector } from "../arrays/collector.js";
import type { Grid, GridValues } from "../arrays/grid.js";
import { sliceFinder } from "../arrays/grid.js";
import { longAxes } from "../arrays/shape.js";
import type { Shape } from "../arrays/types.js";
import type { NamedAxis } from "./names.js";
import type { AxisRole, KindName, Schema, SchemaAxis, SchemaField } from "./types.js";

export type Axis = SchemaAxis & NamedAxis & { readonly instant?: (index: number) => number };

export interface BoundSchema {
  readonly json: Schema;
  readonly kind: KindName;
  readonly shape: Shape;
  readonly axes: readonly Axis[];
  /** The axis whose slices are the fields. Without one, all cells belong to a single field. */
  readonly fieldAxis?: number;
  readonly fields: readonly SchemaField[];
  /** The sentinels that nobody named, and that were inferred. */
  readonly guessedSentinels: readonly number[];
}

/** More than this are too many to list, and are described as one. */
const MOST_FIELDS = 10_000;

export function fieldAxisOf(axes: readonly SchemaAxis[], shape: Shape): number | undefined {
  const axis = axes.findIndex(({ role }) => role === "field");
  return axis >= 0 && shape[axis] <= MOST_FIELDS ? axis : undefined;
}

/** The fields that the cells belong to: a key's levels if one has them, or else the columns of values. */
export function valueFields({ fields }: Pick<Schema, "fields">): readonly SchemaField[] {
  return fields.find(({ levels }) => levels)?.levels ?? fields.filter(({ role }) => role === "value");
}

export const axesWith = ({ axes, shape }: Pick<BoundSchema, "axes" | "shape">, ...roles: AxisRole[]): number[] =>
  longAxes(shape).filter((axis) => roles.includes(axes[axis].role));

/** The axes that are known to be time, so that a step without any reading is filled. */
export const knownTimeAxes = (schema: BoundSchema): number[] =>
  axesWith(schema, "time").filter((axis) => schema.axes[axis].continuous);

/** The axes of a picture's rows and columns. In a volume they are the two longest. */
export function planeAxes(schema: BoundSchema): [number, number] | undefined {
  const [first, second] = axesWith(schema, "space").sort((a, b) => schema.shape[b] - schema.shape[a]);
  return second === undefined ? undefined : [Math.min(first, second), Math.max(first, second)];
}

/** The axes of space along which a lost line is filled. */
export const lineAxes = (schema: BoundSchema): number[] =>
  axesWith(schema, "space").filter((axis) => schema.axes[axis].continuous);

/** How an array is read as series. */
export interface Timeline {
  /** Time, or the bands of spectra. */
  readonly axis: number;
  /** Only the data's looks say that it is time. */
  readonly isGuessed: boolean;
  /** An axis whose slices follow each other in time, as the days of sensor x day x hour do. */
  readonly cycleAxis?: number;
  readonly periods: readonly number[];
}

const DAYS_A_WEEK = 7;

export function timelineOf(schema: Pick<BoundSchema, "kind" | "axes" | "shape">): Timeline | undefined {
  const { kind, axes, shape } = schema;
  const times = [...axesWith(schema, "time"), ...(kind === "series" ? axesWith(schema, "band") : [])];
  const [axis, cycleAxis] = [false, true].map((isOuter) => times.find((some) => !!axes[some].outer === isOuter));
  if (axis === undefined) return undefined;
  const periods = cycleAxis === undefined ? (axes[axis].periods ?? []) : [shape[axis], DAYS_A_WEEK * shape[axis]];
  return { axis, isGuessed: !axes[axis].continuous, cycleAxis, periods };
}

/** The axis that events and running totals run along: that of the series, or else the rows. */
export const rowAxisOf = (schema: Pick<BoundSchema, "kind" | "axes" | "shape">): number =>
  timelineOf(schema)?.axis ?? 0;

/** Returns what gives the place among the schema's fields of a cell's own. */
export const fieldFinder = ({ fieldAxis }: Pick<BoundSchema, "fieldAxis">, grid: Grid): ((cell: number) => number) =>
  sliceFinder(grid, fieldAxis);

/** The schema of a box of the array. Its slices keep their names. */
export function within(schema: BoundSchema, { start, shape }: { start: readonly number[]; shape: Shape }): BoundSchema {
  const { axes, fieldAxis, fields } = schema;
  const shifted = ({ label = String, instant, ...axis }: Axis, n: number): Axis => ({
    ...axis,
    label: (index) => label(start[n] + index),
    instant: instant && ((index) => instant(start[n] + index)),
  });
  const own = fieldAxis === undefined ? fields : fields.slice(start[fieldAxis], start[fieldAxis] + shape[fieldAxis]);
  return { ...schema, shape, axes: axes.map(shifted), fields: own };
}

/** The cells, in order, that pass their field's test. A field may have none. */
export function cellsThat(
  schema: BoundSchema,
  grid: GridValues,
  testFor: (field: SchemaField) => ((value: number) => boolean) | undefined,
): Float64Array {
  const [tests, fieldOf, found] = [schema.fields.map(testFor), fieldFinder(schema, grid), new Collector()];
  const { values } = grid;
  if (tests.some(Boolean))
    for (let cell = 0; cell < values.length; cell++) if (tests[fieldOf(cell)]?.(values[cell])) found.push(cell);
  return found.values;
}
