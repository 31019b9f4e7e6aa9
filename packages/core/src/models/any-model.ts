// What every kind of model answers for itself, so that its users need no branch for each.
import { scale, scaleSlices } from "../arrays/tensor.js";
import type { DeviceArray, Scope } from "../backend/scope.js";
import { type CpModel, expandCp, rankOfCp } from "./cp.js";
import { expandTubal, type TubalModel } from "./tubal.js";
import { expandTucker, type TuckerModel } from "./tucker.js";

export type AnyModel = TuckerModel | TubalModel | CpModel;
export type ModelOf<Name> = Extract<AnyModel, { kind: Name }>;

interface Kind<Model> {
  /** The model's value at every cell. */
  expand(scope: Scope, model: Model): DeviceArray;
  /** One number, or one per axis. */
  rank(model: Model): readonly number[];
  /** The model of an array that is so many times as large. */
  times(model: Model, factor: number): Model;
  /** The model of an array whose slices along an axis are each multiplied by a number. Tubes cannot be. */
  timesSlices(model: Model, axis: number, factors: Float64Array): Model;
}

function timesRows<Model extends TuckerModel | CpModel>(model: Model, axis: number, factors: Float64Array): Model {
  return { ...model, factors: model.factors.with(axis, scaleSlices(model.factors[axis], 0, factors)) };
}

const KINDS: { readonly [Model in AnyModel as Model["kind"]]: Kind<Model> } = {
  tucker: {
    expand: expandTucker,
    rank: ({ core }) => core.shape,
    times: (model, factor) => ({ ...model, core: scale(model.core, factor) }),
    timesSlices: timesRows,
  },
  tubal: {
    expand: expandTubal,
    rank: ({ left }) => [left.shape[2]],
    times: (model, factor) => ({ ...model, left: scale(model.left, factor) }),
    timesSlices(model, axis, factors) {
      if (axis === 2) return { ...model, left: scale(model.left, factors[0]) };
      const side = axis === 0 ? "left" : "right";
      return { ...model, [side]: scaleSlices(model[side], 1, factors) };
    },
  },
  cp: {
    expand: expandCp,
    rank: (model) => [rankOfCp(model)],
    times: (model, factor) => ({ ...model, factors: model.factors.with(0, scale(model.factors[0], factor)) }),
    timesSlices: timesRows,
  },
};

export const kindOf = <Model extends AnyModel>(model: Model): Kind<Model> =>
  KINDS[model.kind] as unknown as Kind<Model>;

export const expand = (scope: Scope, model: AnyModel): DeviceArray => kindOf(model).expand(scope, model);
