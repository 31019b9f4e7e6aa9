// Records, wide or long, gathered into the rows of a monitor and given back in the order in which they came.

import {
  type FittedModel,
  InputError,
  type LiveEvent,
  type Monitor,
  type MonitorOptions,
  type MonitorUpdate,
  monitor,
  type NdArray,
  type Warning,
} from "@lowrank/core";
import { decodeNpz, encodeNpz } from "../arrays/npz.js";
import { join, utf8 } from "../bytes/views.js";
import { quote } from "../faults.js";
import { Columns, type Fields } from "./columns.js";

export type RecordOptions = Omit<MonitorOptions, "state"> & {
  /** What an earlier monitor of the same model saved. Records no later than its last are skipped. */
  readonly state?: Uint8Array;
};

/** An item that is final, and the new values of its fields. Null empties one. */
export interface Cleaned<Item> {
  readonly item: Item;
  readonly changes: readonly (readonly [field: string, value: number | null])[];
}

interface Waiting<Item> {
  readonly item: Item;
  /** The number of the monitor's row that it waits for. */
  row?: number;
  readonly cells: readonly (readonly [field: string, series: number])[];
  changes: Cleaned<Item>["changes"];
}

/** Plain JSON, as it is saved. */
interface Memory<Item> {
  waiting: Waiting<Item>[];
  /** The row that is being gathered. Its values are by series, and null is a hole. */
  gathering?: { time: number; label: string; values: Record<number, number | null> };
  rowsIn: number;
  rowsOut: number;
  /** The latest time among the records of complete rows. */
  latest?: number;
  /** That of the first record. Later ones are read on its clock. */
  offset?: number;
}

/** So many late records in a row, each later than the last, mean that the clock was set back. */
const SET_BACK = 12;
/** So many items may wait behind a row that is not final, and so many causes of warnings are remembered. */
const MOST = { waiting: 100_000, causes: 1000 };
const REPLACED = 4;
const MISSING = 9;

export class Records<Item> {
  readonly columns: Columns;
  private readonly skipsUntil: number;
  /** The row that was being gathered when the state was saved. */
  private readonly savedRow: Memory<Item>["gathering"];
  private readonly said = new Set<string>();
  private late = { count: 0, time: -Infinity };
  private events: LiveEvent[] = [];
  private warnings: Warning[] = [];

  private constructor(
    readonly monitor: Monitor,
    model: FittedModel,
    private readonly memory: Memory<Item>,
  ) {
    this.columns = new Columns(model, monitor.series);
    this.skipsUntil = memory.latest ?? -Infinity;
    this.savedRow = memory.gathering;
  }

  /** `form` names the type of the items. A state's waiting items must be of the same. */
  static async start<Item>(model: FittedModel, options: RecordOptions, form: string): Promise<Records<Item>> {
    let [state, memory]: [Record<string, NdArray>?, (Memory<Item> & { form: string })?] = [];
    try {
      state = options.state && (await decodeNpz(options.state));
      memory = state?.records && JSON.parse(new TextDecoder().decode(new Uint8Array(state.records.data)));
    } catch {
      throw new InputError("this is not a monitor's state, or it is damaged; start again without it");
    }
    const started = await monitor(model, { ...options, state });
    if (state && !Array.isArray(memory?.waiting)) throw new InputError("the state is damaged; start again without it");
    if (memory?.waiting.length && memory.form !== form)
      throw new InputError(`the state holds ${memory.form} that still wait; resume it where it was saved`);
    return new Records<Item>(started, model, Object.assign(memory ?? { waiting: [], rowsIn: 0, rowsOut: 0 }, { form }));
  }

  private warnOnce(code: string, message: string, cause = message): void {
    if (this.said.has(cause) || this.said.size >= MOST.causes) return;
    this.said.add(cause);
    this.warnings.push({ code, message });
  }

  /** Lets an item through as it is, in its turn. */
  async pass(item: Item, warning?: Warning): Promise<void> {
    if (warning) this.warnings.push(warning);
    if (this.memory.waiting.push({ item, cells: [], changes: [] }) > MOST.waiting) await this.flush();
  }

  private note({ rows, events, warnings }: MonitorUpdate): void {
    const { memory } = this;
    this.events.push(...events);
    this.warnings.push(...warnings);
    for (const { values, flags } of rows) {
      for (const waiting of memory.waiting) {
        if (waiting.row === undefined || waiting.row < memory.rowsOut) continue;
        if (waiting.row > memory.rowsOut) break;
        waiting.row = undefined;
        waiting.changes = waiting.cells.flatMap(([field, series]) => {
          const value = Number.isNaN(values[series]) ? null : values[series];
          return flags[series] === REPLACED || (flags[series] === MISSING && value !== null) ? [[field, value]] : [];
        });
      }
      memory.rowsOut++;
    }
  }

  private async complete(): Promise<void> {
    const { memory, monitor: own } = this;
    if (!memory.gathering) return;
    const { time, label, values } = memory.gathering;
    if (time - (memory.latest ?? -Infinity) < own.step / 2)
      this.warnOnce("other-clock", "Rows come faster than the model's did, and each is taken for one of its steps.");
    Object.assign(memory, { gathering: undefined, rowsIn: memory.rowsIn + 1, latest: time });
    const row = own.series.map((_, series) => values[series] ?? Number.NaN);
    this.note(await own.push(row, time, label));
  }

  /** Whether a record is out of order. If the clock has been set back, it is followed instead. */
  private isLate(time: number, isLong: boolean): boolean {
    const { memory, late } = this;
    // The long records of one row may differ a little in time.
    const slack = isLong ? this.monitor.step / 2 : 0;
    const isLate = time <= (memory.latest ?? -Infinity) + slack || time < (memory.gathering?.time ?? -Infinity) - slack;
    const count = !isLate || time < late.time ? +isLate : late.count + +(time > late.time + slack);
    this.late = { count, time: !isLate ? -Infinity : count === late.count ? late.time : time };
    return isLate && count <= SET_BACK;
  }

  /** `where` names the item in warnings. With `isWhole`, no other record of its time is waited for, unless it is long. */
  async take(
    item: Item,
    fields: Fields,
    where: string,
    { isWhole = false, decimal = "." as "." | "," },
  ): Promise<void> {
    const { memory, columns, monitor: own } = this;
    const unchecked = (code: string, cause: string): Promise<void> =>
      this.pass(item, { code, message: `${where} ${cause}, so it passes unchecked.` });
    const stamp = columns.stampOf(fields);
    if (!stamp) return unchecked("malformed-row", "has no date and time that can be read");
    memory.offset ??= stamp.offset;
    const [time, { known, unknown, isLong }] = [stamp.time - stamp.offset + memory.offset, columns.seriesIn(fields)];
    const isPart = isLong || !isWhole;
    const repeats = (): boolean => [...known.values()].some((series) => series in (memory.gathering?.values ?? {}));
    const isInSavedRow =
      memory.gathering === this.savedRow && Math.abs(time - (this.savedRow?.time ?? Infinity)) <= own.step / 2;
    if (time <= this.skipsUntil + (isLong ? own.step / 2 : 0) || (isInSavedRow && repeats()))
      return this.warnOnce(
        "repeated-rows",
        `Rows that the state has seen are skipped, as that of ${stamp.label}.`,
        "seen",
      );
    for (const name of unknown)
      this.warnOnce("unknown-series", `The model does not know ${quote(name)}, so its readings pass unchecked.`);
    if (known.size === 0) return unknown.length > 0 ? this.pass(item) : unchecked("malformed-row", "has no reading");
    if (this.isLate(time, isLong)) return unchecked("late-row", `is out of order at ${stamp.label}`);
    if (this.late.count > SET_BACK) {
      await this.complete();
      memory.latest = undefined;
      this.late = { count: 0, time: -Infinity };
      this.warnings.push({ code: "late-row", message: `The clock was set back, and is followed from ${stamp.label}.` });
    }
    const since = time - (memory.gathering?.time ?? time);
    if (since > own.step / 2 || (since > 0 && !isLong && repeats())) await this.complete();
    if (repeats()) return unchecked("late-row", `repeats a reading of ${stamp.label}`);
    memory.gathering ??= { time, label: stamp.label, values: {} };
    const cells: [string, number][] = [];
    for (const [field, series] of known) {
      const value = columns.numberIn(fields.get(field), decimal);
      memory.gathering.values[series] = Number.isFinite(value) ? (value as number) : null;
      if (value !== undefined) cells.push([field, series]);
      else
        this.warnings.push({
          code: "malformed-row",
          message: `${where} has no number in ${quote(field)}, which stays.`,
        });
    }
    memory.waiting.push({ item, row: memory.rowsIn, cells, changes: [] });
    if (!isPart || Object.keys(memory.gathering.values).length === own.series.length) await this.complete();
  }

  async flush(): Promise<void> {
    await this.complete();
    this.note(await this.monitor.flush());
  }

  /** What has become final since this was last asked. */
  update(): MonitorUpdate<Cleaned<Item>> {
    const [{ waiting }, { events, warnings }] = [this.memory, this];
    const count = waiting.findIndex(({ row }) => row !== undefined);
    [this.events, this.warnings] = [[], []];
    return { rows: waiting.splice(0, count < 0 ? waiting.length : count), events, warnings };
  }

  /** As a `.npz` file. */
  async save(): Promise<Uint8Array> {
    const data = utf8(JSON.stringify(this.memory));
    return join(encodeNpz({ ...this.monitor.save(), records: { data, shape: [data.length] } }));
  }
}
