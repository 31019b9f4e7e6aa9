// Denoising by a sliding DCT: a hard threshold on the transform of every window, and then a Wiener filter that the first
// pass steers (Yu and Sapiro 2011; Dabov et al. 2007 without the grouping of blocks). The noise has a deviation of 1.

import { range } from "../../arrays/shape.js";
import { zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
import type { Backend } from "../../backend/backend.js";
import { formula } from "../../backend/expression.js";
import { PRODUCT } from "../../backend/formulas.js";
import type { DeviceArray } from "../../backend/scope.js";
import { withScope } from "../../backend/scope.js";

const SIDE = 6;
const AREA = SIDE * SIDE;
/** In deviations of the noise, as Dabov et al. have it. */
const THRESHOLD = 2.7;

const { input, abs, add, divide, less, multiply, select } = formula;
const HARD = select(less(THRESHOLD, abs(input(0))), 1, 0);
const energy = multiply(input(0), input(0));
const WIENER = divide(energy, add(energy, 1));
/** A window counts by how little noise it lets through. */
const WEIGHT = divide(1, add(input(0), 1));
const QUOTIENT = divide(input(0), input(1));

/** The orthonormal DCT-II of a window, with a row for each wave. */
function transform(): Tensor {
  const wave = (k: number, n: number): number =>
    Math.sqrt((k > 0 ? 2 : 1) / SIDE) * Math.cos((Math.PI * k * (n + 0.5)) / SIDE);
  const data = new Float64Array(AREA ** 2).map((_, at) => {
    const [k, n] = [Math.floor(at / AREA), at % AREA];
    return wave(Math.floor(k / SIDE), Math.floor(n / SIDE)) * wave(k % SIDE, n % SIDE);
  });
  return { data, shape: [AREA, AREA] };
}

/** The pixels of every window that touches the picture, which is mirrored at its edges. */
function windowTable(height: number, width: number): Int32Array {
  const mirrored = (index: number, length: number): number =>
    index < 0 ? -1 - index : Math.min(index, 2 * length - 1 - index);
  const table = new Int32Array((height + SIDE - 1) * (width + SIDE - 1) * AREA);
  let at = 0;
  for (let top = 1 - SIDE; top < height; top++)
    for (let left = 1 - SIDE; left < width; left++)
      for (let n = 0; n < AREA; n++)
        table[at++] = mirrored(top + Math.floor(n / SIDE), height) * width + mirrored(left + (n % SIDE), width);
  return table;
}

/** Pictures x height x width, whose means are 0. */
export function denoisePictures(backend: Backend, { data, shape }: Tensor): Promise<Tensor> {
  const [count, height, width] = shape;
  const pixels = height * width;
  return withScope(backend, async (outer) => {
    const [table, waves] = [outer.uploadIndices(windowTable(height, width)), outer.upload(transform())];
    const windows = [table.count / AREA, AREA];
    const denoised = zeros(shape);
    for (const picture of range(count))
      await withScope(backend, async (scope) => {
        const wavesOf = (values: DeviceArray): DeviceArray =>
          scope.multiply({ ...scope.gather(values, table), shape: windows }, waves, { transposeRight: true });
        const noisy = wavesOf(
          scope.upload({ data: data.subarray(picture * pixels, (picture + 1) * pixels), shape: [pixels] }),
        );
        const filtered = (gains: DeviceArray): DeviceArray => {
          const weights = scope.fillSlices(
            scope.map(WEIGHT, [scope.sumSlices(scope.map(PRODUCT, [gains, gains]), 0)]),
            windows,
            0,
          );
          const patches = scope.update(PRODUCT, [
            scope.multiply(scope.update(PRODUCT, [gains, noisy]), waves),
            weights,
          ]);
          return scope.map(
            QUOTIENT,
            [patches, weights].map(({ buffer }) => scope.scatter({ buffer, shape: [table.count] }, table, pixels)),
          );
        };
        const final = filtered(scope.update(WIENER, [wavesOf(filtered(scope.map(HARD, [noisy])))]));
        await scope.downloadInto(denoised.data.subarray(picture * pixels, (picture + 1) * pixels), final);
      });
    return denoised;
  });
}
