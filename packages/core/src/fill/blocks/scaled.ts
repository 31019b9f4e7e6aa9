import type { GridValues } from "../../arrays/grid.js";
import { sizeOf, stridesOf } from "../../arrays/shape.js";
import { isEven } from "../../arrays/slices.js";
import type { FloatArray } from "../../arrays/types.js";
import { formula } from "../../backend/expression.js";
import { SCALED } from "../../backend/formulas.js";
import type { DeviceArray, Scope } from "../../backend/scope.js";
import type { Passes } from "../../blocks/passes.js";
import type { Box } from "../../blocks/types.js";
import { cutScaling, LARGEST_SCALED, type Scaling, scaleValues } from "../scaling.js";

const { abs, divide, input, less, select } = formula;
const quotient = divide(input(0), input(1));
const scaledWithinLimit = select(less(abs(SCALED), LARGEST_SCALED), SCALED, Number.NaN);
/** Beyond this, the input's own numbers might not fit in float32. */
const WIDEST_UNIT = 1e9;

/** For each block, the places in it of the sampled cells that hold NaN. */
function hiddenCells(blocks: readonly Box[], { indices = [], values }: GridValues): Map<Box, number[]> {
  const hidden = new Map<Box, number[]>(blocks.map((box) => [box, []]));
  const [{ start, shape: sides }, last] = [blocks[0], blocks[blocks.length - 1]];
  const tiles = sides.map((side, axis) => (last.start[axis] - start[axis]) / side + 1);
  const strides = stridesOf(tiles);
  for (let n = 0; n < values.length; n++) {
    if (!Number.isNaN(values[n]) || indices[0][n] < start[0] || indices[0][n] >= last.start[0] + last.shape[0])
      continue;
    const at = indices.map((along) => along[n]);
    const box =
      blocks[at.reduce((k, index, axis) => k + Math.floor((index - start[axis]) / sides[axis]) * strides[axis], 0)];
    hidden.get(box)?.push(at.reduce((cell, index, axis) => cell * box.shape[axis] + index - box.start[axis], 0));
  }
  return hidden;
}

/** Reads blocks onto a backend as a fit sees them: scaled, and without the held-out cells. */
export class ScaledBlocks {
  private readonly hidden: Map<Box, number[]>;
  /** The backend scales far faster than the host, but an offset has to go before the values are rounded. */
  private readonly scalesOnDevice: boolean;
  private floats: FloatArray = new Float32Array(0);

  constructor(
    private readonly passes: Passes,
    private readonly scaling: Scaling,
    sample: GridValues,
  ) {
    this.hidden = hiddenCells(passes.blocks, sample);
    this.scalesOnDevice =
      scaling.offsets.every((along) => along.every((offset) => offset === 0)) &&
      scaling.units.every((along) => along.every((unit) => unit < WIDEST_UNIT && unit > 1 / WIDEST_UNIT));
  }

  async load(scope: Scope, box: Box): Promise<DeviceArray> {
    const { shape } = box;
    const values = await this.passes.read(box);
    const scaling = cutScaling(this.scaling, box);
    const isFloat = values instanceof Float32Array || values instanceof Float64Array;
    const data = this.scalesOnDevice && isFloat ? values : this.spare(scope, sizeOf(shape));
    if (!this.scalesOnDevice) scaleValues({ shape, values }, scaling, data);
    else if (!isFloat) data.set(values);
    for (const cell of this.hidden.get(box) ?? []) data[cell] = Number.NaN;
    let array = scope.upload({ data, shape });
    if (!this.scalesOnDevice) return array;

    let factor = 1;
    for (const [axis, units] of scaling.units.entries()) {
      if (isEven(this.scaling.units[axis])) {
        factor /= units[0];
        continue;
      }
      const slices = scope.upload({ data: units, shape: [units.length] });
      const operands = [array, scope.fillSlices(slices, shape, axis)];
      array = scope.map(quotient, operands);
      scope.free(slices, ...operands);
    }
    const result = scope.map(scaledWithinLimit, [array], [factor]);
    scope.free(array);
    return result;
  }

  private spare({ backend }: Scope, length: number): FloatArray {
    if (this.floats.length < length) this.floats = new (backend.precision === 32 ? Float32Array : Float64Array)(length);
    return this.floats.subarray(0, length);
  }
}
