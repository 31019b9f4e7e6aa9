import {
  type BinaryOperator,
  type Comparison,
  compileExpressions,
  type Expression,
  type FloatArray,
  type UnaryOperator,
} from "@lowrank/core";

/** Cells evaluated together, so that walking the expression costs little and its temporaries stay in cache. */
const RUN = 1024;

type Run = Float64Array;

const UNARY: Record<UnaryOperator, (a: number) => number> = {
  abs: Math.abs,
  negate: (a) => -a,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
};

// A loop per operator: one shared loop would call through a changing function at every cell.
const BINARY: Record<BinaryOperator | Comparison, (out: Run, a: Run, b: Run, count: number) => void> = {
  add(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = a[n] + b[n];
  },
  subtract(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = a[n] - b[n];
  },
  multiply(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = a[n] * b[n];
  },
  divide(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = a[n] / b[n];
  },
  min(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = Math.min(a[n], b[n]);
  },
  max(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = Math.max(a[n], b[n]);
  },
  less(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = a[n] < b[n] ? 1 : 0;
  },
  equal(out, a, b, count) {
    for (let n = 0; n < count; n++) out[n] = a[n] === b[n] ? 1 : 0;
  },
};

/** Writes the expression's value at each cell into `result`. */
export function evaluate(
  expression: Expression,
  inputs: readonly FloatArray[],
  parameters: readonly number[],
  result: FloatArray,
): void {
  const runLength = Math.min(RUN, result.length);
  const steps: ((start: number, count: number) => void)[] = [];
  const step = (fill: (out: Run, count: number, start: number) => void): Run => {
    const out = new Float64Array(runLength);
    steps.push((start, count) => fill(out, count, start));
    return out;
  };
  const constant = (value: number): Run => new Float64Array(runLength).fill(value);
  const binary = (operator: BinaryOperator | Comparison, a: Run, b: Run): Run =>
    step((out, count) => BINARY[operator](out, a, b, count));
  const unary = (apply: (a: number) => number, a: Run): Run =>
    step((out, count) => {
      for (let n = 0; n < count; n++) out[n] = apply(a[n]);
    });
  const [root] = compileExpressions<Run, Run>([expression], {
    input: (index) => step((out, count, start) => out.set(inputs[index].subarray(start, start + count))),
    parameter: (index) => constant(parameters[index]),
    constant,
    unary: (operator, a) => unary(UNARY[operator], a),
    binary,
    compare: binary,
    isNaN: (a) => unary((value) => (Number.isNaN(value) ? 1 : 0), a),
    select: (test, ifTrue, ifFalse) =>
      step((out, count) => {
        for (let n = 0; n < count; n++) out[n] = test[n] ? ifTrue[n] : ifFalse[n];
      }),
  });
  for (let start = 0; start < result.length; start += RUN) {
    const count = Math.min(RUN, result.length - start);
    for (const run of steps) run(start, count);
    result.set(root.subarray(0, count), start);
  }
}
