// Cuts work on a list of cells into tasks. Each adds to its own copy of the gradient, and the copies are summed.
import type { DeviceBuffer, ListRequest, ListSweepRequest, ListSweepResult, SweepFormulas } from "@lowrank/core";
import { type Kernel, KernelsByFormulas, split, taskCount } from "./kernels/kernel.js";
import { listKernel } from "./kernels/list.js";
import type { Machine } from "./machine.js";
import { addParts } from "./products.js";

/** A task must do this many times the work of clearing and adding up its copy of the gradient. */
const WORK_PER_COPIED_NUMBER = 30;
const CACHE_LINE = 64;

const predictions = new Map<string, Kernel>();
const sweeps = new KernelsByFormulas<string>();

function kernelFor(order: number, width: number, formulas?: SweepFormulas): Kernel {
  const name = `${order} ${width}`;
  if (formulas) return sweeps.get(formulas, name, () => listKernel(order, width, formulas));
  if (!predictions.has(name)) predictions.set(name, listKernel(order, width));
  return predictions.get(name) as Kernel;
}

/** A copy of `rows` rows of a matrix, from its entry `first` on, cut or padded with zeros from one width to another. */
function reshaped(
  machine: Machine,
  source: DeviceBuffer,
  first: number,
  rows: number,
  from: number,
  to: number,
): DeviceBuffer {
  const result = machine.zeros(rows * to);
  const [values, target] = [machine.view(source), machine.view(result)];
  if (from === to) target.set(values.subarray(first, first + rows * to));
  else {
    const shared = Math.min(from, to);
    for (let row = 0; row < rows; row++)
      for (let n = 0; n < shared; n++) target[row * to + n] = values[first + row * from + n];
  }
  return result;
}

interface Job {
  /** The tasks' parts, one after another. */
  readonly parts: DeviceBuffer;
  readonly tasks: number;
  /** Where each array starts within a part, in numbers. */
  readonly offsets: Readonly<Record<string, number>>;
  /** The last rank, padded to whole vectors. */
  readonly padded: number;
}

function runList(
  machine: Machine,
  request: ListRequest,
  use: Omit<ListSweepRequest, keyof ListRequest> | { result: DeviceBuffer },
): Job {
  const { shape, rank, core, factors, indices } = request;
  const { bytes, lanes } = machine.vectors;
  const sweep = "formulas" in use ? use : undefined;
  const [last, { count }] = [rank.length - 1, indices[0]];
  const padded = Math.ceil(rank[last] / lanes) * lanes;
  const widths = rank.with(last, padded);
  const [paddedCore, paddedFactor] = [core, factors[last]].map((buffer) =>
    reshaped(machine, buffer, 0, buffer.length / rank[last], rank[last], padded),
  );
  const slice = paddedCore.length / rank[0];

  const offsets: Record<string, number> = {};
  let size = 0;
  const reserve = (name: string, length: number): void => {
    offsets[name] = size;
    size += (Math.ceil((length * bytes) / CACHE_LINE) * CACHE_LINE) / bytes;
  };
  reserve("sliceAt", slice);
  reserve("sliceGradientAt", slice);
  reserve("valuesAt", sweep ? shape[0] : 0);
  reserve("coreAt", sweep ? paddedCore.length : 0);
  const args: Record<string, number> = {};
  for (const [axis, length] of shape.entries()) {
    reserve(`gradientAt${axis}`, sweep ? length * widths[axis] : 0);
    reserve(`tallyAt${axis}`, sweep?.formulas.tally ? length : 0);
    reserve(`weightsAt${axis}`, axis < 2 ? 0 : (2 * slice) / padded);
    args[`indices${axis}`] = machine.addressOf(indices[axis]);
    args[`factor${axis}`] = machine.addressOf(axis === last ? paddedFactor : factors[axis]);
    args[`rowBytes${axis}`] = widths[axis] * bytes;
  }
  for (const [name, offset] of Object.entries(offsets)) args[name] = offset * bytes;

  const work = count * (slice + 10 * rank.length);
  const blocks = split(count, Math.min(taskCount(work), work / WORK_PER_COPIED_NUMBER / size), CACHE_LINE / bytes);
  const parts = machine.zeros(blocks.count * size);
  machine.run(
    kernelFor(rank.length, padded / lanes, sweep?.formulas),
    blocks.count,
    {
      ...args,
      count,
      block: blocks.size,
      core: machine.addressOf(paddedCore),
      sliceBytes: slice * bytes,
      ones: machine.ones,
      observed: sweep ? machine.addressOf(sweep.observed) : 0,
      result: "result" in use ? machine.addressOf(use.result) : 0,
      parts: machine.addressOf(parts),
      partBytes: size * bytes,
    },
    sweep?.parameters,
  );
  machine.free(paddedCore);
  machine.free(paddedFactor);
  return { parts, tasks: blocks.count, offsets, padded };
}

export function predictList(machine: Machine, request: ListRequest): DeviceBuffer {
  const result = machine.allocate(request.indices[0].count);
  machine.free(runList(machine, request, { result }).parts);
  return result;
}

export function sweepList(machine: Machine, request: ListSweepRequest): ListSweepResult {
  const { shape, rank, core, formulas } = request;
  const last = rank.length - 1;
  const { parts, tasks, offsets, padded } = runList(machine, request, request);
  const sums = addParts(machine, parts, tasks);
  const take = (name: string, rows: number, from = 1, to = from): DeviceBuffer =>
    reshaped(machine, sums, offsets[name], rows, from, to);
  const result = {
    rowValues: take("valuesAt", shape[0]),
    core: take("coreAt", core.length / rank[last], padded, rank[last]),
    factors: shape.map((length, axis) =>
      take(`gradientAt${axis}`, length, axis === last ? padded : rank[axis], rank[axis]),
    ),
    tallies: formulas.tally && shape.map((length, axis) => take(`tallyAt${axis}`, length)),
  };
  machine.free(sums);
  return result;
}
