// Holes that a model would gladly fill, but that nothing in the data bears on.

import type { Grid, GridValues } from "../arrays/grid.js";
import { lineFinder, lineStarts } from "../arrays/lines.js";
import { axisView, longAxes, sizeOf } from "../arrays/shape.js";
import { countObserved, type SliceValues } from "../arrays/slices.js";
import { sum } from "../arrays/statistics.js";
import type { FloatArray, NumericArray, Shape } from "../arrays/types.js";
import type { Run } from "../run/run.js";
import type { BoundSchema } from "../schema/bound.js";
import { fieldFinder, knownTimeAxes } from "../schema/bound.js";
import { indicesAt, listOf, seriesAt, sliceName } from "../schema/names.js";

/** The axis that is known to be time, or -1. */
const timeAxisOf = (schema: BoundSchema): number => knownTimeAxes(schema)[0] ?? -1;

/** The axis along which a line without any value matters: time, or else the first of a tensor. */
export function watchedAxis(schema: BoundSchema): number | undefined {
  const time = timeAxisOf(schema);
  return time >= 0 ? time : longAxes(schema.shape).length > 2 ? 0 : undefined;
}

/** 1 for each line along the axis that has a value. */
export function observedLines({ shape, values }: GridValues, axis: number): Uint8Array {
  const { length, after } = axisView(shape, axis);
  return Uint8Array.from(lineStarts(shape, axis), (first) => {
    let step = 0;
    while (step < length && Number.isNaN(values[first + step * after])) step++;
    return Number(step < length);
  });
}

/** Those lines along the first axis that get a fill, if there are more than scattered holes would leave by chance. */
function oddOnes(lines: readonly number[], shape: Shape, counts: SliceValues): number[] {
  const indicesOf = indicesAt({ shape });
  const filled = lines.filter((first) =>
    indicesOf(first).every((index, axis) => axis === 0 || counts[axis][index] > 0),
  );
  const others = sizeOf(shape) - filled.length * shape[0];
  const byChance = (sizeOf(shape) / shape[0]) * (1 - sum(counts[0]) / others) ** shape[0];
  return filled.length > 2 * byChance + 5 * Math.sqrt(byChance) ? filled : [];
}

/** Runs of more than `longest` steps at which nothing is observed, as their first and last. */
function outages(counts: Float64Array, longest = Math.max(3, counts.filter(Boolean).length / 10)): number[][] {
  const found: number[][] = [];
  for (let step = 0, start = 0; step <= counts.length; step++) {
    if (counts[step] === 0) continue;
    if (step - start > longest) found.push([start, step - 1]);
    start = step + 1;
  }
  return found;
}

/** The holes that stay empty: those that the caller or the schema chose, series that are never observed, and long outages. */
export class Voids {
  /** How many holes in outages would have been filled. */
  readonly inOutages = new Float64Array(1);
  private readonly axis: number;
  private readonly gaps: number[][];
  private readonly isSeen?: Uint8Array;

  /** `isSeen` has a 1 for each line along the watched axis that has a value. */
  constructor(
    private readonly grid: Grid,
    private readonly schema: BoundSchema,
    counts: SliceValues,
    isSeen: Uint8Array | undefined,
    private readonly run: Run,
  ) {
    const { shape, indices } = grid;
    const { maxGap } = run.options;
    const time = timeAxisOf(schema);
    this.axis = Math.max(0, time);
    this.gaps = !indices && (time >= 0 || maxGap !== undefined) ? outages(counts[this.axis], maxGap) : [];
    if (!isSeen?.includes(0)) return;
    if (time >= 0) this.isSeen = isSeen;
    const unseen = [...lineStarts(shape, this.axis).filter((_, line) => !isSeen[line])];
    const named = time >= 0 ? unseen : oddOnes(unseen, shape, counts);
    const fate = time >= 0 ? "They stay empty" : "They are filled from the others, which may mean nothing";
    if (named.length > 0)
      run.warn(
        "never-observed",
        `Nothing is observed at any time at ${listOf(named, seriesAt(grid, schema.axes, this.axis))}. ${fate}.`,
      );
  }

  /** Sets `expected` to NaN at such holes, and counts them. `locate` gives each cell's position in the whole array. */
  leave(values: NumericArray, expected: FloatArray, locate = (cell: number): number => cell): number {
    const { leaveEmpty: chosen } = this.run.options;
    const [isBarred, fieldOf] = [
      this.schema.fields.map(({ fill }) => fill === false),
      fieldFinder(this.schema, this.grid),
    ];
    if (!chosen && !isBarred.includes(true) && !this.isSeen && this.gaps.length === 0) return 0;
    const { length, after } = axisView(this.grid.shape, this.axis);
    const [lineOf, isOut] = [lineFinder(this.grid.shape, this.axis), new Uint8Array(length)];
    for (const [first, last] of this.gaps) isOut.fill(1, first, last + 1);
    let count = 0;
    for (let cell = 0; cell < values.length; cell++) {
      if (!Number.isNaN(values[cell]) || Number.isNaN(expected[cell])) continue;
      const position = locate(cell);
      if (!chosen?.[position] && !isBarred[fieldOf(position)] && this.isSeen?.[lineOf(position)] !== 0) {
        if (!isOut[Math.floor(position / after) % length]) continue;
        this.inOutages[0]++;
      }
      expected[cell] = Number.NaN;
      count++;
    }
    return count;
  }

  warnOfOutages(): void {
    if (this.inOutages[0] === 0) return;
    const spans = listOf(this.gaps, (ends) =>
      ends.map((step) => sliceName(this.schema.axes, this.axis, step)).join(" to "),
    );
    this.run.warn(
      "outage",
      `Nothing is observed from ${spans}, which is too long to fill. A larger --max-gap fills it.`,
    );
  }
}

/** For an array that is held whole. Returns how many holes would have been filled. A saved model may know the series through a cell. */
export function leaveEmpty(
  input: GridValues,
  schema: BoundSchema,
  expected: FloatArray,
  run: Run,
  isKnown?: (cell: number) => boolean,
): number {
  const axis = input.indices ? undefined : watchedAxis(schema);
  const isSeen = axis === undefined ? undefined : observedLines(input, axis);
  if (isKnown && isSeen?.includes(0))
    for (const [line, first] of lineStarts(input.shape, axis ?? 0).entries()) if (isKnown(first)) isSeen[line] = 1;
  const needsCounts = isSeen?.includes(0) || timeAxisOf(schema) >= 0 || run.options.maxGap !== undefined;
  const voids = new Voids(input, schema, needsCounts ? countObserved(input) : [], isSeen, run);
  const count = voids.leave(input.values, expected);
  voids.warnOfOutages();
  return count;
}
