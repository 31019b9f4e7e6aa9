// The published methods that work on an array, under the names that the command gives them.

import { median } from "../arrays/statistics.js";
import { InputError } from "../errors.js";
import { hasLink, type LossName } from "../losses/names.js";
import { type AnyModel, kindOf, type ModelOf } from "../models/any-model.js";
import type { CpModel } from "../models/cp.js";
import { sampleOf } from "../observations/source.js";
import type { Fit } from "../solvers/driver.js";
import type { MethodOptions, ObservedCells } from "./options.js";
import { huberRgd, prgd, rgd, rgdPruning } from "./riemannian.js";
import { robustTubalCompletion, tubalCompletion, tubalRobustPca } from "./tubal.js";
import { gradualStart, robustTuckerCompletion, tuckerCompletion, tuckerRobustPca } from "./tucker.js";

export type ModelName = "tucker" | "tubal";
export type MethodName = "auto" | "scaled-gd" | "scaled-sm" | "rgd" | "prgd" | "rgd-pruning";
type PublishedName = Exclude<MethodName, "auto">;

const SMOOTH = ["squared", "logistic", "probit", "poisson"] as const;
/** The losses of each method, its default first. */
const LOSSES: Readonly<Record<PublishedName, readonly LossName[]>> = {
  "scaled-gd": ["huber", ...SMOOTH],
  "scaled-sm": ["l1"],
  rgd: [...SMOOTH, "huber"],
  prgd: SMOOTH,
  "rgd-pruning": SMOOTH,
};

export const defaultLoss = (method: PublishedName): LossName => LOSSES[method][0];

/** Throws an `InputError` if the method cannot fit the model or lower the loss. `auto` is left to its caller. */
export function checkMethod({
  method,
  model = "tucker",
  loss,
}: {
  method?: MethodName;
  model?: AnyModel["kind"];
  loss?: LossName;
}): void {
  if (method === undefined || method === "auto") return;
  const names = Object.keys(LOSSES) as PublishedName[];
  if (!names.includes(method)) throw new InputError(`There is no method "${method}"; use auto, ${names.join(", ")}`);
  if (model !== "tucker" && !method.startsWith("scaled")) {
    throw new InputError(
      `The method ${method} fits the tucker model only; for the ${model} model use scaled-gd or scaled-sm`,
    );
  }
  if (loss !== undefined && !LOSSES[method].includes(loss)) {
    const others = names.filter((name) => LOSSES[name].includes(loss));
    const remedy = others.length > 0 ? `, or the method ${others.join(" or ")}` : "";
    throw new InputError(
      `The method ${method} does not take the ${loss} loss; use the loss ${LOSSES[method].join(" or ")}${remedy}`,
    );
  }
}

export interface ByNameOptions<Kind extends AnyModel["kind"] = ModelName>
  extends Omit<MethodOptions<AnyModel>, "start"> {
  readonly method: PublishedName;
  readonly model: Kind;
  readonly loss?: LossName;
}

type Named = Omit<ByNameOptions, "model"> & { readonly loss: LossName; readonly omitSparse: true };

/** A model's way from a method's name and a loss to the method. */
export type NamedFit<Model> = (data: ObservedCells, options: Named) => Promise<Fit<Model>>;

const FITS: { readonly [Kind in ModelName]: NamedFit<ModelOf<Kind>> } = {
  async tucker(data, { method, loss, ...options }) {
    const started = { ...options, start: hasLink(loss) ? undefined : await gradualStart(data, options) };
    if (loss === "l1") return robustTuckerCompletion(data, started);
    if (loss === "huber") return (method === "rgd" ? huberRgd : tuckerRobustPca)(data, started);
    const smooth =
      method === "rgd" ? rgd : method === "prgd" ? prgd : method === "rgd-pruning" ? rgdPruning : tuckerCompletion;
    return smooth(data, { ...started, loss });
  },
  tubal(data, { loss, ...options }) {
    if (loss === "l1") return robustTubalCompletion(data, options);
    return loss === "huber" ? tubalRobustPca(data, options) : tubalCompletion(data, { ...options, loss });
  },
};

const UNIT_SAMPLE = 5000;

/** A power of two that brings the values near 1, if they are so far from it that their squares could leave float32. */
function unitOf(values: ArrayLike<number>): number {
  const size = median(
    sampleOf(values, values.length, UNIT_SAMPLE)
      .map(Math.abs)
      .filter((magnitude) => magnitude > 0),
  );
  return size < 1e-6 || size > 1e6 ? 2 ** Math.round(Math.log2(size)) : 1;
}

/** The data in a unit in which no square leaves float32, and that unit. */
export function inOwnUnit(data: ObservedCells, loss: LossName): { data: ObservedCells; unit: number } {
  const values = "values" in data ? data.values : data.data;
  const unit = hasLink(loss) ? 1 : unitOf(values);
  if (unit === 1) return { data, unit };
  const scaled = new Float64Array(values).map((value) => value / unit);
  return { data: "values" in data ? { ...data, values: scaled } : { ...data, data: scaled }, unit };
}

/**
 * Fits a model with a named method. The result does not depend on the data's units. A caller that may want a CP model
 * brings `cpByName`, so that the others are bundled without it.
 */
export async function fitByName<Kind extends AnyModel["kind"]>(
  cells: ObservedCells,
  given: ByNameOptions<Kind>,
  cp?: NamedFit<CpModel>,
): Promise<Fit<ModelOf<Kind>>> {
  checkMethod(given);
  const { loss = defaultLoss(given.method), onIteration } = given;
  const { data, unit } = inOwnUnit(cells, loss);
  const inUnits = <Model extends AnyModel>(model: Model): Model =>
    unit === 1 ? model : kindOf(model).times(model, unit);
  const fit = { ...FITS, cp }[given.model] as NamedFit<ModelOf<Kind>>;
  const result = await fit(data, {
    ...given,
    loss,
    omitSparse: true,
    // On noisy data the loss settles long before the model's last digits do. The l1 loss is mostly its outliers.
    lossTolerance: given.tolerance === undefined && loss !== "l1" ? 1e-5 : undefined,
    onIteration: (iterate, iteration) => onIteration?.({ ...iterate, model: inUnits(iterate.model) }, iteration),
  });
  return { ...result, model: inUnits(result.model) };
}
