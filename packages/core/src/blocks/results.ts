// The last pass: each block is judged by the finished model, and handed on.

import { isNarrow } from "../arrays/permute.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import { withSensitivity } from "../auto/flagging.js";
import { expectedValues } from "../auto/low-rank/expand.js";
import { anomaliesOf, cleanedValues, sparseValues } from "../auto/outputs.js";
import { judgeCells, type Verdict } from "../auto/verdict.js";
import { isBinaryLoss } from "../losses/names.js";
import type { TuckerModel } from "../models/tucker.js";
import type { ModelDetails } from "../tasks/fitted-model.js";
import { withLazy } from "../tasks/result.js";
import { addAt, cutModel, cutScaling, cutSlices, locator } from "./boxes.js";
import type { Passes } from "./passes.js";
import type { BlockSink, Box, CleanBlocksOptions } from "./types.js";

export type BlockModel = ModelDetails & { readonly estimator: TuckerModel };

type BlockJudge = (box: Box, values: NumericArray, mayClamp: boolean) => Promise<Verdict>;

function blockJudge(model: BlockModel, { backend, sensitivity = 1 }: CleanBlocksOptions): BlockJudge {
  const noise = withSensitivity(model.noise, sensitivity, isBinaryLoss(model.loss));
  let spare: FloatArray = new Float32Array(0);
  return async (box, values, mayClamp) => {
    if (spare.length < values.length) spare = new (isNarrow(values) ? Float32Array : Float64Array)(values.length);
    const input = { shape: box.shape, values };
    const expected = spare.subarray(0, values.length);
    await expectedValues(backend, cutModel(model.estimator, box), model.loss, input, expected);
    return judgeCells(input, expected, {
      scaling: cutScaling(model.scaling, box),
      noise: { ...noise, levels: cutSlices(noise.levels, box) },
      known: cutSlices(model.known, box),
      mayClamp,
    });
  };
}

function hasNegative(values: NumericArray): boolean {
  for (let n = 0; n < values.length; n++) if (values[n] < 0) return true;
  return false;
}

/** Whether no cell that is kept is negative, in the whole array and not just in the sample. */
export async function staysNonNegative(
  passes: Passes,
  model: BlockModel,
  options: CleanBlocksOptions,
): Promise<boolean> {
  if (!model.isNonNegative) return false;
  const judge = blockJudge(model, options);
  const [[exceptions]] = await passes.total(model.noise.threshold, [1], async ([found]) => {
    for (const box of passes.blocks) {
      const values = await passes.read(box);
      if (!hasNegative(values) || (await judge(box, values, true)).isNonNegative) continue;
      found[0] = 1;
      return;
    }
  });
  return exceptions === 0;
}

/** Gives the sink this process's blocks, and returns the counts of all processes. */
export async function emitBlocks(
  passes: Passes,
  model: BlockModel,
  sink: BlockSink,
  options: CleanBlocksOptions,
  { isBinary, onBlock }: { isBinary: boolean; onBlock: (share: number) => void },
): Promise<{ holesFilled: number; cellsFlagged: number }> {
  const judge = blockJudge(model, options);
  const counts = new Float64Array(2);
  for (const [n, box] of passes.blocks.entries()) {
    const verdict = await judge(box, await passes.read(box), model.isNonNegative);
    addAt(counts, 0, [verdict.holesFilled, verdict.flagged.length]);
    await sink(
      withLazy(
        { box, lowrank: verdict.expected },
        {
          cleaned: () => cleanedValues(verdict, isBinary),
          sparse: () => sparseValues(verdict),
          anomalies() {
            const own = anomaliesOf(verdict);
            return { ...own, cell: own.cell.map(locator(passes.shape, box)) };
          },
        },
      ),
    );
    onBlock((n + 1) / passes.blocks.length);
  }
  await passes.team.sum(counts);
  return { holesFilled: counts[0], cellsFlagged: counts[1] };
}
