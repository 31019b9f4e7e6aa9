// Where names do not say that columns hold a time, their values have to: they tick like a clock.

import type { Layout } from "../layout/layout.js";
import { commonest, share } from "../samples.js";
import { DAY, LEAP_YEAR } from "./moment.js";
import type { TimeColumn } from "./time-columns.js";
import { timeIn } from "./time-columns.js";

const WATCHED_ROWS = 1500;
const MONTH = 30.44 * DAY;

export interface Ticking {
  /** Whether its finest part tells more rows apart than the others do alone. */
  readonly isNeeded: boolean;
  /** How often the time moves on by its usual step from one row to the next. */
  readonly usualMoves: number;
  readonly step: number;
  readonly isReadable: boolean;
  readonly runsOneWay: boolean;
  /** Whether it keeps its step where its finest part carries over into the next, as 23 hours do into a day. */
  readonly carriesOver: boolean;
  /** Whether it keeps its step there and elsewhere. */
  readonly isSteady: boolean;
}

function stepsOf({ rows }: Layout, columns: readonly TimeColumn[]): number[] {
  const times = Array.from(rows.subarray(0, WATCHED_ROWS), (row) => timeIn(columns, row, LEAP_YEAR));
  return times.slice(1).map((time, at) => {
    const step = time - times[at];
    return Math.abs(step) < 28 * DAY ? step : Math.round(step / MONTH) * MONTH;
  });
}

/** `columns` run from the coarsest part to the finest. */
export function watch(layout: Layout, columns: readonly TimeColumn[]): Ticking {
  const steps = stepsOf(layout, columns);
  const moves = steps.filter((step) => step !== 0);
  const usual = commonest(moves.filter(Boolean));
  const usualMoves = moves.filter((step) => step === usual).length;
  const coarser = stepsOf(layout, columns.slice(0, -1));
  const carries = steps.filter((_, at) => Math.abs(coarser[at]) > 0);
  const carriesOver = carries.length === 0 || share(carries, (step) => step === usual) >= 0.5;
  return {
    isNeeded: moves.length > 1.2 * coarser.filter((step) => step !== 0).length,
    usualMoves,
    step: Math.abs(usual),
    isReadable: !steps.some(Number.isNaN),
    runsOneWay: share(moves, (step) => step * usual > 0) >= 0.9,
    carriesOver,
    isSteady: usualMoves >= Math.max(usualMoves === steps.length ? 3 : 6, 0.6 * moves.length) && carriesOver,
  };
}
