// A gap that takes up much of the record has no like in the hold-out, whose error then promises too much. Such a gap
// is tried apart, by two-fold cross-validation in blocks: half of the series' readings are predicted from the other half.

import { pick } from "../arrays/grid.js";
import { seriesOf } from "../arrays/lines.js";
import { range } from "../arrays/shape.js";
import { mean, sum } from "../arrays/statistics.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import type { Judgement } from "../detect/judge.js";
import { loop } from "../loops/index.js";
import type { Run } from "../run/run.js";
import { timelineOf } from "../schema/bound.js";
import { listOf, seriesAt } from "../schema/names.js";
import type { SeriesError } from "./intervals.js";

/** A gap is long from so many steps, and this share of its series' readings. */
const LONG = { steps: 20, share: 0.15 };
/** The stated error stands unless the one that is found here is this many times larger. */
const BROKEN = 2;
const MOST_SERIES = 300;
const MOST_STEPS = 2000;
const ROUNDS = 12;

/** The mean absolute error at the steps `tried`, of forward stagewise regression on the steps `known`. */
function regressionError(
  target: Float64Array,
  regressors: readonly Float64Array[],
  known: number[],
  tried: number[],
): number {
  const centred = (values: Float64Array): Float64Array => {
    const centre = mean(pick(values, known));
    return values.map((value) => value - centre);
  };
  const dot = (a: Float64Array, b: Float64Array): number => known.reduce((total, step) => total + a[step] * b[step], 0);
  const columns = regressors
    .map(centred)
    .map((column) => ({ column, norm: dot(column, column) }))
    .filter(({ norm }) => norm > 0);
  const rest = centred(target);
  let least = mean(pick(rest, tried).map(Math.abs));
  for (let round = 0; round < ROUNDS && columns.length > 0; round++) {
    const gains = columns.map(({ column, norm }) => dot(column, rest) ** 2 / norm);
    const { column, norm } = columns[gains.indexOf(Math.max(...gains))];
    const slope = dot(column, rest) / norm;
    for (const step of rest.keys()) rest[step] -= slope * column[step];
    least = Math.min(least, mean(pick(rest, tried).map(Math.abs)));
  }
  return least;
}

/** How many readings a series has, and the lengths of its runs of filled holes. */
const gapsIn = loop(
  (values: NumericArray, expected: FloatArray, cells: Float64Array): { readings: number; lengths: Int32Array } => {
    const lengths = new Int32Array(cells.length);
    let [readings, count] = [0, 0];
    for (let step = 0, run = 0; step <= cells.length; step++) {
      const isHole = step < cells.length && Number.isNaN(values[cells[step]]);
      if (isHole && !Number.isNaN(expected[cells[step]])) run++;
      else if (run > 0) {
        lengths[count++] = run;
        run = 0;
      }
      readings += +(step < cells.length && !isHole);
    }
    return { readings, lengths: lengths.slice(0, count) };
  },
);

/** The errors of the series, raised where a long gap is far harder than they say. It then warns. */
export function withLongGaps(stated: readonly SeriesError[] | undefined, verdict: Judgement, run: Run): typeof stated {
  const { schema, input, expected } = verdict;
  const timeline = timelineOf(schema);
  if (!stated || !timeline || input.indices || schema.kind !== "series") return stated;
  const [all, nameOf] = [seriesOf(input.shape, timeline), seriesAt(input, schema.axes, timeline.axis)];
  const isHole = (cell: number): boolean => Number.isNaN(input.values[cell]);
  const raised = new Map<string, { error: number; longest: number }>();
  for (const series of range(all.count <= MOST_SERIES ? all.count : 0)) {
    const [cells, name] = [all.cells(series), nameOf(all.starts[series])];
    const promised = stated.find((own) => own.name === name)?.holdoutError;
    const { readings, lengths } = gapsIn(input.values, expected, cells);
    const gaps = lengths.filter((length) => length >= Math.max(LONG.steps, LONG.share * readings));
    if (promised === undefined || gaps.length === 0 || readings < LONG.steps) continue;
    const read = range(cells.length).filter((step) => !isHole(cells[step]));
    const isFilled = Array.from(cells, (cell) => isHole(cell) && !Number.isNaN(expected[cell]));

    const steps = read.filter((_, n) => n % Math.ceil(read.length / MOST_STEPS) === 0);
    // A series that is lost in the same gap tells nothing there.
    const helps = (other: Float64Array): boolean =>
      2 * other.filter((cell, step) => isFilled[step] && isHole(cell)).length < sum(gaps);
    const others = range(all.count)
      .map((other) => all.cells(other))
      .filter(helps);
    const regressors = [
      ...others.map((other) => pick(other, steps).map((cell) => (isHole(cell) ? expected[cell] : input.values[cell]))),
      ...timeline.periods.flatMap((period) =>
        [1, 2].flatMap((turns) =>
          [Math.sin, Math.cos].map((wave) =>
            Float64Array.from(steps, (step) => wave((2 * Math.PI * turns * step) / period)),
          ),
        ),
      ),
    ].filter((column) => column.every(Number.isFinite));
    const target = pick(input.values, pick(cells, steps));
    const [first, second] = [0, 1].map((half) =>
      range(steps.length).filter((n) => Math.floor((2 * n) / steps.length) === half),
    );
    const error =
      (regressionError(target, regressors, first, second) + regressionError(target, regressors, second, first)) / 2;
    const share = sum(gaps) / sum(lengths);
    if (error > BROKEN * promised && Number.isFinite(error))
      raised.set(name, { error: share * error + (1 - share) * promised, longest: Math.max(...gaps) });
  }
  if (raised.size === 0) return stated;
  const list = listOf(
    [...raised],
    ([name, { error, longest }]) => `${name} (${longest} steps, off by about ${Number(error.toPrecision(2))})`,
  );
  run.warn(
    "long-gaps",
    `Little bears on the fills in the longest gaps of ${list}, and their intervals are too narrow. "fill": false in a schema leaves them empty.`,
  );
  return stated.map(({ name, holdoutError }) => ({ name, holdoutError: raised.get(name)?.error ?? holdoutError }));
}
