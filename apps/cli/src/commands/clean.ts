import { InputError } from "@lowrank/core";
import { cleanDataset, type Dataset, onlyField, readQuery } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import { type Command, Option } from "commander";
import { fitFlags, pickFit } from "../flags.js";
import { openInput } from "../input.js";
import { type Job, soleJob } from "../job.js";
import { type LargeFlags, largeFlags } from "../large/flags.js";
import { cleanFromDisk, spilling } from "../large/route.js";
import type { Crew } from "../large/run.js";
import type { PlannedFile } from "../outputs.js";
import { addTaskFlags, runJob, type Task } from "../task.js";

const EXAMPLES = `
Examples:
  lowrank clean readings.csv
  lowrank clean week*.csv --out weeks
  lowrank clean flow.npy --out flow --missing -9999
  lowrank clean flow.npy --write cleaned,lower,upper
  lowrank clean flow.npy --method scaled-gd --rank 5,5,3
  lowrank clean ratings.tns --at query.tns
  lowrank clean big.npy --memory 2G`;

async function plan(job: Job, dataset: Dataset, flags: LargeFlags): Promise<Task> {
  const query = flags.at === undefined ? undefined : await readQuery(flags.at, await readBytes(flags.at), dataset);
  const run: Task["run"] = (options) => cleanDataset(dataset, { ...options, ...pickFit(flags), at: query?.cells });
  const takeOver = spilling(job, dataset, flags);
  if (flags.at === undefined || !query) return { run, takeOver };
  const predicted: PlannedFile = {
    name: "predicted.tns",
    content: ({ result }) => query.encode(result.predicted ?? query.pick(result.lowrank)),
  };
  return { run, extraFiles: [predicted], extraInputs: [flags.at] };
}

async function cleanFile(input: string, flags: LargeFlags, team?: Crew): Promise<void> {
  const cleanField = async (job: Job, own: LargeFlags): Promise<void> => {
    if (!(await cleanFromDisk(job, own, team))) await runJob(job, own, (dataset) => plan(job, dataset, own));
  };
  const contents = await openInput(input, flags);
  if (contents.fields.length === 1 || flags.at !== undefined)
    return cleanField(soleJob(input, flags, contents, onlyField(contents, input)), flags);
  await (await import("../fields.js")).cleanFields(input, flags, contents, cleanField, !team?.index);
}

export function addClean(program: Command): void {
  const at = new Option("--at <file>", "a .tns file of cells to predict, for a list of cells").helpGroup("Output:");
  addTaskFlags(program.command("clean"), [at, ...fitFlags(), ...largeFlags()])
    .description("fill holes and replace outliers")
    .argument("<input>", "a table, an array, a list of cells or a picture; - for a table on standard input")
    .argument("[more...]", "tables that continue it, in any order; each comes back as cleaned/NAME")
    .addHelpText("after", EXAMPLES)
    .action(async (first: string, more: string[], given: LargeFlags) => {
      const [input, ...furtherInputs] = [first, ...more].sort();
      const flags = { ...given, furtherInputs };
      if (more.length > 0 && [input, ...furtherInputs].includes("-"))
        throw new InputError("- cannot be one of several inputs; save standard input as a file");
      if (input === "-" && flags.mpi)
        throw new InputError("several processes cannot share standard input; give --mpi a file");
      if (input === "-") return (await import("../pipe.js")).throughPipe(flags, cleanFile);
      if (!flags.mpi) return cleanFile(input, flags);
      await (await import("../large/mpi.js")).withMpi((team, threads) =>
        cleanFile(input, { ...flags, threads: flags.threads ?? threads }, team),
      );
    });
}
