import {
  type AxisView,
  type Backend,
  type DeviceBuffer,
  type DeviceIndices,
  type Expression,
  type FloatArray,
  type ListRequest,
  type ListSweepRequest,
  type ListSweepResult,
  type NumericArray,
  type Precision,
  type ProductShape,
  type Shape,
  type SweepRequest,
  type SweepResult,
  selectInPlace,
  sizeOf,
} from "@lowrank/core";
import { type Kernel, split, taskCount } from "./kernels/kernel.js";
import { fillKernel, gatherKernel, mapKernel, permuteKernel, scatterKernel } from "./kernels/movement.js";
import { predictList, sweepList } from "./list.js";
import { Machine } from "./machine.js";
import type { Processor } from "./processor.js";
import { product, sumSlices } from "./products.js";
import { fusedSweep } from "./sweep.js";

/** By expression, then by the number of inputs. */
const mapKernels = new WeakMap<Expression, Kernel[]>();
/** By the number of axes. */
const permuteKernels: Kernel[] = [];

/** Below this many terms, dot products spend their time adding up lanes. */
const SHORTEST_DOT_PRODUCT = 32;

class KernelBackend implements Backend {
  readonly name: string;
  readonly device: string;
  readonly precision: Precision;

  constructor(
    private readonly machine: Machine,
    readonly singlePrecision?: Backend,
  ) {
    const { name, threads, instructions } = machine.processor;
    this.name = name;
    this.device = `CPU, ${threads} ${threads === 1 ? "thread" : "threads"}, ${instructions}`;
    this.precision = machine.precision;
  }

  get liveBuffers(): number {
    return this.machine.liveBuffers;
  }

  upload(values: NumericArray): DeviceBuffer {
    const buffer = this.machine.allocate(values.length);
    this.machine.view(buffer).set(values);
    return buffer;
  }

  uploadIndices(indices: Int32Array): DeviceIndices {
    return this.machine.allocateIndices(indices);
  }

  async download(buffer: DeviceBuffer, room?: FloatArray): Promise<FloatArray> {
    room?.set(this.machine.view(buffer));
    return room ?? this.machine.view(buffer).slice();
  }

  free(buffer: DeviceBuffer | DeviceIndices): void {
    this.machine.free(buffer);
  }

  product(left: DeviceBuffer, right: DeviceBuffer, shape: ProductShape): DeviceBuffer {
    const { rows, inner, columns } = shape;
    const worthTransposing = shape.transposeLeft || rows > 4 * inner || (inner < SHORTEST_DOT_PRODUCT && rows > 4);
    if (!shape.transposeRight || !worthTransposing) return product(this.machine, left, right, shape);
    const transposed = this.permute(right, [right.length / (columns * inner), columns, inner], [0, 2, 1]);
    const result = product(this.machine, left, transposed, { ...shape, transposeRight: false });
    this.free(transposed);
    return result;
  }

  permute(buffer: DeviceBuffer, shape: Shape, order: readonly number[]): DeviceBuffer {
    const args: Record<string, number> = { source: this.machine.addressOf(buffer) };
    for (const [n, axis] of order.entries()) {
      args[`length${n}`] = shape[axis];
      args[`stride${n}`] = sizeOf(shape.slice(axis + 1)) * this.machine.vectors.bytes;
    }
    permuteKernels[order.length] ??= permuteKernel(order.length);
    return this.produce(
      permuteKernels[order.length],
      this.machine.allocate(buffer.length),
      buffer.length / shape[order[order.length - 1]],
      args,
    );
  }

  map(
    expression: Expression,
    inputs: readonly DeviceBuffer[],
    parameters: readonly number[],
    spent?: DeviceBuffer,
  ): DeviceBuffer {
    const kernels = mapKernels.get(expression) ?? [];
    mapKernels.set(expression, kernels);
    kernels[inputs.length] ??= mapKernel(expression, inputs.length);
    const args = Object.fromEntries(inputs.map((input, n) => [`input${n}`, this.machine.addressOf(input)]));
    const { length } = inputs[0];
    const result = spent ? this.machine.takeOver(spent) : this.machine.allocate(length);
    return this.produce(kernels[inputs.length], result, length * this.machine.vectors.bytes, args, 64, parameters);
  }

  sumSlices(buffer: DeviceBuffer, view: AxisView): DeviceBuffer {
    return sumSlices(this.machine, buffer, view);
  }

  fillSlices(values: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
    const args = { values: this.machine.addressOf(values), length, after };
    return this.produce(fillKernel, this.machine.allocate(before * length * after), before * length, args);
  }

  kthLargest(matrix: DeviceBuffer, columns: number, k: number): DeviceBuffer {
    const values = this.machine.view(matrix);
    const ofRow = (_: unknown, row: number): number =>
      selectInPlace(values.slice(row * columns, (row + 1) * columns), columns - k);
    return this.upload(Float64Array.from({ length: matrix.length / columns }, ofRow));
  }

  gatherRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices): DeviceBuffer {
    const args = { matrix: this.machine.addressOf(matrix), indices: this.machine.addressOf(indices), columns };
    return this.produce(gatherKernel, this.machine.allocate(indices.count * columns), indices.count, args);
  }

  scatterRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices, rows: number): DeviceBuffer {
    const { machine } = this;
    const sums = machine.zeros(rows * columns);
    const addresses = {
      matrix: machine.addressOf(matrix),
      indices: machine.addressOf(indices),
      result: machine.addressOf(sums),
    };
    if (indices.count > 0)
      machine.run(scatterKernel, 1, { ...addresses, columns, count: indices.count, block: indices.count });
    return sums;
  }

  sweep(request: SweepRequest): SweepResult {
    return fusedSweep(this.machine, request);
  }

  predictList(request: ListRequest): DeviceBuffer {
    return predictList(this.machine, request);
  }

  sweepList(request: ListSweepRequest): ListSweepResult {
    return sweepList(this.machine, request);
  }

  dispose(): Promise<void> {
    return this.machine.processor.stop();
  }

  /** Fills a buffer by a kernel that shares `count` items out in multiples of `unit`. */
  private produce(
    kernel: Kernel,
    result: DeviceBuffer,
    count: number,
    args: Record<string, number>,
    unit = 1,
    parameters: readonly number[] = [],
  ): DeviceBuffer {
    const blocks = split(count, taskCount(2 * result.length), unit);
    this.machine.run(
      kernel,
      blocks.count,
      { ...args, result: this.machine.addressOf(result), count, block: blocks.size },
      parameters,
    );
    return result;
  }
}

/** The backend that runs the kernels on a processor. */
export function kernelBackend(processor: Processor, precision: Precision): Backend {
  const single = new KernelBackend(new Machine(32, processor));
  return precision === 32 ? single : new KernelBackend(new Machine(64, processor), single);
}
