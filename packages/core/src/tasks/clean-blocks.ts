import { Random } from "../arrays/random.js";
import { sum } from "../arrays/statistics.js";
import type { AxisHint, Shape } from "../arrays/types.js";
import { interpolate } from "../auto/baselines.js";
import type { SliceValues, WholeArray } from "../auto/grid.js";
import { fillableSlices } from "../auto/prepare.js";
import { countObserved, longAxes, nothingObserved } from "../auto/survey.js";
import { disconnectedWarnings, emptySliceWarnings } from "../auto/warnings.js";
import { BlockObservations } from "../blocks/observations.js";
import { Passes } from "../blocks/passes.js";
import { type BlockModel, emitBlocks, staysNonNegative } from "../blocks/results.js";
import { countSlices, type SampledCells, sampleBlocks } from "../blocks/sample.js";
import { ScaledBlocks } from "../blocks/scaled-blocks.js";
import type { BlockSink, BlockSource, CleanBlocksOptions, CleanBlocksResult } from "../blocks/types.js";
import { againstLines, lookAround, type Neighbourhoods } from "../blocks/windows.js";
import { InputError } from "../errors.js";
import { isBinaryLoss } from "../losses/names.js";
import { inWords } from "../methods/checks.js";
import { type TuckerModel, tucker } from "../models/tucker.js";
import { checkFitOptions, checkLengths } from "./checks.js";
import { cleanGrid, predictAt } from "./clean.js";
import { detailsOf } from "./fitted-model.js";
import type { CleanOptions, Warning } from "./types.js";

/** With fewer sampled cells per slice, a sample may fall into groups although the array does not. */
const ENOUGH_TO_CONNECT = 50;

function checkBlocks(shape: Shape, options: CleanBlocksOptions): void {
  const { model = "tucker", method = "auto", coverage } = options as CleanOptions;
  const { memory = 1, team } = options;
  checkLengths(shape);
  if (longAxes(shape).length < 2)
    throw new InputError(`the shape is ${inWords(shape)}, and blocks need two long axes; clean a series in memory`);
  if (model !== "tucker" || method !== "auto" || coverage !== undefined)
    throw new InputError("the tubal model, named methods and intervals need the whole array in memory; leave them out");
  checkFitOptions(shape, options);
  if (!(memory > 0)) throw new InputError(`memory is ${memory}; give a number of bytes above 0`);
  if (team && team.size > shape[0])
    throw new InputError(`${team.size} processes cannot share ${shape[0]} rows; start at most ${shape[0]}`);
}

/** The columns of a plain table are different quantities, unless they run smoothly into each other. */
function withColumns(shape: Shape, hints: readonly AxisHint[], { lines }: Neighbourhoods): AxisHint[] {
  const [, columns, more] = longAxes(shape);
  return shape.map((_, axis) =>
    axis === columns && !more && !lines[axis] && !hints[axis]?.kind
      ? { ...hints[axis], kind: "variable" }
      : hints[axis],
  );
}

/** A time at which nothing was observed gets a line between the factor's rows on either side. */
function bridged({ core, factors }: TuckerModel, counts: SliceValues, timeAxes: readonly number[]): TuckerModel {
  const bridgedFactors = factors.map((factor, axis) => {
    if (!timeAxes.includes(axis)) return factor;
    const data = factor.data.map((value, n) => (counts[axis][Math.floor(n / factor.shape[1])] ? value : Number.NaN));
    interpolate({ data, shape: factor.shape }, 0);
    return { data, shape: factor.shape };
  });
  return tucker(core, bridgedFactors);
}

function sampleWarnings(sample: SampledCells, hints: readonly AxisHint[]): Warning[] {
  if (sample.values.length < ENOUGH_TO_CONNECT * Math.max(...sample.shape)) return [];
  const listed = { ...sample, values: new Float64Array(sample.values) };
  return disconnectedWarnings(sample, countObserved(sample), listed, hints);
}

/**
 * `clean` for an array that is never held whole, on one process or a team. It runs `clean`'s own search on a sample of
 * cells, while every fit of a Tucker model sums over all blocks.
 */
export async function cleanBlocks(
  source: BlockSource,
  sink: BlockSink,
  options: CleanBlocksOptions,
): Promise<CleanBlocksResult> {
  const { shape } = source;
  const { axes: hints = [], backend, onProgress } = options;
  const started = performance.now();
  checkBlocks(shape, options);
  const passes = new Passes(source, options);
  const counts = await countSlices(passes);
  if (sum(counts[0]) === 0) throw nothingObserved();
  const sample = await sampleBlocks(passes, counts, new Random(options.seed));
  const around = await lookAround(passes, sample, hints);

  const whole: WholeArray = {
    counts,
    observe: (scope, scaling, scaled) =>
      new BlockObservations(scope, passes, new ScaledBlocks(passes, scaling, scaled), sum(counts[0])),
  };
  const axes = withColumns(shape, hints, around);
  const fit = await cleanGrid({ ...sample, whole }, shape, { ...options, axes });
  const timeAxes = longAxes(shape).filter((axis) => hints[axis]?.kind === "time");
  const fitted = detailsOf(fit.model) as BlockModel;
  const model = { ...fitted, isNonNegative: await staysNonNegative(passes, fitted, options) };

  const known = fillableSlices(counts, timeAxes);
  const filling = { ...model, known, estimator: bridged(model.estimator, counts, timeAxes) };
  const { iteration = 0, loss = 0, fraction = 0 } = fit.history.at(-1) ?? {};
  const tallies = await emitBlocks(passes, filling, sink, options, {
    isBinary: isBinaryLoss(model.loss) && sample.values.every((value) => value === 0 || value === 1),
    onBlock: (share) =>
      onProgress?.({ stage: "Writing the results", iteration, loss, fraction: fraction + share * (1 - fraction) }),
  });
  const warnings = [
    ...emptySliceWarnings(known, hints),
    ...sampleWarnings(sample, hints),
    ...fit.summary.warnings.filter(({ code }) => code !== "empty-slice" && code !== "disconnected"),
  ];
  const summary = { ...fit.summary, ...tallies, warnings, seconds: (performance.now() - started) / 1000 };
  const modelled = await predictAt(backend, model, around.cells);
  return { model, summary: againstLines(summary, modelled, around), history: fit.history };
}
