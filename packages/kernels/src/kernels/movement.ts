// Kernels that touch each number once.
import type { Expression } from "@lowrank/core";
import { at, equal, type Int, loadInt, minus, plus, quotient, remainder, times } from "../language/integers.js";
import type { Program, Variable } from "../language/program.js";
import { blocksOfTask, type Kernel, kernel } from "./kernel.js";
import { addOne, copyRun, storeLanes } from "./tiles.js";

const numbered = (prefix: string, count: number): string[] => Array.from({ length: count }, (_, n) => `${prefix}${n}`);

/** Visits this task's share of `count` items. */
function forShare(p: Program, a: Record<"count" | "block", Int>, step: number, visit: (item: Variable) => void): void {
  const [{ first, count }] = blocksOfTask(p, [a.count, a.block]);
  p.for(first, plus(first, count), step, visit);
}

/** `count` is in bytes. Buffers are padded to whole vectors, so the last one needs no care. */
export const mapKernel = (expression: Expression, inputs: number): Kernel =>
  kernel(["result", "count", "block", ...numbered("input", inputs)], (p, a) => {
    const { load, size, store } = p.vectors;
    const [result, ...sources] = ["result", ...numbered("input", inputs)].map((name) => p.int(a[name]));
    forShare(p, a, size, (offset) => {
      const [value] = p.evaluate([expression], (index) => load(at(sources[index], offset)));
      p.emit(store(at(result, offset), value));
    });
  });

/** Fills `count` runs along the result's last axis. Lengths and source strides are given per axis of the result. */
export const permuteKernel = (order: number): Kernel =>
  kernel(["source", "result", "count", "block", ...numbered("length", order), ...numbered("stride", order)], (p, a) => {
    const { vectors } = p;
    const [length, stride] = [p.int(a[`length${order - 1}`]), p.int(a[`stride${order - 1}`])];
    forShare(p, a, 1, (run) => {
      const [source, rest] = [p.int(a.source), p.int(run)];
      for (let axis = order - 2; axis >= 0; axis--) {
        p.advance(source, times(remainder(rest, a[`length${axis}`]), a[`stride${axis}`]));
        p.set(rest, quotient(rest, a[`length${axis}`]));
      }
      const target = p.int(plus(a.result, times(run, length, vectors.bytes)));
      const strided = (): void =>
        p.for(0, times(length, vectors.bytes), vectors.bytes, (offset) => {
          p.emit(vectors.storeOne(at(target, offset), vectors.loadOne(at(source))));
          p.advance(source, stride);
        });
      p.when(equal(stride, vectors.bytes), () => copyRun(p, source, target, length), strided);
    });
  });

/** Fills `count` runs of `after` numbers, with each of `length` values in turn. */
export const fillKernel = kernel(["values", "result", "length", "after", "count", "block"], (p, a) => {
  const { bytes, lanes, loadSplat } = p.vectors;
  const after = p.int(a.after);
  forShare(p, a, 1, (run) => {
    const value = p.vector(loadSplat(at(a.values, times(remainder(run, a.length), bytes))));
    const target = p.int(plus(a.result, times(run, after, bytes)));
    p.for(0, after, lanes, (n) => storeLanes(p, p.int(plus(target, times(n, bytes))), value, minus(after, n)));
  });
});

const ROW_NAMES = ["matrix", "indices", "result", "columns", "count", "block"] as const;

function forListedRows(
  p: Program,
  a: Record<(typeof ROW_NAMES)[number], Int>,
  visit: (listedOffset: Int, chosenOffset: Int, rowBytes: Int) => void,
): void {
  const rowBytes = p.int(times(a.columns, p.vectors.bytes));
  forShare(p, a, 1, (n) => visit(times(n, rowBytes), times(loadInt(at(a.indices, times(n, 4))), rowBytes), rowBytes));
}

export const gatherKernel = kernel(ROW_NAMES, (p, a) =>
  forListedRows(p, a, (listed, chosen) => copyRun(p, plus(a.matrix, chosen), plus(a.result, listed), a.columns)),
);

/** Must run as one task, since rows may repeat. */
export const scatterKernel = kernel(ROW_NAMES, (p, a) =>
  forListedRows(p, a, (listed, chosen, rowBytes) => {
    const [source, target] = [p.int(plus(a.matrix, listed)), p.int(plus(a.result, chosen))];
    p.for(0, rowBytes, p.vectors.bytes, (offset) =>
      addOne(p, at(target, offset), p.vectors.loadOne(at(source, offset))),
    );
  }),
);
