// What must be kept from the fit: sentinels, what the owner knows to be wrong, and faults that a model would learn.

import type { GridValues } from "../arrays/grid.js";
import { cellsWhere, withHoles } from "../arrays/grid.js";
import { axisView } from "../arrays/shape.js";
import { cut, wholeBox } from "../blocks/tiles.js";
import { InputError } from "../errors.js";
import type { RunOptions } from "../run/options.js";
import type { Run } from "../run/run.js";
import type { AngleSeries } from "../schema/angles.js";
import { angleSeries, unwind } from "../schema/angles.js";
import type { BoundSchema } from "../schema/bound.js";
import { axesWith, rowAxisOf, timelineOf, within } from "../schema/bound.js";
import { impossibleCells, sentinelCells, withoutSentinels } from "../schema/constraints.js";
import { listOf } from "../schema/names.js";
import type { Candidate, Detection, Detector, EventKind } from "./candidates.js";
import type { Override } from "./review.js";
import { reviewed } from "./review.js";
/** What the owner of an array knows of its cells. */
export interface Knowledge {
  readonly schema: BoundSchema;
  readonly overrides: readonly Override[];
  /** Nonzero on the readings that the data's own flags reject. */
  readonly rejected?: Uint8Array;
}

export interface Screening extends Detection {
  readonly schema: BoundSchema;
  /** As it came. */
  readonly given: GridValues;
  /** With its sentinels as holes. */
  readonly input: GridValues;
  /** What the fit may see: without the candidates that are to be replaced, and with its angles unwound. */
  readonly trusted: GridValues;
  readonly angles: readonly AngleSeries[];
  /** The review. */
  readonly overrides: readonly Candidate[];
  /** Set if a detector has looked at it. */
  readonly isExamined?: boolean;
  readonly isRiddled?: Detection["isRiddled"];
}

/** Some rising cells as runs along the rows, or as one region of a picture. */
function declared(grid: GridValues, schema: BoundSchema, cells: Float64Array, kind: EventKind): Candidate[] {
  const common = { kind, action: "replaced", by: "schema", score: 0 } as const;
  if (cells.length === 0) return [];
  if (axesWith(schema, "space").length > 1) return [{ ...common, cells, isRegion: true }];
  const { length, after } = axisView(grid.shape, rowAxisOf(schema));
  const isAmong = new Uint8Array(grid.values.length);
  for (const cell of cells) isAmong[cell] = 1;
  const runs: Candidate[] = [];
  for (const first of cells) {
    const run: number[] = [];
    const end =
      grid.indices || !timelineOf(schema) ? first + 1 : first + (length - (Math.floor(first / after) % length)) * after;
    for (let cell = first; cell < end && isAmong[cell]; cell += after) isAmong[run[run.push(cell) - 1]] = 0;
    if (run.length > 0) runs.push({ ...common, cells: Float64Array.from(run) });
  }
  return runs;
}

const cellsToHide = (candidates: readonly Candidate[]): Float64Array[] =>
  candidates.filter(({ action }) => action !== "kept").map(({ cells }) => cells);

/** `given` holds a box of the array, or all of it. The angles of a saved model keep their centres. */
export function screen(
  given: GridValues,
  knowledge: Knowledge,
  { sensitivity = 1 }: RunOptions,
  box = wholeBox(given.shape),
  savedAngles?: readonly AngleSeries[],
): Screening {
  const schema = given.shape === knowledge.schema.shape ? knowledge.schema : within(knowledge.schema, box);
  const coded = withoutSentinels(schema, given);
  const rejected =
    knowledge.rejected &&
    (given.indices ? knowledge.rejected : cut(knowledge.rejected, wholeBox(knowledge.schema.shape), box));
  const candidates = [
    ...declared(given, schema, impossibleCells(schema, coded), "range"),
    ...declared(
      given,
      schema,
      Float64Array.from(rejected ? cellsWhere(rejected.length, (cell) => rejected[cell] > 0) : []),
      "other",
    ),
  ];
  const overrides = reviewed(given, schema, knowledge.overrides, box);
  const removed = overrides.filter(({ action }) => action === "removed");
  if (removed.length > 0 && !(given.values instanceof Float32Array || given.values instanceof Float64Array))
    throw new InputError(
      "an array of whole numbers cannot hold empty cells; have the review replace them, not remove them",
    );
  const known = withHoles(coded, cellsToHide([...candidates, ...removed]));
  const { grid: trusted, angles } = unwind(known, schema, savedAngles ?? angleSeries(schema, known));
  // With no sensitivity, a sentinel that nobody named is only kept from the fit.
  const input = sensitivity > 0 ? coded : withHoles(given, [sentinelCells(schema, given, schema.guessedSentinels)]);
  return { schema, given, input, trusted, angles, candidates, overrides };
}

export const hiding = (screening: Screening, candidates: readonly Candidate[]): Screening => ({
  ...screening,
  trusted: withHoles(screening.trusted, cellsToHide(candidates)),
});

/** With the candidates that a detector finds among the trusted cells. */
export async function examined(screening: Screening, detector: Detector | undefined, run: Run): Promise<Screening> {
  const found =
    run.options.sensitivity === 0
      ? undefined
      : await detector?.(screening.trusted, screening.schema, run.part("detector"));
  if (!found) return screening;
  const { candidates, ...rest } = found;
  return {
    ...hiding(screening, candidates),
    ...rest,
    candidates: [...screening.candidates, ...candidates],
    isExamined: true,
  };
}

/** `count` cells held them. */
export function warnOfSentinels({ guessedSentinels: codes }: BoundSchema, count: number, run: Run): void {
  if (count === 0) return;
  const named = listOf(codes, (code) => String(Number(code.toPrecision(7))));
  const fate =
    run.options.sensitivity === 0 ? "are left as they are, but were kept from the fit" : "were taken for holes";
  run.warn(
    "missing-code",
    `${named} seems to stand for "no reading", so ${count} cells ${fate}. If it is a reading, use --not-missing ${named.replaceAll(", ", " --not-missing ")}.`,
  );
}

export function countGuessedSentinels({ schema, given }: Pick<Screening, "schema" | "given">): number {
  if (schema.guessedSentinels.length === 0) return 0;
  return sentinelCells(schema, given).length - sentinelCells(schema, given, schema.guessedSentinels).length;
}
