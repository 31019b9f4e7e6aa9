import { Random } from "../../arrays/random.js";
import { longAxes } from "../../arrays/shape.js";
import { sum } from "../../arrays/statistics.js";
import type { AxisHint, Shape } from "../../arrays/types.js";
import { BlockObservations } from "../../blocks/observations.js";
import type { Passes } from "../../blocks/passes.js";
import type { Run } from "../../run/run.js";
import { countSlices, sampleBlocks } from "./block-sample.js";
import { lookAround, type Neighbourhoods } from "./block-windows.js";
import { ScaledBlocks } from "./scaled-blocks.js";
import { fillableSlices, nothingObserved, type Survey, survey } from "./survey.js";

/** The columns of a plain table are different quantities, unless they run smoothly into each other. */
function withColumns(shape: Shape, hints: readonly AxisHint[], { lines }: Neighbourhoods): AxisHint[] {
  const [, columns, more] = longAxes(shape);
  return shape.map((_, axis) =>
    axis === columns && !more && !lines[axis] && !hints[axis]?.kind
      ? { ...hints[axis], kind: "variable" }
      : hints[axis],
  );
}

/** Surveys an array that is never held whole. Decisions are taken on a sample of its cells, which stands in as the input. */
export async function surveyBlocks(
  passes: Passes,
  hints: readonly AxisHint[],
  run: Run,
): Promise<Survey & { readonly around: Neighbourhoods }> {
  const counts = await countSlices(passes);
  if (sum(counts[0]) === 0) throw nothingObserved();
  const sample = await sampleBlocks(passes, counts, new Random(run.options.seed));
  const around = await lookAround(passes, sample, hints);
  run.expect(sample.values.length);
  return {
    ...survey(sample, withColumns(passes.shape, hints, around), run),
    counts,
    fillable: fillableSlices(
      counts,
      longAxes(passes.shape).filter((axis) => hints[axis]?.kind === "time"),
    ),
    around,
    whole: (scope, scaling, scaled) =>
      new BlockObservations(scope, passes, new ScaledBlocks(passes, scaling, scaled), sum(counts[0])),
  };
}
