import { clean, cleanCoordinates } from "@lowrank/core";
import { type Dataset, readQuery } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import { type Command, Option } from "commander";
import { fitFlags, pickFit } from "../flags.js";
import { type LargeFlags, largeFlags } from "../large/flags.js";
import { cleanFromDisk, spilling } from "../large/route.js";
import type { PlannedFile } from "../outputs.js";
import { addTaskFlags, runTask, type Task } from "../task.js";

const EXAMPLES = `
Examples:
  lowrank clean readings.csv
  lowrank clean flow.npy --out flow --missing -9999
  lowrank clean flow.npy --write cleaned,lower,upper
  lowrank clean flow.npy --method scaled-gd --rank 5,5,3
  lowrank clean ratings.tns --at query.tns
  lowrank clean big.npy --memory 2G`;

async function plan(input: string, dataset: Dataset, flags: LargeFlags): Promise<Task> {
  const query = flags.at === undefined ? undefined : await readQuery(flags.at, await readBytes(flags.at), dataset);
  const run: Task["run"] = (options) =>
    dataset.kind === "dense"
      ? clean(dataset.array, { ...options, ...pickFit(flags) })
      : cleanCoordinates(dataset.list, { ...options, ...pickFit(flags), at: query?.cells });
  const takeOver = spilling(input, dataset, flags);
  if (flags.at === undefined || !query) return { run, takeOver };
  const predicted: PlannedFile = {
    name: "predicted.tns",
    content: ({ result }) => query.encode(result.predicted ?? query.pick(result.lowrank)),
  };
  return { run, extraFiles: [predicted], extraInputs: [flags.at] };
}

export function addClean(program: Command): void {
  const at = new Option("--at <file>", "a .tns file of cells to predict, for a list of cells").helpGroup("Output:");
  addTaskFlags(program.command("clean"), [at, ...fitFlags(), ...largeFlags()])
    .description("fill holes and replace outliers")
    .argument("<input>", "a table, an array, a list of cells or a picture")
    .addHelpText("after", EXAMPLES)
    .action(async (input: string, flags: LargeFlags) => {
      if (!(await cleanFromDisk(input, flags))) await runTask(input, flags, (dataset) => plan(input, dataset, flags));
    });
}
