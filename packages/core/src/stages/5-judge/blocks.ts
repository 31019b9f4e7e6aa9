// An array that is never held whole is judged a block at a time.

import { isNarrow } from "../../arrays/permute.js";
import { longAxes } from "../../arrays/shape.js";
import type { FloatArray, NumericArray } from "../../arrays/types.js";
import type { Backend } from "../../backend/backend.js";
import { cutSlices } from "../../blocks/boxes.js";
import type { Passes } from "../../blocks/passes.js";
import type { Box } from "../../blocks/types.js";
import { isBinaryLoss } from "../../losses/names.js";
import type { Run } from "../../run/run.js";
import { cutScaling } from "../1-survey/scaling.js";
import type { Surface } from "../3-estimators/estimator.js";
import { loadModel } from "../3-estimators/list.js";
import { SavedReader } from "../3-estimators/saved.js";
import type { Predictor } from "../4-blend/predictor.js";
import { type Judging, judgeCells, type Verdict, withSensitivity } from "./cells.js";

export type BlockJudge = (box: Box, values: NumericArray) => Promise<Verdict>;

function blockJudge(surface: Surface, backend: Backend, { scaling, noise, known, mayClamp }: Judging): BlockJudge {
  let spare: FloatArray = new Float32Array(0);
  return async (box, values) => {
    if (spare.length < values.length) spare = new (isNarrow(values) ? Float32Array : Float64Array)(values.length);
    return judgeCells(
      { shape: box.shape, values },
      await surface.within(backend, box, spare.subarray(0, values.length)),
      {
        scaling: cutScaling(scaling, box),
        noise: { ...noise, levels: cutSlices(noise.levels, box) },
        known: cutSlices(known, box),
        mayClamp,
      },
    );
  };
}

function hasNegative(values: NumericArray): boolean {
  for (let n = 0; n < values.length; n++) if (values[n] < 0) return true;
  return false;
}

/** Whether no cell that is kept is negative, in the whole array and not just in the sample. */
async function staysNonNegative(passes: Passes, key: number, judgeBlock: BlockJudge): Promise<boolean> {
  const [[exceptions]] = await passes.total(key, [1], async ([found]) => {
    for (const box of passes.blocks) {
      const values = await passes.read(box);
      if (!hasNegative(values) || (await judgeBlock(box, values)).isNonNegative) continue;
      found[0] = 1;
      return;
    }
  });
  return exceptions === 0;
}

/** `sampled` is the verdict on the sample. */
export async function judgeBlocks(
  passes: Passes,
  predictor: Predictor,
  sampled: Verdict,
  run: Run,
): Promise<{ surface: Surface; judgeBlock: BlockJudge; isNonNegative: boolean }> {
  const { fillable, hints } = predictor.problem.survey;
  const { scaling, loss, counts } = predictor.problem;
  const timeAxes = longAxes(passes.shape).filter((axis) => hints[axis]?.kind === "time");
  const surface = (loadModel(new SavedReader(predictor.saved)).surface as Surface).bridged(timeAxes, counts);
  const noise = withSensitivity(predictor.noise, run.options.sensitivity ?? 1, isBinaryLoss(loss));
  const judgeWith = (mayClamp: boolean): BlockJudge =>
    blockJudge(surface, run.backend, { scaling, noise, known: fillable, mayClamp });
  const isNonNegative =
    sampled.isNonNegative && (await staysNonNegative(passes, predictor.noise.threshold, judgeWith(true)));
  return { surface, judgeBlock: judgeWith(isNonNegative), isNonNegative };
}
