import { firstAtLeast } from "../arrays/sorting.js";
import type { AxisHint, FloatArray } from "../arrays/types.js";
import { InputError } from "../errors.js";
import { isBinaryLoss } from "../losses/names.js";
import type { LossName } from "../tasks/types.js";
import type { Constraints } from "./competition.js";
import { combineSlices, filterSample, type GridValues, type Sample, type SliceValues } from "./grid.js";
import { drawHoldout } from "./holdout.js";
import { chooseScaling, noScaling, type Scaling, scaleValues } from "./scaling.js";
import type { Session } from "./session.js";
import { CLEAR_LEAD, drawSample, longAxes, neighbourLead, type SampleSize, type Survey, survey } from "./survey.js";
import { hide, type ResolvedSample, type Workspace } from "./workspace.js";

export interface Prepared {
  readonly survey: Survey;
  readonly scaling: Scaling;
  /** 1 for each slice that can be filled: it has an observed cell, or lies along a time axis. */
  readonly fillable: SliceValues;
  readonly workspace: Workspace;
}

/** Misfits below this share of a value are rounding, by the precision of the data or the backend. */
const RESOLUTION = { 32: 1e-5, 64: 2e-7 };
/** The same for whole numbers, in the input's units. */
const WHOLE_RESOLUTION = 0.25;

/** A series on its own can only be filled along itself, so it counts as time. */
export function timeAxesOf({ shape, indices }: GridValues, hints: readonly AxisHint[]): number[] {
  const long = longAxes(shape);
  return indices
    ? []
    : long.filter((axis) => hints[axis]?.kind === "time" || (long.length === 1 && !hints[axis]?.kind));
}

export const fillableSlices = (counts: SliceValues, timeAxes: readonly number[]): Float64Array[] =>
  counts.map((along, axis) => along.map((count) => Number(count > 0 || timeAxes.includes(axis))));

export function orderOf(
  input: GridValues,
  sample: Sample,
  timeAxes: readonly number[],
  hints: readonly AxisHint[],
): Pick<Workspace, "ordered" | "smoothed"> {
  const leads = input.shape.map((length, axis) =>
    timeAxes.includes(axis) ? Number(length > 2) : neighbourLead(input, sample, axis, hints[axis]),
  );
  return { ordered: leads.map((lead) => lead > CLEAR_LEAD), smoothed: leads.map((lead) => lead > 0) };
}

function scaledSample(
  drawn: Sample,
  scaling: Scaling,
  holdout: Sample,
  isInteger: boolean,
  isSingle: boolean,
): ResolvedSample {
  const values = scaleValues(drawn, scaling, new Float64Array(drawn.values.length));
  const { positions: hidden } = holdout;
  const isFitted = (n: number): boolean => hidden[firstAtLeast(hidden, drawn.positions[n])] !== drawn.positions[n];
  const sample = filterSample({ ...drawn, values }, (n) => !Number.isNaN(values[n]) && isFitted(n));
  const resolution = combineSlices(sample, scaling.units, "product").map((unit, n) =>
    Math.max(
      isInteger ? WHOLE_RESOLUTION / unit : 0,
      RESOLUTION[isSingle ? 32 : 64] * (1 + Math.min(100, Math.abs(sample.values[n]))),
    ),
  );
  return { ...sample, resolution };
}

/** Scales the input, and hides the held-out cells. */
export function buildWorkspace(
  session: Session,
  input: GridValues,
  found: Survey,
  scaling: Scaling,
  rest: Pick<Workspace, "ordered" | "smoothed" | "timeAxes" | "loss">,
): Workspace {
  const isSingle = input.values instanceof Float32Array || session.backend.precision === 32;
  const values: FloatArray = new (isSingle ? Float32Array : Float64Array)(input.values.length);
  const grid = { ...input, values: scaleValues(input, scaling, values) };
  const holdout = drawHoldout(grid, found, fillableSlices(found.counts, rest.timeAxes), rest.timeAxes, session.random);
  hide({ grid, holdout });
  const samples: Partial<Record<SampleSize, ResolvedSample>> = {};
  const sample = (size: SampleSize): ResolvedSample => {
    const isEnough = size === "few" || found.sample.values.length === found.observed;
    const draw = (): Sample => (isEnough ? found.sample : drawSample(input, found.observed, size, session.random));
    samples[size] ??= scaledSample(draw(), scaling, holdout, found.isInteger, isSingle);
    return samples[size];
  };
  const { whole } = input;
  const observe: Workspace["observe"] = whole && ((scope) => whole.observe(scope, scaling, grid));
  return { grid, holdout, sample, counts: found.counts, observe, ...rest };
}

export function prepare(
  session: Session,
  input: GridValues,
  constraints: Constraints,
  defaultLoss: LossName,
): Prepared {
  const { shape } = input;
  const { axes: hints = [], method = "auto" } = session.options;
  const found = survey(input, session.random);
  const loss = session.options.loss ?? (found.isBinary && method !== "scaled-sm" ? "logistic" : defaultLoss);
  const stray = isBinaryLoss(loss) ? found.sample.values.find((value) => value < 0 || value > 1) : undefined;
  if (stray !== undefined)
    throw new InputError(`the ${loss} loss needs values from 0 to 1, and the data holds ${stray}; use another loss`);

  const timeAxes = timeAxesOf(input, hints);
  const { ordered, smoothed } = orderOf(input, found.sample, timeAxes, hints);
  const long = longAxes(shape);
  // The columns of a plain table are taken for different quantities, unless they run smoothly into each other.
  const isColumns = (axis: number): boolean =>
    !input.indices && long.length === 2 && axis === long[1] && !ordered[axis] && !hints[axis]?.kind;
  const variables = long.filter((axis) => hints[axis]?.kind === "variable" || isColumns(axis));
  // A published method gets the data as it is, but for one unit. Units along the tubes would break a tubal rank.
  const uniform = method !== "auto" ? long : [...timeAxes, ...(constraints.model === "tubal" ? [2] : [])];
  const scaling = isBinaryLoss(loss)
    ? noScaling(input)
    : chooseScaling(found.sample, { variables, ordered, uniform, centre: !constraints.lowRankOnly });
  const workspace = buildWorkspace(session, input, found, scaling, { ordered, smoothed, timeAxes, loss });
  return { survey: found, scaling, fillable: fillableSlices(found.counts, timeAxes), workspace };
}
