// A long record teaches little more than a few months of it do. So the dynamics are learned on an excerpt, and then fill
// the record a segment at a time.

import { cellsWhere, pick, subsample } from "../../../arrays/grid.js";
import { joined } from "../../../arrays/permute.js";
import { segmentsOf } from "../../../arrays/segments.js";
import { range } from "../../../arrays/shape.js";
import type { Run } from "../../../run/run.js";
import { lined } from "../../holdout/table.js";
import { Screen } from "../screen.js";
import { corrected } from "./correction.js";
import { fill } from "./model.js";
import type { Stored } from "./stored.js";
import type { Lesson } from "./train.js";
import { followVolatility } from "./volatility.js";

/** The excerpt has about so many rows, in runs from all over a record that is at least so many times as long. */
const EXCERPT = { rows: 32_000, runs: 8, shortening: 2 };
/** A run holds so many turns of a cycle, since only those after its first can look back over one. */
const TURNS = 3;
/** A segment sees so many rows beyond its own, and two turns of a cycle that the regressions reach back over. */
const SEGMENT = { rows: 32_000, margin: 1000 };

/** Undefined unless the record is long. The runs keep in step with the cycles, and cycles too long for them are dropped. */
export function excerptOf({ given, series, periods: all = [], holdout, heldOutCells }: Lesson): Lesson | undefined {
  const rows = given.length / series;
  if (rows < EXCERPT.shortening * EXCERPT.rows) return undefined;
  const periods = all.filter((period) => 2 * TURNS * period <= EXCERPT.rows);
  const period = periods.at(-1) ?? 1;
  const length = period * Math.max(TURNS, Math.round(EXCERPT.rows / EXCERPT.runs / period));
  const count = Math.round(EXCERPT.rows / length);
  const firsts = range(count).map((n) => series * period * Math.floor((n * (rows - length)) / (count - 1) / period));
  const size = length * series;
  const places = heldOutCells.map((cell) => {
    const run = firsts.findLastIndex((first) => first <= cell);
    return cell - firsts[run] < size ? run * size + cell - firsts[run] : -1;
  });
  const kept = new Float64Array(cellsWhere(places.length, (n) => places[n] >= 0));
  const excerpt = joined(firsts.map((first) => given.subarray(first, first + size)));
  // A series that the runs miss would be learned as a constant.
  const isRead = (cells: Float64Array, column: number): boolean => {
    let readings = 0;
    for (let cell = column; cell < cells.length; cell += series) readings += +!Number.isNaN(cells[cell]);
    return readings > length / 2;
  };
  if (range(series).some((column) => !isRead(excerpt, column))) return undefined;
  return {
    given: excerpt,
    series,
    periods,
    holdout: { ...holdout, ...subsample(holdout, kept), inGap: new Uint8Array(pick(holdout.inGap, kept)) },
    heldOutCells: new Int32Array(pick(places, kept)),
  };
}

/**
 * Fills a record into `cells`. With `wanted`, the trees correct only those holes. Without it, `cells`
 * hold an earlier fill to start from, and what that shows to be an outlier is set aside.
 */
export async function fillInSegments(
  run: Run,
  { model, context, forest, limits }: Stored,
  given: Float64Array,
  cells: Float64Array,
  wanted?: Int32Array,
): Promise<Float64Array> {
  const series = limits.length;
  // A gap that reaches beyond a segment's view is bridged from the line across it.
  if (wanted) cells.set(lined(given, series));
  const margin = SEGMENT.margin + 2 * (model.periods.at(-1) ?? 0);
  for (const { from, start, end, to } of segmentsOf(given.length / series, SEGMENT.rows, margin)) {
    const [seen, guess] = [given, cells].map((all) => all.slice(from * series, to * series));
    const screen = new Screen(seen, series, true, limits);
    if (!wanted) screen.review(guess, true);
    const trusted = withAnchors(screen.trusted, guess, series, from > 0, to * series < given.length);
    const { expected } = await fill(run, { ...model, phase: from % model.profile.shape[0] }, trusted, guess);
    const own = wanted
      ?.filter((cell) => cell >= start * series && cell < end * series)
      .map((cell) => cell - from * series);
    const smoothed = followVolatility(trusted, expected, series);
    const whole = corrected(forest, { ...context, phase: from % context.period }, trusted, smoothed, own);
    cells.set(whole.subarray((start - from) * series, (end - from) * series), start * series);
  }
  return cells;
}

/** Takes the guess for readings in the first and last row, where the record goes on beyond them. In place. */
function withAnchors(
  trusted: Float64Array,
  guess: Float64Array,
  series: number,
  first: boolean,
  last: boolean,
): Float64Array {
  for (const row of [...(first ? [0] : []), ...(last ? [trusted.length - series] : [])])
    for (let cell = row; cell < row + series; cell++) if (Number.isNaN(trusted[cell])) trusted[cell] = guess[cell];
  return trusted;
}
