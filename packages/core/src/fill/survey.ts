import type { GridValues, Sample } from "../arrays/grid.js";
import { interpolate } from "../arrays/interpolate.js";
import { CLEAR_LEAD, likenessAlong } from "../arrays/order.js";
import { drawSample } from "../arrays/sample.js";
import { longAxes } from "../arrays/shape.js";
import { countObserved, type SliceValues } from "../arrays/slices.js";
import { sum } from "../arrays/statistics.js";
import type { NumericArray } from "../arrays/types.js";
import type { Scope } from "../backend/scope.js";
import { InputError } from "../errors.js";
import { loop } from "../loops/index.js";
import type { Observations } from "../observations/observations.js";
import type { Run } from "../run/run.js";
import type { BoundSchema } from "../schema/bound.js";
import { axesWith, knownTimeAxes, lineAxes } from "../schema/bound.js";
import type { Scaling } from "./scaling.js";

export interface Order {
  /** A slice along these is filled even if nothing is observed in it. */
  readonly timeAxes: readonly number[];
  /** Whether values run smoothly along each axis. */
  readonly ordered: readonly boolean[];
  /** Whether they may. A hint of it is enough for an estimator whose tuning drops what does not pay. */
  readonly smoothed: readonly boolean[];
}

/** What is observed, before any model. An infinite cell counts as not observed. */
export interface Survey extends Order {
  readonly input: GridValues;
  /** Set if the input's listed cells are only a sample of an array that is too large to hold. */
  readonly whole?: WholeArray;
  readonly schema: BoundSchema;
  /** Observed cells in each slice. */
  readonly counts: SliceValues;
  readonly observed: number;
  /** 1 for each slice that can be filled: it has an observed cell, lies along a time axis, or is a lost line of a picture. */
  readonly fillable: SliceValues;
  readonly isInteger: boolean;
  /** Both 0 and 1 occur, and nothing else. */
  readonly isBinary: boolean;
  /** Observed cells at random, from which scales are estimated. */
  readonly sample: Sample;
}

/** Gives all cells of a large array, scaled, but for those at which the sample holds NaN. They last as long as the scope. */
type WholeArray = (scope: Scope, scaling: Scaling, sample: GridValues) => Observations;

const kindOfValues = loop((values: NumericArray): Pick<Survey, "isInteger" | "isBinary"> => {
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  let [lowest, highest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let n = 0; n < values.length; n++) {
    const value = values[n];
    if (!Number.isFinite(value)) continue;
    if (!Number.isInteger(value)) return { isInteger: false, isBinary: false };
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
    if (!isFloat && (lowest < 0 || highest > 1)) break;
  }
  return { isInteger: true, isBinary: lowest === 0 && highest === 1 };
});

export const nothingObserved = (): InputError =>
  new InputError("no cell is observed: every value is missing or infinite. Check how holes are marked");

/** So many lost lines of a picture side by side are filled from those beside them. More are rather a map's blank margin. */
const WIDEST_LOST = 8;

export function fillableSlices(counts: SliceValues, schema: BoundSchema, timeAxes: readonly number[]): Float64Array[] {
  return counts.map((along, axis) => {
    if (timeAxes.includes(axis) || !along.includes(0)) return new Float64Array(along.length).fill(1);
    const fillable = along.map((count) => (count > 0 ? 1 : Number.NaN));
    if (lineAxes(schema).includes(axis)) interpolate({ data: fillable, shape: [along.length] }, 0, WIDEST_LOST);
    return fillable.map((mark) => mark || 0);
  });
}

function orderOf(input: GridValues, sample: Sample, schema: BoundSchema, timeAxes: readonly number[]): Order {
  const leads = schema.axes.map(({ ordered, role, continuous }, axis) => {
    const told = ordered ?? ((role === "time" && continuous) || undefined);
    if (told === undefined) return likenessAlong(input, sample, axis).lead;
    return Number(told && input.shape[axis] > 2 && !input.indices);
  });
  return { timeAxes, ordered: leads.map((lead) => lead > CLEAR_LEAD), smoothed: leads.map((lead) => lead > 0) };
}

export function survey(
  input: GridValues,
  schema: BoundSchema,
  run: Run,
  timeAxes = input.indices ? [] : knownTimeAxes(schema),
): Survey {
  const counts = countObserved(input);
  const observed = sum(counts[0]);
  if (observed === 0) throw nothingObserved();
  const sample = drawSample(input, observed, "few", run.part("survey").random);
  const order = orderOf(input, sample, schema, timeAxes);
  return {
    input,
    schema,
    counts,
    observed,
    fillable: fillableSlices(counts, schema, timeAxes),
    sample,
    ...order,
    ...kindOfValues(input.values),
  };
}

/** The axes whose slices may be in different units: that of the fields, unless they run smoothly into each other. */
export const variableAxes = ({ schema, ordered }: Survey): number[] =>
  axesWith(schema, "field").filter(
    (axis) => !ordered[axis] && (schema.axes[axis].ordered === false || axis === longAxes(schema.shape).at(-1)),
  );
