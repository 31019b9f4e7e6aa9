// TensorFlow's own scatter uses atomic additions on a GPU, which give other bits on each run. This one is a fixed
// tree of gathers and sums.
import type { Tensor } from "@tensorflow/tfjs-core";
import type { TensorFlow } from "./engine.js";

const FAN_IN = 4;

export interface ScatterPlan {
  /** For each level, the terms to add, in groups of FAN_IN. The position after the last term stands for zero. */
  readonly levels: readonly Tensor[];
  /** The rows that get any term, in the order of the last level's sums. */
  readonly rows: readonly number[];
}

export function planScatter(indices: Int32Array, upload: (positions: Int32Array) => Tensor): ScatterPlan {
  const termsOfRow = new Map<number, number[]>();
  for (const [position, row] of indices.entries()) {
    if (!termsOfRow.get(row)?.push(position)) termsOfRow.set(row, [position]);
  }
  const levels: Tensor[] = [];
  let [lists, count] = [[...termsOfRow.values()], indices.length];
  do {
    const positions: number[] = [];
    lists = lists.map((terms) => {
      const sums: number[] = [];
      for (let first = 0; first < terms.length; first += FAN_IN) {
        sums.push(positions.length / FAN_IN);
        for (let n = first; n < first + FAN_IN; n++) positions.push(terms[n] ?? count);
      }
      return sums;
    });
    levels.push(upload(Int32Array.from(positions)));
    count = positions.length / FAN_IN;
  } while (count > lists.length);
  return { levels, rows: [...termsOfRow.keys()] };
}

export function scatter(tf: TensorFlow, matrix: Tensor, plan: ScatterPlan, rowCount: number): Tensor {
  const columns = matrix.shape[1] as number;
  const pick = (terms: Tensor, positions: Tensor): Tensor =>
    tf.gather(tf.concat([terms, tf.zeros([1, columns])]), positions);
  let sums = matrix;
  for (const level of plan.levels) {
    sums = tf.sum(tf.reshape(pick(sums, level), [level.size / FAN_IN, FAN_IN, columns]), 1);
  }
  const sumOfRow = new Int32Array(rowCount).fill(plan.rows.length);
  for (const [position, row] of plan.rows.entries()) sumOfRow[row] = position;
  return pick(sums, tf.tensor1d(sumOfRow, "int32"));
}
