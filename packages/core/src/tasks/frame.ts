// New data, laid out as a saved model knows it: its series in the model's order, and after the end of the old record.

import type { GridValues } from "../arrays/grid.js";
import { lineFinder } from "../arrays/lines.js";
import { axisView, range, sizeOf, stridesOf } from "../arrays/shape.js";
import { median } from "../arrays/statistics.js";
import type { Shape } from "../arrays/types.js";
import { minus } from "../arrays/windows.js";
import { observedLines } from "../fill/empty-cells.js";
import type { SavedAxis, SavedState } from "../result/saved-state.js";
import type { Run } from "../run/run.js";
import type { AxisHint } from "../schema/hints.js";
import { axisName, listOf, sliceName } from "../schema/names.js";

export interface Frame {
  readonly grid: GridValues;
  readonly hints: readonly AxisHint[];
  /** The axis along which the data is new, and for each axis that of the input. */
  readonly newAxis: number;
  readonly ownAxes: readonly number[];
  /** For each cell of the input, its place in the frame, or NaN if the model does not know its series. */
  readonly places: Float64Array;
  /** Marks on the input's cells, at their places. The frame's other cells get `rest`. */
  place(marks: Uint8Array, rest?: number): Uint8Array;
  /** For each slice of the input along one of the frame's axes, the item of the same slice of the frame. */
  carry<Item extends object>(items: readonly Item[], axis?: number): readonly Partial<Item>[];
  /** Set if the frame holds the end of the old record: whether the series through a cell of the input has a reading. */
  readonly isOnRecord?: (cell: number) => boolean;
}

/** For each label, the position of the same one among the saved labels, or NaN. Letter case and spacing may differ. */
function matchLabels(labels: readonly string[], saved: readonly string[]): Float64Array {
  const found = new Float64Array(labels.length).fill(Number.NaN);
  const taken = new Set<number>();
  for (const spell of [String, (label: string): string => label.toLowerCase().replace(/\s+/g, "")]) {
    const free = new Map<string, number[]>();
    for (const [index, label] of saved.entries())
      if (!taken.has(index)) free.set(spell(label), [...(free.get(spell(label)) ?? []), index]);
    labels.forEach((label, index) => {
      if (Number.isNaN(found[index])) found[index] = free.get(spell(label))?.shift() ?? Number.NaN;
      taken.add(found[index]);
    });
  }
  return found;
}

interface Match {
  /** In the input. */
  readonly axis: number;
  readonly places: Float64Array;
  /** The share of its labels that the model knows. */
  readonly share: number;
}

/** The axis of the input that has most of a saved axis' labels, if any has one. */
function matchAxis({ labels: saved }: SavedAxis, shape: Shape, hints: readonly AxisHint[]): Match | undefined {
  const matches = shape.flatMap((length, axis) => {
    const { label, kind } = hints[axis] ?? {};
    if (!saved || !label || kind === "time") return [];
    const places = matchLabels(
      range(length).map((index) => label(index)),
      saved,
    );
    return { axis, places, share: places.filter((place) => place >= 0).length / length };
  });
  return matches.sort((a, b) => b.share - a.share).find(({ share }) => share > 0);
}

/** Steps without readings between two records that do not follow each other and have no cycle. */
const BREAK = 8;

/** How many empty steps put the new times at their place in the old record's cycle. Undefined if they keep another clock. */
function stepsBetween(old: Float64Array, fresh: Float64Array, periods: readonly number[]): number | undefined {
  const stepOf = (times: Float64Array): number => median(minus(times.subarray(1), times));
  const [step, last] = [stepOf(old), old.length - 1];
  if (Math.abs(stepOf(fresh) / step - 1) > 0.2) return undefined;
  const gap = Math.round((fresh[0] - old[last]) / step) - 1;
  const period = periods.findLast((length) => 3 * length <= old.length);
  if (gap === 0 || !period) return gap >= 0 && gap < BREAK ? gap : BREAK;
  const duration = old[last] - old[last - period];
  const lags = range(period).map((n) => (fresh[0] - old[old.length - period + n]) / duration);
  const offsets = lags.map((turns) => Math.abs(turns - Math.round(turns)));
  const steps = offsets.indexOf(Math.min(...offsets));
  return steps > 0 || Math.round(lags[0]) === 1 ? steps : period;
}

function warnOfStrangers(
  { places, axis }: Match,
  { labels = [] }: SavedAxis,
  hints: readonly AxisHint[],
  run: Run,
): void {
  const [present, along] = [new Set(places), axisName(hints, axis)];
  const unknown = range(places.length).filter((index) => Number.isNaN(places[index]));
  const absent = labels.filter((_, index) => !present.has(index));
  const nameOf = hints[axis].label as (index: number) => string;
  if (unknown.length > 0)
    run.warn(
      "unknown-series",
      `The model does not know ${listOf(unknown, (index) => nameOf(index))} along ${along}, so those cells pass through unchecked.`,
    );
  if (absent.length > 0)
    run.warn(
      "absent-series",
      `The data lacks ${listOf(absent, String)} along ${along}, so the others are cleaned without it.`,
    );
}

/** Undefined where names and times do not say how the data fits the model. It is then matched by position. */
export function frameOf(
  { shape, values }: GridValues,
  hints: readonly AxisHint[],
  { axes, history }: SavedState,
  savedShape: Shape,
  run: Run,
): Frame | undefined {
  if (shape.length !== axes.length) return undefined;
  const matches = axes.map((saved) => matchAxis(saved, shape, hints));
  const time = axes.findIndex(({ kind }) => kind === "time");
  const shares = matches.map((match) => match?.share ?? 0);
  const newAxis = time >= 0 ? time : shares.indexOf(Math.min(...shares));
  const named = matches.map((match, axis) => (axis === newAxis ? undefined : match));
  // The axes that no name places keep their order.
  const spare = range(shape.length).filter((axis) => !named.some((match) => match?.axis === axis));
  const ownAxes = named.map((match) => match?.axis ?? (spare.shift() as number));
  const unnamed = range(axes.length).filter((axis) => axis !== newAxis && !named[axis]);
  if (spare.length > 0 || unnamed.some((axis) => shape[ownAxes[axis]] !== savedShape[axis])) return undefined;
  for (const axis of unnamed.filter((some) => axes[some].labels && hints[ownAxes[some]]?.label))
    run.warn(
      "unknown-series",
      `The model knows none of the names along ${axisName(hints, ownAxes[axis])}, so they were matched by position.`,
    );

  const ownAxis = ownAxes[newAxis];
  const { instant } = hints[ownAxis] ?? {};
  const times = instant && Float64Array.from(range(shape[ownAxis]), (step) => instant(step));
  const between = history && times && stepsBetween(history.times, times, axes[newAxis].periods ?? []);
  if (between === undefined && !named.some(Boolean)) return undefined;
  const lead = history && between !== undefined ? history.times.length + between : 0;
  const frameShape = savedShape.with(newAxis, lead + shape[ownAxis]);
  const strides = stridesOf(frameShape);
  const offsets = shape.map((length, axis) => {
    const into = ownAxes.indexOf(axis);
    const slices =
      named[into]?.places ?? Float64Array.from(range(length), (index) => index + (into === newAxis ? lead : 0));
    return slices.map((slice) => slice * strides[into]);
  });
  const places = new Float64Array(values.length);
  const cellStrides = stridesOf(shape);
  for (let cell = 0; cell < places.length; cell++)
    for (let axis = 0; axis < shape.length; axis++)
      places[cell] += offsets[axis][Math.floor(cell / cellStrides[axis]) % shape[axis]];

  const framed = new (values instanceof Float32Array ? Float32Array : Float64Array)(sizeOf(frameShape)).fill(
    Number.NaN,
  );
  if (history && lead > 0) {
    const { before, length, after } = axisView(history.values.shape, newAxis);
    for (let outer = 0; outer < before; outer++)
      framed.set(
        history.values.data.subarray(outer * length * after, (outer + 1) * length * after),
        outer * frameShape[newAxis] * after,
      );
  }
  for (let cell = 0; cell < places.length; cell++) if (places[cell] >= 0) framed[places[cell]] = values[cell];
  for (const [axis, match] of named.entries()) if (match) warnOfStrangers(match, axes[axis], hints, run);

  const frameHints = axes.map((saved, axis): AxisHint => {
    const given = hints[ownAxes[axis]] ?? {};
    const spelled = saved.labels?.slice() ?? [];
    for (const [index, place] of named[axis]?.places.entries() ?? [])
      if (place >= 0) spelled[place] = sliceName(hints, ownAxes[axis], index);
    if (axis !== newAxis)
      return named[axis]
        ? { name: given.name, kind: saved.kind, role: given.role, label: (index) => spelled[index] }
        : given;
    const label = (step: number): string => (step < lead ? "" : (given.label?.(step - lead) ?? String(step - lead)));
    return { name: given.name, kind: given.kind, periods: lead > 0 ? saved.periods : given.periods, label };
  });
  const grid = { shape: frameShape, values: framed };
  const [isSeen, lineOf] = [observedLines(grid, newAxis), lineFinder(frameShape, newAxis)];
  const isOnRecord = lead > 0 ? (cell: number): boolean => isSeen[lineOf(places[cell])] === 1 : undefined;
  const place: Frame["place"] = (marks, rest = 0) => {
    const placed = new Uint8Array(framed.length).fill(rest);
    for (const [cell, at] of places.entries()) if (at >= 0) placed[at] = marks[cell];
    return placed;
  };
  const carry: Frame["carry"] = (items, axis = -1) =>
    named[axis] ? Array.from(named[axis].places, (at) => items[at] ?? {}) : items;
  return { grid, hints: frameHints, newAxis, ownAxes, places, place, carry, isOnRecord };
}
