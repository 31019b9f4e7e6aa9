import { firstAtLeast } from "../arrays/sorting.js";
import type { NumericArray, Shape } from "../arrays/types.js";
import { locator } from "../blocks/boxes.js";
import { Passes } from "../blocks/passes.js";
import type { BlockSource, Box, Journal, Team } from "../blocks/types.js";
import { labelled } from "../detect/events.js";
import { InputError } from "../errors.js";
import { type BlockSink, blockOf } from "../result/blocks.js";
import type { CleanResult } from "../result/result.js";
import type { CleanOptions } from "../run/options.js";
import type { SchemaOptions } from "../schema/hints.js";
import { excerptCells } from "../schema/infer/excerpt.js";
import { inferSchema } from "../schema/infer/index.js";
import type { Schema } from "../schema/types.js";
import { driveBlocks, obstacleToBlocks, schemaOfBlocks } from "./blocks/driver.js";
import { checkFitOptions, checkLengths } from "./checks.js";

export interface CleanBlocksOptions extends Omit<CleanOptions, "model" | "method" | "step"> {
  /** Bytes of data to hold at most, 1 GB by default. Blocks that fit stay on the backend; the others are read again. */
  readonly memory?: number;
  readonly team?: Team;
  /** In a team, only the first process's journal is used. */
  readonly journal?: Journal;
}

/** The same in every process of a team. */
export type CleanBlocksResult = Pick<CleanResult, "model" | "summary" | "history" | "events" | "schema">;

function checkBlocks(shape: Shape, options: CleanBlocksOptions): void {
  const { memory = 1, team } = options;
  checkLengths(shape);
  const obstacle = obstacleToBlocks(shape, options);
  if (obstacle) throw new InputError(obstacle);
  checkFitOptions(shape, options);
  if (!(memory > 0)) throw new InputError(`memory is ${memory}; give a number of bytes above 0`);
  if (team && team.size > shape[0])
    throw new InputError(`${team.size} processes cannot share ${shape[0]} rows; start at most ${shape[0]}`);
}

/** `clean` for an array that is never held whole, on one process or a team. */
export async function cleanBlocks(
  source: BlockSource,
  sink: BlockSink,
  options: CleanBlocksOptions,
): Promise<CleanBlocksResult> {
  checkBlocks(source.shape, options);
  const passes = new Passes(source, options);
  const schema = await schemaOfBlocks(passes, options);
  const { model, summary, history, stretches } = await driveBlocks(passes, schema, options, (part, isBinary) =>
    sink(blockOf(part, source.shape, isBinary, options)),
  );
  return { model, summary, history, schema: schema.json, events: labelled(stretches, passes, schema) };
}

/** `schemaOf` for an array that is never held whole. `scan` visits boxes that cover it, in any order. */
export async function schemaOfScan(
  shape: Shape,
  scan: (visit: (values: NumericArray, box: Box) => void) => Promise<void>,
  options: SchemaOptions = {},
): Promise<Schema> {
  const { shape: sides, positions } = excerptCells(shape);
  const values = new Float64Array(positions.length);
  await scan((own, box) => {
    const [locate, run] = [locator(shape, box), box.shape[shape.length - 1]];
    for (let cell = 0; cell < own.length; cell += run)
      for (let first = locate(cell), n = firstAtLeast(positions, first); positions[n] < first + run; n++)
        values[n] = own[cell + positions[n] - first];
  });
  return inferSchema({ shape: sides, values }, options, { shape }).json;
}
