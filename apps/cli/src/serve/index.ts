// The process that the Python package keeps alive. It answers one request at a time, until its input ends.
import { NATIVE_FROM_CELLS } from "@lowrank/backend-auto";
import { type Backend, type FittedModel, InputError, modelFromArrays, type Progress } from "@lowrank/core";
import { decodeNpz } from "@lowrank/io";
import type { Command } from "commander";
import { type BackendFlags, startBackend } from "../backends.js";
import { type MonitorRequest, monitorServer } from "./monitor.js";
import { cellsOf, flagsOf, type Request } from "./request.js";
import { TASKS } from "./tasks.js";
import { receive, send } from "./wire.js";

const PROGRESS_MS = 100;
const KEPT_MODELS = 8;
/** A backend's memory never shrinks, so it is not kept once the process has grown to this many bytes. */
const MOST_KEPT_BYTES = 2 ** 29;

/** What is costly to make again for the next request. */
class Kept {
  private backend?: { readonly key: string; readonly started: Backend };
  private readonly models = new Map<string, FittedModel>();

  async backendFor({ backend, threads, precision }: BackendFlags, cells: number): Promise<Backend> {
    // A backend that is kept serves later jobs too, so it is started for the largest of its class.
    const largest = backend === "auto" && cells < NATIVE_FROM_CELLS ? NATIVE_FROM_CELLS - 1 : undefined;
    const key = String([backend, threads, precision, largest]);
    if (this.backend?.key !== key) await this.dropBackend();
    this.backend ??= { key, started: await startBackend({ backend, threads, precision }, largest) };
    return this.backend.started;
  }

  async dropBackend(): Promise<void> {
    await this.backend?.started.dispose();
    this.backend = undefined;
  }

  async modelFor({ key, bytes }: NonNullable<Request["model"]>): Promise<FittedModel | undefined> {
    if (bytes) this.models.set(key, modelFromArrays(await decodeNpz(bytes)));
    if (this.models.size > KEPT_MODELS) this.models.delete([...this.models.keys()][0]);
    return this.models.get(key);
  }
}

function progressSender(): (progress: Progress) => void {
  let last = performance.now();
  return (progress) => {
    if (performance.now() - last < PROGRESS_MS) return;
    last = performance.now();
    void send({ progress });
  };
}

async function answer(request: Request, kept: Kept, signal: AbortSignal): Promise<object> {
  try {
    const model = request.model && (await kept.modelFor(request.model));
    if (request.model && !model) return { needsModel: true };
    const flags = await flagsOf(request);
    const backend = await kept.backendFor(flags, cellsOf(request));
    return {
      result: await TASKS[request.task]({ request, flags, model, backend, signal, onProgress: progressSender() }),
    };
  } catch (error) {
    if (!(error instanceof InputError)) await kept.dropBackend();
    return { error: error instanceof Error ? error.message : String(error), isInput: error instanceof InputError };
  }
}

async function serve(): Promise<void> {
  const [kept, control] = [new Kept(), new AbortController()];
  // Nobody is left to hear of a fit whose progress cannot be sent.
  process.stdout.on("error", () => control.abort());
  const answerMonitor = monitorServer();
  const answerNext = async (): Promise<boolean> => {
    const request = receive<Request | MonitorRequest>();
    if (request)
      await send(await ("monitor" in request ? answerMonitor(request) : answer(request, kept, control.signal)));
    return request !== undefined;
  };
  while (await answerNext()) if (process.memoryUsage.rss() > MOST_KEPT_BYTES) await kept.dropBackend();
  await kept.dropBackend();
}

export function addServe(program: Command): void {
  program.command("serve", { hidden: true }).action(serve);
}
