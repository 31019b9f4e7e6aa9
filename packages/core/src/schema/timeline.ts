// How an array is read as series along time.
import { evenlySpread, type GridValues, pick, sampleAt } from "../arrays/grid.js";
import { Random } from "../arrays/random.js";
import { drawPositions } from "../arrays/sample.js";
import { axisView, longAxes, range, sizeOf, stridesOf } from "../arrays/shape.js";
import { deviationAt, median, withoutNaN } from "../arrays/statistics.js";
import type { AxisHint, Shape } from "../arrays/types.js";
import { CLEAR_LEAD, neighbourLead } from "./order.js";

export interface Timeline {
  /** The time axis, or else the one along which neighbours are most alike. */
  readonly axis: number;
  /** No hint says that it is time. */
  readonly isGuessed: boolean;
  /** An axis whose slices follow each other in time, as the days of sensor x day x hour do. */
  readonly cycleAxis?: number;
  readonly periods: readonly number[];
  /** Smooth along other axes too, as pictures, video and maps are. Its series are no sensors. */
  readonly isField: boolean;
}

/** The first cell of each line along an axis. */
export function lineStarts(shape: Shape, axis: number): Float64Array {
  const { before, length, after } = axisView(shape, axis);
  return new Float64Array(before * after).map((_, n) => Math.floor(n / after) * length * after + (n % after));
}

/** Returns what says which of those lines a cell lies on. */
export function lineFinder(shape: Shape, axis: number): (cell: number) => number {
  const { length, after } = axisView(shape, axis);
  return (cell) => Math.floor(cell / (length * after)) * after + (cell % after);
}

/** The number of series, and the cells of each in the order of time. */
export function seriesOf(
  shape: Shape,
  { axis, cycleAxis }: Pick<Timeline, "axis" | "cycleAxis">,
): { count: number; cells: (series: number) => Float64Array } {
  const [strides, length] = [stridesOf(shape), shape[axis]];
  const [turns, turnStride] = cycleAxis === undefined ? [1, 0] : [shape[cycleAxis], strides[cycleAxis]];
  const starts = lineStarts(shape, axis).filter((cell) => !(Math.floor(cell / turnStride) % turns));
  const offsets = new Float64Array(turns * length).map(
    (_, n) => Math.floor(n / length) * turnStride + (n % length) * strides[axis],
  );
  return { count: starts.length, cells: (series) => offsets.map((offset) => starts[series] + offset) };
}

/** How far the level of a line lies from that of the next line along `other`, in units of its own spread. */
function levelChange({ shape, values }: GridValues, axis: number, other: number): number {
  const [starts, strides] = [lineStarts(shape, axis), stridesOf(shape)];
  const lineAt = (start: number): Float64Array =>
    withoutNaN(
      pick(
        values,
        range(shape[axis]).map((n) => start + n * strides[axis]),
      ),
    );
  const changes = pick(starts, evenlySpread(starts.length, 199)).map((start) => {
    const own = lineAt(start);
    const level = median(own);
    const step = Math.floor(start / strides[other]) % shape[other] === 0 ? strides[other] : -strides[other];
    return (
      Math.abs(median(lineAt(start + step)) - level) /
      deviationAt(
        own.map((value) => value - level),
        0.9,
      )
    );
  });
  return median(withoutNaN(changes));
}

/** A few sensors in a row may be alike without being a picture. */
const SMOOTH = { lead: 0.5, length: 16 };
const COARSE = 20;
/** Turns of a cycle lie within this many spreads of each other. */
const SAME_LEVEL = 1;

export function timelineOf(input: GridValues, hints: readonly AxisHint[]): Timeline | undefined {
  const { shape, indices, values } = input;
  if (indices) return undefined;
  const sample = sampleAt(input, drawPositions(values, 6000 / values.length, new Random(0)));
  // Columns in rising units are in order too, but a step from one to the next is far larger than a step down one.
  const steps = stridesOf(shape).map((stride) =>
    median(withoutNaN(sample.positions.map((cell) => Math.abs(values[cell + stride] - values[cell])))),
  );
  const isCoarse = (axis: number): boolean =>
    !hints[axis]?.kind && longAxes(shape).some((other) => steps[other] > 0 && steps[axis] > COARSE * steps[other]);
  const leads = shape.map((_, axis) => (isCoarse(axis) ? 0 : neighbourLead(input, sample, axis, hints[axis])));
  const isTime = (axis: number): number => Number(hints[axis]?.kind === "time");
  const [axis] = range(shape.length)
    .filter((some) => leads[some] > CLEAR_LEAD)
    .sort((a, b) => isTime(b) - isTime(a) || steps[a] - steps[b] || shape[b] - shape[a]);
  if (axis === undefined) return undefined;
  const others = longAxes(shape).filter((other) => other !== axis);
  const isField =
    others.some((other) => leads[other] > SMOOTH.lead && shape[other] >= SMOOTH.length) &&
    4 * sizeOf(shape) > shape[axis] ** 2;
  const cyclic = others.filter(
    (other) =>
      others.length === 2 &&
      !isField &&
      !hints[axis]?.periods?.length &&
      shape[other] >= 5 &&
      (hints[other]?.kind ?? "time") === "time",
  );
  const changes = cyclic.map((other) => levelChange(input, axis, other));
  const cycleAxis = cyclic[changes.indexOf(Math.min(SAME_LEVEL, ...changes))];
  const periods = cycleAxis === undefined ? (hints[axis]?.periods ?? []) : [shape[axis], 7 * shape[axis]];
  return { axis, isGuessed: !isTime(axis), cycleAxis, periods, isField };
}

/** The axis whose slices are different quantities or different sensors, if one is. */
export function quantityAxis(
  { shape, indices }: GridValues,
  hints: readonly AxisHint[],
  timeline?: Timeline,
): number | undefined {
  const axes = longAxes(shape).filter((axis) => axis !== timeline?.axis && axis !== timeline?.cycleAxis);
  if (indices || timeline?.isField) return undefined;
  const isTable = timeline ? axes.length === 1 : axes.length === 2;
  return axes.find((axis) => hints[axis]?.kind === "variable") ?? (isTable ? axes.at(-1) : undefined);
}
