import { type Expression, formula as f } from "@lowrank/core";
import { type Check, check, tabulate } from "./harness.js";

const [x, y] = [f.input(0), f.input(1)];
const PARAMETERS = [0.25, -3];
const reused = f.subtract(x, f.parameter(1));

const FORMULAS: Record<string, [Expression, (a: number, b: number) => number]> = {
  "an input alone": [y, (_, b) => b],
  "a constant alone": [f.constant(2.5), () => 2.5],
  arithmetic: [
    f.divide(f.multiply(f.add(x, 2), f.subtract(y, x)), f.add(f.abs(y), 1)),
    (a, b) => ((a + 2) * (b - a)) / (Math.abs(b) + 1),
  ],
  "min and max": [f.max(f.min(x, f.parameter(0)), f.negate(y)), (a, b) => Math.max(Math.min(a, 0.25), -b)],
  "sqrt, exp and log": [
    f.add(f.sqrt(f.abs(x)), f.log(f.add(1, f.exp(y)))),
    (a, b) => Math.sqrt(Math.abs(a)) + Math.log(1 + Math.exp(b)),
  ],
  comparisons: [f.select(f.less(x, y), 1, f.select(f.equal(x, x), y, 7)), (a, b) => (a < b ? 1 : b)],
  "a node used twice": [f.multiply(reused, reused), (a) => (a + 3) ** 2],
};

export const pointwiseChecks: readonly Check[] = [
  ...Object.entries(FORMULAS).map(([name, [expression, naive]]) =>
    check(`maps ${name}`, async (bench) => {
      for (const length of [1, 7, 70_001]) {
        const [a, b] = [bench.numbers(length), bench.numbers(length)];
        const result = bench.backend.map(expression, [bench.upload(a), bench.upload(b)], PARAMETERS);
        await bench.expect(
          `${length} cells`,
          result,
          tabulate(length, (n) => naive(a[n], b[n])),
        );
      }
    }),
  ),

  check("finds NaN, and keeps it out of the branch taken", async (bench) => {
    const inputs = [
      bench.upload([1, 2, 3, 4, 5]),
      bench.upload([1, Number.NaN, -1, Number.POSITIVE_INFINITY, Number.NaN]),
    ];
    const map = (expression: Expression) => bench.backend.map(expression, inputs, []);
    await bench.expect("isNaN", map(f.select(f.isNaN(y), 0, f.add(x, y))), [2, 0, 2, Number.POSITIVE_INFINITY, 0]);
    await bench.expect("less", map(f.select(f.less(y, x), 1, 0)), [0, 0, 1, 0, 0]);
    await bench.expect("equal", map(f.select(f.equal(y, x), 1, 0)), [1, 0, 0, 0, 0]);
  }),

  check("takes infinite and NaN constants and parameters", async (bench) => {
    const inputs = [bench.upload([1, -2])];
    const holed = f.select(f.less(x, 0), Number.NaN, Number.POSITIVE_INFINITY);
    await bench.expect("constants", bench.backend.map(holed, inputs, []), [Number.POSITIVE_INFINITY, Number.NaN]);
    const unclipped = bench.backend.map(f.min(x, f.parameter(0)), inputs, [Number.POSITIVE_INFINITY]);
    await bench.expect("parameter", unclipped, [1, -2]);
  }),

  check("keeps a result when the spent input is freed", async (bench) => {
    const { backend } = bench;
    const [a, b] = [bench.numbers(70_001), bench.numbers(70_001)];
    const [spent, kept] = [backend.upload(a), bench.upload(b)];
    const result = backend.map(f.subtract(y, x), [spent, kept], [], spent);
    backend.free(spent);
    bench.upload(a);
    await bench.expect(
      "result",
      result,
      tabulate(a.length, (n) => b[n] - a[n]),
    );
    await bench.expect("the other input", kept, b);
  }),

  check("takes new parameters for a formula it has seen", async (bench) => {
    const scaled = f.multiply(x, f.parameter(0));
    for (const factor of [2, -5]) {
      await bench.expect(`factor ${factor}`, bench.backend.map(scaled, [bench.upload([1, 3])], [factor]), [
        factor,
        3 * factor,
      ]);
    }
  }),
];
