import type { DeviceBuffer, DeviceIndices, FloatArray, Precision } from "@lowrank/core";
import type { Heap } from "./heap.js";
import type { Kernel } from "./kernels/kernel.js";
import { Program } from "./language/program.js";
import { Vectors } from "./language/vectors.js";
import { type Launch, MOST_ARGUMENTS, MOST_PARAMETERS, type Processor } from "./processor.js";

/** Buffers and kernels of one precision, on a processor that the other precision may share. */
export class Machine {
  readonly vectors: Vectors;
  private readonly addresses = new Map<DeviceBuffer | DeviceIndices, number>();
  private readonly compiled = new WeakMap<Kernel, Launch>();
  private readonly words = new Float64Array(MOST_ARGUMENTS);
  private readonly heap: Heap;
  /** A vector of ones: sums are products with it. */
  readonly ones: number;

  constructor(
    readonly precision: Precision,
    readonly processor: Processor,
  ) {
    this.heap = processor.heap;
    this.vectors = new Vectors(precision, processor.vectorBytes);
    this.ones = this.heap.allocate(processor.vectorBytes);
    this.floatsAt(this.ones, this.vectors.lanes).fill(1);
  }

  get liveBuffers(): number {
    return this.addresses.size;
  }

  allocate(length: number): DeviceBuffer {
    const buffer = { length };
    this.addresses.set(buffer, this.heap.allocate(length * this.vectors.bytes));
    return buffer;
  }

  /** A new buffer in the memory of one that is no longer needed. */
  takeOver(spent: DeviceBuffer): DeviceBuffer {
    const buffer = { length: spent.length };
    this.addresses.set(buffer, this.addressOf(spent)).delete(spent);
    return buffer;
  }

  zeros(length: number): DeviceBuffer {
    const buffer = this.allocate(length);
    this.view(buffer).fill(0);
    return buffer;
  }

  allocateIndices(values: Int32Array): DeviceIndices {
    const [indices, address] = [{ count: values.length }, this.heap.allocate(values.byteLength)];
    this.addresses.set(indices, address);
    this.heap.view(Int32Array, address, values.length).set(values);
    return indices;
  }

  free(buffer: DeviceBuffer | DeviceIndices): void {
    const address = this.addresses.get(buffer);
    if (address !== undefined) this.heap.release(address);
    this.addresses.delete(buffer);
  }

  addressOf(buffer: DeviceBuffer | DeviceIndices): number {
    const address = this.addresses.get(buffer);
    if (address === undefined) throw new Error("This buffer was freed, or belongs to another backend");
    return address;
  }

  /** Valid until the next allocation, which may grow the memory. */
  view(buffer: DeviceBuffer): FloatArray {
    return this.floatsAt(this.addressOf(buffer), buffer.length);
  }

  run<Name extends string>(
    kernel: Kernel<Name>,
    tasks: number,
    args: Record<Name, number>,
    parameters: readonly number[] = [],
  ): void {
    if (parameters.length > MOST_PARAMETERS)
      throw new Error(`A formula may have at most ${MOST_PARAMETERS} parameters`);
    const launch = this.compiled.get(kernel) ?? this.compile(kernel);
    const { words } = this;
    for (let n = 0; n < kernel.names.length; n++) words[n] = args[kernel.names[n]];
    launch(tasks, words, parameters);
  }

  private compile(kernel: Kernel): Launch {
    const program = new Program(this.vectors);
    kernel.write(program, program.arguments(kernel.names));
    const launch = this.processor.compile(program);
    this.compiled.set(kernel, launch);
    return launch;
  }

  private floatsAt(address: number, length: number): FloatArray {
    return this.heap.view<FloatArray>(this.precision === 64 ? Float64Array : Float32Array, address, length);
  }
}
