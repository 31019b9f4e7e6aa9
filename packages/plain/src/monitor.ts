import { wasmBackend } from "@lowrank/backend-wasm";
import type { Backend, FittedModel, MonitorOptions } from "@lowrank/core";
import type { Row, RowMonitor } from "@lowrank/io/rows";

export type { RowMonitor };

export type PlainMonitorOptions = Omit<MonitorOptions, "backend" | "state"> & {
  readonly backend?: Backend;
  /** What `save` gave. Rows no later than its last are skipped. */
  readonly state?: Uint8Array;
};

/** Cleans row objects, wide or long, as they arrive. The model must be of dated series. */
export async function monitor<Item extends object = Row>(
  model: FittedModel,
  options: PlainMonitorOptions = {},
): Promise<RowMonitor<Item>> {
  const { monitorRows } = await import("@lowrank/io/rows");
  // With one thread it has no workers to stop, so it goes when the monitor does.
  return monitorRows(model, { ...options, backend: options.backend ?? (await wasmBackend({ threads: 1 })) });
}
