import type { Command } from "commander";
import { type FitFlags, fitFlags, pickFit } from "../flags.js";
import { clean, cleanCoordinates } from "../pending.js";
import { addTaskFlags, runTask, type TaskFlags } from "../task.js";

const EXAMPLES = `
Examples:
  lowrank clean readings.csv
  lowrank clean flow.npy --out flow --missing -9999
  lowrank clean flow.npy --write cleaned,lower,upper
  lowrank clean flow.npy --method scaled-gd --rank 5,5,3`;

export function addClean(program: Command): void {
  addTaskFlags(program.command("clean"), fitFlags())
    .description("fill holes and replace outliers")
    .argument("<input>", "a table, an array, a list of cells or a picture")
    .addHelpText("after", EXAMPLES)
    .action((input: string, flags: TaskFlags & FitFlags) =>
      runTask(input, flags, (dataset) => ({
        run: (options) =>
          dataset.kind === "dense"
            ? clean(dataset.array, { ...options, ...pickFit(flags) })
            : cleanCoordinates(dataset.list, { ...options, ...pickFit(flags) }),
      })),
    );
}
