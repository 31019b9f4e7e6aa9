import { sizeOf } from "../arrays/shape.js";
import type { NdArray, NumericArray, Shape } from "../arrays/types.js";
import { InputError } from "../errors.js";
import { loop } from "../loops/index.js";
import type { Measurements } from "../observations/measurements.js";
import type { ObservedCells } from "./options.js";

export const inWords = (shape: Shape): string => shape.join(" x ");

/** The algebra on the host grows with the cube of a CP rank. */
const MOST_COMPONENTS = 500;

const isCount = (value: number): boolean => Number.isInteger(value) && value > 0;

type Rule = readonly [test: (value: number) => boolean, words: string];
const positive: Rule = [(value) => value > 0 && Number.isFinite(value), "a number above 0"];
const notNegative: Rule = [(value) => value >= 0, "0 or more"];
const share: Rule = [(value) => value >= 0 && value < 1, "a share from 0 up to, but not including, 1"];
const RULES: Readonly<Record<string, Rule>> = {
  step: positive,
  stepLength: positive,
  startThreshold: positive,
  threshold: positive,
  projectionRadius: positive,
  damping: positive,
  spikiness: positive,
  gain: positive,
  curvature: positive,
  margin: positive,
  sparseLimit: notNegative,
  tolerance: notNegative,
  lossTolerance: notNegative,
  optimalLoss: notNegative,
  corruption: share,
  decay: [(value) => value > 0 && value <= 1, "above 0 and at most 1"],
  iterations: [(value) => value === 0 || isCount(value), "a whole number"],
};

/** Checks each numeric option that is present. */
export function checkOptions(options: object): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || !Object.hasOwn(RULES, name)) continue;
    const [test, words] = RULES[name];
    if (typeof value !== "number" || !test(value)) throw new InputError(`${name} is ${value}; it must be ${words}`);
  }
}

export function checkShape(shape: Shape): void {
  if (!(shape?.length >= 2 && shape.every(isCount))) {
    throw new InputError(`The shape is [${shape}]; give two or more axes, each of length 1 or more`);
  }
}

export function checkAxes(shape: Shape, axes: number, what: string): void {
  if (shape.length !== axes) {
    throw new InputError(
      `${what} needs ${axes} axes, and the shape is ${inWords(shape)}; reshape the data or use a Tucker method`,
    );
  }
}

const firstUnusable = loop((values: NumericArray, holes: boolean): number => {
  for (let n = 0; n < values.length; n++)
    if (!(Number.isFinite(values[n]) || (holes && Number.isNaN(values[n])))) return n;
  return -1;
});

export function checkFinite(values: NumericArray, what: string, { holes = false } = {}): void {
  const n = firstUnusable(values, holes);
  if (n >= 0)
    throw new InputError(
      `${what} ${n} is ${values[n]}; ${holes ? "mark it as a hole with NaN" : "it must be a finite number"}`,
    );
}

export function checkArray({ data, shape }: NdArray, { holes = false } = {}): void {
  checkShape(shape);
  if (data?.length !== sizeOf(shape)) {
    throw new InputError(
      `The data holds ${data?.length} numbers, but the shape ${inWords(shape)} needs ${sizeOf(shape)}`,
    );
  }
  checkFinite(data, "Cell", { holes });
}

export function checkCells(cells: ObservedCells): void {
  if (!("values" in cells)) {
    checkArray(cells, { holes: true });
    if (cells.data.every(Number.isNaN)) throw new InputError("No cell is observed; give at least one value");
    return;
  }
  const { shape, indices, values } = cells;
  checkShape(shape);
  if (indices?.length !== shape.length || indices.some((along) => along.length !== values.length)) {
    throw new InputError(`A list of ${values.length} cells needs ${shape.length} arrays of ${values.length} indices`);
  }
  if (values.length === 0) throw new InputError("No cell is observed; give at least one value");
  checkFinite(values, "Listed value");
  indices.forEach((along, axis) => {
    const cell = along.findIndex((index) => !(index >= 0 && index < shape[axis]));
    if (cell >= 0) {
      throw new InputError(
        `Listed cell ${cell} has index ${along[cell]} on axis ${axis}; it must be from 0 to ${shape[axis] - 1}`,
      );
    }
  });
}

/** Checks measured values, and that a stored matrix has a row of `columns` numbers for each. */
export function checkMeasured(values: NumericArray, matrix: NdArray | undefined, columns: number): void {
  if (!(values?.length > 0)) throw new InputError("There are no measurements; give at least one value");
  checkFinite(values, "Measurement");
  if (matrix && (matrix.shape?.[0] !== values.length || matrix.data?.length !== values.length * columns)) {
    throw new InputError(
      `The measurement matrix is [${matrix.shape}]; it must be ${values.length} x ${columns}, a row per measurement`,
    );
  }
}

export function checkMeasurements(measurements: Measurements): void {
  const { shape, values, operator } = measurements;
  checkShape(shape);
  checkOptions(measurements);
  if (!operator || ("forward" in operator && !operator.adjoint)) {
    throw new InputError("The measurements need an operator: a matrix, or the functions forward and adjoint");
  }
  checkMeasured(values, "forward" in operator ? undefined : operator, sizeOf(shape));
}

/** The rank along each axis. */
export function tuckerRank(shape: Shape, given: number | readonly number[]): number[] {
  const rank = typeof given === "number" ? shape.map(() => given) : [...(given ?? [])];
  if (rank.length !== shape.length || !rank.every(isCount)) {
    throw new InputError(
      `The rank is ${given}; give a whole number above 0, or one for each of the ${shape.length} axes`,
    );
  }
  rank.forEach((count, axis) => {
    const most = count > shape[axis] ? shape[axis] : sizeOf(rank) / count;
    const limit = count > shape[axis] ? "its length" : "the product of the other ranks";
    if (count > most) throw new InputError(`Axis ${axis} has rank ${count}; it can be at most ${most}, ${limit}`);
  });
  return rank;
}

/** The number of components of a CP model. No array needs more than it has fibres along its longest axis. */
export function cpRank(shape: Shape, given: number | readonly number[]): number {
  const [rank, ...others] = [given].flat();
  const most = Math.min(MOST_COMPONENTS, sizeOf(shape) / Math.max(...shape));
  if (!isCount(rank) || others.length > 0 || rank > most)
    throw new InputError(`The rank is ${given}; give the cp model one whole number from 1 to ${most}`);
  return rank;
}

/** The rank of a matrix, or the tubal rank. */
export function singleRank([rows, columns]: Shape, given: number | readonly number[]): number {
  const [rank, ...others] = [given].flat();
  if (!isCount(rank) || others.some((other) => other !== rank) || rank > Math.min(rows, columns)) {
    throw new InputError(`The rank is ${given}; give one whole number from 1 to ${Math.min(rows, columns)}`);
  }
  return rank;
}
