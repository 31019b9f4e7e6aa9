import { type Check, check, sumOver, tabulate } from "./harness.js";

const SIZES = [
  [1, 1, 1, 1],
  [1, 7, 1, 5],
  [1, 1, 13, 1],
  [1, 5, 3, 17],
  [3, 6, 11, 2],
  [41, 1, 3, 9],
  [2, 33, 10, 47],
  [1, 3, 5003, 6],
  [1, 130, 301, 70],
  [2, 67, 35, 69],
  [1, 9, 4, 4099],
  [1, 4099, 7, 3],
];

export const productChecks: readonly Check[] = [false, true].flatMap((transposeLeft) =>
  [false, true].map((transposeRight) =>
    check(`multiplies A${transposeLeft ? "ᵀ" : ""} by B${transposeRight ? "ᵀ" : ""}`, async (bench) => {
      for (const [batch, rows, inner, columns] of SIZES) {
        for (const shared of batch > 1 ? ["neither", "left", "right"] : ["neither"]) {
          const a = bench.numbers((shared === "left" ? 1 : batch) * rows * inner);
          const b = bench.numbers((shared === "right" ? 1 : batch) * inner * columns);
          const expected = tabulate(batch * rows * columns, (cell) => {
            const [item, i, j] = [
              Math.floor(cell / (rows * columns)),
              Math.floor(cell / columns) % rows,
              cell % columns,
            ];
            const [aStart, bStart] = [(item * rows * inner) % a.length, (item * inner * columns) % b.length];
            return sumOver(
              inner,
              (k) =>
                a[aStart + (transposeLeft ? k * rows + i : i * inner + k)] *
                b[bStart + (transposeRight ? j * inner + k : k * columns + j)],
            );
          });
          const shape = { batch, rows, inner, columns, transposeLeft, transposeRight };
          const result = bench.backend.product(bench.upload(a), bench.upload(b), shape);
          await bench.expect(`${batch} of ${rows} x ${inner} x ${columns}, ${shared} shared`, result, expected, inner);
        }
      }
    }),
  ),
);
