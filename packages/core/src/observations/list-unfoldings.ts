import { zeros } from "../arrays/tensor.js";
import type { Cells, CoordinateList } from "../arrays/types.js";
import type { Unfoldings } from "./observations.js";

/** The listed cells grouped by fibre along an axis: fibre f is `order[starts[f]]` up to `order[starts[f + 1]]`. */
interface Fibres {
  readonly order: Int32Array;
  readonly starts: Int32Array;
}

/** The cells' numbers, sorted by their indices along the given axes, the last one foremost. A radix sort. */
export function sortCells({ shape, indices }: Cells, axes: readonly number[]): Int32Array {
  let order = new Int32Array(indices[0].length);
  for (let n = 0; n < order.length; n++) order[n] = n;
  for (const axis of axes) {
    const keys = indices[axis];
    const next = new Int32Array(shape[axis] + 1);
    for (let n = 0; n < keys.length; n++) next[keys[n] + 1]++;
    for (let key = 0; key < shape[axis]; key++) next[key + 1] += next[key];
    const sorted = new Int32Array(order.length);
    for (let n = 0; n < order.length; n++) sorted[next[keys[order[n]]]++] = order[n];
    order = sorted;
  }
  return order;
}

function fibresAlong(cells: Cells, axis: number): Fibres {
  const others = [...cells.shape.keys()].filter((other) => other !== axis);
  const order = sortCells(cells, others);
  const isStart = new Uint8Array(order.length + 1);
  isStart[0] = isStart[order.length] = 1;
  for (const other of others) {
    const keys = cells.indices[other];
    for (let n = 1; n < order.length; n++) if (keys[order[n]] !== keys[order[n - 1]]) isStart[n] = 1;
  }
  const starts = new Int32Array(order.length + 1);
  let count = 0;
  for (let n = 0; n < isStart.length; n++) if (isStart[n]) starts[count++] = n;
  return { order, starts: starts.slice(0, count) };
}

/** The unfoldings of the array that holds the listed values and is zero elsewhere. */
export function listUnfoldings(list: CoordinateList): Unfoldings {
  const { shape, indices, values } = list;
  let latest: (Fibres & { readonly axis: number }) | undefined;
  return {
    async gramTimes(axis, probe) {
      if (latest?.axis !== axis) latest = { axis, ...fibresAlong(list, axis) };
      const { order, starts } = latest;
      const [rows, width, result] = [indices[axis], probe.shape[1], zeros(probe.shape)];
      const projected = new Float64Array(width);
      for (let fibre = 0; fibre + 1 < starts.length; fibre++) {
        for (let j = 0; j < width; j++) projected[j] = 0;
        for (let n = starts[fibre]; n < starts[fibre + 1]; n++) {
          const value = values[order[n]];
          const row = rows[order[n]] * width;
          for (let j = 0; j < width; j++) projected[j] += value * probe.data[row + j];
        }
        for (let n = starts[fibre]; n < starts[fibre + 1]; n++) {
          const value = values[order[n]];
          const row = rows[order[n]] * width;
          for (let j = 0; j < width; j++) result.data[row + j] += value * projected[j];
        }
      }
      return result;
    },
    async gramDiagonal(axis) {
      const diagonal = new Float64Array(shape[axis]);
      for (let n = 0; n < values.length; n++) diagonal[indices[axis][n]] += values[n] ** 2;
      return diagonal;
    },
  };
}
