// Cells that are wrong together vouch for each other, so a group is judged by the groups on either side of it: it is
// wrong if most of its cells lie well outside what those two enclose. An edge lies between them, however sharp it is.

import type { GridValues } from "../../arrays/grid.js";
import { evenlySpread, pick } from "../../arrays/grid.js";
import { innerProduct } from "../../arrays/loops.js";
import { range, sizeOf, stridesOf } from "../../arrays/shape.js";
import { clamp, mean, quantile, selectInPlace } from "../../arrays/statistics.js";
import type { NumericArray } from "../../arrays/types.js";
import { minus } from "../../arrays/windows.js";
import { locator } from "../../blocks/boxes.js";
import { wholeBox } from "../../blocks/tiles.js";
import type { EventKind } from "../candidates.js";

/** Up to so many lines side by side are tried as one. */
const WIDEST = 3;
/** A group needs so many cells, and so many of them are looked at. */
const CELLS = { fewest: 24, most: 256 };
/** Many pictures have a frame, which is this wide at most. */
const BORDER = 2;
/** What is usual is measured on so many groups to either side. */
const AROUND = 8;
/** How many times the usual a group's excess must be: with one sign throughout, and with any. */
const BAR = { offset: 6, scatter: 6 };
/** A fault runs through its whole group. So many of its cells differ from the sides, and so many of those have one sign. */
const [THROUGHOUT, ONE_SIGN] = [0.9, 0.75];

export interface Group {
  readonly cells: Float64Array;
  readonly score: number;
  readonly kind: EventKind;
  /** The correlation of its cells with the mean of its two sides. */
  readonly likeness: number;
}

/** How far a value lies outside the interval between two others, with its sign. */
export const excess = (value: number, a: number, b: number): number =>
  value - clamp(value, Math.min(a, b), Math.max(a, b));

/** Groups in a row: cell k of group n lies at `first + n · stride + offsets[k]`. */
interface Row {
  readonly first: number;
  readonly stride: number;
  readonly length: number;
  readonly offsets: Float64Array;
}

interface Contrast {
  /** The median difference from the line between the two sides: its size, and the median of the sizes. */
  readonly bend: number;
  readonly misfit: number;
  /** The same of the excess. The first is 0 unless the differences have one sign. */
  readonly offset: number;
  readonly scatter: number;
  readonly likeness: number;
}

/** Pearson's, or 0 if either does not vary. */
function correlation(a: Float64Array, b: Float64Array): number {
  const [x, y] = [a, b]
    .map((values) => values.map((value) => value - values[0]))
    .map((values) => minus(values, values.slice().fill(mean(values))));
  return innerProduct(x, y) / Math.sqrt(innerProduct(x, x) * innerProduct(y, y)) || 0;
}

class RowTest {
  private readonly sampled: Float64Array;
  private readonly scratch: Float64Array[];

  constructor(
    private readonly values: NumericArray,
    private readonly row: Row,
  ) {
    this.sampled = pick(row.offsets, evenlySpread(row.offsets.length, CELLS.most)).map((offset) => row.first + offset);
    this.scratch = range(7).map(() => new Float64Array(this.sampled.length));
  }

  /** The likeness is worked out only for a group that is on trial. */
  contrast(group: number, before: number, after: number, isOnTrial = false): Contrast | undefined {
    const { values, sampled } = this;
    const [{ stride }, [differences, misfits, excesses, sizes, own, between, spans]] = [this.row, this.scratch];
    let [count, seen, above, changes] = [0, 0, 0, 0];
    for (let k = 0; k < sampled.length; k++) {
      const value = values[sampled[k] + group * stride];
      const a = values[sampled[k] + before * stride];
      const b = values[sampled[k] + after * stride];
      if (!Number.isFinite(value + a + b)) continue;
      seen++;
      // Where all three are the same, as on a black background, nothing shows.
      if (value === a && a === b) continue;
      own[count] = value;
      spans[count] = Math.abs(a - b);
      between[count] = a + ((b - a) * (group - before)) / (after - before);
      differences[count] = value - between[count];
      misfits[count] = Math.abs(differences[count]);
      excesses[count] = excess(value, a, b);
      sizes[count] = Math.abs(excesses[count]);
      changes += +(value !== own[0]);
      above += +(differences[count++] > 0);
    }
    if (count < Math.max(CELLS.fewest, sampled.length / 3)) return undefined;
    const middle = (numbers: Float64Array): number => Math.abs(selectInPlace(numbers.subarray(0, count), count >> 1));
    const isThroughout = changes === 0 || count >= THROUGHOUT * seen;
    // Beside an edge, a slope lies outside the two sides too, but by little beside the edge itself.
    const standsOut = isThroughout && 2 * middle(sizes) > middle(spans);
    const hasOneSign = Math.max(above, count - above) >= ONE_SIGN * count;
    return {
      bend: middle(differences),
      misfit: middle(misfits),
      offset: standsOut && hasOneSign ? middle(excesses) : 0,
      scatter: standsOut ? middle(sizes) : 0,
      likeness: isOnTrial ? correlation(own.subarray(0, count), between.subarray(0, count)) : 0,
    };
  }
}

/** The groups of a row that are wrong, by their place in it. */
function wrongInRow(
  values: NumericArray,
  row: Row,
  finest: number,
  sensitivity: number,
): Map<number, Omit<Group, "cells">> {
  const test = new RowTest(values, row);
  const plain = range(row.length).map((n) =>
    n > 0 && n + 1 < row.length ? test.contrast(n, n - 1, n + 1) : undefined,
  );
  const usualAbout = (n: number, name: "bend" | "misfit"): number => {
    const near = plain.slice(Math.max(0, n - AROUND), n + AROUND + 1).flatMap((other) => other?.[name] ?? []);
    return Math.max(finest, quantile(near, 0.3) || Infinity);
  };
  const wrong = new Map<number, Omit<Group, "cells">>();
  const scoreOf = (group: number, before: number, after: number): Omit<Group, "cells"> => {
    const { offset = 0, scatter = 0, likeness = 0 } = test.contrast(group, before, after, true) ?? {};
    // The median of many misfits is small by chance alone, and an offset that hides in them does no harm.
    const misfit = usualAbout(group, "misfit");
    const [shifted, noisy] = [offset / Math.max(usualAbout(group, "bend"), misfit / 8), scatter / misfit];
    const strength = sensitivity * Math.max(shifted / BAR.offset, noisy / BAR.scatter);
    return { score: strength >= 1 ? Math.max(shifted, noisy) : 0, kind: offset > 0 ? "shift" : "noise", likeness };
  };
  // Only a group that bends the row can be at the edge of a fault.
  const isOdd = plain.map(
    (own, n) =>
      own && sensitivity * Math.max(own.bend / usualAbout(n, "bend"), own.misfit / usualAbout(n, "misfit")) > 3,
  );
  const runs = range(row.length).flatMap((start) =>
    range(WIDEST)
      .filter((more) => isOdd[start] && start >= BORDER && start + more + BORDER < row.length)
      .map((more) => {
        const members = range(more + 1).map((n) => scoreOf(start + n, start - 1, start + more + 1));
        return {
          start,
          members,
          weakest: Math.min(...members.map(({ score }) => score)),
        };
      })
      .filter(({ weakest }) => weakest > 0),
  );
  // Sound lines between two wrong ones stand out too, so a run needs sound sides.
  for (const { start, members } of runs.sort((a, b) => b.weakest - a.weakest))
    if (range(members.length + 2).every((n) => !wrong.has(start - 1 + n)))
      for (const [n, member] of members.entries()) wrong.set(start + n, member);
  return wrong;
}

/** The groups that extend along some axes, and differ from their neighbours along another. */
export function findWrongGroups(
  { shape, values }: GridValues,
  along: readonly number[],
  across: number,
  finest: number,
  sensitivity: number,
): Group[] {
  const cellsOfBox = (axes: readonly number[]): Float64Array => {
    const sides = shape.map((length, axis) => (axes.includes(axis) ? length : 1));
    return Float64Array.from(range(sizeOf(sides)), locator(shape, wholeBox(sides)));
  };
  const [offsets, stride] = [cellsOfBox(along), stridesOf(shape)[across]];
  if (offsets.length < CELLS.fewest || shape[across] < AROUND) return [];
  return Array.from(cellsOfBox([...shape.keys()].filter((axis) => axis !== across && !along.includes(axis)))).flatMap(
    (first) =>
      Array.from(
        wrongInRow(values, { first, stride, length: shape[across], offsets }, finest, sensitivity),
        ([n, found]) => ({
          ...found,
          cells: offsets.map((offset) => first + n * stride + offset),
        }),
      ),
  );
}
