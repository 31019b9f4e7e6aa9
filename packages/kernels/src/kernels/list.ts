// A Tucker model at listed cells. For each run of cells with the same first index, the core is contracted with that
// row of the first factor. What is left is a matrix: its rows are weighted by the product of the cell's rows of the
// middle factors, and its columns by its row of the last factor, which is padded to whole vectors.
import type { SweepFormulas } from "@lowrank/core";
import { at, below, equal, type Int, loadInt, plus, quotient, smaller, times } from "../language/integers.js";
import type { Program, Variable } from "../language/program.js";
import type { Vector } from "../language/vectors.js";
import { blocksOfTask, type Kernel, kernel } from "./kernel.js";
import { addOne, addVector } from "./tiles.js";

/** Longer runs are cut, so that float32 rounding does not pile up in their sums. */
const LONGEST_RUN = 1024;

/** Each task has `partBytes` of its own from `parts` on. The names that end in `At` are offsets within those. */
const NAMES = [
  ...["count", "block", "core", "sliceBytes", "ones", "observed", "result"],
  ...["parts", "partBytes", "valuesAt", "coreAt", "sliceAt", "sliceGradientAt"],
];
const AXIS_NAMES = ["indices", "factor", "rowBytes", "gradientAt", "tallyAt", "weightsAt"];

type Arguments = Record<string, Int>;

/** The product of a cell's rows of the middle factors so far, and the gradient by it. */
interface Weights {
  readonly values: Int;
  readonly gradient: Int;
  readonly bytes: Int;
}

class ListWriter {
  private readonly part: Variable;
  private readonly slice: Variable;
  private readonly sliceGradient: Variable;

  constructor(
    private readonly p: Program,
    private readonly a: Arguments,
    private readonly order: number,
    /** Vectors in a row of the last factor. */
    private readonly width: number,
    private readonly formulas?: SweepFormulas,
  ) {
    this.part = p.int(plus(a.parts, times(p.task, a.partBytes)));
    this.slice = p.int(plus(this.part, a.sliceAt));
    this.sliceGradient = p.int(plus(this.part, a.sliceGradientAt));
  }

  write(): void {
    const { p, a, formulas } = this;
    const [{ first, count }] = blocksOfTask(p, [a.count, a.block]);
    const [cell, end] = [p.int(first), p.int(plus(first, count))];
    p.while(below(cell, end), () => {
      const row = p.int(this.indexOf(0, cell));
      const runEnd = p.int(smaller(end, plus(cell, LONGEST_RUN)));
      const value = p.vector(p.vectors.constant(0));
      this.startRun(row);
      p.while(times(below(cell, runEnd), equal(this.indexOf(0, cell), row)), () => {
        this.visit(cell, value);
        p.advance(cell, 1);
      });
      if (formulas) this.endRun(row, value);
    });
  }

  private indexOf(axis: number, cell: Int): Int {
    return loadInt(at(this.a[`indices${axis}`], times(cell, 4)));
  }

  /** A row of a factor, and of this task's gradient by that factor. */
  private rowOf(axis: number, index: Int): Weights {
    const { p, a } = this;
    const bytes = a[`rowBytes${axis}`];
    const offset = p.int(times(index, bytes));
    const [values, gradient] = [a[`factor${axis}`], plus(this.part, a[`gradientAt${axis}`])];
    return { values: p.int(plus(values, offset)), gradient: p.int(plus(gradient, offset)), bytes };
  }

  /** Visits each entry of a row of the first factor, with the offset of its slice of the core. */
  private forCoreSlices(row: Weights, visit: (entry: Variable, factor: Variable, offset: Variable) => void): void {
    const { p, a } = this;
    const offset = p.int(0);
    p.for(0, row.bytes, p.vectors.bytes, (entry) => {
      visit(entry, p.vector(p.vectors.loadSplat(at(row.values, entry))), offset);
      p.advance(offset, a.sliceBytes);
    });
  }

  private startRun(index: Int): void {
    const { p, a, slice, sliceGradient } = this;
    const { vectors } = p;
    p.for(0, a.sliceBytes, vectors.size, (n) => {
      for (const start of [slice, sliceGradient]) p.emit(vectors.store(at(start, n), vectors.constant(0)));
    });
    this.forCoreSlices(this.rowOf(0, index), (_, factor, offset) => {
      const core = p.int(plus(a.core, offset));
      p.for(0, a.sliceBytes, vectors.size, (n) =>
        addVector(p, at(slice, n), vectors.apply("multiply", factor, vectors.load(at(core, n)))),
      );
    });
  }

  private endRun(index: Int, value: Vector): void {
    const { p, a, part, sliceGradient } = this;
    const { vectors } = p;
    const row = this.rowOf(0, index);
    addOne(p, at(plus(part, a.valuesAt), times(index, vectors.bytes)), value);
    this.forCoreSlices(row, (entry, factor, offset) => {
      const [core, coreGradient] = [p.int(plus(a.core, offset)), p.int(plus(part, a.coreAt, offset))];
      const sum = p.vector(vectors.constant(0));
      p.for(0, a.sliceBytes, vectors.size, (n) => {
        const gradient = p.vector(vectors.load(at(sliceGradient, n)));
        p.set(sum, vectors.multiplyAdd(gradient, vectors.load(at(core, n)), sum));
        addVector(p, at(coreGradient, n), vectors.apply("multiply", factor, gradient));
      });
      addOne(p, at(row.gradient, entry), vectors.sumLanes(sum));
    });
  }

  /** Visits each pair of an entry of `left` and one of `right`, with the offset of their product. */
  private forPairs(left: Weights, right: Weights, visit: (i: Variable, j: Variable, product: Variable) => void): void {
    const { p } = this;
    const product = p.int(0);
    p.for(0, left.bytes, p.vectors.bytes, (i) =>
      p.for(0, right.bytes, p.vectors.bytes, (j) => {
        visit(i, j, product);
        p.advance(product, p.vectors.bytes);
      }),
    );
  }

  /** The Kronecker product of the middle rows, and what passes its gradient back to them. */
  private weightsOf(rows: readonly Weights[]): { weights: Weights; pullBack(): void } {
    const { p, a } = this;
    const { vectors } = p;
    const scratch = p.int(plus(this.part, a[`weightsAt${rows.length}`]));
    if (rows.length < 2)
      return { weights: rows[0] ?? { values: a.ones, gradient: scratch, bytes: vectors.bytes }, pullBack: () => {} };
    const [earlier, right] = [this.weightsOf(rows.slice(0, -1)), rows[rows.length - 1]];
    const left = earlier.weights;
    const bytes = p.int(quotient(times(left.bytes, right.bytes), vectors.bytes));
    const weights = { values: scratch, gradient: p.int(plus(scratch, bytes)), bytes };
    const product = (x: Int, i: Int, y: Int, j: Int): Vector =>
      vectors.apply("multiply", vectors.loadOne(at(x, i)), vectors.loadOne(at(y, j)));
    this.forPairs(left, right, (i, j, n) => {
      p.emit(vectors.storeOne(at(weights.values, n), product(left.values, i, right.values, j)));
      p.emit(vectors.storeOne(at(weights.gradient, n), vectors.constant(0)));
    });
    const pullBack = (): void => {
      this.forPairs(left, right, (i, j, n) => {
        addOne(p, at(left.gradient, i), product(weights.gradient, n, right.values, j));
        addOne(p, at(right.gradient, j), product(weights.gradient, n, left.values, i));
      });
      earlier.pullBack();
    };
    return { weights, pullBack };
  }

  private visit(cell: Int, value: Variable): void {
    const { p, a, order, formulas, part } = this;
    const { vectors } = p;
    const { load, loadSplat } = vectors;
    const indices = Array.from({ length: order }, (_, axis) => p.int(this.indexOf(axis, cell)));
    const rows = indices.slice(1).map((index, n) => this.rowOf(n + 1, index));
    const last = rows[order - 2];
    const { weights, pullBack } = this.weightsOf(rows.slice(0, -1));
    const offsets = Array.from({ length: this.width }, (_, n) => n * vectors.size);
    const forSliceRows = (each: (entry: Variable, weight: Variable, offset: Variable) => void): void => {
      const offset = p.int(0);
      p.for(0, weights.bytes, vectors.bytes, (entry) => {
        each(entry, p.vector(loadSplat(at(weights.values, entry))), offset);
        p.advance(offset, this.width * vectors.size);
      });
    };
    const dot = (left: readonly Vector[], right: readonly Vector[]): Vector => {
      const first = vectors.apply("multiply", left[0], right[0]);
      return vectors.sumLanes(
        p.vector(left.slice(1).reduce<Vector>((sum, x, n) => vectors.multiplyAdd(x, right[n + 1], sum), first)),
      );
    };
    const loadRow = (start: Int): Vector[] => offsets.map((offset) => load(at(start, offset)));

    const sums = offsets.map(() => p.vector(vectors.constant(0)));
    forSliceRows((_, weight, offset) => {
      const row = loadRow(p.int(plus(this.slice, offset)));
      for (const [n, sum] of sums.entries()) p.set(sum, vectors.multiplyAdd(weight, row[n], sum));
    });
    const prediction = p.vector(dot(sums, loadRow(last.values)));
    const place = times(cell, vectors.bytes);
    if (!formulas) {
      p.emit(vectors.storeOne(at(a.result, place), prediction));
      return;
    }

    const expressions = [formulas.value, formulas.derivative, ...(formulas.tally ? [formulas.tally] : [])];
    const inputs = [prediction, loadSplat(at(a.observed, place))];
    const [cost, derivative, tally] = p.evaluate(expressions, (index) => inputs[index]);
    p.set(value, vectors.apply("add", value, cost));
    for (const [axis, index] of tally ? indices.entries() : [])
      addOne(p, at(p.int(plus(part, a[`tallyAt${axis}`], times(index, vectors.bytes)))), tally);
    const pulls = loadRow(last.values).map((entries) => p.vector(vectors.apply("multiply", derivative, entries)));
    for (const [n, sum] of sums.entries())
      addVector(p, at(last.gradient, offsets[n]), vectors.apply("multiply", derivative, sum));
    forSliceRows((entry, weight, offset) => {
      if (order > 2) addOne(p, at(weights.gradient, entry), dot(pulls, loadRow(p.int(plus(this.slice, offset)))));
      const target = p.int(plus(this.sliceGradient, offset));
      for (const [n, pull] of pulls.entries())
        addVector(p, at(target, offsets[n]), vectors.apply("multiply", weight, pull));
    });
    pullBack();
  }
}

/** With formulas it adds up the loss and its gradient; without, it stores the model's values. */
export function listKernel(order: number, width: number, formulas?: SweepFormulas): Kernel {
  const perAxis = AXIS_NAMES.flatMap((name) => Array.from({ length: order }, (_, axis) => `${name}${axis}`));
  return kernel([...NAMES, ...perAxis], (p, a) => new ListWriter(p, a, order, width, formulas).write());
}
