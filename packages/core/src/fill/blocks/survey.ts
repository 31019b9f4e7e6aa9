import { Random } from "../../arrays/random.js";
import { longAxes } from "../../arrays/shape.js";
import type { SliceValues } from "../../arrays/slices.js";
import { median, sum, withoutNaN } from "../../arrays/statistics.js";
import type { AxisHint, Shape } from "../../arrays/types.js";
import { BlockObservations } from "../../blocks/observations.js";
import type { Passes } from "../../blocks/passes.js";
import { absoluteErrors } from "../../noise/misfits.js";
import type { Run } from "../../run/run.js";
import { warnOfCodes } from "../../schema/sentinels.js";
import { Voids, watchedAxis } from "../empty-cells.js";
import { fillableSlices, nothingObserved, type Survey, survey } from "../survey.js";
import { sampledCodes } from "./codes.js";
import { countSlices, observedLines, type SampledCells, sampleBlocks } from "./sample.js";
import { ScaledBlocks } from "./scaled.js";
import { lookAround, type Neighbourhoods } from "./windows.js";

/** The columns of a plain table are different quantities, unless they run smoothly into each other. */
function withColumns(shape: Shape, hints: readonly AxisHint[], { lines }: Neighbourhoods): AxisHint[] {
  const [, columns, more] = longAxes(shape);
  return shape.map((_, axis) =>
    axis === columns && !more && !lines[axis] && !hints[axis]?.kind
      ? { ...hints[axis], kind: "variable" }
      : hints[axis],
  );
}

/** The axis along which neighbours fill a cell best, if none is known to be time. */
function eventAxisOf(hints: readonly AxisHint[], { cells, lines }: Neighbourhoods): number {
  const errors = lines.map((line) => (line && median(withoutNaN(absoluteErrors(line, cells.values)))) ?? Infinity);
  const time = hints.findIndex((hint) => hint?.kind === "time");
  return time >= 0 ? time : Math.max(0, errors.indexOf(Math.min(...errors)));
}

async function countAndSample(passes: Passes, run: Run): Promise<{ counts: SliceValues; sample: SampledCells }> {
  const counts = await countSlices(passes);
  if (sum(counts[0]) === 0) throw nothingObserved();
  return { counts, sample: await sampleBlocks(passes, counts, new Random(run.options.seed)) };
}

export interface BlockSurvey extends Survey {
  readonly around: Neighbourhoods;
  readonly voids: Voids;
  readonly eventAxis: number;
}

/** Surveys an array that is never held whole. Decisions are taken on a sample of its cells, which stands in as the input. */
export async function surveyBlocks(passes: Passes, hints: readonly AxisHint[], run: Run): Promise<BlockSurvey> {
  const given = await countAndSample(passes, run);
  passes.codes = sampledCodes(given.sample, hints, run);
  const { counts, sample } = passes.codes.length > 0 ? await countAndSample(passes, run) : given;
  warnOfCodes(passes.codes, sum(given.counts[0]) - sum(counts[0]), run);
  const watched = watchedAxis(passes.shape, hints);
  const isSeen = watched === undefined ? undefined : await observedLines(passes, watched);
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
    voids: new Voids(passes, hints, counts, isSeen, run),
    eventAxis: eventAxisOf(hints, around),
    whole: (scope, scaling, scaled) =>
      new BlockObservations(scope, passes, new ScaledBlocks(passes, scaling, scaled), sum(counts[0])),
  };
}
