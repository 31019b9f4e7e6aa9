import {
  type Backend,
  type CoordinateList,
  damage,
  type Fit,
  gaussianMeasurements,
  hankelCompletion,
  type MethodOptions,
  matrixCompletion,
  matrixRobustPca,
  plantedSignal,
  plantedTubal,
  plantedTucker,
  prgd,
  rgdPruning,
  robustMatrixSensing,
  type Tensor,
  type TubalModel,
  type TuckerModel,
  toDense,
  tubalCompletion,
  tuckerRobustPca,
} from "@lowrank/core";

type Model = TuckerModel | TubalModel;
type SolveOptions = Pick<MethodOptions<Model>, "backend" | "tolerance" | "iterations" | "signal" | "onIteration">;

/** A seeded problem with a known answer. */
export interface PlantedProblem {
  /** The array that the fitted model should equal. */
  readonly truth: Tensor;
  solve(options: SolveOptions): Promise<Fit<Model>>;
}

/** One family of algorithms, which uses a backend in its own way. */
export interface AlgorithmFamily {
  readonly name: string;
  /** A problem with about this many numbers in its largest array, at least 4,000. */
  plant(size: number, backend: Backend): Promise<PlantedProblem>;
}

const rank = 2;
const condition = 2;
const sides = (size: number, order: number): number[] => Array(order).fill(Math.round(size ** (1 / order)));

function family(
  name: string,
  model: (size: number) => Model,
  solver: (truth: Tensor) => PlantedProblem["solve"],
): AlgorithmFamily {
  return {
    name,
    async plant(size, backend) {
      const truth = await toDense(model(size), { backend });
      return { truth, solve: solver(truth) };
    },
  };
}

/** A method on the cells of the truth, after the given damage. */
const onCells =
  (
    method: (data: Tensor, options: SolveOptions & { rank: number }) => Promise<Fit<Model>>,
    harm: Parameters<typeof damage>[1],
  ) =>
  ({ data, shape }: Tensor): PlantedProblem["solve"] => {
    const given = { data: damage(data, harm), shape };
    return (options) => method(given, { ...options, rank });
  };

function listed({ data, shape }: Tensor): CoordinateList {
  const cells = Int32Array.from(data.keys()).filter((cell) => !Number.isNaN(data[cell]));
  const indices = [cells.map((cell) => Math.floor(cell / shape[1])), cells.map((cell) => cell % shape[1])];
  return { shape, indices, values: Float64Array.from(cells, (cell) => data[cell]) };
}

const matrix = (size: number): Model => plantedTucker({ shape: sides(size, 2), rank, condition });
const tucker = (size: number): Model => plantedTucker({ shape: sides(size, 3), rank, condition });
const MEASUREMENTS_PER_ROW = 12 * rank;

export const algorithmFamilies: readonly AlgorithmFamily[] = [
  family(
    "matrix robust PCA",
    matrix,
    onCells((data, options) => matrixRobustPca(data, { ...options, corruption: 0.05 }), { corruption: 0.01 }),
  ),
  family("completion from a list", matrix, ({ data, shape }) => {
    const list = listed({ data: damage(data, { observed: 0.5 }), shape });
    return (options) => matrixCompletion(list, { ...options, rank });
  }),
  family(
    "robust matrix sensing",
    (size) => matrix(Math.max(100, (size / MEASUREMENTS_PER_ROW) ** (2 / 3))),
    (truth) => {
      const exact = gaussianMeasurements(truth, { count: MEASUREMENTS_PER_ROW * truth.shape[0] });
      const measured = { ...exact, values: damage(exact.values, { corruption: 0.05, outlierSize: 10 }) };
      const optimalLoss = measured.values.reduce((sum, value, n) => sum + Math.abs(value - exact.values[n]), 0);
      return (options) => robustMatrixSensing(measured, { ...options, rank, optimalLoss });
    },
  ),
  family("Tucker robust PCA", tucker, onCells(tuckerRobustPca, { observed: 0.9, corruption: 0.03 })),
  family("preconditioned Riemannian descent", tucker, onCells(prgd, { observed: 0.6 })),
  family("Riemannian descent with pruning", tucker, onCells(rgdPruning, { corruption: 0.02, outlierSize: 20 })),
  family(
    "tubal completion",
    (size) => plantedTubal({ shape: [...sides(size / 4, 2), 4], rank, condition }),
    onCells(tubalCompletion, { observed: 0.7 }),
  ),
  {
    name: "Hankel completion",
    async plant(size) {
      const [rows] = sides(size / 2, 2);
      const signal = plantedSignal({ rows, rank, condition });
      const data = new Float64Array(rows * rows * 2).map((_, cell) => {
        const position = Math.floor(cell / (2 * rows)) + ((cell >> 1) % rows);
        return (cell % 2 ? signal.imaginary : signal.real)[position];
      });
      const [real, imaginary] = [signal.real, signal.imaginary].map((part) => damage(part, { observed: 0.6 }));
      return {
        truth: { data, shape: [rows, rows, 2] },
        solve: (options) => hankelCompletion({ real, imaginary }, { ...options, rank }),
      };
    },
  },
];

/** The distance between two arrays, as a share of the second's norm. */
export function relativeError(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let [distance, size] = [0, 0];
  for (let n = 0; n < expected.length; n++) {
    distance += (actual[n] - expected[n]) ** 2;
    size += expected[n] ** 2;
  }
  return Math.sqrt(distance / size);
}
