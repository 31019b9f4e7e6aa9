import { longAxes } from "../arrays/shape.js";
import type { Shape } from "../arrays/types.js";
import { Passes } from "../blocks/passes.js";
import type { BlockSource, Journal, Team } from "../blocks/types.js";
import { judgeBlocks } from "../detect/blocks.js";
import { judge } from "../detect/judge.js";
import { unscreened } from "../detect/screen.js";
import { InputError } from "../errors.js";
import { globalOf } from "../fill/blend/tiles.js";
import { surveyBlocks } from "../fill/blocks/survey.js";
import type { Brief } from "../fill/holdout/problem.js";
import { inWords } from "../methods/checks.js";
import { againstLines, type BlockSink, emitBlocks } from "../result/blocks.js";
import { fittedModel, predictAt } from "../result/fitted-model.js";
import type { CleanResult } from "../result/result.js";
import { summarise } from "../result/summary.js";
import type { CleanOptions } from "../run/options.js";
import { Run } from "../run/run.js";
import { checkFitOptions, checkLengths } from "./checks.js";
import { predict } from "./clean.js";
import { TiledRun } from "./clean-tiles.js";

export interface CleanBlocksOptions extends Omit<CleanOptions, "model" | "method" | "step" | "coverage" | "events"> {
  /** Bytes of data to hold at most, 1 GB by default. Blocks that fit stay on the backend; the others are read again. */
  readonly memory?: number;
  readonly team?: Team;
  /** In a team, only the first process's journal is used. */
  readonly journal?: Journal;
}

/** The same in every process of a team. */
export type CleanBlocksResult = Pick<CleanResult, "model" | "summary" | "history" | "events">;

function checkBlocks(shape: Shape, options: CleanBlocksOptions): Brief {
  const { model = "tucker", method = "auto", coverage, events } = options as CleanOptions;
  const { memory = 1, team } = options;
  checkLengths(shape);
  if (longAxes(shape).length < 2)
    throw new InputError(`the shape is ${inWords(shape)}, and blocks need two long axes; clean a series in memory`);
  if (model !== "tucker" || method !== "auto" || coverage !== undefined || events?.length)
    throw new InputError(
      "the tubal model, named methods, reviews and intervals need the whole array in memory; leave them out",
    );
  const brief = checkFitOptions(shape, options);
  if (!(memory > 0)) throw new InputError(`memory is ${memory}; give a number of bytes above 0`);
  if (team && team.size > shape[0])
    throw new InputError(`${team.size} processes cannot share ${shape[0]} rows; start at most ${shape[0]}`);
  return brief;
}

/**
 * `clean` for an array that is never held whole, on one process or a team. It runs `clean`'s own search on a sample of
 * cells, while every fit of a Tucker model sums over all blocks. The other estimators then run on tiles.
 */
export async function cleanBlocks(
  source: BlockSource,
  sink: BlockSink,
  options: CleanBlocksOptions,
): Promise<CleanBlocksResult> {
  const brief = checkBlocks(source.shape, options);
  const [run, passes] = [new Run(options), new Passes(source, options)];
  const found = await surveyBlocks(passes, options.axes ?? [], run);
  const predictor = await predict(found, brief, source.shape, run);
  const sampled = judge(unscreened(found.input), predictor, run);
  const judged = await judgeBlocks(passes, predictor, sampled, found.eventAxis, run);
  const global = globalOf(predictor, found.around.lines.some(Boolean));
  const tiled = await (global && new TiledRun(passes, { ...global, ...judged }, found.eventAxis, run))?.ifItPays();
  const parts =
    tiled?.parts() ??
    passes.blocks.map((box, n) => ({ box, judgeBlock: judged.judgeBlock, done: (n + 1) / passes.blocks.length }));
  const { tallies, events } = await emitBlocks(passes, parts, sink, found, predictor.problem, run);
  const model = fittedModel(predictor, judged.isNonNegative);
  const summary = { ...summarise(predictor, sampled, source.shape, run), ...tallies };
  const modelled = await predictAt(run.backend, model, found.around.cells);
  return {
    model,
    events,
    summary: tiled?.summary(summary) ?? againstLines(summary, modelled, found.around),
    history: run.history,
  };
}
