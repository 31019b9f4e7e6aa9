// What the schema's fields say of single cells: which are no readings, which cannot be, and what a fill may be.

import { type GridValues, type Slicing, sliceAt, slicingOf, withHoles } from "../arrays/grid.js";
import { lineStarts } from "../arrays/lines.js";
import { stridesOf } from "../arrays/shape.js";
import { firstAtLeast, includes } from "../arrays/sorting.js";
import type { FloatArray } from "../arrays/types.js";
import { helper, loop } from "../loops/index.js";
import { type BoundSchema, cellsThat, fieldFinder, rowAxisOf } from "./bound.js";
import type { SchemaField } from "./types.js";

/** This share of the readings may break an inferred rule, as outliers do, or the resets of a meter. */
export const STRAYS = 0.005;

/** Those of a field's missing values that are numbers. Words are the readers' to find. */
export const sentinelsOf = ({ missingValues = [] }: Pick<SchemaField, "missingValues">): number[] =>
  missingValues
    .filter((code) => String(code).trim() !== "")
    .map(Number)
    .filter((code) => !Number.isNaN(code));

/** A number as the grid would hold it. */
const asHeld = ({ values }: GridValues): ((value: number) => number) =>
  values instanceof Float32Array ? Math.fround : Number;

export const sentinelCells = (schema: BoundSchema, grid: GridValues, but: readonly number[] = []): Float64Array =>
  cellsThat(schema, grid, (field) => {
    const codes = sentinelsOf(field)
      .filter((code) => !but.includes(code))
      .map(asHeld(grid));
    return codes.length > 0 ? (value) => codes.includes(value) : undefined;
  });

export const withoutSentinels = (schema: BoundSchema, grid: GridValues): GridValues =>
  withHoles(grid, [sentinelCells(schema, grid)]);

/** The cells that break their field's constraints. */
export const impossibleCells = (schema: BoundSchema, grid: GridValues): Float64Array =>
  cellsThat(schema, grid, ({ constraints }) => {
    const [minimum, maximum] = [constraints?.minimum ?? -Infinity, constraints?.maximum ?? Infinity].map(asHeld(grid));
    return constraints && ((value) => value < minimum || value > maximum);
  });

/** What the fills of one field may be. */
export interface Limits {
  readonly floor: number;
  readonly ceiling: number;
  readonly rises: boolean;
  /** The only values that it takes, in order, if they are few. */
  readonly classes: Float64Array;
}

function limitsFor({ constraints = {}, bounds = {}, categories = [], quantity }: Partial<SchemaField>): Limits {
  const [lowest, highest] = [constraints.minimum ?? -Infinity, constraints.maximum ?? Infinity];
  const allowed = (value: number): number => Math.min(highest, Math.max(lowest, value));
  // An angle is fitted unwound, and comes back into its turn by itself.
  const { minimum = -Infinity, maximum = Infinity } = quantity === "angle" ? {} : bounds;
  const classes = Float64Array.from(categories).filter((value) => value === allowed(value));
  return {
    floor: allowed(minimum),
    ceiling: allowed(maximum),
    rises: quantity === "running total",
    classes: classes.sort(),
  };
}

/** For each field. With `isBare`, only its constraints count. `extent` bounds all fields. */
export function limitsOf(
  { fields }: Pick<BoundSchema, "fields">,
  isBare = false,
  extent: readonly number[] = [],
): Limits[] {
  const [lowest = -Infinity, highest = Infinity] = extent;
  return fields.map(({ bounds: { minimum = lowest, maximum = highest } = {}, ...field }) =>
    limitsFor(isBare ? { constraints: field.constraints } : { ...field, bounds: { minimum, maximum } }),
  );
}

/** Without the bounds and categories that these readings do not bear out, as they were inferred from others. */
export function borneOut(schema: BoundSchema, grid: GridValues): BoundSchema {
  const fieldOf = fieldFinder(schema, grid);
  const holding = (testFor: Parameters<typeof cellsThat>[2]): boolean[] => {
    const strays = new Float64Array(schema.fields.length);
    for (const cell of cellsThat(schema, grid, testFor)) strays[fieldOf(cell)]++;
    return Array.from(strays, (count) => count * strays.length <= STRAYS * grid.values.length);
  };
  const [hasFloor, hasCeiling, hasClasses] = [
    holding(({ bounds }) => bounds && ((value) => value < (bounds.minimum ?? -Infinity))),
    holding(({ bounds }) => bounds && ((value) => value > (bounds.maximum ?? Infinity))),
    holding(({ categories }) => categories && ((value) => !Number.isNaN(value) && !categories.includes(value))),
  ];
  const fields = schema.fields.map((field, n) => {
    const { minimum, maximum } = field.bounds ?? {};
    const bounds = { minimum: hasFloor[n] ? minimum : undefined, maximum: hasCeiling[n] ? maximum : undefined };
    return field.quantity === "angle"
      ? field
      : { ...field, bounds, categories: hasClasses[n] ? field.categories : undefined };
  });
  return { ...schema, fields };
}

export const nearestAllowed = helper(
  ({ floor, ceiling, classes }: Limits, value: number): number => {
    const above = Math.min(classes.length - 1, firstAtLeast(classes, value));
    if (above < 0 || Number.isNaN(value)) return Math.min(ceiling, Math.max(floor, value));
    return above > 0 && value - classes[above - 1] < classes[above] - value ? classes[above - 1] : classes[above];
  },
  () => [firstAtLeast],
);

/** Holds each run of fills of a running total between the readings on either side, unless it was reset between them. */
function keepRising(
  given: GridValues["values"],
  cells: Float64Array,
  isKept: (cell: number) => boolean,
  values: FloatArray,
): void {
  for (let at = 0, start = 0; at <= cells.length; at++) {
    if (at < cells.length && !isKept(cells[at])) continue;
    let low = start > 0 ? given[cells[start - 1]] : -Infinity;
    const high = at < cells.length ? given[cells[at]] : Infinity;
    for (let n = start; n < at && low <= high; n++) {
      values[cells[n]] = Math.min(high, Math.max(low, values[cells[n]]));
      if (values[cells[n]] > low) low = Math.min(high, values[cells[n]]);
    }
    start = at + 1;
  }
}

/** Moves the values at the holes and the flagged cells to the nearest that the limits allow, in place. */
export function respect(
  schema: BoundSchema,
  limits: readonly Limits[],
  grid: GridValues,
  flagged: Float64Array,
  values: FloatArray,
): void {
  const isKept = (cell: number): boolean => !Number.isNaN(grid.values[cell]) && !includes(flagged, cell);
  const [fieldOf, axis] = [fieldFinder(schema, grid), rowAxisOf(schema)];
  if (!grid.indices && limits.some(({ rises }) => rises)) {
    const offsets = new Float64Array(grid.shape[axis]).map((_, step) => step * stridesOf(grid.shape)[axis]);
    for (const first of lineStarts(grid.shape, axis))
      if (limits[fieldOf(first)].rises)
        keepRising(
          grid.values,
          offsets.map((offset) => first + offset),
          isKept,
          values,
        );
  }
  if (limits.some(({ floor, ceiling, classes }) => classes.length > 0 || floor > -Infinity || ceiling < Infinity))
    keepWithin(limits, slicingOf(grid, schema.fieldAxis), grid.values, flagged, values);
}

const keepWithin = loop(
  (
    limits: readonly Limits[],
    fields: Slicing,
    given: GridValues["values"],
    flagged: Float64Array,
    values: FloatArray,
  ): void => {
    const move = (cell: number): void => {
      values[cell] = nearestAllowed(limits[sliceAt(fields, cell)], values[cell]);
    };
    for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(given[cell])) move(cell);
    for (const cell of flagged) move(cell);
  },
  () => [nearestAllowed, sliceAt],
);
