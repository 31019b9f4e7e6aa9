// Row objects through a monitor.

import type { FittedModel, LiveEvent, MonitorUpdate } from "@lowrank/core";
import { type RecordOptions, Records } from "./records.js";

export interface RowMonitor<Item> {
  /** The events that have not closed. */
  readonly open: readonly LiveEvent[];
  /** Takes the next row, wide or long. The rows that come back are copies. */
  push(row: Item): Promise<MonitorUpdate<Item>>;
  /** Gives back the rows that still wait. More may follow. */
  flush(): Promise<MonitorUpdate<Item>>;
  /** Pushes each row of a source, which is asked for the next only when its update is wanted, and then flushes. */
  watch(source: AsyncIterable<Item> | Iterable<Item>): AsyncGenerator<MonitorUpdate<Item>, void>;
  /** All that it remembers, for the option `state`. The rows that wait are saved as JSON. */
  save(): Promise<Uint8Array>;
}

const isRow = (row: unknown): row is object => typeof row === "object" && row !== null && !Array.isArray(row);

export async function monitorRows<Item>(model: FittedModel, options: RecordOptions): Promise<RowMonitor<Item>> {
  const records = await Records.start<Item>(model, options, "row objects");
  let [count, last]: [number, Promise<unknown>] = [0, Promise.resolve()];
  /** Calls run in their order, even if the caller does not wait for each, as a handler of messages cannot. */
  const inTurn = <Result>(job: () => Promise<Result>): Promise<Result> => {
    const result = last.then(job);
    last = result.catch(() => undefined);
    return result;
  };
  const updating = (job: () => Promise<void>): Promise<MonitorUpdate<Item>> =>
    inTurn(async () => {
      await job();
      const { rows, ...news } = records.update();
      const cleaned = rows.map(({ item, changes }) =>
        isRow(item) ? { ...item, ...Object.fromEntries(changes) } : item,
      );
      return { ...news, rows: cleaned };
    });
  const push = (row: Item): Promise<MonitorUpdate<Item>> => {
    const [copy, fields] = isRow(row) ? [{ ...row }, Object.entries(row)] : [row, []];
    return updating(() => records.take(copy, new Map(fields), `Row ${count++}`, {}));
  };
  const flush = (): Promise<MonitorUpdate<Item>> => updating(() => records.flush());
  return {
    get open() {
      return records.monitor.open;
    },
    push,
    flush,
    async *watch(source) {
      for await (const row of source) yield await push(row);
      yield await flush();
    },
    save: () => inTurn(() => records.save()),
  };
}
