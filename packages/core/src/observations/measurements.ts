import { Random } from "../arrays/random.js";
import { sizeOf } from "../arrays/shape.js";
import { dot } from "../arrays/tensor.js";
import type { NdArray, NumericArray, Shape, Tensor } from "../arrays/types.js";
import { PRODUCT } from "../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import { InputError } from "../errors.js";
import { cellwiseLoss, expandedSource, type Source, sampleOf } from "./source.js";

/** A linear map from arrays to measurements, with ⟨forward(X), y⟩ = ⟨X, adjoint(y)⟩. Arrays are row-major. */
export interface LinearOperator {
  forward(array: Tensor): NumericArray | Promise<NumericArray>;
  adjoint(values: Float64Array): NumericArray | Promise<NumericArray>;
}

/** Linear measurements of an unknown array. */
export interface Measurements {
  /** The shape of the unknown array. */
  readonly shape: Shape;
  readonly values: NumericArray;
  /** A matrix with a row for each measurement and a column for each cell, or the same as functions. */
  readonly operator: NdArray | LinearOperator;
  /** The mean of ‖forward(X)‖² / ‖X‖², by which gradients are divided. Measured on random arrays by default. */
  readonly gain?: number;
}

/** The numbers aᵀ·X·a of an unknown positive semidefinite matrix X. */
export interface QuadraticMeasurements {
  readonly values: NumericArray;
  /** A row a for each measurement. */
  readonly vectors: NdArray;
}

type DeviceOperator = Record<"forward" | "adjoint", (scope: Scope, array: DeviceArray) => Promise<DeviceArray>>;

function storedOperator(lasting: Scope, { data }: NdArray, count: number, shape: Shape): DeviceOperator {
  const cells = sizeOf(shape);
  const matrix = lasting.upload({ data, shape: [count, cells] });
  // The adjoint adds up a few rows at a time: reading down whole columns is six times slower.
  const rows = [10, 12, 8, 9, 11, 16, 13, 7, 6, 5].find((size) => count % size === 0) ?? count;
  return {
    forward: async (scope, { buffer }) =>
      scope.multiply(matrix, { buffer, shape: [1, cells] }, { transposeRight: true }),
    async adjoint(scope, { buffer }) {
      const blocks = count / rows;
      const parts = scope.multiply({ buffer, shape: [blocks, 1, rows] }, { ...matrix, shape: [blocks, rows, cells] });
      return { ...scope.sumSlices(parts, 2), shape };
    },
  };
}

function usersOperator(operator: LinearOperator, count: number, shape: Shape): DeviceOperator {
  const checked = (name: string, data: NumericArray, expected: Shape): NdArray => {
    if (data?.length === sizeOf(expected)) return { data, shape: expected };
    throw new InputError(`The operator's ${name} returned ${data?.length} numbers; it must return ${sizeOf(expected)}`);
  };
  return {
    forward: async (scope, array) =>
      scope.upload(checked("forward", await operator.forward(await scope.download(array)), [count])),
    adjoint: async (scope, values) =>
      scope.upload(checked("adjoint", await operator.adjoint((await scope.download(values)).data), shape)),
  };
}

/** The operator's gain on random arrays. On the way, this checks that its two halves are adjoint. */
async function probeGain(lasting: Scope, operator: DeviceOperator, count: number, shape: Shape): Promise<number> {
  const random = new Random(0);
  const probes = Math.min(20, Math.ceil(5000 / count));
  let gain = 0;
  for (let probe = 0; probe < probes; probe++) {
    gain += await withScope(lasting.backend, async (scope) => {
      const array = random.normalTensor(shape);
      const measured = await operator.forward(scope, scope.upload(array));
      const [values, back] = await Promise.all(
        [measured, await operator.adjoint(scope, measured)].map((a) => scope.download(a)),
      );
      const energy = dot(values, values);
      if (!(energy > 0 && Number.isFinite(energy))) {
        throw new InputError("The operator gives zeros or numbers that are not finite; check its entries");
      }
      if (!(Math.abs(dot(array, back) / energy - 1) < 1e-2)) {
        throw new InputError(
          "The operator's adjoint does not match its forward map; ⟨forward(X), y⟩ must equal ⟨X, adjoint(y)⟩",
        );
      }
      return energy / dot(array, array) / probes;
    });
  }
  return gain;
}

async function operatorSource(
  lasting: Scope,
  operator: DeviceOperator,
  { shape, values, gain }: Omit<Measurements, "operator">,
): Promise<Source> {
  const count = values.length;
  const probed = await probeGain(lasting, operator, count, shape);
  const compare = cellwiseLoss(lasting.upload({ data: values, shape: [count] }));
  const facts = { backend: lasting.backend, shape, count, gain: gain ?? probed, sample: sampleOf(values, count) };
  return expandedSource(facts, async (scope, estimate, loss, tally) => {
    const { derivative, ...sums } = await compare(scope, await operator.forward(scope, estimate), loss, tally);
    return { ...sums, derivative: await operator.adjoint(scope, derivative) };
  });
}

/** The source lasts as long as the scope. */
export function measurementSource(scope: Scope, measurements: Measurements): Promise<Source> {
  const { operator, shape, values } = measurements;
  const onDevice =
    "forward" in operator
      ? usersOperator(operator, values.length, shape)
      : storedOperator(scope, operator, values.length, shape);
  return operatorSource(scope, onDevice, measurements);
}

/** The source lasts as long as the scope. */
export function quadraticSource(lasting: Scope, { values, vectors }: QuadraticMeasurements): Promise<Source> {
  const rows = lasting.upload(vectors);
  const operator: DeviceOperator = {
    forward: async (scope, matrix) => scope.sumSlices(scope.map(PRODUCT, [scope.multiply(rows, matrix), rows]), 0),
    adjoint: async (scope, weights) =>
      scope.multiply(rows, scope.map(PRODUCT, [rows, scope.fillSlices(weights, rows.shape, 0)]), {
        transposeLeft: true,
      }),
  };
  return operatorSource(lasting, operator, { shape: [vectors.shape[1], vectors.shape[1]], values });
}
