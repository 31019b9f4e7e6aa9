// Holes that a model would gladly fill, but that nothing in the data bears on.
import type { GridValues } from "../../arrays/grid.js";
import { axisView, longAxes } from "../../arrays/shape.js";
import { countObserved } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import type { AxisHint, FloatArray } from "../../arrays/types.js";
import type { Run } from "../../run/run.js";
import { lineStarts } from "./timeline.js";
import { listOf, seriesAt, sliceName } from "./warnings.js";

/** The first cell of each line along the axis that has no value at all. */
function unobservedLines({ shape, values }: GridValues, axis: number): number[] {
  const { length, after } = axisView(shape, axis);
  return [
    ...lineStarts(shape, axis).filter((first) => {
      let step = 0;
      while (step < length && Number.isNaN(values[first + step * after])) step++;
      return step === length;
    }),
  ];
}

/** Those along the first axis of a tensor that get a fill, if there are more than scattered holes would leave by chance. */
function oddlyUnobserved(input: GridValues, expected: FloatArray): number[] {
  const { shape, values } = input;
  const lines =
    longAxes(shape).length < 3 ? [] : unobservedLines(input, 0).filter((first) => !Number.isNaN(expected[first]));
  if (lines.length === 0) return [];
  const others = values.length - lines.length * shape[0];
  const byChance = (values.length / shape[0]) * (1 - sum(countObserved(input)[0]) / others) ** shape[0];
  return lines.length > 2 * byChance + 5 * Math.sqrt(byChance) ? lines : [];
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

/** Sets `expected` to NaN at the holes that stay empty, says why, and returns how many would have been filled. */
export function leaveEmpty(
  input: GridValues,
  hints: readonly AxisHint[],
  expected: FloatArray,
  run: Run,
  knowsSeries: boolean,
): number {
  const { shape, indices, values } = input;
  const { leaveEmpty: chosen, maxGap } = run.options;
  let count = 0;
  const leave = (cell: number): void => {
    if (!Number.isNaN(values[cell]) || Number.isNaN(expected[cell])) return;
    expected[cell] = Number.NaN;
    count++;
  };
  for (let cell = 0; chosen && cell < chosen.length; cell++) if (chosen[cell]) leave(cell);
  if (indices) return count;
  const time = hints.findIndex((hint, axis) => hint?.kind === "time" && shape[axis] > 1);
  const axis = Math.max(0, time);
  const { before, length, after } = axisView(shape, axis);
  const lines = knowsSeries ? [] : time >= 0 ? unobservedLines(input, axis) : oddlyUnobserved(input, expected);
  if (lines.length > 0) {
    const fate = time >= 0 ? "They stay empty" : "They are filled from the others, which may mean nothing";
    run.warn(
      "never-observed",
      `Nothing is observed at any time at ${listOf(lines, seriesAt(input, hints, axis))}. ${fate}.`,
    );
    for (const first of time >= 0 ? lines : []) for (let step = 0; step < length; step++) leave(first + step * after);
  }
  const [gaps, earlier] = [time >= 0 || maxGap !== undefined ? outages(countObserved(input)[axis], maxGap) : [], count];
  for (const [first, last] of gaps)
    for (let outer = 0; outer < before; outer++)
      for (let cell = (outer * length + first) * after; cell < (outer * length + last + 1) * after; cell++) leave(cell);
  if (count > earlier) {
    const spans = listOf(gaps, (ends) => ends.map((step) => sliceName(hints, axis, step)).join(" to "));
    run.warn("outage", `Nothing is observed from ${spans}, which is too long to fill. A larger --max-gap fills it.`);
  }
  return count;
}
