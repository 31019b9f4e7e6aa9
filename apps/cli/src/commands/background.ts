import { background } from "@lowrank/core";
import { cleanDataset } from "@lowrank/io";
import type { Command } from "commander";
import { type FitFlags, fitFlags, pickFit } from "../flags.js";
import type { TaskFlags } from "../job.js";
import { addTaskFlags, denseArray, runTask } from "../task.js";

const EXAMPLES = `
The background is written as lowrank, and the foreground as sparse.

Examples:
  lowrank background lobby.mp4
  lowrank background frames.npy --sensitivity 1.5 --write lowrank,sparse`;

export function addBackground(program: Command): void {
  addTaskFlags(program.command("background"), fitFlags())
    .description("split frames into background and foreground")
    .argument("<video>", "a video, a folder of frames, or an array with frames on its first axis")
    .addHelpText("after", EXAMPLES)
    .action((input: string, flags: TaskFlags & FitFlags) =>
      runTask(input, flags, (dataset) => {
        denseArray(dataset, "background");
        return { run: (options) => cleanDataset(dataset, { ...options, ...pickFit(flags) }, background) };
      }),
    );
}
