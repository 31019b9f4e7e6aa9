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
  type SweepRequest,
  type SweepResult,
  stridesOf,
} from "@lowrank/core";
import { type BlockArray, makeArray } from "./blocks.js";
import type { Block, Device } from "./device.js";
import { map } from "./kernels/formulas.js";
import { gatherRows, readView, scatterRows } from "./kernels/moves.js";
import { DIGITS, kthLargest } from "./kernels/select.js";
import { product, sumSlices } from "./kernels/sums.js";
import { sweep, sweepLayout } from "./kernels/sweep.js";
import { runTiled } from "./tiling.js";

interface Indices extends DeviceIndices {
  readonly values: Int32Array;
  /** The indices and, once a scatter has needed it, their sorted order. */
  readonly blocks: Block[];
}

export class WebGpuBackend implements Backend {
  readonly name = "webgpu";
  readonly precision = 32;
  private readonly live = new Set<DeviceBuffer | DeviceIndices>();

  constructor(
    private readonly gpu: Device,
    readonly device: string,
  ) {}

  get liveBuffers(): number {
    return this.live.size;
  }

  upload(values: NumericArray): DeviceBuffer {
    return this.hold(
      makeArray(this.gpu, values.length, (length, start) =>
        this.gpu.upload(new Float32Array(values.subarray(start, start + length))),
      ),
    );
  }

  uploadIndices(indices: Int32Array): DeviceIndices {
    if (indices.length > this.gpu.limit) {
      throw new InputError(`this GPU takes ${this.gpu.limit} indices at once, not ${indices.length}; use backend wasm`);
    }
    const values = indices.slice();
    return this.hold<Indices>({ count: values.length, values, blocks: [this.gpu.upload(values)] });
  }

  async download(buffer: DeviceBuffer): Promise<Float32Array> {
    const parts = await Promise.all(this.read(buffer).blocks.map((block) => this.gpu.download(block)));
    const values = new Float32Array(buffer.length);
    for (const [n, part] of parts.entries()) values.set(part, n * this.gpu.limit);
    return values;
  }

  free(buffer: DeviceBuffer | DeviceIndices): void {
    if (!this.live.delete(buffer)) return;
    this.gpu.free(...(buffer as BlockArray | Indices).blocks);
    if (this.live.size === 0) this.gpu.shrinkPool();
  }

  product(left: DeviceBuffer, right: DeviceBuffer, shape: ProductShape): DeviceBuffer {
    const { batch, rows, inner, columns } = shape;
    const lengths = { batch, rows, inner, columns };
    type Axis = keyof typeof lengths;
    const operand = (buffer: DeviceBuffer, axes: Axis[], transposed?: boolean): [BlockArray, Axis[]] => {
      const stored = transposed ? axes.toReversed() : axes;
      const isShared = buffer.length === lengths[axes[0]] * lengths[axes[1]];
      return [this.read(buffer), isShared ? stored : ["batch", ...stored]];
    };
    const [result] = runTiled(this.gpu, {
      lengths,
      inputs: [
        operand(left, ["rows", "inner"], shape.transposeLeft),
        operand(right, ["inner", "columns"], shape.transposeRight),
      ],
      outputs: [["batch", "rows", "columns"]],
      run: ([a, b], tile) => [product(this.gpu, a, b, { ...shape, ...tile })],
    });
    return this.hold(result);
  }

  permute(buffer: DeviceBuffer, shape: Shape, order: readonly number[]): DeviceBuffer {
    const [lengths, strides] = [shape, stridesOf(shape)].map((numbers) => order.map((axis) => numbers[axis]));
    return this.hold(readView(this.gpu, this.read(buffer), { lengths, strides, offset: 0 }));
  }

  map(expression: Expression, inputs: readonly DeviceBuffer[], parameters: readonly number[]): DeviceBuffer {
    const arrays = inputs.map((input) => this.read(input));
    const blocks = arrays[0].blocks.map((_, n) => {
      const operands = arrays.map((array) => array.blocks[n]);
      return map(this.gpu, expression, operands, parameters);
    });
    return this.hold({ length: arrays[0].length, blocks });
  }

  sumSlices(buffer: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
    const [result] = runTiled(this.gpu, {
      lengths: { before, length, after },
      inputs: [[this.read(buffer), ["before", "length", "after"]]],
      outputs: [["length"]],
      run: ([values], tile) => [sumSlices(this.gpu, values, tile)],
    });
    return this.hold(result);
  }

  fillSlices(values: DeviceBuffer, { before, length, after }: AxisView): DeviceBuffer {
    const view = { lengths: [before, length, after], strides: [0, 1, 0], offset: 0 };
    return this.hold(readView(this.gpu, this.read(values), view));
  }

  kthLargest(matrix: DeviceBuffer, columns: number, k: number): DeviceBuffer {
    const values = this.read(matrix);
    const [result] = runTiled(this.gpu, {
      lengths: { rows: matrix.length / columns },
      inputs: [],
      outputs: [["rows"]],
      workspace: ({ rows }) => rows * DIGITS,
      run: (_, { rows }, starts) => [kthLargest(this.gpu, values, { firstRow: starts.rows, rows, columns, k })],
    });
    return this.hold(result);
  }

  gatherRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices): DeviceBuffer {
    return this.hold(gatherRows(this.gpu, this.read(matrix), columns, this.read<Indices>(indices).blocks[0]));
  }

  scatterRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices, rows: number): DeviceBuffer {
    const { values, blocks } = this.read<Indices>(indices);
    blocks[1] ??= this.gpu.upload(values.map((_, n) => n).sort((a, b) => values[a] - values[b] || a - b));
    return this.hold(scatterRows(this.gpu, this.read(matrix), [rows, columns], { rows: blocks[0], order: blocks[1] }));
  }

  sweep({ observed, left, right, rows, columns, rank, formulas, parameters }: SweepRequest): SweepResult {
    if (sweepLayout({ rows: 1, columns: 1, rank }).length > this.gpu.limit)
      throw new InputError(`rank ${rank} is too high for this GPU; lower it`);
    const tallies = formulas.tally ? ([["rows"], ["columns"]] as const) : [];
    const [rowValues, leftGradient, rightGradient, ...tally] = runTiled(this.gpu, {
      lengths: { rows, columns, rank },
      unsplit: "rank",
      inputs: [
        [this.read(observed), ["rows", "columns"]],
        [this.read(left), ["rows", "rank"]],
        [this.read(right), ["rank", "columns"]],
      ],
      outputs: [["rows"], ["rows", "rank"], ["rank", "columns"], ...tallies],
      workspace: (tile) => sweepLayout(tile).length,
      run: (blocks, tile) => sweep(this.gpu, blocks, tile, formulas, parameters),
    }).map((array) => this.hold(array));
    return { rowValues, leftGradient, rightGradient, tally: formulas.tally && { rows: tally[0], columns: tally[1] } };
  }

  async dispose(): Promise<void> {
    this.live.clear();
    this.gpu.dispose();
  }

  private hold<Held extends BlockArray | Indices>(held: Held): Held {
    this.live.add(held);
    return held;
  }

  private read<Held extends BlockArray | Indices = BlockArray>(buffer: DeviceBuffer | DeviceIndices): Held {
    if (!this.live.has(buffer)) throw new Error("This buffer was freed, or belongs to another backend");
    return buffer as Held;
  }
}
