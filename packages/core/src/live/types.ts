import type { NdArray } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import type { CleanEvent } from "../detect/events.js";
import type { Warning } from "../run/options.js";

export interface MonitorOptions {
  /** Its products are small, so one thread serves best. */
  readonly backend: Backend;
  /** How many later rows are waited for before a row is given back. 3 by default. */
  readonly lag?: number;
  /** If set, nothing is learned from the new rows. */
  readonly frozen?: boolean;
  readonly sensitivity?: number;
  /** What an earlier monitor of the same model saved. */
  readonly state?: Readonly<Record<string, NdArray>>;
}

export interface MonitoredRow {
  readonly time: number;
  /** One for each series. NaN is a hole that stays. */
  readonly values: Float64Array;
  /** QARTOD's codes: 1 pass, 2 not evaluated, 3 suspect, 4 replaced, 9 missing. */
  readonly flags: Uint8Array;
}

/** A fault as it is known so far. Its kind, action and start may change as it grows, and its `id` does not. */
export interface LiveEvent extends Omit<CleanEvent, "firstCell" | "lastCell"> {
  readonly id: number;
  readonly phase: "opened" | "grew" | "closed";
}

/** What one more row has brought about. */
export interface MonitorUpdate<Row = MonitoredRow> {
  /** The rows that are final now, in the order in which they came. */
  readonly rows: readonly Row[];
  readonly events: readonly LiveEvent[];
  readonly warnings: readonly Warning[];
}
