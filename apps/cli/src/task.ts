import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Backend, DivergenceError, InputError, type NdArray } from "@lowrank/core";
import { DamagedFileError, type Dataset, type DatasetOptions, type DatasetResult, onlyField } from "@lowrank/io";
import { type Command, InvalidArgumentError, Option } from "commander";
import { drawFiles } from "./draws.js";
import { backendFlags, judgeFlags, outputFlags, readFlags } from "./flags.js";
import { openInput } from "./input.js";
import { type Job, soleJob, type TaskFlags, talks } from "./job.js";
import { optionsOf } from "./options.js";
import { INTERVAL_OUTPUTS, OUTPUT_NAMES, OUTPUTS, type OutputName, type PlannedFile } from "./outputs.js";
import { writeFolder } from "./result-folder.js";
import { printLines, printWarnings, toJson, withProgress } from "./terminal.js";
import { sayWhatIsNew } from "./verdict.js";
import { cellsIn, withBackend, withLoops } from "./with-backend.js";

/** What sets one command that cleans an array apart from the others. */
export interface Task {
  readonly run: (options: DatasetOptions) => Promise<DatasetResult>;
  /** If set, it does the whole job instead, results included. */
  readonly takeOver?: (backend: Backend) => Promise<void>;
  /** Files to write besides the usual ones. */
  readonly extraFiles?: readonly PlannedFile[];
  /** Files that it reads besides the input. They are never replaced either. */
  readonly extraInputs?: readonly string[];
}

function writeFlag(available: readonly OutputName[]): Option {
  const usual = available.filter((name) => name !== "status" && name !== "flags" && !INTERVAL_OUTPUTS.includes(name));
  const parse = (text: string): OutputName[] => {
    const names = text.split(",").map((name) => name.trim());
    if (!names.every((name) => name === "all" || available.includes(name as OutputName))) {
      throw new InvalidArgumentError(`Give some of ${available.join(",")}, or all`);
    }
    return available.filter((name) => names.includes(name) || names.includes("all"));
  };
  return new Option("--write <names>", `which results: ${available.join(", ")}, or all`)
    .argParser(parse)
    .default(usual, usual.join(","));
}

/** Adds the flags that `runTask` reads, around the command's own. */
export function addTaskFlags(command: Command, own: readonly Option[], outputs = OUTPUT_NAMES): Command {
  const options = [...outputFlags(writeFlag(outputs)), ...readFlags(), ...own, ...judgeFlags(), ...backendFlags()];
  for (const option of options) command.addOption(option);
  return command;
}

type Plan = (dataset: Dataset) => Task | Promise<Task>;

/** Reads a field, runs the task that `plan` makes for it, and hands over the results. */
export async function runJob(job: Job, flags: TaskFlags, plan: Plan): Promise<void> {
  const { input, field, folder } = job;
  const giveUp = (error: unknown): undefined => {
    if (!(error instanceof InputError) || error instanceof DamagedFileError) throw error;
    job.giveUp(error);
  };
  const prepare = async (): Promise<{ dataset: Dataset; task: Task; files: PlannedFile[] } | undefined> => {
    const dataset = await field.read().catch(giveUp);
    if (!dataset) return undefined;
    const task = await plan(dataset);
    const draws = drawFiles(job, dataset, flags.draws);
    const files = [...(task.extraFiles ?? []), ...draws, ...flags.write.flatMap((name) => OUTPUTS[name](dataset))];
    const names = files.map(({ name }) => name);
    await job.check(names, task.extraInputs);
    return { dataset, task, files };
  };

  const done = await withBackend(
    flags,
    prepare,
    (read) => (read ? cellsIn(read.dataset) : 0),
    async (backend, prepared) => {
      if (!prepared) return;
      const { dataset, task, files } = prepared;
      if (task.takeOver) return task.takeOver(backend);
      if (talks(flags))
        printLines([`Read ${input}: ${dataset.format}, ${dataset.shape.join(" x ")}.`, ...dataset.notes]);
      printWarnings(dataset.warnings);
      const options = await optionsOf(flags, backend);
      const result = await withProgress(flags.quiet, (onProgress) => task.run({ ...options, onProgress })).catch(
        async (error) => {
          if (!(error instanceof DivergenceError)) return giveUp(error);
          // The reason is all there is to write. It must not replace the summary of earlier results.
          const content = (): string => toJson(error.summary);
          if (!existsSync(join(folder, "summary.json"))) await writeFolder(folder, [{ name: "summary.json", content }]);
          if (flags.json) process.stdout.write(content());
          throw error;
        },
      );
      return result && { dataset, files, result, backend: backend.name };
    },
  );
  if (!done) return;

  // The backend is gone by now, which leaves its memory to the files.
  const { dataset, files, result } = done;
  const [{ summary }, outcome] = [
    result,
    { input, commandLine: flags.commandLine, dataset, fieldFolder: job.fieldFolder, result },
  ];
  sayWhatIsNew(summary, dataset, talks(flags));
  await withLoops(flags, done.backend, () =>
    job.deliver({
      files: files.map(({ name, content }) => ({ name, content: () => content(outcome) })),
      summary,
      cleaned: () => result.cleaned,
    }),
  );
}

/** The same for a command that takes one field of its input. */
export async function runTask(input: string, flags: TaskFlags, plan: Plan): Promise<void> {
  const contents = await openInput(input, flags);
  await runJob(soleJob(input, flags, contents, onlyField(contents, input)), flags, plan);
}

/** The array of a dataset, for the tasks that cannot work on a coordinate list. */
export function denseArray(dataset: Dataset, command: string): NdArray {
  if (dataset.kind === "dense") return dataset.array;
  throw new InputError(`${command} needs a whole array, not a list of cells; add --absent zero, or use clean`);
}
