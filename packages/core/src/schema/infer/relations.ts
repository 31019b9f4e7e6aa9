// Finds what holds between the fields in all recorded rows, so that it can hold in the filled ones.

import { cellsWhere, type GridValues } from "../../arrays/grid.js";
import { range } from "../../arrays/shape.js";
import { quantile, withoutNaN } from "../../arrays/statistics.js";
import { loop } from "../../loops/index.js";
import type { BoundSchema } from "../bound.js";
import { STRAYS } from "../constraints.js";
import {
  addingUpTo,
  EXCEPTIONS,
  type FieldSample,
  type Sum,
  sampleFields,
  tallyOrder,
  tallySum,
  toleranceOf,
  totalOf,
} from "../relations.js";
import type { SchemaField } from "../types.js";

type Related = Pick<SchemaField, "sumOf" | "restOf" | "atLeast" | "reason">;

const MOST_FIELDS = 64;
/** Any subset of so few fields may be a total's parts. Of more, only pairs and those that stand at even distances. */
const ANY_SUBSET = 10;
const FEWEST_ROWS = { sum: 12, order: 30 };
/** A sum is tried in full only if it holds in most of the first few complete rows. */
const PROBE = { rows: 5, within: 200 };
/** Rows are mismatched by this share of the table, which is in step with no cycle. */
const MISMATCH = 0.382;
/** This share of the rows lies within this share of the usual margin. */
const PRESSING = { share: 0.1, margin: 0.25 };
/** Shares add up to one of these. */
const WHOLES = [1, 100];

function* possibleParts(count: number): Generator<number[]> {
  const all = range(count);
  if (count <= ANY_SUBSET) {
    for (let bits = 3; bits < 2 ** count; bits++)
      if (bits & (bits - 1)) yield all.filter((field) => (bits >> field) & 1);
    return;
  }
  for (let distance = 1; distance < count; distance++)
    for (let first = 0; first + distance < count; first++)
      for (
        let parts = [first, first + distance];
        parts[parts.length - 1] < count;
        parts = [...parts, first + parts.length * distance]
      ) {
        yield parts;
        if (distance > 3) break;
      }
}

/** The first few rows that have all these parts, other than zeros alone, with their sums. */
function probe(parts: readonly number[], samples: readonly FieldSample[]): { row: number; sum: number }[] {
  const found = [];
  for (let row = 0; row < Math.min(PROBE.within, samples[0].values.length) && found.length < PROBE.rows; row++) {
    let sum = 0;
    for (let n = 0; n < parts.length && !Number.isNaN(sum); n++) sum += samples[parts[n]].values[row];
    if (sum) found.push({ row, sum });
  }
  return found;
}

/** For each field the sum that has it first, if any. Of rivals, the one that the fewest rows break wins. */
function findSums(samples: readonly FieldSample[]): Sum[] {
  const best = new Map<number, { sum: Sum; broken: number }>();
  const steps = samples.reduce((sum, { step }) => sum + step, 0);
  const isUsed = (sum: Sum, field: number): boolean =>
    samples[field].values.filter(
      (value, row) => value !== 0 && sum.fields.every((term) => !Number.isNaN(samples[term].values[row])),
    ).length >= 3;
  const consider = (sum: Sum): void => {
    const { complete, broken } = tallySum(sum, samples, toleranceOf(sum, samples));
    const holder = best.get(sum.fields[0]);
    const isBetter =
      !holder || broken < holder.broken || (broken === holder.broken && sum.fields.length < holder.sum.fields.length);
    if (
      isBetter &&
      complete >= FEWEST_ROWS.sum &&
      broken <= EXCEPTIONS * complete &&
      sum.fields.every((field) => isUsed(sum, field))
    )
      best.set(sum.fields[0], { sum, broken });
  };
  const varied = range(samples.length).filter((field) => samples[field].most > samples[field].least);
  for (const chosen of possibleParts(varied.length)) {
    const parts = chosen.map((n) => varied[n]);
    const rows = probe(parts, samples);
    if (rows.length < PROBE.rows) continue;
    const mayBe = (valueAt: (row: number) => number, deviation: number): boolean => {
      let [hits, misses] = [0, 0];
      for (let n = 0; n < rows.length && misses < 2; n++) {
        const off = Math.abs(rows[n].sum - valueAt(rows[n].row));
        if (off <= Math.min(steps, deviation / 5) + 1e-6 * Math.abs(rows[n].sum)) hits++;
        else if (!Number.isNaN(off)) misses++;
      }
      return hits > 0 && misses < 2;
    };
    for (const total of varied)
      if (mayBe((row) => samples[total].values[row], samples[total].deviation) && !parts.includes(total))
        consider(totalOf(total, parts));
    for (const whole of WHOLES)
      if (mayBe(() => whole, samples[parts[0]].deviation)) consider(addingUpTo(whole, parts.toReversed()));
  }
  return Array.from(best.values(), ({ sum }) => sum);
}

/** Whether two fields move together, and one comes close to the other without passing it. Mismatched rows would. */
function isOrdered(low: FieldSample, high: FieldSample): boolean {
  if (low.most <= high.least || low.least > high.most) return false;
  const { complete, broken } = tallyOrder(low.values, high.values);
  if (complete < FEWEST_ROWS.order || broken > STRAYS * complete) return false;
  return pressesAgainst(low.values, high.values, broken);
}

const pressesAgainst = loop(
  (low: Float64Array, high: Float64Array, broken: number): boolean => {
    const marginsAt = (shift: number): Float64Array =>
      withoutNaN(low.map((value, row) => high[(row + shift) % low.length] - value));
    const [margins, mismatched] = [marginsAt(0), marginsAt((MISMATCH * low.length) | 0)];
    const spread = (values: Float64Array): number => quantile(values, 0.9) - quantile(values, 0.1);
    return (
      cellsWhere(mismatched.length, (n) => mismatched[n] < 0).length >= Math.max(5, 10 * broken) &&
      spread(margins) < 0.8 * spread(mismatched) &&
      quantile(margins, STRAYS) <= quantile(margins, 0.5) / 2 &&
      // Rows that break it are slips only if many others press against it. Else they are the tail of a mere habit.
      (broken === 0 || quantile(margins, PRESSING.share) <= PRESSING.margin * quantile(margins, 0.5))
    );
  },
  () => [MISMATCH, PRESSING, STRAYS, cellsWhere, quantile, withoutNaN],
);

/** The excerpt has its sentinels as holes. */
export function inferRelations(
  excerpt: GridValues,
  { kind, fieldAxis }: Pick<BoundSchema, "kind" | "fieldAxis">,
  names: readonly string[],
): Related[] {
  const isTable = (kind === "series" || kind === "records") && !excerpt.indices && new Set(names).size === names.length;
  if (!isTable || fieldAxis === undefined || names.length > MOST_FIELDS || excerpt.shape[fieldAxis] !== names.length)
    return [];
  const samples = sampleFields(excerpt, fieldAxis);
  const sums = findSums(samples);
  return samples.map((own, field): Related => {
    const sum = sums.find(({ fields }) => fields[0] === field);
    const terms = sum?.fields.slice(1).map((term) => names[term]) ?? [];
    const atLeast = names.filter(
      (_, low) => low !== field && !sum?.fields.includes(low) && isOrdered(samples[low], own),
    );
    const reasons = [
      sum && "the recorded rows add up",
      atLeast.length > 0 && "no recorded row has it below those",
    ].filter(Boolean);
    return {
      ...(sum && (sum.signs[0] < 0 ? { sumOf: terms } : { restOf: { total: sum.constant, fields: terms } })),
      ...(atLeast.length > 0 && { atLeast }),
      reason: reasons.join(" and "),
    };
  });
}
