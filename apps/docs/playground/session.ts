// All that the playground knows. It lives apart from the page, so a run goes on while the user reads the manual.
import type { Progress } from "@lowrank/core";
import { shallowReactive } from "vue";
import type { Corrections, Example, Job, Reply, Result, Sheet } from "./messages.js";
import { load, save } from "./storage.js";

/** What belongs to one source, and must not be carried over to the next. */
const untouched = () => ({
  mask: undefined as File | undefined,
  flags: {} as Job["flags"],
  corrections: new Map() as Job["corrections"],
  sheets: [] as readonly Sheet[],
  /** The place of the sheet that is shown. */
  shown: 0,
  result: undefined as Result | undefined,
  /** The changes in each sheet's report that have not been applied. Only the report knows their form. */
  edits: new Map() as ReadonlyMap<string, readonly unknown[]>,
  history: [] as readonly Progress[],
});

const fresh = () => ({
  file: undefined as File | undefined,
  example: { name: "Sensor table", holes: 30, outliers: 2, noise: 2 } as Example,
  backend: "wasm" as Job["backend"],
  task: "clean" as NonNullable<Job["task"]>,
  decomposition: { model: "cp", rank: "", nonNegative: false } as Job["decomposition"],
  message: "",
  hasFailed: false,
  ...untouched(),
});

type State = ReturnType<typeof fresh>;

/** Its values are replaced and never changed, so each can be posted or stored as it is. */
export const state = shallowReactive({ ...fresh(), isRunning: false });

let worker: Worker | undefined;
/** The worker takes one job at a time. Only the latest request waits for it. */
let [current, waiting]: (Job | undefined)[] = [];
let unfinishedSaves = 0;
let isStored = true;

function keep(): void {
  unfinishedSaves++;
  save(state.result && { ...state, isRunning: false })
    .then(
      () => true,
      () => false,
    )
    .then((worked) => {
      isStored = worked;
      unfinishedSaves--;
    });
}

function finish(message: string, hasFailed = false): void {
  Object.assign(state, { message, hasFailed, isRunning: false });
  keep();
}

function conclude(reply: Exclude<Reply, { kind: "progress" }>): void {
  if (reply.kind === "done") Object.assign(state, { result: reply.result, edits: new Map() });
  const isStale = reply.kind !== "done" && state.result;
  const hasFailed = reply.kind === "failed" || (reply.kind === "read" && reply.sheets.every(({ fault }) => fault));
  finish(isStale ? `${reply.message.replace(/\.$/, "")}. The result below is from before.` : reply.message, hasFailed);
}

function receive(reply: Reply): void {
  if (reply.kind === "progress") {
    const { stage, iteration } = reply.progress;
    Object.assign(state, { history: [...state.history, reply.progress], message: `Iteration ${iteration}: ${stage}` });
    return;
  }
  // What an older request read may be of another file.
  if (reply.kind === "read" && !waiting) state.sheets = reply.sheets;
  if (reply.kind === "read" && current?.task) return;
  current = undefined;
  if (waiting) startNext();
  else conclude(reply);
}

function startNext(): void {
  if (current || !waiting) return;
  [current, waiting] = [waiting, undefined];
  worker ??= new Worker(new URL("./work/main.ts", import.meta.url), { type: "module" });
  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = ({ message = "reload the page" }) => stop(`The worker failed: ${message}`, true);
  worker.postMessage(current);
}

/** Ends the worker wherever it is. The next job starts another. */
export function stop(message = "Cancelled.", hasFailed = false): void {
  worker?.terminate();
  worker = current = waiting = undefined;
  finish(message, hasFailed);
}

function request(task?: Job["task"]): void {
  if (state.isRunning) stop();
  const { file, example, mask, flags, corrections, backend, decomposition } = state;
  waiting = { source: file ?? example, mask, flags, corrections, backend, decomposition, task };
  Object.assign(state, { message: task ? "Starting…" : "Reading…", hasFailed: false, isRunning: task !== undefined });
  if (task) state.history = [];
  startNext();
}

/** Asks before changes that were never applied are dropped. Those of the sheet `except` are about to be applied. */
const mayDropEdits = (except?: string): boolean =>
  [...state.edits].every(([name, edits]) => name === except || edits.length === 0) ||
  confirm("Some changes in the report have not been applied. Drop them?");

/** Starts over with another file or example. */
export function choose(source: Partial<Pick<State, "file" | "example" | "task">>): void {
  if (!mayDropEdits()) {
    // The controls go back to what they were.
    state.example = { ...state.example };
    return;
  }
  Object.assign(state, untouched(), { file: undefined }, source);
  request();
}

/** Reads the same source in another way. */
export function change(options: Partial<Pick<State, "mask" | "flags" | "corrections">>): void {
  Object.assign(state, options);
  request();
}

const corrected = (sheet: string, more: Corrections): Job["corrections"] =>
  new Map(state.corrections).set(sheet, { ...state.corrections.get(sheet), ...more });

export function correct(sheet: string, more: Corrections): void {
  change({ corrections: corrected(sheet, more) });
}

export function run(): void {
  if (mayDropEdits()) request(state.task);
}

export function keepEdits(sheet: string, edits: readonly unknown[]): void {
  state.edits = new Map(state.edits).set(sheet, edits);
  keep();
}

export function applyReview(sheet: string, text: string): void {
  if (!mayDropEdits(sheet)) return;
  state.corrections = corrected(sheet, { review: new File([text], "review.csv") });
  request("clean");
}

let started = false;

/** Takes up the last result, or else shows the first example. */
export async function start(): Promise<void> {
  if (started) return;
  started = true;
  addEventListener("beforeunload", (event) => {
    if (state.isRunning || (state.result && (unfinishedSaves > 0 || !isStored))) event.preventDefault();
  });
  const stored = await load<State>().catch(() => undefined);
  if (state.message) return;
  if (stored) Object.assign(state, stored);
  else request();
}
