import { InputError } from "@lowrank/core";
import { Command, CommanderError } from "commander";
import { addApply } from "./commands/apply.js";
import { addBackends } from "./commands/backends.js";
import { addBackground } from "./commands/background.js";
import { addClean } from "./commands/clean.js";
import { addCommunities } from "./commands/communities.js";
import { addDecompose } from "./commands/decompose.js";
import { addInspect } from "./commands/inspect.js";
import { addWatch } from "./commands/watch.js";
import { memoryAdvice } from "./large/memory.js";
import { loadSchema } from "./schema.js";
import { addServe } from "./serve/index.js";
import { guardStandardOutput } from "./standard-output.js";
import { printable } from "./terminal.js";
import { VERSION } from "./version.js";

/** Each adds one command to the program. */
const COMMANDS: readonly ((program: Command) => void)[] = [
  addClean,
  addBackground,
  addCommunities,
  addDecompose,
  addApply,
  addWatch,
  addInspect,
  addBackends,
  addServe,
];

const EXAMPLES = `
Examples:
  lowrank inspect readings.csv
  lowrank clean readings.csv
  lowrank background lobby.mp4 --out lobby
  lowrank apply readings-lowrank/model.npz today.csv
  lowrank clean --help`;

function createProgram(): Command {
  const program = new Command("lowrank")
    .description("Fill the holes in a table or array and find its corrupted cells.")
    .version(VERSION)
    .addHelpText("after", EXAMPLES)
    .exitOverride()
    .configureOutput({
      outputError: (message, write) => {
        const cause = message.replace(/^error: /, "").replace(/\.?\s*$/, "");
        write(`lowrank: ${printable(cause)}; see --help\n`);
      },
    });
  for (const add of COMMANDS) add(program);
  return program;
}

/** Runs the command line and returns its exit code: 0 on success, 2 for bad input or usage, 1 otherwise. */
export async function main(args: readonly string[]): Promise<number> {
  const checkOutput = guardStandardOutput();
  try {
    await createProgram()
      .hook("preAction", (_, command) => void command.setOptionValue("commandLine", args))
      .hook("preAction", (_, command) => loadSchema(command))
      .parseAsync(args, { from: "user" });
    checkOutput();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const message = error instanceof Error ? error.message : String(error);
    process.stderr.write(`lowrank: ${printable(message)}${memoryAdvice(message)}\n`);
    if (process.env.LOWRANK_DEBUG) console.error(error);
    return error instanceof InputError ? 2 : 1;
  }
}
