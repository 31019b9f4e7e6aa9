// The arrays that a task returns, from its verdict.

import { pick } from "../arrays/grid.js";
import { arrayLike } from "../arrays/permute.js";
import { countUp, firstAtLeast, sortCells } from "../arrays/sorting.js";
import { clamp } from "../arrays/statistics.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import type { Verdict } from "../detect/cells.js";
import { STATUS } from "../detect/flags.js";
import type { Judgement } from "../detect/judge.js";
import type { Problem } from "../fill/holdout/problem.js";
import { helper, loop } from "../loops/index.js";
import { isBinaryLoss } from "../losses/names.js";

/** The flagged cells, worst first, as columns of equal length. */
export interface Anomalies {
  /** The position in the row-major data, or in the coordinate list. */
  readonly cell: Float64Array;
  readonly observed: Float64Array;
  readonly expected: Float64Array;
  /** The misfit in units of the cell's noise level. */
  readonly score: Float64Array;
}

/** Whether chances have to be turned back into zeros and ones. */
export const holdsBits = ({ loss, survey }: Problem): boolean => isBinaryLoss(loss) && survey.isBinary;

/** What an array can hold. */
interface Capacity {
  readonly isWhole: boolean;
  readonly lowest: number;
  readonly highest: number;
}

function capacityOf(values: NumericArray, isBinary: boolean): Capacity {
  if (values instanceof Float32Array || values instanceof Float64Array)
    return { isWhole: isBinary, lowest: -Infinity, highest: Infinity };
  const isSigned = values instanceof Int8Array || values instanceof Int16Array || values instanceof Int32Array;
  const span = 2 ** (8 * values.BYTES_PER_ELEMENT);
  const lowest = isSigned ? -span / 2 : 0;
  return { isWhole: true, lowest, highest: lowest + span - 1 };
}

const nearestHeld = helper(
  ({ isWhole, lowest, highest }: Capacity, value: number): number =>
    isWhole ? clamp(Math.round(value), lowest, highest) : value,
  () => [clamp],
);

const flaggedWithin = ({ flagged }: Verdict, start: number, count: number): Float64Array =>
  flagged.subarray(firstAtLeast(flagged, start), firstAtLeast(flagged, start + count));

/** As many cells of `cleaned` as `out` holds, from `start` on. */
export function cleanedValues(
  verdict: Judgement,
  isBinary: boolean,
  out = arrayLike(verdict.given.values),
  start = 0,
): NumericArray {
  const { given, expected, holesFilled } = verdict;
  const capacity = capacityOf(out, isBinary);
  out.set(given.values.subarray(start, start + out.length));
  if (holesFilled > 0) fillHoles(out, verdict.input.values, expected, start, capacity);
  replaceCells(out, expected, start, capacity, flaggedWithin(verdict, start, out.length));
  return out;
}

/** Returns what gives one cell of `cleaned`. */
export function cleanedReader(
  { given, input, expected, marks }: Judgement,
  isBinary: boolean,
): (cell: number) => number {
  const capacity = capacityOf(given.values, isBinary);
  return (cell) => {
    const isFilled = Number.isNaN(input.values[cell]) && !Number.isNaN(expected[cell]);
    return isFilled || marks[cell] === STATUS.replaced ? nearestHeld(capacity, expected[cell]) : given.values[cell];
  };
}

/** A hole that cannot be filled keeps its mark, be that NaN or a code. */
const fillHoles = loop(
  (out: NumericArray, values: NumericArray, expected: FloatArray, start: number, capacity: Capacity): void => {
    for (let n = 0, cell = start; n < out.length; n++, cell++)
      if (Number.isNaN(values[cell]) && !Number.isNaN(expected[cell])) out[n] = nearestHeld(capacity, expected[cell]);
  },
  () => [nearestHeld],
);

/** A candidate that was kept from the fit, and then kept, is its own bound. A hole that stays empty has none. In place. */
export const ownBounds = loop(
  (bounds: FloatArray, values: NumericArray, expected: FloatArray, marks: Uint8Array): FloatArray => {
    for (let cell = 0; cell < bounds.length; cell++)
      if (Number.isNaN(values[cell]) ? Number.isNaN(expected[cell]) : marks[cell] !== STATUS.replaced)
        bounds[cell] = values[cell];
    return bounds;
  },
  () => [STATUS],
);

/** What became of each cell. */
export const statusValues = loop(
  (values: NumericArray, expected: FloatArray, marks: Uint8Array): Uint8Array => {
    const status = marks.slice();
    for (let cell = 0; cell < status.length; cell++)
      if (Number.isNaN(values[cell])) status[cell] = Number.isNaN(expected[cell]) ? STATUS.empty : STATUS.filled;
    return status;
  },
  () => [STATUS],
);

export const QARTOD = { pass: 1, notEvaluated: 2, suspect: 3, fail: 4, missing: 9 };

/** The flags of QARTOD, the standard for the quality control of ocean and weather data. */
export function qartodValues(
  { input: { values }, marks }: Judgement,
  isEvaluated: (cell: number) => boolean,
): Uint8Array {
  return marks.map((mark, cell) => {
    if (mark) return mark === STATUS.kept ? QARTOD.suspect : QARTOD.fail;
    return Number.isNaN(values[cell]) ? QARTOD.missing : isEvaluated(cell) ? QARTOD.pass : QARTOD.notEvaluated;
  });
}

const replaceCells = loop(
  (out: NumericArray, expected: FloatArray, start: number, capacity: Capacity, cells: Float64Array): void => {
    for (let n = 0; n < cells.length; n++) out[cells[n] - start] = nearestHeld(capacity, expected[cells[n]]);
  },
  () => [nearestHeld],
);

/** As many cells of `sparse` as `out` holds, from `start` on. It must hold zeros. */
export function sparseValues(verdict: Verdict, out = arrayLike(verdict.expected), start = 0): FloatArray {
  placeMisfits(out, verdict.input.values, verdict.expected, start, flaggedWithin(verdict, start, out.length));
  return out;
}

const placeMisfits = loop(
  (out: FloatArray, values: NumericArray, expected: FloatArray, start: number, cells: Float64Array): void => {
    for (let n = 0; n < cells.length; n++) out[cells[n] - start] = values[cells[n]] - (expected[cells[n]] || 0);
  },
);

/** The bits of a positive float sort as the float does, so a radix sort on their two halves puts the largest first. */
function descendingOrder(scores: Float32Array, scratch: Float64Array): Int32Array {
  if (scores.length < FEW_SCORES)
    return countUp(new Int32Array(scores.length)).sort((a, b) => scores[b] - scores[a] || a - b);
  const bits = new Int32Array(scores.buffer, scores.byteOffset, scores.length);
  const [low, high] = [0, bits.byteLength].map((offset) => new Int32Array(scratch.buffer, offset, bits.length));
  splitBits(bits, low, high);
  return sortCells({ shape: [0x10000, 0x10000], indices: [low, high] }, [0, 1]);
}

/** Fewer are sorted sooner than that sort's buckets are counted. */
const FEW_SCORES = 1000;

const splitBits = loop((bits: Int32Array, low: Int32Array, high: Int32Array): void => {
  for (let n = 0; n < bits.length; n++) {
    low[n] = ~bits[n] & 0xffff;
    high[n] = ~bits[n] >>> 16;
  }
});

export function anomaliesOf({ input, expected, flagged, scores }: Verdict): Anomalies {
  // The sort borrows this array before it is filled, which lowers the peak of memory.
  const cell = new Float64Array(flagged.length);
  const order = descendingOrder(scores, cell);
  pick(flagged, order, cell);
  // Reading a large array in the order of its cells is far quicker than in that of their scores.
  const sorted = (values: NumericArray): Float64Array => pick(pick(values, flagged), order);
  return { cell, observed: sorted(input.values), expected: sorted(expected), score: pick(scores, order) };
}
