import { clean, cleanCoordinates } from "@lowrank/core";
import { type Dataset, readQuery } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import { type Command, Option } from "commander";
import { type FitFlags, fitFlags, pickFit } from "../flags.js";
import type { PlannedFile } from "../outputs.js";
import { addTaskFlags, runTask, type Task, type TaskFlags } from "../task.js";

const EXAMPLES = `
Examples:
  lowrank clean readings.csv
  lowrank clean flow.npy --out flow --missing -9999
  lowrank clean flow.npy --write cleaned,lower,upper
  lowrank clean flow.npy --method scaled-gd --rank 5,5,3
  lowrank clean ratings.tns --at query.tns`;

interface CleanFlags extends TaskFlags, FitFlags {
  readonly at?: string;
}

async function plan(dataset: Dataset, flags: CleanFlags): Promise<Task> {
  const query = flags.at === undefined ? undefined : await readQuery(flags.at, await readBytes(flags.at), dataset);
  const run: Task["run"] = (options) =>
    dataset.kind === "dense"
      ? clean(dataset.array, { ...options, ...pickFit(flags) })
      : cleanCoordinates(dataset.list, { ...options, ...pickFit(flags), at: query?.cells });
  if (flags.at === undefined || !query) return { run };
  const predicted: PlannedFile = {
    name: "predicted.tns",
    content: ({ result }) => query.encode(result.predicted ?? query.pick(result.lowrank)),
  };
  return { run, extraFiles: [predicted], extraInputs: [flags.at] };
}

export function addClean(program: Command): void {
  const at = new Option("--at <file>", "a .tns file of cells to predict, for a list of cells").helpGroup("Output:");
  addTaskFlags(program.command("clean"), [at, ...fitFlags()])
    .description("fill holes and replace outliers")
    .argument("<input>", "a table, an array, a list of cells or a picture")
    .addHelpText("after", EXAMPLES)
    .action((input: string, flags: CleanFlags) => runTask(input, flags, (dataset) => plan(dataset, flags)));
}
