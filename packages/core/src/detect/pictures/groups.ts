// Cells that are wrong together vouch for each other, so a group is judged by the groups on either side of it: it is
// wrong if most of its cells lie well outside what those two enclose. An edge lies between them, however sharp it is.

import type { GridValues } from "../../arrays/grid.js";
import { evenlySpread, pick } from "../../arrays/grid.js";
import { range, sizeOf, stridesOf } from "../../arrays/shape.js";
import { clamp, quantile, selectInPlace, sum } from "../../arrays/statistics.js";
import type { NumericArray } from "../../arrays/types.js";
import { locator } from "../../blocks/boxes.js";
import { wholeBox } from "../../blocks/tiles.js";
import type { EventKind } from "../candidates.js";

/** Up to so many lines side by side are tried as one. */
const WIDEST = 3;
/** A group needs so many cells, and so many of them are looked at. */
const CELLS = { fewest: 24, most: 256 };
/** What is usual is measured on so many groups to either side. */
const AROUND = 8;
/** How many times the usual excess a group needs: with one sign throughout, and with any. */
const BAR = { offset: 8, scatter: 10 };
/** This share of the cells of an offset line lie on its side of their neighbours' mean. */
const CONSISTENT = 0.8;

export interface Group {
  readonly cells: Float64Array;
  readonly score: number;
  readonly kind: EventKind;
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
  /** The median difference from the mean of the two sides, if it has one sign and lies outside them, and else 0. */
  readonly offset: number;
  /** The same whatever its sign and place, and the median size of the excess. */
  readonly bend: number;
  readonly scatter: number;
}

class RowTest {
  private readonly sampled: Float64Array;
  private readonly differences: Float64Array;
  private readonly sizes: Float64Array;

  constructor(
    private readonly values: NumericArray,
    private readonly row: Row,
  ) {
    this.sampled = pick(row.offsets, evenlySpread(row.offsets.length, CELLS.most)).map((offset) => row.first + offset);
    [this.differences, this.sizes] = range(2).map(() => new Float64Array(this.sampled.length));
  }

  contrast(group: number, before: number, after: number): Contrast | undefined {
    const { values, sampled, differences, sizes } = this;
    const { stride } = this.row;
    let [count, above, outside] = [0, 0, 0];
    for (let k = 0; k < sampled.length; k++) {
      const value = values[sampled[k] + group * stride];
      const a = values[sampled[k] + before * stride];
      const b = values[sampled[k] + after * stride];
      // Where all three are the same, as on a black background, nothing shows.
      if (!Number.isFinite(value + a + b) || (value === a && a === b)) continue;
      differences[count] = value - a - ((b - a) * (group - before)) / (after - before);
      sizes[count] = Math.abs(excess(value, a, b));
      outside += Math.sign(excess(value, a, b));
      above += +(differences[count++] > 0);
    }
    if (count < Math.max(CELLS.fewest, sampled.length / 3)) return undefined;
    const [bend, scatter] = [differences, sizes].map((own) => selectInPlace(own.subarray(0, count), count >> 1));
    const isOffset = Math.max(above, count - above) >= CONSISTENT * count && 2 * Math.sign(bend) * outside > count;
    return { offset: isOffset ? Math.abs(bend) : 0, bend: Math.abs(bend), scatter };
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
  const usualAbout = (n: number, name: "bend" | "scatter"): number => {
    const near = plain.slice(Math.max(0, n - AROUND), n + AROUND + 1).flatMap((other) => other?.[name] ?? []);
    return Math.max(finest, quantile(near, 0.3) || Infinity);
  };
  const wrong = new Map<number, Omit<Group, "cells">>();
  const scoreOf = (group: number, before: number, after: number): Omit<Group, "cells"> => {
    const { offset = 0, scatter = 0 } =
      (after - before === 2 ? plain[group] : test.contrast(group, before, after)) ?? {};
    const [shifted, noisy] = [offset / usualAbout(group, "bend"), scatter / usualAbout(group, "scatter")];
    const strength = sensitivity * Math.max(shifted / BAR.offset, noisy / BAR.scatter);
    return { score: strength >= 1 ? Math.max(shifted, noisy) : 0, kind: offset > 0 ? "shift" : "noise" };
  };
  // Only a group that bends the row can be at the edge of a fault.
  const isOdd = plain.map(
    (own, n) =>
      own && sensitivity * Math.max(own.bend / usualAbout(n, "bend"), own.scatter / usualAbout(n, "scatter")) > 3,
  );
  const runs = range(row.length).flatMap((start) =>
    range(WIDEST)
      .filter((more) => isOdd[start] && start + more + 1 < row.length)
      .map((more) => {
        const members = range(more + 1).map((n) => scoreOf(start + n, start - 1, start + more + 1));
        return {
          start,
          members,
          weakest: Math.min(...members.map(({ score }) => score)),
          total: sum(members.map(({ score }) => score)),
        };
      })
      .filter(({ weakest }) => weakest > 0),
  );
  // Sound lines between two wrong ones stand out too, so a run needs sound sides.
  for (const { start, members } of runs.sort((a, b) => b.total - a.total))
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
