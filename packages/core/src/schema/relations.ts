// What holds between the fields of each row: one is never below another, or some add up.

import type { GridValues } from "../arrays/grid.js";
import { evenlySpread, pick } from "../arrays/grid.js";
import { lineStarts } from "../arrays/lines.js";
import { range, stridesOf } from "../arrays/shape.js";
import { inOrder } from "../arrays/sorting.js";
import { finiteOnes } from "../arrays/statistics.js";
import { loop } from "../loops/index.js";
import type { BoundSchema } from "./bound.js";

/** This share of the complete rows may break a relation, as faults do. */
export const EXCEPTIONS = 0.03;
const MOST_ROWS = 1000;
const MOST_DECIMALS = 6;

/** Some of one field's cells, a row each. */
export interface FieldSample {
  readonly values: Float64Array;
  /** The last digit that its readings have, such as 0.01. Zero if they are not rounded. */
  readonly step: number;
  readonly deviation: number;
  readonly least: number;
  readonly most: number;
}

/** Whether all values are whole numbers once they are scaled. */
const areWhole = loop((values: Float64Array, scale: number): boolean => {
  for (const value of values)
    if (Math.abs(value * scale - Math.round(value * scale)) > Math.min(0.01, 2e-7 * Math.abs(value * scale)))
      return false;
  return true;
});

function describe(values: Float64Array): FieldSample {
  const sorted = inOrder(finiteOnes(values));
  const decimals = range(MOST_DECIMALS + 1).find((count) => areWhole(sorted, 10 ** count));
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
  const step = decimals === undefined ? 0 : 10 ** -decimals;
  return { values, step, deviation: (at(0.99) - at(0.01)) / 4 || step, least: at(0), most: at(1) };
}

/** The same rows, from all over the grid, of each field. */
export function sampleFields({ shape, values }: GridValues, fieldAxis: number): FieldSample[] {
  const [starts, stride] = [lineStarts(shape, fieldAxis), stridesOf(shape)[fieldAxis]];
  const rows = pick(starts, evenlySpread(starts.length, MOST_ROWS));
  return range(shape[fieldAxis]).map((field) => describe(pick(values.subarray(field * stride), rows)));
}

/** The sum of some fields, each with its sign, is a constant. */
export interface Sum {
  readonly fields: readonly number[];
  readonly signs: readonly number[];
  readonly constant: number;
}

export const totalOf = (total: number, parts: readonly number[]): Sum => ({
  fields: [total, ...parts],
  signs: [-1, ...parts.map(() => 1)],
  constant: 0,
});

export const addingUpTo = (constant: number, fields: readonly number[]): Sum => ({
  fields,
  signs: fields.map(() => 1),
  constant,
});

/** By how much a row falls short of a sum. NaN if it lacks a term. */
export const shortfall = ({ fields, signs, constant }: Sum, valueAt: (field: number) => number): number =>
  fields.reduce((rest, field, n) => rest - signs[n] * valueAt(field), constant);

/** How far rounding may leave a row from a sum. Among coarse steps that would excuse anything, so there it must be exact. */
export function toleranceOf({ fields }: Pick<Sum, "fields">, samples: readonly FieldSample[]): number {
  const own = fields.map((field) => samples[field]);
  const rounding = own.reduce((sum, { step }) => sum + step / 2, 0);
  const precision = own.reduce((sum, { values }) => sum + 2e-7 * Math.abs(values.find(Number.isFinite) ?? 0), 1e-12);
  return precision + (own.every(({ deviation }) => rounding <= deviation / 5) ? rounding : 0);
}

interface Tally {
  readonly complete: number;
  readonly broken: number;
}

/** The numbers of complete rows, and of those whose `excess` is positive. It is NaN for a row that lacks a term. */
function tallyRows(count: number, excess: (row: number) => number): Tally {
  let [complete, broken] = [0, 0];
  for (let row = 0; row < count; row++) {
    const value = excess(row);
    complete += +!Number.isNaN(value);
    broken += +(value > 0);
  }
  return { complete, broken };
}

const tallyShortfalls = loop(
  (terms: readonly Float64Array[], signs: readonly number[], constant: number, tolerance: number): Tally =>
    tallyRows(terms[0].length, (row) => {
      let rest = constant;
      for (let n = 0; n < terms.length; n++) rest -= signs[n] * terms[n][row];
      return Math.abs(rest) - tolerance;
    }),
  () => [tallyRows],
);

export const tallySum = (sum: Sum, samples: readonly FieldSample[], tolerance = toleranceOf(sum, samples)): Tally =>
  tallyShortfalls(
    sum.fields.map((field) => samples[field].values),
    sum.signs,
    sum.constant,
    tolerance,
  );

export const tallyOrder = loop(
  (low: Float64Array, high: Float64Array): Tally => tallyRows(low.length, (row) => low[row] - high[row]),
  () => [tallyRows],
);

export interface Relations {
  readonly sums: readonly Sum[];
  readonly orders: readonly (readonly [low: number, high: number])[];
  readonly samples: readonly FieldSample[];
  /** From the cell of one field in a row to that of the next. */
  readonly stride: number;
  readonly fieldAxis: number;
}

/** Those of the schema's relations whose fields the grid has, unless most of its rows break them, as new data's may. */
export function relationsOf({ fields, fieldAxis }: BoundSchema, grid: GridValues): Relations | undefined {
  const hasAny = fields.some(({ sumOf, restOf, atLeast }) => sumOf?.length || restOf?.fields.length || atLeast?.length);
  if (!hasAny || fieldAxis === undefined || grid.indices) return undefined;
  const samples = sampleFields(grid, fieldAxis);
  const places = (names: readonly string[] = []): number[] =>
    names.map((name) => fields.findIndex((field) => field.name === name));
  const holds = ({ complete, broken }: Tally): boolean => broken <= Math.max(1, complete / 2);
  const sums = fields
    .flatMap(({ sumOf, restOf }, n) => [
      totalOf(n, places(sumOf)),
      addingUpTo(restOf?.total ?? 0, [n, ...places(restOf?.fields)]),
    ])
    .filter((sum) => sum.fields.length > 1 && !sum.fields.includes(-1) && holds(tallySum(sum, samples)));
  const orders = fields
    .flatMap(({ atLeast }, high) => places(atLeast).map((low) => [low, high] as const))
    .filter(([low, high]) => low >= 0 && holds(tallyOrder(samples[low].values, samples[high].values)));
  return { sums, orders, samples, fieldAxis, stride: stridesOf(grid.shape)[fieldAxis] };
}

/**
 * Returns what says whether a sum vouches for a doubted cell: no other term is doubted, and the row adds up, or can
 * with an ordinary value in its one hole. A total is then not replaced to suit a guess.
 */
export function vouchedBySum(
  schema: BoundSchema,
  grid: GridValues,
  isDoubted: (cell: number) => boolean,
): ((cell: number) => boolean) | undefined {
  const relations = relationsOf(schema, grid);
  if (!relations?.sums.length) return undefined;
  const { sums, samples, stride } = relations;
  return (cell) => {
    const own = Math.floor(cell / stride) % samples.length;
    const cellOf = (field: number): number => cell + (field - own) * stride;
    return sums.some((sum) => {
      const others = sum.fields.filter((field) => field !== own);
      if (others.length === sum.fields.length || others.some((field) => isDoubted(cellOf(field)))) return false;
      const [hole, second] = others.filter((field) => Number.isNaN(grid.values[cellOf(field)]));
      const rest = shortfall(sum, (field) => (field === hole ? 0 : grid.values[cellOf(field)]));
      if (hole === undefined) return Math.abs(rest) <= toleranceOf(sum, samples);
      const implied = rest * sum.signs[sum.fields.indexOf(hole)];
      return second === undefined && implied >= samples[hole].least && implied <= samples[hole].most;
    });
  };
}
