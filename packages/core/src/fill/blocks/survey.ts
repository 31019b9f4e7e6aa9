import { Random } from "../../arrays/random.js";
import { sum } from "../../arrays/statistics.js";
import { BlockObservations } from "../../blocks/observations.js";
import type { Passes } from "../../blocks/passes.js";
import type { Run } from "../../run/run.js";
import type { BoundSchema } from "../../schema/bound.js";
import { knownTimeAxes } from "../../schema/bound.js";
import { Voids, watchedAxis } from "../empty-cells.js";
import type { Survey } from "../survey.js";
import { fillableSlices, nothingObserved, survey } from "../survey.js";
import { countSlices, observedLines, sampleBlocks } from "./sample.js";
import { ScaledBlocks } from "./scaled.js";
import type { Neighbourhoods } from "./windows.js";
import { lookAround } from "./windows.js";
export interface BlockSurvey extends Survey {
  readonly around: Neighbourhoods;
  readonly voids: Voids;
}

/** Surveys an array that is never held whole. Decisions are taken on a sample of its cells, which stands in as the input. */
export async function surveyBlocks(passes: Passes, schema: BoundSchema, run: Run): Promise<BlockSurvey> {
  const counts = await countSlices(passes);
  if (sum(counts[0]) === 0) throw nothingObserved();
  const sample = await sampleBlocks(passes, counts, new Random(run.options.seed));
  const watched = watchedAxis(schema);
  const isSeen = watched === undefined ? undefined : await observedLines(passes, watched);
  const around = await lookAround(passes, sample, schema);
  run.expect(sample.values.length);
  return {
    ...survey(sample, schema, run),
    counts,
    fillable: fillableSlices(counts, schema, knownTimeAxes(schema)),
    around,
    voids: new Voids(passes, schema, counts, isSeen, run),
    whole: (scope, scaling, scaled) =>
      new BlockObservations(scope, passes, new ScaledBlocks(passes, scaling, scaled), sum(counts[0])),
  };
}
