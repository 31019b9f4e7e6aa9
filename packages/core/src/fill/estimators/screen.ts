// Lone outliers are set aside while a table is fitted, so that they bend neither the model nor the cells beside them.

import { evenlySpread, pick } from "../../arrays/grid.js";
import { divideColumns, gather, multiples } from "../../arrays/loops.js";
import { joined } from "../../arrays/permute.js";
import { range } from "../../arrays/shape.js";
import { DEVIATION_PER_MEDIAN, median, quantile, stepSizes, withoutNaN } from "../../arrays/statistics.js";
import { helper, loop } from "../../loops/index.js";
import { absoluteErrors } from "../../noise/misfits.js";
import { outlierThreshold } from "../../noise/outlier-threshold.js";
import { columnOf } from "../holdout/table.js";

/** Before there is a model, values this many times the series' usual range from its middle are set aside. */
const GROSS = 10;
/** In ordered rows, so are those this many usual misfits from the median of the five cells around them. */
const SPIKE = 8;
/** A lone outlier fits this many times worse than the cells around it. In a flood or a storm, all fit badly. */
const LONE = 6;
const AROUND = [-3, -2, -1, 1, 2, 3];
/** A reading beside a cell vouches for it if it is this many times nearer to it than the fill is, as at the crest of a flood. */
const VOUCHING = 3;
const SCORES_SAMPLED = 20_000;
const READINGS_SAMPLED = 4000;

/** How far a value lies outside the middle two of the four around it. */
function jumpAt(known: Float64Array, n: number): number {
  const first = Math.max(Math.min(known[n - 2], known[n - 1]), Math.min(known[n + 1], known[n + 2]));
  const second = Math.min(Math.max(known[n - 2], known[n - 1]), Math.max(known[n + 1], known[n + 2]));
  return Math.abs(known[n] - (first + second) / 2) - Math.abs(first - second) / 2;
}

const sampleOf = helper(
  (values: Float64Array): Float64Array => pick(values, evenlySpread(values.length, READINGS_SAMPLED)),
  () => [READINGS_SAMPLED, evenlySpread, pick],
);

/** The rows that are plainly odd, and the series' usual range. */
const firstSuspects = loop(
  (values: Float64Array, isOrdered: boolean): { rows: Int32Array; usualRange: number } => {
    const known = withoutNaN(values);
    const sample = sampleOf(known);
    const [low, middle, high] = [quantile(sample, 0.1), quantile(sample, 0.5), quantile(sample, 0.9)];
    const [farthest, highest] = [
      high > low ? GROSS * (high - low) : Infinity,
      SPIKE * median(sampleOf(stepSizes(known))),
    ];
    const rows = new Int32Array(known.length);
    let count = 0;
    for (let row = 0, n = 0; row < values.length; row++) {
      if (Number.isNaN(values[row])) continue;
      const isInside = isOrdered && n >= 2 && n + 2 < known.length;
      if (Math.abs(known[n] - middle) > farthest || (isInside && jumpAt(known, n) > highest)) rows[count++] = row;
      n++;
    }
    return { rows: rows.slice(0, count), usualRange: high - low };
  },
  () => [GROSS, SPIKE, jumpAt, median, quantile, sampleOf, stepSizes, withoutNaN],
);

export class Screen {
  private given: Float64Array;
  private readonly aside: Uint8Array;
  /** Each series' usual range. */
  private readonly ranges: Float64Array;
  /** For each series, the misfit from which a cell is an outlier. */
  limits: Float64Array;

  /** Limits that are given stay fixed. */
  constructor(
    given: Float64Array,
    private readonly series: number,
    private readonly isOrdered: boolean,
    private readonly fixedLimits?: Float64Array,
  ) {
    this.aside = new Uint8Array(given.length);
    this.ranges = new Float64Array(series);
    this.limits = fixedLimits ?? new Float64Array(series);
    this.given = given;
    this.take(given);
  }

  /** Takes the table, or the same with more cells in it, and sets aside those of them that are plainly odd. */
  take(given: Float64Array): void {
    const { series, isOrdered } = this;
    const isNew = (cell: number): boolean => given === this.given || Number.isNaN(this.given[cell]);
    for (const column of range(series)) {
      const { rows, usualRange } = firstSuspects(columnOf(given, series, column), isOrdered);
      this.ranges[column] = usualRange;
      for (const row of rows) if (isNew(row * series + column)) this.aside[row * series + column] = 1;
    }
    this.given = given;
  }

  /** The given values, with holes where cells are set aside. */
  get trusted(): Float64Array {
    const cells = this.given.slice();
    for (let n = this.aside.indexOf(1); n >= 0; n = this.aside.indexOf(1, n + 1)) cells[n] = Number.NaN;
    return cells;
  }

  /** Outliers that are larger than the usual range may come in pairs, so nothing vouches for those. */
  private isVouchedFor(cell: number, misfit: number): boolean {
    const { given, series } = this;
    const isNear = (step: number): boolean => VOUCHING * Math.abs(given[cell + step * series] - given[cell]) < misfit;
    return this.isOrdered && misfit < this.ranges[cell % series] && AROUND.some(isNear);
  }

  /**
   * Takes back the cells that a fill without them bears out, and with `mayAdd` sets new ones aside for the next fill
   * to try. Says whether anything changed.
   */
  review(expected: Float64Array, mayAdd: boolean): boolean {
    const { given, series, aside, isOrdered } = this;
    const scores = absoluteErrors(expected, given);
    this.limits = this.fixedLimits ?? limitsOf(scores, expected, series);
    divideColumns(scores, series, this.limits);
    const changed: number[] = [];
    for (const cell of cellsToReview(scores, aside, mayAdd ? 0.7 : Infinity)) {
      if (this.isVouchedFor(cell, Math.abs(given[cell] - expected[cell]))) {
        if (aside[cell]) changed.push(cell);
        continue;
      }
      const trustedScore = (other: number): number => (aside[other] ? 0 : scores[other] || 0);
      const around = isOrdered ? AROUND.map((step) => trustedScore(cell + step * series)).sort((a, b) => b - a) : [];
      if (aside[cell]) {
        if (!(scores[cell] > Math.max(1, LONE * (around[1] ?? 0)))) changed.push(cell);
        continue;
      }
      // An outlier makes the cells near it look wrong too, so only the worst of them goes.
      let worst = around[0] ?? 0;
      for (let n = 0, first = cell - (cell % series); n < series; n++) worst = Math.max(worst, trustedScore(first + n));
      if (scores[cell] >= worst) changed.push(cell);
    }
    for (const cell of changed) aside[cell] ^= 1;
    return changed.length > 0;
  }

  /** Fills until the cells that are aside have been tried, with at most so many turns of adding more. */
  async settle<Fill extends { expected: Float64Array }>(
    first: Fill,
    fill: (trusted: Float64Array, last: Fill) => Promise<Fill>,
    turns: number,
  ): Promise<Fill> {
    let last = first;
    for (let turn = 0; turn <= turns && this.review(last.expected, turn < turns); turn++)
      last = await fill(this.trusted, last);
    return last;
  }
}

const cellsToReview = loop((scores: Float64Array, aside: Uint8Array, least: number): Int32Array => {
  const cells = new Int32Array(scores.length);
  let count = 0;
  for (let cell = 0; cell < scores.length; cell++) if (aside[cell] || scores[cell] > least) cells[count++] = cell;
  return cells.slice(0, count);
});

function limitsOf(misfits: Float64Array, expected: Float64Array, series: number): Float64Array {
  const step = Math.ceil(misfits.length / SCORES_SAMPLED);
  const sampled = (cells: Float64Array, column: number): Float64Array => {
    const values = new Float64Array(Math.ceil(cells.length / series / step));
    gather(values, 0, cells, column, step * series, values.length);
    return values;
  };
  const columns = range(series).map((column) => {
    const [own, values] = [withoutNaN(sampled(misfits, column)), sampled(expected, column)];
    // Where most cells idle at one value, the median misfit is far below that of the others.
    const level = Math.max(DEVIATION_PER_MEDIAN * median(own), quantile(own, 0.8) / 2) || Number.MIN_VALUE;
    const spread = (quantile(values, 0.9) - quantile(values, 0.1)) / level || 0;
    return { level, spread, scores: multiples(own, own, 1 / level) };
  });
  const scores = joined(columns.map((column) => column.scores));
  const threshold = outlierThreshold(scores, median(columns.map(({ spread }) => spread)));
  return Float64Array.from(columns, ({ level }) => threshold * level);
}
