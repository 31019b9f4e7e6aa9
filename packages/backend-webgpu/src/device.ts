import type { WebGPUBackend } from "@tensorflow/tfjs-backend-webgpu";
import type { TensorInfo } from "@tensorflow/tfjs-core";

/** One GPU buffer of 32-bit numbers. */
export type Block = TensorInfo & { readonly length: number };

/** A compute shader. It reads its inputs and `uniforms` by name, and writes `result`. */
export interface Kernel {
  /** Kernels with the same key share one compiled pipeline. */
  readonly key: string;
  /** The body of the main function, in which `index` is the thread's number. */
  readonly body: string;
  readonly declarations?: string;
  /** `result` holds atomic integers. */
  readonly atomic?: boolean;
  /** The threads of a workgroup wait for each other, so none may leave early. */
  readonly cooperative?: boolean;
}

export interface Launch {
  readonly threads: number;
  readonly inputs?: Readonly<Record<string, Block>>;
  /** Unsigned integers. */
  readonly uniforms?: Readonly<Record<string, number>>;
}

export const WORKGROUP_SIZE = 64;

/** What an idle backend may keep, so that a series of small jobs allocates nothing. */
const IDLE_POOL_BYTES = 2 ** 22;

/** The insides of TensorFlow.js's pool, which has no method to shrink it. */
interface BufferPool {
  readonly freeBuffers: Map<string, GPUBuffer[]>;
  numFreeBuffers: number;
  numBytesAllocated: number;
}

const ERROR_FILTERS = ["validation", "out-of-memory", "internal"] as const;

/** Runs kernels through TensorFlow.js's buffer pool and command queue, and turns the GPU's silent faults into errors. */
export class Device {
  private fault?: Error;
  private checked: Promise<unknown> = Promise.resolve();

  constructor(
    readonly runtime: WebGPUBackend,
    /** The most numbers in one block. */
    readonly limit: number,
    /** Node's WebGPU runs, and keeps the process alive, for as long as something refers to this. */
    public gpu: GPU | undefined,
  ) {
    runtime.device.lost.then(({ message }) => {
      this.fault ??= new Error(`the WebGPU device was lost (${message.trim()}); start a new backend and run again`);
    });
    for (const filter of ERROR_FILTERS) runtime.device.pushErrorScope(filter);
  }

  /** A block that holds whatever its last user left in it. */
  allocate(length: number, type: "float32" | "int32" = "float32"): Block {
    return { ...this.runtime.makeTensorInfo([length], type), length };
  }

  /** Takes the values over. */
  upload(values: Float32Array | Int32Array): Block {
    const type = values instanceof Int32Array ? "int32" : "float32";
    return { ...this.runtime.makeTensorInfo([values.length], type, values), length: values.length };
  }

  async download(block: Block): Promise<Float32Array> {
    this.throwFault();
    // The caller may free the block while it is being read.
    this.runtime.incRef(block.dataId);
    const [read] = await Promise.allSettled([this.runtime.read(block.dataId), this.collectErrors()]);
    this.free(block);
    this.throwFault();
    if (read.status === "fulfilled") return read.value as Float32Array;
    throw new Error("the WebGPU device was lost during a read; start a new backend and run again", {
      cause: read.reason,
    });
  }

  free(...blocks: Block[]): void {
    for (const { dataId } of blocks) this.runtime.disposeData(dataId);
  }

  /** TensorFlow.js keeps every freed buffer for the next request of the same size, which another job may never make. */
  shrinkPool(): void {
    const { runtime } = this;
    const pool = runtime.bufferManager as unknown as BufferPool;
    if (this.fault || pool.numBytesAllocated <= IDLE_POOL_BYTES) return;
    // A buffer that a queued command uses joins the pool once that is submitted.
    runtime.ensureCommandEncoderReady();
    runtime.endComputePassEncoder();
    runtime.submitQueue();
    for (const buffers of pool.freeBuffers.values()) {
      for (const buffer of buffers.splice(0)) {
        pool.numFreeBuffers--;
        pool.numBytesAllocated -= buffer.size;
        buffer.destroy();
      }
    }
  }

  run(kernel: Kernel, result: Block, { threads, inputs = {}, uniforms = {} }: Launch): Block {
    this.throwFault();
    if (threads === 0) return result;
    const names = Object.keys(inputs);
    const numbers = Object.entries({ threads, ...uniforms });
    const program: Parameters<WebGPUBackend["runWebGPUProgram"]>[0] = {
      shaderKey: kernel.key,
      atomic: kernel.atomic,
      variableNames: names,
      uniforms: numbers.map(([name]) => `${name}: u32,`).join(" "),
      outputShape: [1],
      workgroupSize: [WORKGROUP_SIZE, 1, 1],
      dispatchLayout: { x: [0] },
      dispatch: [Math.ceil(threads / WORKGROUP_SIZE), 1, 1],
      // Each input is mentioned, because WebGPU rejects a binding that the shader does not use.
      getUserCode: () => `${kernel.declarations ?? ""}
        fn main(thread: i32) {
          let index = u32(thread);
          ${names.map((name) => `_ = &${name};`).join(" ")}
          ${kernel.cooperative ? "" : "if (index >= uniforms.threads) { return; }"}
          ${kernel.body}
        }`,
    };
    // Our kernels take sizes as uniforms. Hiding the shapes keeps TensorFlow.js from compiling variants for them.
    const shapeless = (block: Block): TensorInfo => ({ ...block, shape: [1] });
    const values = numbers.map(([, value]) => ({ type: "uint32", data: [value] }));
    this.runtime.runWebGPUProgram(
      program,
      Object.values(inputs).map(shapeless),
      result.dtype,
      values,
      shapeless(result),
    );
    return result;
  }

  dispose(): void {
    this.fault = new Error("this backend was disposed");
    this.runtime.dispose();
    this.runtime.device.destroy();
    this.gpu = undefined;
  }

  /** A failed command leaves zeros and throws nothing, so each download asks about all commands before it. */
  private collectErrors(): Promise<unknown> {
    const { device } = this.runtime;
    const reports = ERROR_FILTERS.map(async () => {
      const error = await device.popErrorScope();
      if (error) this.fault ??= new Error(`WebGPU failed: ${error.message.trim()}`);
    });
    for (const filter of ERROR_FILTERS) device.pushErrorScope(filter);
    this.checked = Promise.allSettled([this.checked, ...reports]).then(() => undefined);
    return this.checked;
  }

  private throwFault(): void {
    if (this.fault) throw this.fault;
  }
}
