import { reordered, sortCells } from "../arrays/sorting.js";
import { scaleSlices } from "../arrays/tensor.js";
import type { Cells, CoordinateList, Tensor } from "../arrays/types.js";
import type { Unfoldings } from "./observations.js";

/**
 * The fibres along an axis that hold two or more listed cells: fibre f is `order[starts[f]]` up to
 * `order[starts[f + 1]]`. A cell that is alone in its fibre adds only to the Gram matrix's diagonal.
 */
interface Fibres {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

/** Sorting costs more than the products do, so lists of the same cells can share their fibres, by axis. */
export type FibreCache = Fibres[];

function fibresAlong(cells: Cells, axis: number): Fibres {
  const others = [...cells.shape.keys()].filter((other) => other !== axis);
  const order = sortCells(cells, others);
  const isStart = new Uint8Array(order.length + 1);
  isStart[0] = isStart[order.length] = 1;
  for (const other of others) {
    const keys = cells.indices[other];
    for (let n = 1; n < order.length; n++) if (keys[order[n]] !== keys[order[n - 1]]) isStart[n] = 1;
  }
  const starts = new Int32Array((order.length >> 1) + 1);
  let [fibres, kept] = [0, 0];
  for (let n = 0; n < order.length; n++) {
    if (isStart[n] && isStart[n + 1]) continue;
    if (isStart[n]) starts[fibres++] = kept;
    order[kept++] = order[n];
  }
  starts[fibres] = kept;
  return { order: order.slice(0, kept), starts: starts.slice(0, fibres + 1) };
}

function sliceSquares(length: number, rows: Int32Array, values: Float64Array): Float64Array {
  const squares = new Float64Array(length);
  for (let n = 0; n < values.length; n++) squares[rows[n]] += values[n] * values[n];
  return squares;
}

/** Adds f · fᵀ · probe to `result` for each fibre f, whose cells lie side by side. */
function addFibres(
  result: Float64Array,
  starts: Int32Array,
  rows: Int32Array,
  values: Float64Array,
  probe: Tensor,
): void {
  const [entries, width] = [probe.data, probe.shape[1]];
  const projected = new Float64Array(width);
  for (let fibre = 0; fibre + 1 < starts.length; fibre++) {
    const end = starts[fibre + 1];
    for (let j = 0; j < width; j++) projected[j] = 0;
    for (let n = starts[fibre]; n < end; n++) {
      const value = values[n];
      const row = rows[n] * width;
      for (let j = 0; j < width; j++) projected[j] += value * entries[row + j];
    }
    for (let n = starts[fibre]; n < end; n++) {
      const value = values[n];
      const row = rows[n] * width;
      for (let j = 0; j < width; j++) result[row + j] += value * projected[j];
    }
  }
}

/** The unfoldings of the array that holds the listed values and is zero elsewhere. */
export function listUnfoldings(list: CoordinateList, fibres: FibreCache = []): Unfoldings {
  const { shape, indices } = list;
  const diagonalOf = (axis: number): Float64Array => sliceSquares(shape[axis], indices[axis], list.values);
  let latest: { axis: number; rows: Int32Array; values: Float64Array; alone: Float64Array } | undefined;
  return {
    async gramTimes(axis, probe) {
      fibres[axis] ??= fibresAlong(list, axis);
      const { order, starts } = fibres[axis];
      if (latest?.axis !== axis) {
        const [rows, values] = [reordered(indices[axis], order), reordered(list.values, order)];
        const shared = sliceSquares(shape[axis], rows, values);
        latest = { axis, rows, values, alone: diagonalOf(axis).map((total, row) => total - shared[row]) };
      }
      const result = scaleSlices(probe, 0, latest.alone);
      addFibres(result.data, starts, latest.rows, latest.values, probe);
      return result;
    },
    gramDiagonal: async (axis) => diagonalOf(axis),
  };
}
