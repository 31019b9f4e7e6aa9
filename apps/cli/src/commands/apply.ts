import { apply, type FittedModel, InputError, modelFromArrays } from "@lowrank/core";
import { decodeNpz } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import type { Command } from "commander";
import type { TaskFlags } from "../job.js";
import { OUTPUT_NAMES } from "../outputs.js";
import { addTaskFlags, denseArray, runTask } from "../task.js";

const EXAMPLES = `
Example:
  lowrank clean january.csv --out january
  lowrank apply january/model.npz february.csv --out february`;

async function readModel(path: string): Promise<FittedModel> {
  const bytes = await readBytes(path);
  try {
    if (bytes[0] !== 0x50) throw new InputError("it is not a model; give the model.npz that clean wrote first");
    return modelFromArrays(await decodeNpz(bytes));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

export function addApply(program: Command): void {
  // The model is an input here.
  const outputs = OUTPUT_NAMES.filter((name) => name !== "model");
  addTaskFlags(program.command("apply"), [], outputs)
    .description("clean new rows or slices with a saved model, without refitting")
    .argument("<model>", "the model.npz of an earlier run")
    .argument("<input>", "new data; its series are matched to the model's by name")
    .addHelpText("after", EXAMPLES)
    .action((modelPath: string, input: string, flags: TaskFlags) =>
      runTask(input, flags, async (dataset) => {
        const array = denseArray(dataset, "apply");
        const model = await readModel(modelPath);
        return { run: (options) => apply(model, array, options), extraInputs: [modelPath] };
      }),
    );
}
