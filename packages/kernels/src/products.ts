// Cuts products and sums into tasks.
import type { AxisView, DeviceBuffer, ProductShape } from "@lowrank/core";
import { split, taskCount } from "./kernels/kernel.js";
import { dotKernel, productKernel } from "./kernels/product.js";
import { TILE_HEIGHT, tileWidth } from "./kernels/tiles.js";
import type { Machine } from "./machine.js";

/** Longer sums are cut up: the operands then stay in cache, and float32 rounding does not pile up. */
const LONGEST_SUM = 2048;
/** A block of the result smaller than this along both sides would spend its time loading operands. */
const SMALLEST_BLOCK = 32;

/** An operand's address, and its strides in numbers: between matrices, rows or columns of the result, and terms. */
interface Operand {
  readonly address: number;
  readonly item: number;
  readonly outer: number;
  readonly inner: number;
}

function multiply(machine: Machine, left: Operand, right: Operand, shape: ProductShape): DeviceBuffer {
  const { batch, rows, inner, columns } = shape;
  const { bytes, lanes } = machine.vectors;
  const size = batch * rows * columns;
  const tasks = taskCount((batch * inner * (rows * columns + rows + columns)) / lanes);
  const items = split(batch, tasks);
  // Partial results may take as much room as the larger operand, but no more.
  const terms = split(inner, Math.min(Math.ceil(inner / LONGEST_SUM), inner / Math.min(rows, columns)), lanes);
  const blocks = tasks / items.count / terms.count;
  const down = split(
    rows,
    Math.min(rows / SMALLEST_BLOCK, rows >= columns ? blocks : Math.sqrt(blocks) / 2),
    TILE_HEIGHT,
  );
  const across = split(
    columns,
    Math.min(columns / SMALLEST_BLOCK, blocks / down.count),
    tileWidth(machine.vectors) * lanes,
  );
  const partial = machine.allocate(terms.count * size);
  machine.run(shape.transposeRight ? dotKernel : productKernel, items.count * terms.count * down.count * across.count, {
    left: left.address,
    leftItemStride: left.item * bytes,
    leftRowStride: left.outer * bytes,
    leftInnerStride: left.inner * bytes,
    right: right.address,
    rightItemStride: right.item * bytes,
    rightColumnStride: right.outer * bytes,
    rightInnerStride: right.inner * bytes,
    result: machine.addressOf(partial),
    batch,
    rows,
    inner,
    columns,
    batchBlock: items.size,
    rowBlock: down.size,
    innerBlock: terms.size,
    columnBlock: across.size,
  });
  return addParts(machine, partial, terms.count);
}

export function product(machine: Machine, left: DeviceBuffer, right: DeviceBuffer, shape: ProductShape): DeviceBuffer {
  const { rows, inner, columns } = shape;
  const operand = (buffer: DeviceBuffer, outerLength: number, innerFirst: boolean): Operand => ({
    address: machine.addressOf(buffer),
    item: buffer.length === outerLength * inner ? 0 : outerLength * inner,
    outer: innerFirst ? 1 : inner,
    inner: innerFirst ? outerLength : 1,
  });
  return multiply(
    machine,
    operand(left, rows, !!shape.transposeLeft),
    operand(right, columns, !shape.transposeRight),
    shape,
  );
}

const onesOf = (machine: Machine): Operand => ({ address: machine.ones, item: 0, outer: 0, inner: 0 });

function columnSums(machine: Machine, matrix: DeviceBuffer, rows: number): DeviceBuffer {
  const columns = matrix.length / rows;
  const operand = { address: machine.addressOf(matrix), item: 0, outer: 1, inner: columns };
  return multiply(machine, onesOf(machine), operand, { batch: 1, rows: 1, inner: rows, columns });
}

/** The sum of the equal parts that a buffer holds one after another. It frees the buffer, or returns it. */
export function addParts(machine: Machine, parts: DeviceBuffer, count: number): DeviceBuffer {
  if (count === 1) return parts;
  const total = columnSums(machine, parts, count);
  machine.free(parts);
  return total;
}

export function sumSlices(machine: Machine, buffer: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
  if (after === 1) return columnSums(machine, buffer, before);
  const runs = { address: machine.addressOf(buffer), item: 0, outer: after, inner: 1 };
  const shape = { batch: 1, rows: before * length, inner: after, columns: 1, transposeRight: true };
  return addParts(machine, multiply(machine, runs, onesOf(machine), shape), before);
}
