// Cuts the fused sweep into tasks, and adds up their partial results.
import type { SweepRequest, SweepResult } from "@lowrank/core";
import { KernelsByFormulas, split, taskCount } from "./kernels/kernel.js";
import { BAND, type SweepArgument, sweepKernel, sweepScratchBytes } from "./kernels/sweep.js";
import type { Machine } from "./machine.js";
import { addParts } from "./products.js";

/** Blocks narrower than this would repeat too much work per row. */
const NARROWEST_BLOCK = 512;
/** Lower ones would repeat too much per column, and are used only to give a few threads a task each. */
const LOWEST_BLOCK = 128;

const kernels = new KernelsByFormulas<SweepArgument>();

export function fusedSweep(machine: Machine, request: SweepRequest): SweepResult {
  const { rows, columns, rank, formulas } = request;
  const { bytes, lanes } = machine.vectors;
  const tasks = taskCount((rows * columns * (rank + 2)) / lanes);
  // Each block of columns has its own copy of the results per row, and the other way round: keep the total small.
  const across = split(
    columns,
    Math.min(tasks, columns / NARROWEST_BLOCK, Math.ceil(Math.sqrt((tasks * columns) / rows))),
    256 / bytes,
  );
  const down = split(rows, Math.min(tasks / across.count, Math.max(rows / LOWEST_BLOCK, 4 / across.count)), BAND);
  const scratchBytes = sweepScratchBytes(rank, machine.vectors);
  const scratch = machine.allocate((machine.processor.threads * scratchBytes) / bytes);
  const leftGradient = machine.allocate(across.count * rows * rank);
  const rowValues = machine.allocate(across.count * rows);
  const rightGradient = machine.allocate(down.count * rank * columns);
  const tally = formulas.tally && {
    rows: machine.allocate(across.count * rows),
    columns: machine.allocate(down.count * columns),
  };
  machine.run(
    kernels.get(formulas, "dense", () => sweepKernel(formulas)),
    across.count * down.count,
    {
      observed: machine.addressOf(request.observed),
      left: machine.addressOf(request.left),
      right: machine.addressOf(request.right),
      rows,
      columns,
      rank,
      rowBlock: down.size,
      columnBlock: across.size,
      scratch: machine.addressOf(scratch),
      scratchBytes,
      leftGradient: machine.addressOf(leftGradient),
      rowValues: machine.addressOf(rowValues),
      rowTally: tally ? machine.addressOf(tally.rows) : 0,
      rightGradient: machine.addressOf(rightGradient),
      columnTally: tally ? machine.addressOf(tally.columns) : 0,
    },
    request.parameters,
  );
  machine.free(scratch);
  return {
    rowValues: addParts(machine, rowValues, across.count),
    leftGradient: addParts(machine, leftGradient, across.count),
    rightGradient: addParts(machine, rightGradient, down.count),
    tally: tally && {
      rows: addParts(machine, tally.rows, across.count),
      columns: addParts(machine, tally.columns, down.count),
    },
  };
}
