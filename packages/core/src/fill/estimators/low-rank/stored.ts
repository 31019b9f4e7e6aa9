import { interpolate } from "../../../arrays/interpolate.js";
import { range } from "../../../arrays/shape.js";
import { cutModel } from "../../../blocks/boxes.js";
import type { LossName } from "../../../losses/names.js";
import { tubeTransform } from "../../../models/transforms.js";
import { tubal } from "../../../models/tubal.js";
import { type TuckerModel, tucker } from "../../../models/tucker.js";
import { typicalLevel } from "../../../noise/noise-model.js";
import type { Model, Surface } from "../estimator.js";
import { KIND, type SavedReader } from "../saved.js";
import { expectedValues, type LowRankModel } from "./expand.js";
import { extendLowRank } from "./extend.js";

/** Only a Tucker model is fitted in blocks, so only it is cut and bridged. */
function surfaceOf(model: LowRankModel, loss: LossName): Surface {
  return {
    at: (backend, cells) => expectedValues(backend, model, loss, cells),
    within: (backend, box, out) => expectedValues(backend, cutModel(model as TuckerModel, box), loss, box, out),
    bridged(axes, known) {
      const { core, factors } = model as TuckerModel;
      const bridged = factors.map(({ data: rows, shape }, axis) => {
        const data = rows.map((value, n) =>
          known[axis][Math.floor(n / shape[1])] || !axes.includes(axis) ? value : Number.NaN,
        );
        if (axes.includes(axis)) interpolate({ data, shape }, 0);
        return { data, shape };
      });
      return surfaceOf(tucker(core, bridged), loss);
    },
  };
}

function readModel(saved: SavedReader): LowRankModel | undefined {
  const [{ shape }, kind] = [saved, saved.number("kind")];
  if (kind === KIND.tucker) {
    const { factors } = saved;
    return tucker(saved.read("core", ...factors.map((factor) => factor.shape[1])), factors);
  }
  if (kind !== KIND.tubal) return undefined;
  const left = saved.read("left", shape[2], shape[0], undefined);
  return tubal(left, saved.read("right", shape[2], shape[1], left.shape[2]), tubeTransform(left.shape[0]));
}

export function loadLowRank(saved: SavedReader): Model | undefined {
  const model = readModel(saved);
  return (
    model && {
      openAxes: range(model.kind === "tubal" ? 2 : saved.shape.length),
      extend: (problem, run, axis, noise) => extendLowRank(run, problem, model, axis, typicalLevel(noise)),
      surface: surfaceOf(model, saved.loss),
    }
  );
}
