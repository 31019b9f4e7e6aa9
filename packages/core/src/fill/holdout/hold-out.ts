import { cellsWhere, hide, type Sample, subsample } from "../../arrays/grid.js";
import { drawSample, type SampleSize } from "../../arrays/sample.js";
import { longAxes } from "../../arrays/shape.js";
import { combineSlices } from "../../arrays/slices.js";
import { includes } from "../../arrays/sorting.js";
import type { FloatArray } from "../../arrays/types.js";
import { InputError } from "../../errors.js";
import { loop } from "../../loops/index.js";
import { checkRange, hasLink, type LossName } from "../../losses/names.js";
import { defaultLoss } from "../../methods/by-name.js";
import type { Run } from "../../run/run.js";
import { lineAxes } from "../../schema/bound.js";
import { chooseScaling, noScaling, type Scaling, scaleValues } from "../scaling.js";
import { type Survey, variableAxes } from "../survey.js";
import { drawHoldout } from "./hidden-cells.js";
import type { FitOptions, Problem, ResolvedSample } from "./problem.js";

/** Misfits below this share of a value are rounding, by the precision of the data or the backend. */
const RESOLUTION = { 32: 1e-5, 64: 2e-7 };
/** The same for whole numbers, in the input's units. */
const WHOLE_RESOLUTION = 0.25;

function scaledSample(
  drawn: Sample,
  scaling: Scaling,
  holdout: Sample,
  isInteger: boolean,
  isSingle: boolean,
): ResolvedSample {
  const values = scaleValues(drawn, scaling, new Float64Array(drawn.values.length));
  const sample = subsample({ ...drawn, values }, fittedAmong(drawn.positions, values, holdout.positions));
  const units = combineSlices(sample, scaling.units, "product");
  return { ...sample, resolution: resolutionsOf(sample.values, units, isInteger, RESOLUTION[isSingle ? 32 : 64]) };
}

const fittedAmong = loop(
  (positions: Float64Array, values: Float64Array, hidden: Float64Array): Int32Array =>
    cellsWhere(values.length, (n) => !Number.isNaN(values[n]) && !includes(hidden, positions[n])),
  () => [cellsWhere, includes],
);

const resolutionsOf = loop(
  (values: Float64Array, units: Float64Array, isInteger: boolean, share: number): Float64Array =>
    units.map((unit, n) =>
      Math.max(isInteger ? WHOLE_RESOLUTION / unit : 0, share * (1 + Math.min(100, Math.abs(values[n])))),
    ),
  () => [WHOLE_RESOLUTION],
);

function lossFor({ isBinary, sample }: Survey, { method, loss: asked }: FitOptions): LossName {
  const loss =
    asked ?? (isBinary && method !== "scaled-sm" ? "logistic" : method === "auto" ? "huber" : defaultLoss(method));
  checkRange(loss, sample.values);
  return loss;
}

function scalingFor(found: Survey, options: FitOptions, loss: LossName): Scaling {
  const { input, sample, ordered, timeAxes, schema, counts } = found;
  if (hasLink(loss)) return noScaling(input);
  // A published method gets the data as it is, but for one unit. Units along the tubes would break a tubal rank.
  // An empty slice is bridged in scaled units, and has none of its own.
  const bridged = [...timeAxes, ...lineAxes(schema).filter((axis) => counts[axis].includes(0))];
  const uniform =
    options.method !== "auto" ? longAxes(input.shape) : [...bridged, ...(options.model === "tubal" ? [2] : [])];
  return chooseScaling(sample, { variables: variableAxes(found), ordered, uniform, centre: !options.lowRankOnly });
}

/** Scales the input, and hides the held-out cells. A saved model brings its own scaling and loss. */
export function holdOut(
  found: Survey,
  options: FitOptions,
  run: Run,
  saved?: Pick<Problem, "scaling" | "loss">,
): Problem {
  const { input, counts, observed, timeAxes, ordered, smoothed } = found;
  const loss = saved?.loss ?? lossFor(found, options);
  const scaling = saved?.scaling ?? scalingFor(found, options, loss);
  const isSingle = input.values instanceof Float32Array || run.backend.precision === 32;
  const values: FloatArray = new (isSingle ? Float32Array : Float64Array)(input.values.length);
  const grid = { ...input, values: scaleValues(input, scaling, values) };
  const holdout = drawHoldout(grid, found, run.part("hold-out").random);
  if (run.options.coverage && holdout.values.length === 0)
    throw new InputError("there are too few observed cells to calibrate intervals; leave lower and upper out");
  hide(values, holdout.positions);
  const samples: Partial<Record<SampleSize, ResolvedSample>> = {};
  const sample = (size: SampleSize): ResolvedSample => {
    const isEnough = size === "few" || found.sample.values.length === observed;
    const draw = (): Sample => (isEnough ? found.sample : drawSample(input, observed, size, run.part("sample").random));
    samples[size] ??= scaledSample(draw(), scaling, holdout, found.isInteger, isSingle);
    return samples[size];
  };
  return { survey: found, scaling, options, loss, grid, holdout, sample, counts, timeAxes, ordered, smoothed };
}
