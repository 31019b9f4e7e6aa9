// Holes come scattered or in gaps: long runs along one axis, such as a lost day. A cell deep in a gap is far harder to
// fill, so the hold-out has to imitate both.

import { evenlySpread, type GridValues } from "../../arrays/grid.js";
import { forEachRunOfHoles } from "../../arrays/holes.js";
import type { Random } from "../../arrays/random.js";
import { axisView, longAxes, range, sizeOf, stridesOf } from "../../arrays/shape.js";
import type { SliceValues } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import type { AxisView, NumericArray, Shape } from "../../arrays/types.js";
import { loop } from "../../loops/index.js";

/** A run of holes, by its first position. Its cells lie `stride` apart. */
interface Gap {
  readonly start: number;
  readonly length: number;
}

export interface Gaps {
  readonly axis: number;
  readonly stride: number;
  /** In the order of their fibres. */
  readonly runs: readonly Gap[];
  /** Most of them lie side by side with others, so that the holes have a pattern of their own. */
  readonly areWide?: boolean;
  /** Most of them lie side by side with others just like them, as in the lost chunks of a file. */
  readonly areBlocks?: boolean;
}

export const NO_GAPS: Gaps = { axis: 0, stride: 1, runs: [] };

const PROBES = 4000;
/** A run is a gap if scattered holes would line up like that less often than this. */
const BY_CHANCE = 1e-3;
const PROBED_RUNS = 50;
/** Gaps are wide if so many would lie side by side less often than this. */
const WIDE_BY_CHANCE = 0.01;

/** Along each axis, how far the cells that pass a test go on from a position: those before it, and all. */
function reaches(shape: Shape, position: number, passes: (position: number) => boolean): [number, number][] {
  return stridesOf(shape).map((stride, axis) => {
    const index = Math.floor(position / stride) % shape[axis];
    let [before, after] = [0, 1];
    while (before < index && passes(position - (before + 1) * stride)) before++;
    while (index + after < shape[axis] && passes(position + after * stride)) after++;
    return [before, before + after];
  });
}

/** Returns what gives the reaches of a run's equals, which together fill a box. */
function equalsOf(shape: Shape, runs: readonly Gap[]): (gap: Gap) => [number, number][] {
  const lengths = new Map(runs.map(({ start, length }) => [start, length]));
  return ({ start, length }) => reaches(shape, start, (position) => lengths.get(position) === length);
}

/** Whether most runs reach further across their axis than chance would have it. */
function reachAcross(shape: Shape, { axis, runs }: Gaps, reachesOf: (gap: Gap) => [number, number][]): boolean {
  const lost = sum(runs.map(({ length }) => length)) / sizeOf(shape);
  const narrowest = Math.max(4, Math.log(WIDE_BY_CHANCE) / Math.log(lost));
  const probed = evenlySpread(runs.length, PROBED_RUNS);
  const wide = probed.filter((n) => reachesOf(runs[n]).some(([, all], across) => across !== axis && all >= narrowest));
  return 2 * wide.length > probed.length;
}

/** The start and the length of each run of holes along an axis that is not too short, side by side. */
const runsOfHoles = loop(
  (values: NumericArray, view: AxisView, shortest: number): Float64Array => {
    const runs = new Float64Array(2 * view.before * view.after * Math.ceil(view.length / shortest));
    let count = 0;
    forEachRunOfHoles(values, view, (first, start, end) => {
      if (end - start >= shortest) runs.set([first + start * view.after, end - start], 2 * count++);
    });
    return runs.slice(0, 2 * count);
  },
  () => [forEachRunOfHoles],
);

/** `fillable` is 1 for each slice that will be filled, and 0 for the others. */
export function findGaps({ shape, values }: GridValues, fillable: SliceValues, random: Random): Gaps {
  const strides = stridesOf(shape);
  const indexAlong = (axis: number, position: number): number => Math.floor(position / strides[axis]) % shape[axis];
  const hasEmpty = fillable.some((along) => along.includes(0));
  const counts = (position: number): boolean =>
    !hasEmpty || fillable.every((along, axis) => along[indexAlong(axis, position)] === 1);

  // Along each axis, how often a hole follows a hole, and how often it follows an observed cell.
  const chances = longAxes(shape).map((axis) => {
    const pairs = [0, 0, 0, 0];
    for (let probe = 0; probe < Math.min(PROBES, 2 * values.length); probe++) {
      const position = Math.floor(random.uniform() * values.length);
      const next = position + strides[axis];
      if (indexAlong(axis, position) + 1 === shape[axis] || !counts(position) || !counts(next)) continue;
      pairs[2 * Number(Number.isNaN(values[position])) + Number(Number.isNaN(values[next]))]++;
    }
    const [scattered, continued] = [pairs[1] / (pairs[0] + pairs[1] + 1), pairs[3] / (pairs[2] + pairs[3] + 1)];
    // A pixel's three colours vanish together, but a longer axis tells more about the shape of a hole.
    return { axis, scattered, excess: (continued - scattered) * Math.min(1, shape[axis] / 8) };
  });
  const [likeliest] = chances.sort((a, b) => b.excess - a.excess);
  if (!(likeliest?.excess > 0.05)) return NO_GAPS;

  const { axis, scattered } = likeliest;
  const view = axisView(shape, axis);
  const { length, after } = view;
  const shortest = Math.min(length, Math.max(3, Math.ceil(Math.log(BY_CHANCE) / Math.log(scattered))));
  const found = runsOfHoles(values, view, shortest);
  const runs = range(found.length / 2)
    .map((n): Gap => ({ start: found[2 * n], length: found[2 * n + 1] }))
    .filter((gap) => counts(gap.start + (gap.length >> 1) * after));
  const gaps = { axis, stride: after, runs };
  const isHole = (position: number): boolean => Number.isNaN(values[position]);
  const areWide = reachAcross(shape, gaps, (gap) => reaches(shape, gap.start + (gap.length >> 1) * after, isHole));
  return { ...gaps, areWide, areBlocks: areWide && reachAcross(shape, gaps, equalsOf(shape, runs)) };
}

export function forEachGapCell({ stride, runs }: Gaps, visit: (position: number) => void): void {
  for (const { start, length } of runs) for (let n = 0; n < length; n++) visit(start + n * stride);
}

/**
 * Copies of real blocks, moved by multiples of their sides. A copy that straddled the real ones' edges would leave a
 * part of each observed block in sight, and be far easier to fill.
 */
export function* movedBlocks(shape: Shape, gaps: Gaps, random: Random): Generator<Gaps, never> {
  const { axis, runs } = gaps;
  const boxOf = equalsOf(shape, runs);
  for (;;) {
    const gap = runs[random.integer(runs.length)];
    const box = boxOf(gap).with(axis, [0, gap.length]);
    let starts = [0];
    for (const [across, stride] of stridesOf(shape).entries()) {
      const [[before, side], length] = [box[across], shape[across]];
      const offset = ((Math.floor(gap.start / stride) % length) - before) % side;
      const first = offset + side * random.integer(Math.floor((length - offset) / side));
      starts = starts.flatMap((at) => range(across === axis ? 1 : side).map((n) => at + (first + n) * stride));
    }
    yield { ...gaps, runs: starts.map((at) => ({ start: at, length: gap.length })) };
  }
}

/**
 * The gaps that lie side by side. In a picture they make whole patches, however many cross one line.
 * Elsewhere the order of the fibres may mean nothing, so only those join that follow each other.
 */
function groupsOf(shape: Shape, { axis, stride, runs }: Gaps, isPicture: boolean): Gap[][] {
  const indexOf = (gap: Gap): number => Math.floor(gap.start / stride) % shape[axis];
  const fibreOf = (gap: Gap): number => Math.floor(gap.start / (stride * shape[axis])) * stride + (gap.start % stride);
  const touches = (a: Gap, b: Gap): boolean =>
    fibreOf(b) - fibreOf(a) === 1 && indexOf(b) < indexOf(a) + a.length && indexOf(a) < indexOf(b) + b.length;
  const groups: Gap[][] = [];
  const own: Gap[][] = [];
  for (const [n, gap] of runs.entries()) {
    let before = n - 1;
    while (isPicture && before > 0 && fibreOf(gap) - fibreOf(runs[before]) <= 1 && !touches(runs[before], gap))
      before--;
    own[n] = n > 0 && touches(runs[before], gap) ? own[before] : groups[groups.push([]) - 1];
    own[n].push(gap);
  }
  return groups;
}

/** Copies of real gaps, moved to random places. Gaps that lie side by side, as in a picture's mask, move together. */
export function* movedGaps(shape: Shape, gaps: Gaps, random: Random, isPicture = false): Generator<Gaps, never> {
  const { axis, stride } = gaps;
  const [strides, size] = [stridesOf(shape), shape[0] * stridesOf(shape)[0]];
  const groups = groupsOf(shape, gaps, isPicture);
  for (;;) {
    const members = groups[random.integer(groups.length)];
    const shifts = shape.map((length) => random.integer(length));
    const move = (position: number): number =>
      strides.reduce((moved, step, k) => moved + ((Math.floor(position / step) + shifts[k]) % shape[k]) * step, 0) %
      size;
    const moved = members.map(({ start, length }) => {
      const position = move(start);
      const overhang = Math.max(0, (Math.floor(position / stride) % shape[axis]) + length - shape[axis]);
      return { start: position - overhang * stride, length };
    });
    yield { ...gaps, runs: moved };
  }
}
