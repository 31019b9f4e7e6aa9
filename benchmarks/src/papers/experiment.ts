import { relativeError } from "@lowrank/conformance";
import {
  type Backend,
  type CoordinateList,
  type StoppingOptions,
  type Tensor,
  type TubalModel,
  type TuckerModel,
  toDense,
} from "@lowrank/core";

export type Model = TuckerModel | TubalModel;

/** A claim of a paper beside what was measured. */
export interface Finding {
  readonly setting: string;
  readonly paper: string;
  readonly ours: string;
  /** Undefined if the paper gives no figure to compare with, or the data is absent. */
  readonly holds: boolean | undefined;
}

export interface Lab {
  readonly backend: Backend;
  /** The folder with the real data, if one was given. */
  readonly data?: string;
  report(finding: Finding): void;
  draw(name: string, svg: string): void;
}

export type Experiment = (lab: Lab) => Promise<void>;

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export { relativeError };

export const times = ({ data, shape }: Tensor, factor: number): Tensor => ({
  shape,
  data: data.map((value) => value * factor),
});

export interface Trace {
  readonly points: readonly (readonly [iteration: number, error: number])[];
  /** The iterations that reached the target, or Infinity. */
  readonly needed: number;
  readonly error: number;
  /** CPU time of the iterations after the first, without the start and the measuring. */
  readonly seconds: number;
}

export interface Goal {
  readonly truth: Tensor;
  readonly target: number;
  readonly iterations: number;
}

/** Runs a method until its error reaches the target, measuring it every 4% of the iterations so far. */
export async function trace(
  backend: Backend,
  { truth, target, iterations }: Goal,
  run: (options: StoppingOptions<Model> & { backend: Backend }) => Promise<unknown>,
): Promise<Trace> {
  const controller = new AbortController();
  const points: [number, number][] = [];
  let [seconds, resumed, due] = [0, Number.NaN, 1];
  const onIteration = async ({ model }: { model: Model }, iteration: number): Promise<void> => {
    seconds += cpuSeconds() - resumed || 0;
    if (iteration >= Math.min(due, iterations)) {
      const error = relativeError((await toDense(model, { backend })).data, truth.data);
      points.push([iteration, error]);
      if (error <= target || error > 100) controller.abort();
      due = Math.max(iteration + 1, Math.floor(1.04 * iteration));
    }
    resumed = cpuSeconds();
  };
  await run({ backend, iterations, tolerance: 1e-15, patience: iterations, signal: controller.signal, onIteration });
  const [last, error] = points.at(-1) ?? [0, Number.NaN];
  return { points, needed: error <= target ? last : Number.POSITIVE_INFINITY, error, seconds };
}

export const short = (value: number): string =>
  Math.abs(value) < 0.01 ? value.toExponential(0) : String(Number(value.toPrecision(value < 100 ? 2 : 3)));

/** Such as "41" for a run that reached its target, or "over 100 (at 3e-3)". */
export const outcome = ({ needed, error, points }: Trace): string =>
  Number.isFinite(needed) ? String(needed) : `over ${points.at(-1)?.[0] ?? 0} (at ${short(error)})`;

export const outcomes = (traces: readonly Trace[]): string => traces.map(outcome).join(", ");

/** All runs reach the target, and the slowest takes at most half again as many iterations as the fastest. */
export function areAlike(traces: readonly Trace[]): boolean {
  const needed = traces.map((each) => each.needed);
  return needed.every(Number.isFinite) && Math.max(...needed) <= 1.5 * Math.min(...needed);
}

/** The results of some work on each item, one after another, so that CPU times do not mix. */
export async function inTurn<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const SEEDS = [0, 1, 2, 3, 4];

export const errorOf = async (lab: Lab, { model }: { model: Model }, truth: Tensor): Promise<number> =>
  relativeError((await toDense(model, lab)).data, truth.data);

export const overSeeds = <Result>(run: (seed: number) => Promise<Result>): Promise<Result[]> => inTurn(SEEDS, run);

export const middle = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1];

export const medianError = async (run: (seed: number) => Promise<number>): Promise<number> =>
  middle(await overSeeds(run));

/** The run in the middle, by the iterations that it needed and then by its error. */
export const middleTrace = (traces: readonly Trace[]): Trace =>
  traces.toSorted((a, b) => a.needed - b.needed || a.error - b.error)[traces.length >> 1];

export const medianTrace = async (run: (seed: number) => Promise<Trace>): Promise<Trace> =>
  middleTrace(await overSeeds(run));

/** The cells of an array that are not NaN. */
export function listOf({ data, shape }: Tensor): CoordinateList {
  const cells: number[] = [];
  for (let cell = 0; cell < data.length; cell++) if (!Number.isNaN(data[cell])) cells.push(cell);
  const indices = shape.map((length, axis) => {
    const stride = shape.slice(axis + 1).reduce((a, b) => a * b, 1);
    return Int32Array.from(cells, (cell) => Math.floor(cell / stride) % length);
  });
  return { shape, indices, values: Float64Array.from(cells, (cell) => data[cell]) };
}
