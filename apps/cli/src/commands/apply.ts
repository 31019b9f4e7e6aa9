import { stat } from "node:fs/promises";
import { apply, type FittedModel, InputError, modelFromArrays, modelToArrays } from "@lowrank/core";
import { cleanDataset, type Dataset, decodeNpz, onlyField, optionsAsBefore, type ReadOptions } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import type { Command } from "commander";
import { openInput } from "../input.js";
import type { TaskFlags } from "../job.js";
import { OUTPUT_NAMES } from "../outputs.js";
import { addTaskFlags, denseArray, runTask, type Task } from "../task.js";

const EXAMPLES = `
Example:
  lowrank clean january.csv --out january
  lowrank apply january/model.npz february.csv --out february`;

export async function readModel(path: string): Promise<FittedModel> {
  const bytes = await readBytes(path);
  try {
    if (bytes[0] !== 0x50) throw new InputError("it is not a model; give the model.npz that clean wrote first");
    return modelFromArrays(await decodeNpz(bytes));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

async function applyTo(input: string, flags: TaskFlags, model: FittedModel, modelPath: string): Promise<void> {
  const read = async (options: ReadOptions): Promise<Dataset> =>
    onlyField(await openInput(input, { ...options, mask: flags.mask }), input).read();
  // What is not a file, such as a named pipe, can be read only once.
  const isRereadable = await stat(input).then(
    (status) => status.isFile() || status.isDirectory(),
    () => false,
  );
  const reading = isRereadable ? await optionsAsBefore(modelToArrays(model), { ...flags, mask: undefined }, read) : {};
  const own = { ...flags, ...reading, mask: flags.mask, fillSilent: true };
  return runTask(input, own, (dataset) => {
    denseArray(dataset, "apply");
    // The reader follows the model's schema too, which may name columns that this file lacks.
    const run: Task["run"] = (options) =>
      cleanDataset(dataset, { ...options, schema: flags.schema, reading: undefined }, (array, all) =>
        apply(model, array, all),
      );
    return { run, extraInputs: [modelPath] };
  });
}

export function addApply(program: Command): void {
  // The model is an input here.
  const outputs = OUTPUT_NAMES.filter((name) => name !== "model");
  addTaskFlags(program.command("apply"), [], outputs)
    .description("clean new rows or slices with a saved model, without refitting")
    .argument("<model>", "the model.npz of an earlier run")
    .argument("<input>", "new data; its series are matched to the model's by name")
    .addHelpText("after", EXAMPLES)
    .action(async (modelPath: string, input: string, flags: TaskFlags) => {
      const model = await readModel(modelPath);
      const run = (path: string, own: TaskFlags): Promise<void> => applyTo(path, own, model, modelPath);
      return input === "-" ? (await import("../pipe.js")).throughPipe(flags, run) : run(input, flags);
    });
}
