// A monitor of the Python package, which keeps a process to itself.
import { InputError, type MonitorOptions, type MonitorUpdate, modelFromArrays } from "@lowrank/core";
import { decodeNpz } from "@lowrank/io";
import { monitorRows, type Row, type RowMonitor } from "@lowrank/io/rows";
import { startBackend } from "../backends.js";

export type MonitorRequest =
  | ({ monitor: "start"; model: Uint8Array; state?: Uint8Array } & Pick<
      MonitorOptions,
      "lag" | "frozen" | "sensitivity"
    >)
  | { monitor: "push"; row: Row }
  | { monitor: "flush" | "save" };

/** JSON has no infinity. */
const spelled = ({ events, ...update }: MonitorUpdate<Row>): object => ({
  ...update,
  events: events.map((event) => ({ ...event, score: String(event.score) })),
});

export function monitorServer(): (request: MonitorRequest) => Promise<object> {
  let own: RowMonitor<Row>;
  async function resultOf(request: MonitorRequest): Promise<object> {
    if (request.monitor === "push") return spelled(await own.push(request.row));
    if (request.monitor === "flush") return spelled(await own.flush());
    if (request.monitor !== "start") return { state: await own.save() };
    const backend = await startBackend({ backend: "wasm", threads: 1 });
    own = await monitorRows(modelFromArrays(await decodeNpz(request.model)), { ...request, backend });
    return {};
  }
  return (request) =>
    resultOf(request).then(
      (result) => ({ result }),
      (error: Error) => ({ error: error.message, isInput: error instanceof InputError }),
    );
}
