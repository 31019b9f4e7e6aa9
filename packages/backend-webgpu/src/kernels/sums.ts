import type { AxisView, ProductShape } from "@lowrank/core";
import { getKernel, type TensorInfo } from "@tensorflow/tfjs-core";
import type { Block, Device, Kernel } from "../device.js";

/** Enough threads to keep a large GPU busy. */
const BUSY_THREADS = 65_536;
const TERMS_PER_THREAD = 64;

/**
 * Computes `count` sums of `terms` numbers each. If the sums are few and long, threads share one, and their parts are
 * added in a fixed order. Atomic additions would give other bits on each run.
 */
function sumInParts(device: Device, count: number, terms: number, run: (into: Block, parts: number) => Block): Block {
  const spareThreads = Math.floor(Math.min(BUSY_THREADS, device.limit) / count);
  const parts = count === 0 ? 1 : Math.max(1, Math.min(Math.ceil(terms / TERMS_PER_THREAD), spareThreads));
  const partial = run(device.allocate(count * parts), parts);
  if (parts === 1) return partial;
  const total = sumSlices(device, partial, { before: 1, length: count, after: parts });
  device.free(partial);
  return total;
}

const SUM: Kernel = {
  key: "sum",
  body: `
    let u = uniforms;
    let start = u.offset + index / u.parts * u.after;
    var sum = 0.0;
    for (var term = index % u.parts; term < u.terms; term += u.parts) {
      sum += values[start + term / u.after * u.period + term % u.after];
    }
    result[index] = sum;`,
};

/** The array may lie within a larger one: it starts at `offset`, and its `before` pieces are `period` apart. */
export function sumSlices(
  device: Device,
  values: Block,
  { before, length, after }: AxisView,
  { offset = 0, period = length * after } = {},
): Block {
  const terms = before * after;
  return sumInParts(device, length, terms, (into, parts) =>
    device.run(SUM, into, {
      threads: into.length,
      inputs: { values },
      uniforms: { parts, terms, after, offset, period },
    }),
  );
}

const PRODUCT: Kernel = {
  key: "product",
  body: `
    let u = uniforms;
    let cell = index / u.parts;
    let item = cell / (u.rows * u.columns);
    let leftStart = item * u.leftItem + cell / u.columns % u.rows * u.leftRow;
    let rightStart = item * u.rightItem + cell % u.columns * u.rightColumn;
    var sum = 0.0;
    for (var k = index % u.parts; k < u.inner; k += u.parts) {
      sum += left[leftStart + k * u.leftInner] * right[rightStart + k * u.rightInner];
    }
    result[index] = sum;`,
};

/**
 * TensorFlow.js multiplies in tiles of 32 x 32, which thin matrices would leave almost empty. With 16 tiles or fewer
 * it may switch to atomic additions, and it cannot launch more than 65,535 along an axis.
 */
function suitsTiles({ batch, rows, inner, columns }: ProductShape): boolean {
  const tiles = [batch, Math.ceil(rows / 32), Math.ceil(columns / 32)];
  return Math.min(rows, inner, columns) >= 32 && tiles[0] * tiles[1] * tiles[2] > 16 && Math.max(...tiles) <= 65_535;
}

export function product(device: Device, left: Block, right: Block, shape: ProductShape): Block {
  const { batch, rows, inner, columns, transposeLeft = false, transposeRight = false } = shape;
  const length = batch * rows * columns;
  if (suitsTiles(shape)) {
    const a = { ...left, shape: [left.length / (rows * inner), ...(transposeLeft ? [inner, rows] : [rows, inner])] };
    const b = {
      ...right,
      shape: [right.length / (inner * columns), ...(transposeRight ? [columns, inner] : [inner, columns])],
    };
    const attrs = { transposeA: transposeLeft, transposeB: transposeRight };
    const result = getKernel("BatchMatMul", "webgpu").kernelFunc({ inputs: { a, b }, attrs, backend: device.runtime });
    return { ...(result as TensorInfo), length };
  }
  const [leftRow, leftInner] = transposeLeft ? [1, rows] : [inner, 1];
  const [rightInner, rightColumn] = transposeRight ? [1, inner] : [columns, 1];
  const leftItem = left.length === rows * inner ? 0 : rows * inner;
  const rightItem = right.length === inner * columns ? 0 : inner * columns;
  return sumInParts(device, length, inner, (into, parts) =>
    device.run(PRODUCT, into, {
      threads: into.length,
      inputs: { left, right },
      uniforms: { parts, rows, inner, columns, leftItem, leftRow, leftInner, rightItem, rightInner, rightColumn },
    }),
  );
}
