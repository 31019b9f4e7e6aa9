// The last pass over an array that is never held whole.

import { pick } from "../arrays/grid.js";
import { mean, median } from "../arrays/statistics.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import { addAt, locator } from "../blocks/boxes.js";
import type { Passes } from "../blocks/passes.js";
import type { Box } from "../blocks/types.js";
import { joinEvents } from "../detect/block-events.js";
import type { BlockJudge } from "../detect/blocks.js";
import { type CleanEvent, EventList, labelled } from "../detect/events.js";
import type { Judgement } from "../detect/judge.js";
import type { BlockSurvey } from "../fill/blocks/survey.js";
import type { Neighbourhoods } from "../fill/blocks/windows.js";
import type { Problem } from "../fill/holdout/problem.js";
import { absoluteErrors } from "../noise/misfits.js";
import type { Run } from "../run/run.js";
import { type Anomalies, anomaliesOf, cleanedValues, holdsBits, sparseValues, statusValues } from "./arrays.js";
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
  /** Cells are given by their position in the whole array. */
  readonly anomalies: Anomalies;
}

/** Takes each block's results, before the source is read again. */
export type BlockSink = (block: CleanedBlock) => void | Promise<void>;

/** A box of this process's share, what judges it, and the share of the work that is done with it. */
export interface Part {
  readonly box: Box;
  readonly judgeBlock: BlockJudge;
  readonly done: number;
}

function countFills(values: NumericArray, expected: FloatArray): number {
  let count = 0;
  for (let cell = 0; cell < values.length; cell++)
    count += +Number.isNaN(values[cell]) & ~+Number.isNaN(expected[cell]);
  return count;
}

type Tallies = Pick<Summary, "holesFilled" | "cellsFlagged" | keyof Judgement["tally"]>;

/** Gives the sink this process's parts, and returns the counts and the events of all processes. */
export async function emitBlocks(
  passes: Passes,
  parts: Iterable<Part> | AsyncIterable<Part>,
  sink: BlockSink,
  { voids, eventAxis, hints }: BlockSurvey,
  problem: Problem,
  run: Run,
): Promise<{ tallies: Tallies; events: CleanEvent[] }> {
  const { iteration = 0, loss = 0, fraction = 0 } = run.history.at(-1) ?? {};
  const [counts, own, totals] = [new Float64Array(4), new EventList(), new Totals(passes, hints, eventAxis)];
  for await (const { box, judgeBlock, done } of parts) {
    const [given, locate] = [{ ...box, values: await passes.readAsGiven(box) }, locator(passes.shape, box)];
    const { flags, docket } = await judgeBlock(box, passes.withoutCodes(given.values));
    // With no sensitivity, even codes stay.
    const input = run.options.sensitivity === 0 ? given : flags.input;
    voids.leave(input.values, flags.expected, locate);
    const holesFilled = countFills(input.values, flags.expected);
    const verdict = { ...flags, ...docket.replaced(), given, input, holesFilled, marks: docket.marks };
    addAt(counts, 0, [holesFilled, verdict.flagged.length, docket.counts.kept, docket.events.count]);
    totals.add(verdict, locate);
    for (const stretch of docket.events.weightiest())
      own.add({ ...stretch, firstCell: locate(stretch.firstCell), lastCell: locate(stretch.lastCell) });
    await sink(
      withLazy(
        { box, lowrank: verdict.expected },
        {
          cleaned: () => cleanedValues(verdict, holdsBits(problem)),
          sparse: () => sparseValues(verdict),
          status: () => statusValues(verdict),
          anomalies() {
            const found = anomaliesOf(verdict);
            return { ...found, cell: found.cell.map(locate) };
          },
        },
      ),
    );
    run.options.onProgress?.({
      stage: "Writing the results",
      iteration,
      loss,
      fraction: fraction + done * (1 - fraction),
    });
  }
  for (const sums of [counts, totals.sums, voids.inOutages]) if (sums.length > 0) await passes.team.sum(sums);
  voids.warnOfOutages();
  totals.warn(run);
  const { stretches, joins } = await joinEvents(passes, own.weightiest(), eventAxis);
  const [holesFilled, cellsFlagged, cellsKept, pieces] = counts;
  return {
    tallies: {
      holesFilled,
      cellsFlagged,
      cellsKept,
      eventsFound: pieces - joins,
      eventsListed: stretches.length,
      eventAxis,
    },
    events: labelled(stretches, passes, hints, eventAxis),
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
