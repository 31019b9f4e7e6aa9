// Weighted sums over each pixel's neighbours, on the backend.

import { positiveInverse } from "../../arrays/decompositions.js";
import { longAxes, range, sizeOf, stridesOf } from "../../arrays/shape.js";
import { sum } from "../../arrays/statistics.js";
import { add, identity, multiply, takeSlices } from "../../arrays/tensor.js";
import type { FloatArray, Shape, Tensor } from "../../arrays/types.js";
import type { Backend, DeviceIndices } from "../../backend/backend.js";
import { type Scope, withScope } from "../../backend/scope.js";
import type { Stack } from "./stack.js";

/** How far neighbours lie within the plane, as a squared distance: in the same picture, the next one, and the one after. */
const REACH = [5, 2, 0];
/** So many pixels determine the predictor's few dozen weights. */
const LEARNED_PIXELS = 12_000;
const RIDGE = 1e-6;

function offsetsIn({ shape, plane }: Stack): number[][] {
  const inPlane = range(25).map((n) => [Math.floor(n / 5) - 2, (n % 5) - 2]);
  const across = longAxes(shape).filter((axis) => !plane.includes(axis));
  const layers = [
    [plane[0], 0],
    ...across.flatMap((axis) =>
      [-2, -1, 1, 2].filter((step) => Math.abs(step) < shape[axis] / 2).map((step) => [axis, step]),
    ),
  ];
  return layers.flatMap(([axis, step]) =>
    inPlane
      .filter(([dy, dx]) => dy ** 2 + dx ** 2 <= REACH[Math.abs(step)] && (dy || dx || step))
      .map(([dy, dx]) =>
        shape
          .map(() => 0)
          .with(axis, step)
          .with(plane[0], dy)
          .with(plane[1], dx),
      ),
  );
}

/** Each pixel's neighbours in turn. Beyond an edge, the one on the opposite side stands in. */
function neighbourTable(shape: Shape, offsets: readonly number[][]): Int32Array {
  const [strides, count] = [stridesOf(shape), offsets.length];
  const [table, index] = [new Int32Array(sizeOf(shape) * count), shape.map(() => 0)];
  const shifts = Int32Array.from(offsets, (offset) => sum(offset.map((step, axis) => step * strides[axis])));
  for (let pixel = 0, at = 0; at < table.length; pixel++, at += count) {
    for (let n = 0; n < count; n++) table[at + n] = pixel + shifts[n];
    for (let axis = 0; axis < shape.length; axis++)
      for (let n = 0; n < count && (index[axis] < 2 || index[axis] + 2 >= shape[axis]); n++) {
        const step = offsets[n][axis];
        if (index[axis] + step < 0 || index[axis] + step >= shape[axis]) table[at + n] -= 2 * step * strides[axis];
      }
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
  return table;
}

export class Neighbourhood {
  /** Each neighbour's distance along each axis. */
  readonly offsets: readonly number[][];
  private readonly table: Int32Array;
  private readonly indices: DeviceIndices;
  private readonly pixels: number;

  /** It lasts as long as the scope. */
  constructor(
    private readonly scope: Scope,
    stack: Stack,
  ) {
    this.offsets = offsetsIn(stack);
    this.pixels = sizeOf(stack.shape);
    this.table = neighbourTable(stack.shape, this.offsets);
    this.indices = scope.uploadIndices(this.table);
  }

  /** For each pixel, its neighbours' numbers in a row, times `weights`. Each pixel has as many numbers in `values`. */
  sums(values: Float32Array, weights: Tensor): Promise<FloatArray> {
    const { pixels, indices } = this;
    return withScope(this.scope.backend, (scope) => {
      const { buffer } = scope.gather(scope.upload({ data: values, shape: [pixels, values.length / pixels] }), indices);
      return scope.backend.download(
        scope.multiply({ buffer, shape: [pixels, weights.shape[0]] }, scope.upload(weights)).buffer,
      );
    });
  }

  /** The weights by which the neighbours predict a pixel's colours, by least squares over some of the sound pixels. */
  async learn(values: Float32Array, isSound: (pixel: number) => boolean, backend: Backend): Promise<Tensor> {
    const { pixels, table } = this;
    const [count, colours] = [this.offsets.length, values.length / pixels];
    // A prime stride, lest the sample fall in step with the rows.
    const chosen = range(Math.min(pixels, LEARNED_PIXELS))
      .map((n) => (n * 1_299_709) % pixels)
      .filter(isSound);
    const [inputs, width] = [count * colours, (count + 1) * colours];
    const rows = new Float32Array(Math.max(1, chosen.length) * width);
    for (let row = 0, at = 0; row < chosen.length; row++)
      for (let n = 0; n <= count; n++) {
        const pixel = n < count ? table[chosen[row] * count + n] : chosen[row];
        for (let colour = 0; colour < colours; colour++) rows[at++] = values[pixel * colours + colour];
      }
    const gram = await withScope(backend, (scope) => {
      const design = scope.upload({ data: rows, shape: [rows.length / width, width] });
      return scope.download(scope.multiply(design, design, { transposeLeft: true }));
    });
    const top = takeSlices(gram, 0, 0, inputs);
    const ridge = RIDGE * gram.data[0] + Number.MIN_VALUE ** 0.25;
    return multiply(
      positiveInverse(add(takeSlices(top, 1, 0, inputs), identity(inputs), ridge)),
      takeSlices(top, 1, inputs, width),
    );
  }
}
