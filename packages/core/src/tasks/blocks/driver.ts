// The driver for an array of more than one tile, on one process or a team. It runs `clean`'s own search on a sample of
// cells, while every fit of a Tucker model sums over all blocks. The tiles then go the way of an array in memory.

import { longAxes } from "../../arrays/shape.js";
import type { Shape } from "../../arrays/types.js";
import type { Passes } from "../../blocks/passes.js";
import type { Stretch } from "../../detect/events.js";
import { judge, predictionOf } from "../../detect/judge.js";
import { hiding, screen } from "../../detect/screen.js";
import { globalOf } from "../../fill/blend/global.js";
import { readCells } from "../../fill/blocks/sample.js";
import { surveyBlocks } from "../../fill/blocks/survey.js";
import { KINDS } from "../../kinds/list.js";
import { inWords } from "../../methods/checks.js";
import { holdsBits } from "../../result/arrays.js";
import type { Part } from "../../result/blocks.js";
import { againstLines, emitBlocks } from "../../result/blocks.js";
import { fittedModel, predictAt } from "../../result/fitted-model.js";
import type { Outcome } from "../../result/result.js";
import { saveState } from "../../result/saved-state.js";
import { summarise } from "../../result/summary.js";
import type { CleanOptions } from "../../run/options.js";
import { Run } from "../../run/run.js";
import type { BoundSchema } from "../../schema/bound.js";
import type { SchemaOptions } from "../../schema/hints.js";
import { excerptCells, inferSchema } from "../../schema/infer/index.js";
import { checkFitOptions } from "../checks.js";
import { knowledgeOf, predict } from "../tile.js";
import type { Whole } from "./parts.js";
import { partsOf, wholeOf } from "./parts.js";
import { TiledRun } from "./tiles.js";

export interface Driven extends Pick<Outcome, "model" | "summary" | "history" | "isBinary"> {
  readonly whole: Whole;
  readonly stretches: readonly Stretch[];
}

/** What needs the whole array at once, if anything does. */
export function obstacleToBlocks(
  shape: Shape,
  { model = "tucker", method = "auto" }: CleanOptions,
): string | undefined {
  if (longAxes(shape).length < 2)
    return `the shape is ${inWords(shape)}, and blocks need two long axes; clean a series in memory`;
  if (model !== "tucker" || method !== "auto")
    return "the tubal model and named methods need the whole array in memory; leave them out";
  return undefined;
}

export async function schemaOfBlocks(passes: Passes, options: SchemaOptions): Promise<BoundSchema> {
  const { shape, positions } = excerptCells(passes.shape);
  return inferSchema({ shape, values: await readCells(passes, positions) }, options, { shape: passes.shape });
}

export async function driveBlocks(
  passes: Passes,
  schema: BoundSchema,
  options: CleanOptions,
  take: (part: Part, isBinary: boolean) => void | Promise<void>,
): Promise<Driven> {
  const [{ shape }, run, knowledge] = [passes, new Run(options), knowledgeOf(schema, options)];
  const asked = checkFitOptions(shape, options);
  passes.mask = (box, values) => {
    const known = screen({ shape: box.shape, values }, knowledge, options, box, []);
    return hiding(known, known.overrides).trusted.values;
  };
  const found = await surveyBlocks(passes, schema, run);
  const predictor = await predict(found, asked, shape, run);
  const sample = screen(found.input, { schema, overrides: [] }, options);
  const sampled = judge(sample, predictionOf(predictor), run, KINDS[schema.kind]);
  const whole = await wholeOf(passes, knowledge, predictor, sampled, run);
  const global = globalOf(predictor, found.around.lines.some(Boolean));
  const tiles = global && new TiledRun(whole, global, run);
  const tiled = (await tiles?.pays()) ? tiles : undefined;
  const isBinary = holdsBits(predictor.problem);
  const { tallies, stretches } = await emitBlocks(
    passes,
    tiled?.parts() ?? partsOf(whole, run),
    (part) => take(part, isBinary),
    found,
    run,
  );
  const model = fittedModel(predictor, whole.isNonNegative, saveState(sample, sampled));
  const plain = { ...summarise(predictor, sampled, shape, run), ...tallies };
  const summary =
    tiled?.summary(plain) ??
    againstLines(plain, await predictAt(run.backend, model, schema, found.around.cells), found.around);
  run.finish();
  return { whole, model, summary, history: run.history, isBinary, stretches };
}
