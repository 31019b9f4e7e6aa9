// The last pass over an array that is never held whole.

import { pick } from "../arrays/grid.js";
import { mean, median } from "../arrays/statistics.js";
import type { FloatArray, NumericArray, Shape } from "../arrays/types.js";
import { addAt, locator } from "../blocks/boxes.js";
import type { Passes } from "../blocks/passes.js";
import type { Box } from "../blocks/types.js";
import { joinEvents } from "../detect/block-events.js";
import type { Stretch } from "../detect/events.js";
import { EventList } from "../detect/events.js";
import type { Judgement } from "../detect/judge.js";
import { countGuessedSentinels, warnOfSentinels } from "../detect/screen.js";
import type { BlockSurvey } from "../fill/blocks/survey.js";
import type { Neighbourhoods } from "../fill/blocks/windows.js";
import { absoluteErrors } from "../noise/misfits.js";
import type { RunOptions } from "../run/options.js";
import type { Run } from "../run/run.js";
import { rowAxisOf } from "../schema/bound.js";
import {
  type Anomalies,
  anomaliesOf,
  cleanedValues,
  ownBounds,
  qartodValues,
  sparseValues,
  statusValues,
} from "./arrays.js";
import { bounds } from "./intervals.js";
import { withLazy } from "./result.js";
import type { Summary } from "./summary.js";
import { Totals } from "./totals.js";

/** The results for one box, as `CleanResult` describes them. Each is computed when first read. */
export interface CleanedBlock {
  readonly box: Box;
  readonly cleaned: NumericArray;
  readonly lowrank: FloatArray;
  readonly sparse: FloatArray;
  readonly status: Uint8Array;
  readonly flags: Uint8Array;
  readonly lower?: FloatArray;
  readonly upper?: FloatArray;
  /** Cells are given by their position in the whole array. */
  readonly anomalies: Anomalies;
}

/** Takes each block's results, before the source is read again. */
export type BlockSink = (block: CleanedBlock) => void | Promise<void>;

/** The judgement on a box of this process's share, and the share of the work that is done with it. */
export interface Part {
  readonly box: Box;
  /** Its events are placed in the whole array. */
  readonly verdict: Judgement;
  /** The margins of its cells at the run's coverage. */
  readonly margins: () => FloatArray;
  readonly done: number;
}

export function blockOf(
  { box, verdict, margins }: Part,
  whole: Shape,
  isBinary: boolean,
  options: RunOptions,
): CleanedBlock {
  const held = withLazy({}, { margins });
  const bound = (side: -1 | 1) => (): FloatArray =>
    ownBounds(bounds(verdict, held.margins, side), verdict.input.values, verdict.expected, verdict.marks);
  const block = withLazy(
    { box, lowrank: verdict.expected },
    {
      cleaned: () => cleanedValues(verdict, isBinary),
      sparse: () => sparseValues(verdict),
      status: () => statusValues(verdict.input.values, verdict.expected, verdict.marks),
      flags: () => qartodValues(verdict, () => options.sensitivity !== 0),
      anomalies() {
        const found = anomaliesOf(verdict);
        return { ...found, cell: found.cell.map(locator(whole, box)) };
      },
    },
  );
  return options.coverage ? withLazy(block, { lower: bound(-1), upper: bound(1) }) : block;
}

function countFills(values: NumericArray, expected: FloatArray): number {
  let count = 0;
  for (let cell = 0; cell < values.length; cell++)
    count += +Number.isNaN(values[cell]) & ~+Number.isNaN(expected[cell]);
  return count;
}

type Tallies = Pick<Summary, "holesFilled" | "cellsFlagged" | keyof Judgement["tally"]>;

/** Hands on this process's parts, and returns the counts and the events of all processes. */
export async function emitBlocks(
  passes: Passes,
  parts: AsyncIterable<Part>,
  take: (part: Part) => void | Promise<void>,
  { voids, schema }: BlockSurvey,
  run: Run,
): Promise<{ tallies: Tallies; stretches: Stretch[] }> {
  const { iteration = 0, loss = 0, fraction = 0 } = run.history.at(-1) ?? {};
  const [counts, own, totals] = [new Float64Array(5), new EventList(), new Totals(passes, schema)];
  for await (const part of parts) {
    const [{ input, expected, flagged, tally, stretches }, locate] = [part.verdict, locator(passes.shape, part.box)];
    voids.leave(input.values, expected, locate);
    const verdict = { ...part.verdict, holesFilled: countFills(input.values, expected) };
    addAt(counts, 0, [
      verdict.holesFilled,
      flagged.length,
      tally.cellsKept,
      tally.eventsFound,
      countGuessedSentinels(verdict),
    ]);
    totals.add(verdict, locate);
    for (const stretch of stretches) own.add(stretch);
    if (expected.length > 0) await take({ ...part, verdict });
    run.options.onProgress?.({
      stage: "Writing the results",
      iteration,
      loss,
      fraction: fraction + part.done * (1 - fraction),
    });
  }
  for (const sums of [counts, totals.sums, voids.inOutages]) if (sums.length > 0) await passes.team.sum(sums);
  const [holesFilled, cellsFlagged, cellsKept, pieces, sentinels] = counts;
  warnOfSentinels(schema, sentinels, run);
  voids.warnOfOutages();
  totals.warn(run);
  const eventAxis = rowAxisOf(schema);
  const { stretches, joins } = await joinEvents(passes, own.weightiest(), eventAxis);
  return {
    tallies: {
      holesFilled,
      cellsFlagged,
      cellsKept,
      eventsFound: pieces - joins,
      eventsListed: stretches.length,
      eventAxis,
    },
    stretches,
  };
}

/** Cells that both fills get this many times worse than is typical are outliers. */
const GROSS = 30;

/** Counts interpolation among the baselines, and warns if it would have been better than the model. */
export function againstLines(summary: Summary, modelled: Float64Array, { cells, lines }: Neighbourhoods): Summary {
  const own = absoluteErrors(modelled, cells.values);
  const errors = lines.flatMap((line) => {
    if (!line) return [];
    const theirs = absoluteErrors(line, cells.values);
    const usable = [...own.keys()].filter((n) => !Number.isNaN(own[n] + theirs[n]));
    const cap = GROSS * Math.max(median(pick(own, usable)), median(pick(theirs, usable)));
    const good = usable.filter((n) => !(Math.min(own[n], theirs[n]) > cap && cap > 0));
    return good.length > 0 ? [{ model: mean(pick(own, good)), line: mean(pick(theirs, good)) }] : [];
  });
  const { baselineError, warnings } = summary;
  const isBeaten =
    errors.some(({ model, line }) => line < model) && !warnings.some(({ code }) => code === "no-structure");
  const message =
    "Interpolation between neighbours fills held-out cells better than the low-rank model does. Without a rank or a loss, other models are tried too.";
  return {
    ...summary,
    baselineError: baselineError && Math.min(baselineError, ...errors.map(({ line }) => line)),
    warnings: isBeaten ? [...warnings, { code: "no-structure", message }] : warnings,
  };
}
