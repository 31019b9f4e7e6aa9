import {
  type AxisView,
  type Backend,
  type DeviceBuffer,
  type DeviceIndices,
  type Expression,
  InputError,
  type NumericArray,
  type ProductShape,
  type Shape,
} from "@lowrank/core";
import type { Tensor } from "@tensorflow/tfjs-core";
import { computeOn, type Selection, startBackend, type TensorFlow } from "./engine.js";
import { evaluate } from "./pointwise.js";
import { planScatter, type ScatterPlan, scatter } from "./scatter.js";

export interface TfjsBackendOptions {
  /** A registered TensorFlow.js backend, such as `"cpu"`. By default the one that the application uses now. */
  readonly backend?: string;
  /** The name in summaries, `"tfjs"` by default. */
  readonly name?: string;
  /** The hardware in words. By default the name of the TensorFlow.js backend. */
  readonly device?: string;
}

/**
 * A float32 backend on TensorFlow.js. `tf` is the application's own module: `@tensorflow/tfjs`, `@tensorflow/tfjs-core`
 * or `@tensorflow/tfjs-node`. Its current backend, flags and tensors are left as they are.
 */
export async function tfjsBackend(tf: TensorFlow, options: TfjsBackendOptions = {}): Promise<Backend> {
  const { backend, name = "tfjs" } = options;
  if (backend !== undefined && !tf.findBackendFactory(backend)) {
    throw new InputError(`TensorFlow.js has no backend "${backend}"; import the package that registers it`);
  }
  const selection = await startBackend(tf, backend);
  if (!selection) throw new InputError(`TensorFlow.js cannot start its backend "${backend}" here; choose another`);
  return new TfjsBackend(tf, selection, name, options.device ?? `TensorFlow.js ${selection.backendName}`);
}

interface Held {
  readonly tensor: Tensor;
  readonly indices?: Int32Array;
  plan?: ScatterPlan;
}

class TfjsBackend implements Backend {
  readonly precision = 32;
  private readonly live = new Map<DeviceBuffer | DeviceIndices, Held>();

  constructor(
    private readonly tf: TensorFlow,
    private readonly selection: Selection,
    readonly name: string,
    readonly device: string,
  ) {}

  get liveBuffers(): number {
    return this.live.size;
  }

  upload(values: NumericArray): DeviceBuffer {
    return this.compute((tf) => tf.tensor1d(new Float32Array(values)));
  }

  uploadIndices(values: Int32Array): DeviceIndices {
    const [handle, indices] = [{ count: values.length }, values.slice()];
    this.live.set(handle, { tensor: this.integers(indices), indices });
    return handle;
  }

  async download(buffer: DeviceBuffer): Promise<Float32Array> {
    return new Float32Array(await this.held(buffer).tensor.data());
  }

  free(buffer: DeviceBuffer | DeviceIndices): void {
    const held = this.live.get(buffer);
    if (held) this.tf.dispose([held.tensor, ...(held.plan?.levels ?? [])]);
    this.live.delete(buffer);
  }

  product(left: DeviceBuffer, right: DeviceBuffer, shape: ProductShape): DeviceBuffer {
    const { batch, rows, inner, columns, transposeLeft = false, transposeRight = false } = shape;
    const operand = (buffer: DeviceBuffer, sides: number[], transposed: boolean): Tensor =>
      this.shaped(buffer, [
        buffer.length === sides[0] * sides[1] ? 1 : batch,
        ...(transposed ? sides.reverse() : sides),
      ]);
    return this.compute((tf) => {
      if (batch * rows * inner * columns === 0) return tf.zeros([batch * rows * columns]);
      const a = operand(left, [rows, inner], transposeLeft);
      const b = operand(right, [inner, columns], transposeRight);
      const result = tf.matMul(a, b, transposeLeft, transposeRight);
      return tf.broadcastTo(result, [batch, rows, columns]);
    });
  }

  permute(buffer: DeviceBuffer, shape: Shape, order: readonly number[]): DeviceBuffer {
    // GPU backends transpose at most six axes. Axes that stay neighbours, or have length 1, need no place of their own.
    const runs: number[][] = [];
    const kept = [...shape.keys()].filter((axis) => shape[axis] !== 1);
    for (const axis of order.filter((axis) => kept.includes(axis))) {
      const run = runs.at(-1);
      if (run?.includes(kept[kept.indexOf(axis) - 1])) run.push(axis);
      else runs.push([axis]);
    }
    const stored = runs.toSorted(([a], [b]) => a - b);
    const lengths = stored.map((run) => run.reduce((size, axis) => size * shape[axis], 1));
    const mergedOrder = runs.map((run) => stored.indexOf(run));
    return this.compute((tf) => tf.transpose(this.shaped(buffer, lengths), mergedOrder));
  }

  map(expression: Expression, inputs: readonly DeviceBuffer[], parameters: readonly number[]): DeviceBuffer {
    const tensors = inputs.map((input) => this.held(input).tensor);
    return this.compute((tf) => evaluate(tf, expression, tensors, parameters));
  }

  sumSlices(buffer: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
    return this.compute((tf) => tf.sum(this.shaped(buffer, [before, length, after]), [0, 2]));
  }

  fillSlices(values: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
    return this.compute((tf) => tf.tile(this.shaped(values, [1, length, 1]), [before, 1, after]));
  }

  kthLargest(matrix: DeviceBuffer, columns: number, k: number): DeviceBuffer {
    return this.compute((tf) => {
      const { values } = tf.topk(this.shaped(matrix, [matrix.length / columns, columns]), k);
      return tf.slice(values, [0, k - 1], [-1, 1]);
    });
  }

  gatherRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices): DeviceBuffer {
    const rows = this.held(indices).tensor;
    return this.compute((tf) => tf.gather(this.shaped(matrix, [matrix.length / columns, columns]), rows));
  }

  scatterRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices, rows: number): DeviceBuffer {
    const held = this.held(indices);
    held.plan ??= planScatter(held.indices as Int32Array, (positions) => this.integers(positions));
    const { plan } = held;
    return this.compute((tf) => scatter(tf, this.shaped(matrix, [indices.count, columns]), plan, rows));
  }

  async dispose(): Promise<void> {
    for (const buffer of this.live.keys()) this.free(buffer);
  }

  private compute(make: (tf: TensorFlow) => Tensor): DeviceBuffer {
    const { tf } = this;
    const tensor = computeOn(tf, this.selection, () => {
      const result = make(tf);
      return tf.reshape(result, [result.size]);
    });
    const handle = { length: tensor.size };
    this.live.set(handle, { tensor });
    return handle;
  }

  private integers(values: Int32Array): Tensor {
    return computeOn(this.tf, this.selection, () => this.tf.tensor1d(values, "int32"));
  }

  private shaped(buffer: DeviceBuffer, shape: number[]): Tensor {
    return this.tf.reshape(this.held(buffer).tensor, shape);
  }

  private held(buffer: DeviceBuffer | DeviceIndices): Held {
    const held = this.live.get(buffer);
    if (!held) throw new Error("This buffer was freed, or belongs to another backend");
    return held;
  }
}
