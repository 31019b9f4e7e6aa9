// The cells on which every decision rests. Which ones they are depends on the seed, not on blocks or processes.

import type { GridValues } from "../../arrays/grid.js";
import { lineFinder } from "../../arrays/lines.js";
import { Random } from "../../arrays/random.js";
import { cellsAt, sizeOf } from "../../arrays/shape.js";
import { countObserved, type SliceValues } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import type { FloatArray } from "../../arrays/types.js";
import { addAt, locator } from "../../blocks/boxes.js";
import { fingerprint, type Passes } from "../../blocks/passes.js";

const SAMPLE_SIZE = 200_000;
const LARGEST_SAMPLE = 400_000;
const SAMPLES_PER_SLICE = 50;

export async function countSlices(passes: Passes): Promise<SliceValues> {
  return passes.total(fingerprint([passes.shape]), passes.shape, async (counts) => {
    for (const box of passes.stretches) {
      const own = countObserved({ shape: box.shape, values: await passes.read(box) });
      for (const [axis, along] of own.entries()) addAt(counts[axis], box.start[axis], along);
    }
  });
}

/** Sums are eight times as large as marks, so they are formed a stretch at a time. */
const LINES_AT_ONCE = 2 ** 18;

/** 1 for each line along the axis that has a value. */
export async function observedLines(passes: Passes, axis: number): Promise<Uint8Array> {
  const { shape } = passes;
  const [isSeen, lineOf] = [new Uint8Array(sizeOf(shape) / shape[axis]), lineFinder(shape, axis)];
  let hasLooked = false;
  const look = async (): Promise<void> => {
    hasLooked = true;
    for (const box of passes.stretches) {
      if (!isSeen.includes(0)) return;
      const [values, first] = [await passes.read(box), locator(shape, box)(0)];
      for (let n = 0; n < values.length; n++) if (!Number.isNaN(values[n])) isSeen[lineOf(first + n)] = 1;
    }
  };
  for (let start = 0; start < isSeen.length; start += LINES_AT_ONCE) {
    const some = isSeen.subarray(start, start + LINES_AT_ONCE);
    const [all] = await passes.total(start, [some.length], async ([own]) => {
      if (!hasLooked) await look();
      own.set(some);
    });
    some.set(all.map(Math.sign));
  }
  return isSeen;
}

/** Visits the positions, which come in rising order, that lie in this process's share. */
async function visitCells(
  passes: Passes,
  positions: Iterator<number, void>,
  visit: (position: number, value: number) => void,
): Promise<void> {
  let next = positions.next();
  for (const box of passes.stretches) {
    const first = locator(passes.shape, box)(0);
    const end = first + sizeOf(box.shape);
    while (!next.done && next.value < first) next = positions.next();
    if (next.done || next.value >= end) continue;
    const values = await passes.read(box);
    for (; !next.done && next.value < end; next = positions.next()) visit(next.value, values[next.value - first]);
  }
}

/** The values at some rising positions, in every process. */
export async function readCells(passes: Passes, positions: Float64Array): Promise<FloatArray> {
  const [values] = await passes.total(fingerprint([positions]), [positions.length], ([own]) => {
    let at = 0;
    return visitCells(passes, positions.values(), (position, value) => {
      while (positions[at] < position) at++;
      own[at++] = value;
    });
  });
  return asWideAsSource(passes, values);
}

/** The type of the data sets how exact a fit can be. */
async function asWideAsSource(passes: Passes, values: Float64Array): Promise<FloatArray> {
  return (await passes.readAsGiven(passes.stretches[0])) instanceof Float32Array ? new Float32Array(values) : values;
}

function* byChance(chance: number, random: Random): Generator<number, void> {
  for (let position = -1; ; ) {
    position += 1 + random.failures(chance);
    yield position;
  }
}

export interface SampledCells extends GridValues {
  readonly indices: readonly Int32Array[];
  /** Each cell's position in the whole array. */
  readonly positions: Float64Array;
}

/** Observed cells at random, in row-major order: all of them if they are few. */
export async function sampleBlocks(passes: Passes, counts: SliceValues, random: Random): Promise<SampledCells> {
  const { shape, team } = passes;
  const wanted = Math.max(SAMPLE_SIZE, Math.min(LARGEST_SAMPLE, SAMPLES_PER_SLICE * Math.max(...shape)));
  const chance = wanted / sum(counts[0]);
  const key = random.uniform();
  let own: { positions: number[]; values: number[] } | undefined;
  const drawOwn = async (): Promise<NonNullable<typeof own>> => {
    const drawn: typeof own = { positions: [], values: [] };
    await visitCells(passes, byChance(chance, new Random(2 ** 32 * key)), (position, value) => {
      if (!Number.isFinite(value)) return;
      drawn.positions.push(position);
      drawn.values.push(value);
    });
    return drawn;
  };
  const [[size]] = await passes.total(key, [1], async ([total]) => {
    own = await drawOwn();
    total[0] = own.values.length;
  });
  const [positions, values] = await passes.total(key, [size, size], async (lists) => {
    own ??= await drawOwn();
    const sizes = new Float64Array(team.size);
    sizes[team.index] = own.values.length;
    await team.sum(sizes);
    const first = sum(sizes.subarray(0, team.index));
    lists[0].set(own.positions, first);
    lists[1].set(own.values, first);
  });
  return { ...cellsAt(shape, positions), positions, values: await asWideAsSource(passes, values) };
}
