import type { DeviceBuffer, DeviceIndices, FloatArray, Precision } from "@lowrank/core";
import { ARGUMENTS_ADDRESS, MOST_PARAMETERS, PARAMETERS_ADDRESS, Program } from "../assembler/program.js";
import { Vectors } from "../assembler/vectors.js";
import type { Kernel } from "../kernels/kernel.js";
import type { Heap } from "./heap.js";
import type { LoadedKernel, Pool } from "./pool.js";

/** Whether this engine has relaxed SIMD's fused multiply-add. */
function hasFusedMultiplyAdd(): boolean {
  const probe = new Program(new Vectors(64, true));
  const zero = probe.vectors.constant(0);
  probe.vector(probe.vectors.multiplyAdd(zero, zero, zero));
  return WebAssembly.validate(probe.assemble(false));
}

/** Buffers and kernels of one precision, on a heap and threads that the other precision may share. */
export class Machine {
  readonly vectors: Vectors;
  private readonly addresses = new Map<DeviceBuffer | DeviceIndices, number>();
  private readonly compiled = new WeakMap<Kernel, LoadedKernel>();
  /** A formula that is built anew for each call still compiles once. */
  private readonly loadedByCode = new Map<string, LoadedKernel>();
  /** A vector of ones: sums are products with it. */
  readonly ones: number;

  constructor(
    readonly precision: Precision,
    private readonly heap: Heap,
    readonly pool: Pool,
  ) {
    this.vectors = new Vectors(precision, hasFusedMultiplyAdd());
    this.ones = heap.allocateForGood(64);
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
    new Int32Array(this.heap.memory.buffer, address, values.length).set(values);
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
    const loaded = this.compiled.get(kernel) ?? this.compile(kernel);
    const words = new Uint32Array(this.heap.memory.buffer, ARGUMENTS_ADDRESS, kernel.names.length);
    for (let n = 0; n < words.length; n++) words[n] = args[kernel.names[n]];
    if (parameters.length > 0) this.floatsAt(PARAMETERS_ADDRESS, parameters.length).set(parameters);
    this.pool.run(loaded, tasks);
  }

  private compile(kernel: Kernel): LoadedKernel {
    const program = new Program(this.vectors);
    kernel.write(program, program.arguments(kernel.names));
    const bytes = program.assemble(this.heap.shared);
    const code = new TextDecoder("latin1").decode(bytes);
    const loaded = this.loadedByCode.get(code) ?? this.pool.load(bytes);
    this.loadedByCode.set(code, loaded);
    this.compiled.set(kernel, loaded);
    return loaded;
  }

  private floatsAt(address: number, length: number): FloatArray {
    return new (this.precision === 64 ? Float64Array : Float32Array)(this.heap.memory.buffer, address, length);
  }
}
