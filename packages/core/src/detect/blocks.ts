// An array that is never held whole is judged a block at a time.

import { isNarrow } from "../arrays/permute.js";
import { longAxes } from "../arrays/shape.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { cutSlices } from "../blocks/boxes.js";
import type { Passes } from "../blocks/passes.js";
import type { Box } from "../blocks/types.js";
import type { Predictor } from "../fill/blend/predictor.js";
import type { Surface } from "../fill/estimators/estimator.js";
import { loadModel } from "../fill/estimators/list.js";
import { SavedReader } from "../fill/estimators/saved.js";
import { cutScaling } from "../fill/scaling.js";
import { isBinaryLoss } from "../losses/names.js";
import type { Run } from "../run/run.js";
import { type Judging, judgeCells, type Verdict, withSensitivity } from "./cells.js";
import { Docket } from "./flags.js";
import { enterFlags, type Judgement } from "./judge.js";
import { type CellRule, loneCellRule } from "./lone-cells.js";
import { unscreened } from "./screen.js";
import { type Credential, credentialFinder } from "./skill.js";

/** The flagged cells of a box, and the docket on which they were ruled. Those that it replaced stand in for the flagged. */
export type BlockJudge = (box: Box, values: NumericArray) => Promise<{ flags: Verdict; docket: Docket }>;

type BlockFlagger = (box: Box, values: NumericArray) => Promise<Verdict>;

function blockFlagger(surface: Surface, backend: Backend, { scaling, noise, known, mayClamp }: Judging): BlockFlagger {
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
async function staysNonNegative(passes: Passes, key: number, flag: BlockFlagger): Promise<boolean> {
  const [[exceptions]] = await passes.total(key, [1], async ([found]) => {
    for (const box of passes.blocks) {
      const values = await passes.read(box);
      if (!hasNegative(values) || (await flag(box, values)).isNonNegative) continue;
      found[0] = 1;
      return;
    }
  });
  return exceptions === 0;
}

/** The judge of an array that is never held whole. */
export interface BlockBench {
  readonly surface: Surface;
  readonly isNonNegative: boolean;
  /** Rules on lone cells, by the model of the whole array. */
  readonly judgeBlock: BlockJudge;
  docketFor(box: Box, flags: Verdict): Docket;
}

/** `sampled` is the judgement on the sample. */
export async function judgeBlocks(
  passes: Passes,
  predictor: Predictor,
  sampled: Judgement,
  eventAxis: number,
  run: Run,
): Promise<BlockBench> {
  const { fillable, hints } = predictor.problem.survey;
  const { scaling, loss, counts } = predictor.problem;
  const { sensitivity = 1, notMissing = [] } = run.options;
  const timeAxes = longAxes(passes.shape).filter((axis) => hints[axis]?.kind === "time");
  const surface = (loadModel(new SavedReader(predictor.saved)).surface as Surface).bridged(timeAxes, counts);
  const noise = withSensitivity(predictor.noise, sensitivity, isBinaryLoss(loss));
  const flagWith = (mayClamp: boolean): BlockFlagger =>
    blockFlagger(surface, run.backend, { scaling, noise, known: fillable, mayClamp });
  const isNonNegative =
    sampled.isNonNegative && (await staysNonNegative(passes, predictor.noise.threshold, flagWith(true)));
  const [flag, { credentials }] = [flagWith(isNonNegative), sampled];
  const credentialsIn = (box: Box): ((cell: number) => Credential) | undefined =>
    credentials && credentialFinder(credentials, box, box.start);
  const docketFor: BlockBench["docketFor"] = (box, flags) => {
    const credentialAt = credentialsIn(box);
    return new Docket(flags, eventAxis, notMissing.map(Math.fround), (cell) => credentialAt?.(cell)[1] || 1);
  };
  const judgeBlock: BlockJudge = async (box, values) => {
    const [flags, credentialAt] = [await flag(box, values), credentialsIn(box)];
    const docket = docketFor(box, flags);
    const rule: CellRule = credentialAt
      ? loneCellRule(unscreened(flags.input), flags, credentialAt, sensitivity)
      : () => "replaced";
    enterFlags(docket, flags, eventAxis, rule);
    return { flags, docket };
  };
  return { surface, isNonNegative, judgeBlock, docketFor };
}
