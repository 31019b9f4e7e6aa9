// Holes come scattered or in gaps: long runs along one axis, such as a lost day. A cell deep in a gap is far harder to
// fill, so the hold-out has to imitate both.

import { evenlySpread, type GridValues } from "../../arrays/grid.js";
import type { Random } from "../../arrays/random.js";
import { axisView, longAxes, range, sizeOf, stridesOf } from "../../arrays/shape.js";
import type { SliceValues } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import type { Shape } from "../../arrays/types.js";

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
  /** Most of them lie side by side with others just like them, as in the lost chunks of a file. */
  readonly areBlocks?: boolean;
}

export const NO_GAPS: Gaps = { axis: 0, stride: 1, runs: [] };

const PROBES = 4000;
/** A run is a gap if scattered holes would line up like that less often than this. */
const BY_CHANCE = 1e-3;
const PROBED_RUNS = 50;
/** Runs form a block if so many would lie side by side less often than this. */
const BLOCK_BY_CHANCE = 0.01;

/** Returns what gives the box that a run fills together with its equals on either side: its first cell and its sides. */
function blockFinder(shape: Shape, { axis, runs }: Gaps): (gap: Gap) => { start: number; sides: number[] } {
  const lengths = new Map(runs.map(({ start, length }) => [start, length]));
  return (gap) => {
    let { start } = gap;
    const sides = stridesOf(shape).map((stride, across) => {
      if (across === axis) return gap.length;
      const index = Math.floor(gap.start / stride) % shape[across];
      const isEqual = (other: number): boolean => lengths.get(gap.start + (other - index) * stride) === gap.length;
      let [first, end] = [index, index + 1];
      while (first > 0 && isEqual(first - 1)) first--;
      while (end < shape[across] && isEqual(end)) end++;
      start -= (index - first) * stride;
      return end - first;
    });
    return { start, sides };
  };
}

function areBlocks(shape: Shape, gaps: Gaps): boolean {
  const { axis, runs } = gaps;
  const lost = sum(runs.map(({ length }) => length)) / sizeOf(shape);
  const thinnest = Math.max(4, Math.log(BLOCK_BY_CHANCE) / Math.log(lost));
  const blockOf = blockFinder(shape, gaps);
  const probed = evenlySpread(runs.length, PROBED_RUNS);
  const isThick = (side: number, across: number): boolean => across !== axis && side >= thinnest;
  return 2 * probed.filter((n) => blockOf(runs[n]).sides.some(isThick)).length > probed.length;
}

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
  const { before, length, after } = axisView(shape, axis);
  const shortest = Math.min(length, Math.max(3, Math.ceil(Math.log(BY_CHANCE) / Math.log(scattered))));
  const runs: Gap[] = [];
  for (let fibre = 0; fibre < before * after; fibre++) {
    const first = Math.floor(fibre / after) * length * after + (fibre % after);
    for (let index = 0, run = 0; index <= length; index++) {
      if (index < length && Number.isNaN(values[first + index * after])) run++;
      else {
        const start = first + (index - run) * after;
        if (run >= shortest && counts(start + (run >> 1) * after)) runs.push({ start, length: run });
        run = 0;
      }
    }
  }
  const gaps = { axis, stride: after, runs };
  return { ...gaps, areBlocks: areBlocks(shape, gaps) };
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
  const blockOf = blockFinder(shape, gaps);
  for (;;) {
    const { start, sides } = blockOf(runs[random.integer(runs.length)]);
    let starts = [0];
    for (const [across, stride] of stridesOf(shape).entries()) {
      const [side, length] = [sides[across], shape[across]];
      const offset = (Math.floor(start / stride) % length) % side;
      const first = offset + side * random.integer(Math.floor((length - offset) / side));
      starts = starts.flatMap((at) => range(across === axis ? 1 : side).map((n) => at + (first + n) * stride));
    }
    yield { ...gaps, runs: starts.map((at) => ({ start: at, length: sides[axis] })) };
  }
}

/** Copies of real gaps, moved to random places. Gaps that lie side by side, as in a picture's mask, move together. */
export function* movedGaps(shape: Shape, gaps: Gaps, random: Random): Generator<Gaps, never> {
  const { axis, stride, runs } = gaps;
  const [strides, size] = [stridesOf(shape), shape[0] * stridesOf(shape)[0]];
  const indexOf = (gap: Gap): number => Math.floor(gap.start / stride) % shape[axis];
  const fibreOf = (gap: Gap): number => Math.floor(gap.start / (stride * shape[axis])) * stride + (gap.start % stride);
  const touches = (a: Gap, b: Gap): boolean =>
    fibreOf(b) - fibreOf(a) === 1 && indexOf(b) < indexOf(a) + a.length && indexOf(a) < indexOf(b) + b.length;
  const firsts = [...runs.keys()].filter((n) => n === 0 || !touches(runs[n - 1], runs[n]));
  for (;;) {
    const group = random.integer(firsts.length);
    const members = runs.slice(firsts[group], firsts[group + 1]);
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
