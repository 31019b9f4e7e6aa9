import { sizeOf } from "@lowrank/core";
import { type Check, check, sumOver, tabulate } from "./harness.js";

const VIEWS = [
  [1, 1, 1],
  [1, 1, 100_003],
  [1, 9, 1],
  [7, 5, 3],
  [5001, 3, 1],
  [3, 1, 5],
  [1, 37, 2049],
  [61, 67, 19],
].map(([before, length, after]) => ({ before, length, after }));

const PERMUTATIONS = [
  [[5], [0]],
  [
    [67, 131],
    [1, 0],
  ],
  [
    [3, 1, 7],
    [2, 1, 0],
  ],
  [
    [41, 37, 53],
    [1, 0, 2],
  ],
  [
    [9, 4, 5],
    [2, 0, 1],
  ],
  [
    [2, 3, 5, 7],
    [3, 1, 0, 2],
  ],
  [
    [2, 3, 2, 1, 3, 2, 2],
    [6, 4, 2, 0, 5, 3, 1],
  ],
];

export const sliceChecks: readonly Check[] = [
  check("permutes axes", async (bench) => {
    for (const [shape, order] of PERMUTATIONS) {
      const values = bench.numbers(sizeOf(shape));
      const permuted = order.map((axis) => shape[axis]);
      const expected = tabulate(values.length, (cell) => {
        const index = (k: number): number => Math.floor(cell / sizeOf(permuted.slice(k + 1))) % permuted[k];
        return values[sumOver(order.length, (k) => index(k) * sizeOf(shape.slice(order[k] + 1)))];
      });
      await bench.expect(
        `${shape} to ${order}`,
        bench.backend.permute(bench.upload(values), shape, order),
        expected,
        0,
      );
    }
  }),

  check("sums slices", async (bench) => {
    for (const view of VIEWS) {
      const { before, length, after } = view;
      const values = bench.numbers(before * length * after);
      const expected = tabulate(length, (slice) =>
        sumOver(before, (outer) => sumOver(after, (inner) => values[(outer * length + slice) * after + inner])),
      );
      const terms = 4 * Math.sqrt(before * after);
      await bench.expect(JSON.stringify(view), bench.backend.sumSlices(bench.upload(values), view), expected, terms);
    }
  }),

  check("keeps NaN within its own slice", async (bench) => {
    const values = bench.upload([1, 2, 3, Number.NaN, 5, 6, 7, 8, 9]);
    await bench.expect("sums", bench.backend.sumSlices(values, { before: 1, length: 3, after: 3 }), [
      6,
      Number.NaN,
      24,
    ]);
    const shape = { batch: 1, rows: 3, inner: 3, columns: 1, transposeRight: true };
    await bench.expect("products", bench.backend.product(values, bench.upload([1, 1, 1]), shape), [6, Number.NaN, 24]);
  }),

  check("fills slices", async (bench) => {
    for (const view of VIEWS) {
      const values = bench.numbers(view.length);
      const expected = tabulate(
        view.before * view.length * view.after,
        (n) => values[Math.floor(n / view.after) % view.length],
      );
      await bench.expect(JSON.stringify(view), bench.backend.fillSlices(bench.upload(values), view), expected, 0);
    }
  }),

  check("finds the k-th largest of each row, ties included", async (bench) => {
    for (const [rows, columns, k] of [
      [1, 1, 1],
      [5, 9, 1],
      [5, 9, 9],
      [7, 101, 13],
      [1, 5003, 2500],
    ]) {
      const values = bench.numbers(rows * columns).map((value) => Math.round(value * 16) / 16);
      const expected = tabulate(rows, (row) => values.slice(row * columns, (row + 1) * columns).sort()[columns - k]);
      await bench.expect(`${k} of ${columns}`, bench.backend.kthLargest(bench.upload(values), columns, k), expected, 0);
    }
  }),

  check("gathers and scatters rows, with repeats and gaps", async (bench) => {
    const { backend } = bench;
    for (const [rows, columns, count] of [
      [1, 1, 1],
      [9, 1, 5],
      [4, 3, 11],
      [50, 7, 2001],
    ]) {
      const chosen = Int32Array.from({ length: count }, () => bench.random.integer(rows));
      const indices = bench.keep(backend.uploadIndices(chosen));
      const [matrix, picked] = [bench.numbers(rows * columns), bench.numbers(count * columns)];
      const gathered = tabulate(
        picked.length,
        (n) => matrix[chosen[Math.floor(n / columns)] * columns + (n % columns)],
      );
      await bench.expect("gather", backend.gatherRows(bench.upload(matrix), columns, indices), gathered, 0);
      const scattered = tabulate(matrix.length, (cell) =>
        sumOver(count, (n) => (chosen[n] === Math.floor(cell / columns) ? picked[n * columns + (cell % columns)] : 0)),
      );
      await bench.expect(
        "scatter",
        backend.scatterRows(bench.upload(picked), columns, indices, rows),
        scattered,
        count / rows,
      );
    }
  }),
];
