import { createReadStream, existsSync, mkdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Readable } from "node:stream";
import { InputError, type MonitorUpdate } from "@lowrank/core";
import { type LineMonitor, monitorLines } from "@lowrank/io";
import { EventsFile, readBytes } from "@lowrank/io/node";
import type { Command } from "commander";
import { startBackend } from "../backends.js";
import { judgeFlags, numberFlag } from "../flags.js";
import { printWarnings } from "../terminal.js";
import { readModel } from "./apply.js";

interface WatchFlags {
  readonly lag?: number;
  readonly out?: string;
  readonly state?: string;
  readonly frozen?: boolean;
  readonly sensitivity?: number;
}

const EXAMPLES = `
Examples:
  lowrank clean january.csv --out january
  tail -f log.csv | lowrank watch january/model.npz - --out live --state live/state.npz
  mosquitto_sub -t 'plant/#' | lowrank watch january/model.npz -`;

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
const parseLag = numberFlag("a whole number from 0", (value) => Number.isInteger(value) && value >= 0);

/** The old state stays whole until the new one is on the disk. */
async function saveState(path: string, monitor: LineMonitor): Promise<void> {
  writeFileSync(`${path}.partial`, await monitor.save(), { flush: true });
  renameSync(`${path}.partial`, path);
}

/** Resolves once the reader has taken the bytes, so a slow one holds the input back. False if it has left. */
const write = (lines: readonly Uint8Array[]): Promise<boolean> =>
  new Promise((resolve) => process.stdout.write(Buffer.concat(lines), (error) => resolve(!error)));

function eventsFileIn(folder: string, monitor: LineMonitor, isResumed: boolean): EventsFile {
  if (existsSync(join(folder, "summary.json")))
    throw new InputError(`${folder} holds the results of another run; give --out a folder of its own`);
  mkdirSync(folder, { recursive: true });
  return new EventsFile(join(folder, "events.csv"), isResumed ? monitor.open : undefined);
}

async function follow(input: Readable, monitor: LineMonitor, events?: EventsFile, state?: string): Promise<void> {
  // The state is saved after the rows have gone out, so a kill may repeat a row and never loses one.
  const publish = async ({ rows, events: changes, warnings }: MonitorUpdate<Uint8Array>): Promise<boolean> => {
    printWarnings(warnings);
    if (!(await write(rows))) return false;
    events?.update(changes, monitor.open);
    if (state) await saveState(state, monitor);
    return true;
  };
  let isStopped = false;
  const stop = (): void => {
    isStopped = true;
    input.destroy();
  };
  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    for await (const chunk of input) if (!(await publish(await monitor.push(chunk)))) return;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
  await publish(await monitor.end(isStopped));
}

async function watch(modelPath: string, input: string, flags: WatchFlags): Promise<void> {
  const { lag, frozen, sensitivity, out } = flags;
  const model = await readModel(modelPath);
  if (input !== "-" && (!existsSync(input) || statSync(input).isDirectory()))
    throw new InputError(`${input} is no file; give one, or - for standard input`);
  const state = flags.state !== undefined && existsSync(flags.state) ? await readBytes(flags.state) : undefined;
  const backend = await startBackend({ backend: "wasm", threads: 1 });
  const monitor = await monitorLines(model, { backend, lag, frozen, sensitivity, state });
  const events = out === undefined ? undefined : eventsFileIn(out, monitor, state !== undefined);
  if (flags.state) mkdirSync(dirname(flags.state), { recursive: true });
  await follow(input === "-" ? process.stdin : createReadStream(input), monitor, events, flags.state);
  events?.close();
  await backend.dispose();
}

export function addWatch(program: Command): void {
  program
    .command("watch")
    .description("clean rows of CSV or JSON Lines as they arrive, and write them to standard output")
    .argument("<model>", "the model.npz of an earlier run on dated series")
    .argument("<input>", "- for standard input, or a file or named pipe")
    .option("--lag <rows>", "how many later rows to wait for before a row is written (default: 3)", parseLag)
    .option("--out <dir>", "a folder in which events.csv is kept up to date")
    .option("--state <file>", "go on from this file if it exists, and keep it up to date")
    .option("--frozen", "learn nothing from the new rows")
    .addOption(judgeFlags().filter((option) => option.name() === "sensitivity")[0])
    .addHelpText("after", EXAMPLES)
    .action(watch);
}
