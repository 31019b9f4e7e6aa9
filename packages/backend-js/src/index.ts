import {
  type AxisView,
  type Backend,
  type DeviceBuffer,
  type DeviceIndices,
  type Expression,
  type FloatArray,
  type NumericArray,
  type Precision,
  type ProductShape,
  permute,
  type Shape,
  selectInPlace,
} from "@lowrank/core";
import { evaluate } from "./pointwise.js";

export interface JsBackendOptions {
  /** 64 by default. */
  readonly precision?: Precision;
}

/** The reference backend: plain loops over typed arrays. It runs anywhere. */
export function jsBackend({ precision = 64 }: JsBackendOptions = {}): Backend {
  return new JsBackend(precision);
}

class JsBackend implements Backend {
  readonly name = "js";
  readonly device = "CPU, 1 thread";
  private readonly live = new Map<DeviceBuffer | DeviceIndices, FloatArray | Int32Array>();

  constructor(readonly precision: Precision) {}

  get liveBuffers(): number {
    return this.live.size;
  }

  upload(values: NumericArray): DeviceBuffer {
    return this.hold(this.precision === 64 ? new Float64Array(values) : new Float32Array(values));
  }

  uploadIndices(indices: Int32Array): DeviceIndices {
    const handle = { count: indices.length };
    this.live.set(handle, indices.slice());
    return handle;
  }

  async download(buffer: DeviceBuffer): Promise<FloatArray> {
    return this.read(buffer).slice();
  }

  free(buffer: DeviceBuffer | DeviceIndices): void {
    this.live.delete(buffer);
  }

  product(left: DeviceBuffer, right: DeviceBuffer, shape: ProductShape): DeviceBuffer {
    const { batch, rows, inner, columns } = shape;
    const [a, b] = [this.read(left), this.read(right)];
    const [aRow, aInner] = shape.transposeLeft ? [1, rows] : [inner, 1];
    const [bInner, bColumn] = shape.transposeRight ? [1, inner] : [columns, 1];
    const aBatch = a.length === rows * inner ? 0 : rows * inner;
    const bBatch = b.length === inner * columns ? 0 : inner * columns;
    return this.compute(batch * rows * columns, (out) => {
      for (let item = 0, cell = 0; item < batch; item++) {
        for (let i = 0; i < rows; i++) {
          for (let j = 0; j < columns; j++) {
            const aStart = item * aBatch + i * aRow;
            const bStart = item * bBatch + j * bColumn;
            let sum = 0;
            for (let k = 0; k < inner; k++) sum += a[aStart + k * aInner] * b[bStart + k * bInner];
            out[cell++] = sum;
          }
        }
      }
    });
  }

  permute(buffer: DeviceBuffer, shape: Shape, order: readonly number[]): DeviceBuffer {
    return this.hold(permute({ data: this.read(buffer), shape }, order).data);
  }

  map(expression: Expression, inputs: readonly DeviceBuffer[], parameters: readonly number[]): DeviceBuffer {
    const arrays = inputs.map((input) => this.read(input));
    return this.compute(inputs[0].length, (out) => evaluate(expression, arrays, parameters, out));
  }

  sumSlices(buffer: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
    const values = this.read(buffer);
    return this.compute(length, (out) => {
      for (let outer = 0, cell = 0; outer < before; outer++) {
        for (let slice = 0; slice < length; slice++) {
          for (let inner = 0; inner < after; inner++) out[slice] += values[cell++];
        }
      }
    });
  }

  fillSlices(buffer: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
    const values = this.read(buffer);
    return this.compute(before * length * after, (out) => {
      for (let run = 0; run < before * length; run++) out.fill(values[run % length], run * after, (run + 1) * after);
    });
  }

  kthLargest(matrix: DeviceBuffer, columns: number, k: number): DeviceBuffer {
    const values = this.read(matrix);
    return this.compute(values.length / columns, (out) => {
      for (let row = 0; row < out.length; row++) {
        out[row] = selectInPlace(values.slice(row * columns, (row + 1) * columns), columns - k);
      }
    });
  }

  gatherRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices): DeviceBuffer {
    const [values, chosen] = [this.read(matrix), this.read<Int32Array>(indices)];
    return this.compute(chosen.length * columns, (out) => {
      for (let n = 0; n < chosen.length; n++) {
        for (let j = 0; j < columns; j++) out[n * columns + j] = values[chosen[n] * columns + j];
      }
    });
  }

  scatterRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices, rows: number): DeviceBuffer {
    const [values, chosen] = [this.read(matrix), this.read<Int32Array>(indices)];
    return this.compute(rows * columns, (out) => {
      for (let n = 0; n < chosen.length; n++) {
        for (let j = 0; j < columns; j++) out[chosen[n] * columns + j] += values[n * columns + j];
      }
    });
  }

  async dispose(): Promise<void> {
    this.live.clear();
  }

  /** Works in float64, and rounds once at the end. */
  private compute(length: number, fill: (out: Float64Array) => void): DeviceBuffer {
    const out = new Float64Array(length);
    fill(out);
    return this.hold(this.precision === 64 ? out : new Float32Array(out));
  }

  private hold(values: FloatArray): DeviceBuffer {
    const handle = { length: values.length };
    this.live.set(handle, values);
    return handle;
  }

  private read<Data extends FloatArray | Int32Array = FloatArray>(buffer: DeviceBuffer | DeviceIndices): Data {
    const values = this.live.get(buffer);
    if (!values) throw new Error("This buffer was freed, or belongs to another backend");
    return values as Data;
  }
}
