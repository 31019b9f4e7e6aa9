// Several plausible completions, for multiple imputation (Rubin 1987). Each fill gets an error from the distribution that
// the held-out cells show for it. The errors are joined by a Gaussian copula, so that those of one row and of one gap go
// together as real ones do.
import { cellsWhere, pick } from "../arrays/grid.js";
import { seriesOf } from "../arrays/lines.js";
import { innerProduct } from "../arrays/loops.js";
import { Random } from "../arrays/random.js";
import { range } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import type { FloatArray, NumericArray, Tensor } from "../arrays/types.js";
import { constrain } from "../detect/constrain.js";
import type { Judgement } from "../detect/judge.js";
import { InputError } from "../errors.js";
import { fieldFinder, timelineOf } from "../schema/bound.js";
import { cleanedValues } from "./arrays.js";
import { normalRows } from "./normal-rows.js";
import { keepRelations } from "./related-fills.js";

type Interval = (coverage: number) => (side: -1 | 1) => FloatArray;

/** The intervals that sketch an error's distribution, each with the normal score of its upper end. */
const KNOTS = [
  { coverage: 0.5, score: 0.6745 },
  { coverage: 0.8, score: 1.2816 },
  { coverage: 0.95, score: 1.96 },
  { coverage: 0.99, score: 2.5758 },
];
/** The errors in a row are joined if a table has no more columns than this, and twice as many rows. */
const WIDEST_ROW = 100;
/** All draws are held at once. */
const MOST_CELLS = 2 ** 28;
/** Two sizes of error are nearly the same up to this logarithm of their ratio. */
const NEARLY = 0.3;
/** Normal scores at which the size of a distribution is taken. */
const PROBES = [-2.2, -1.5, -1, -0.7, -0.4, 0.4, 0.7, 1, 1.5, 2.2];
const PROBED = sum(PROBES.map((score) => score ** 2));

/** The filled and replaced cells, in order, and what is known of their errors. */
interface Fills {
  readonly cells: Int32Array;
  /** For the lower and the upper side, and for each knot: each cell's bound. */
  readonly bounds: readonly (readonly Float64Array[])[];
  /** Each cell's error, as a standard deviation. */
  readonly sizes: Float64Array;
}

function fillsOf({ input, expected, flagged }: Judgement, interval?: Interval): Fills {
  const replaced = new Set(flagged);
  const isFill = (cell: number): boolean =>
    (Number.isNaN(input.values[cell]) || replaced.has(cell)) && !Number.isNaN(expected[cell]);
  const cells = cellsWhere(expected.length, isFill);
  if (!interval && cells.length > 0)
    throw new InputError("there are too few observed cells to tell how far fills err; leave the draws out");
  const ends = KNOTS.map(({ coverage }) => interval?.(coverage)).map((bound) =>
    ([-1, 1] as const).map((side) => pick(bound?.(side) ?? [], cells)),
  );
  const [lower, upper] = ends[1];
  const sizes = upper.map((end, n) => (end - lower[n]) / (2 * KNOTS[1].score) || 0);
  return { cells, bounds: [0, 1].map((side) => ends.map((pair) => pair[side])), sizes };
}

/** The rows of a covariance matrix's Cholesky factor, each of length 1: they mix normal scores to its correlations. */
function mixing({ data, shape: [size] }: Tensor): Float64Array[] {
  const rows = range(size).map(() => new Float64Array(size));
  for (const [i, row] of rows.entries()) {
    for (let j = 0; j < i; j++) row[j] = (data[i * size + j] - innerProduct(row, rows[j])) / rows[j][j];
    row[i] = Math.sqrt(Math.max(Number.EPSILON, data[i * (size + 1)] - innerProduct(row, row)));
  }
  return rows.map((row, i) => row.map((entry) => entry / Math.sqrt(data[i * (size + 1)])));
}

/**
 * Gives the scores of each row's fills the correlations that its columns have, given the row's readings. Returns what
 * to multiply the errors by: a small table holds out few cells, so where the normal distribution of its rows expects
 * errors of nearly the same size, that is the steadier estimate.
 */
function joinRows(
  scores: readonly Float64Array[],
  fills: Fills,
  { input, expected }: Judgement,
  random: Random,
): number {
  const [{ cells }, { shape }] = [fills, input];
  const [width, data] = [
    shape[1],
    Float64Array.from(input.values, (value) => (Number.isFinite(value) ? value : Number.NaN)),
  ];
  for (const cell of cells) data[cell] = Number.NaN;
  const normal = normalRows({ data, shape });
  let [byNormal, byHoldOut] = [0, 0];
  for (let start = 0, end = 0; start < cells.length; start = end) {
    while (Math.floor(cells[end] / width) === Math.floor(cells[start] / width)) end++;
    const { holes, row, covariance } = normal.given(Math.floor(cells[start] / width));
    const [rows, shocks] = [mixing(covariance), scores.map(() => random.normalTensor([holes.length]).data)];
    for (let n = start; n < end; n++) {
      const [column, fill] = [cells[n] % width, expected[cells[n]]];
      const [at, own] = [holes.indexOf(column), normal.standard(fill, column)];
      for (const [draw, shock] of shocks.entries()) scores[draw][n] = innerProduct(rows[at], shock);
      byNormal += covariance.data[at * (holes.length + 1)] + (own - row[column]) ** 2 || 0;
      for (const score of PROBES)
        byHoldOut += (normal.standard(valueAt(fills, n, fill, score), column) - own) ** 2 / PROBED || 0;
    }
  }
  const excess = Math.log(byNormal / byHoldOut) / 2;
  return Math.exp(excess * Math.exp(-((excess / NEARLY) ** 4))) || 1;
}

/**
 * Makes the scores along each gap autoregressive. From one step to the next an error changes about as much as it is
 * large at the gap's edge, so the more it grows within the gap, the more it lasts.
 */
function joinGaps(scores: readonly Float64Array[], { cells, sizes }: Fills, series: ReturnType<typeof seriesOf>): void {
  const places = new Map(Array.from(cells, (cell, n) => [cell, n]));
  for (const line of range(series.count)) {
    const along = Array.from(series.cells(line), (cell) => places.get(cell) ?? -1);
    for (let start = 0, end = 0; start < along.length; start = end = end + 1) {
      while (along[end] >= 0) end++;
      const gap = along.slice(start, end);
      const edge = gap.reduce((least, n) => Math.min(least, sizes[n]), Number.POSITIVE_INFINITY);
      for (let step = 1; step < gap.length; step++) {
        const [before, here] = [gap[step - 1], gap[step]];
        const kept = 1 - edge ** 2 / (sizes[before] * sizes[here]) || 0;
        for (const draw of scores) draw[here] = kept * draw[before] + Math.sqrt(1 - kept ** 2) * draw[here];
      }
    }
  }
}

/** The model is estimated too. So all fills of a field share an error, as large as that of a mean of its readings. */
function shareErrors(
  scores: readonly Float64Array[],
  { cells }: Fills,
  { schema, input }: Judgement,
  random: Random,
): void {
  const [fieldOf, readings] = [fieldFinder(schema, input), new Float64Array(schema.fields.length)];
  for (let cell = 0; cell < input.values.length; cell++)
    if (!Number.isNaN(input.values[cell])) readings[fieldOf(cell)]++;
  for (const draw of scores) {
    const shared = readings.map((count) => random.normal() / Math.sqrt(count + 1));
    for (let n = 0; n < draw.length; n++) draw[n] += shared[fieldOf(cells[n])];
  }
}

/** The value of a fill at a normal score: on straight lines between its bounds, and beyond the last. */
function valueAt({ bounds }: Fills, n: number, fill: number, score: number): number {
  const [ends, size] = [bounds[score < 0 ? 0 : 1], Math.abs(score)];
  let knot = 0;
  while (knot < KNOTS.length - 1 && KNOTS[knot].score < size) knot++;
  const [from, start] = knot > 0 ? [KNOTS[knot - 1].score, ends[knot - 1][n]] : [0, fill];
  const value = start + ((ends[knot][n] - start) * (size - from)) / (KNOTS[knot].score - from);
  return Number.isFinite(value) ? value : fill;
}

/** So many versions of `cleaned`, which differ at its filled and replaced cells. */
export function drawsOf(
  { verdict, interval, isBinary }: { verdict: Judgement; interval?: Interval; isBinary: boolean },
  count: number,
  seed = 0,
): NumericArray[] {
  if (count * verdict.expected.length > MOST_CELLS)
    throw new InputError(`${count} draws would hold more than ${MOST_CELLS} cells; ask for fewer, with several seeds`);
  const { input, schema, expected, isNonNegative } = verdict;
  const [fills, random] = [fillsOf(verdict, interval), new Random(seed + 1)];
  const scores = range(count).map(() => random.normalTensor([fills.cells.length]).data);
  const [[rows, width, ...more], timeline] = [input.shape, timelineOf(schema)];
  const isTable = !input.indices && more.length === 0 && width <= Math.min(WIDEST_ROW, rows / 2);
  const steadier = isTable ? joinRows(scores, fills, verdict, random) : 1;
  const factor = timeline ? 1 : steadier;
  if (!input.indices && timeline) joinGaps(scores, fills, seriesOf(input.shape, timeline));
  shareErrors(scores, fills, verdict, random);
  return scores.map((draw) => {
    const values = expected.slice();
    for (const [n, cell] of fills.cells.entries()) {
      const fill = values[cell];
      const value = isBinary
        ? Number(random.uniform() < fill)
        : fill + factor * (valueAt(fills, n, fill, draw[n]) - fill);
      values[cell] = isNonNegative ? Math.max(0, value) : value;
    }
    const drawn = { ...verdict, expected: constrain(verdict, values) };
    keepRelations(drawn, false);
    return cleanedValues(drawn, isBinary);
  });
}
