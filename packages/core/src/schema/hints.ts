// What a file's reader, or the caller, knows beyond the numbers. Only the inference of the schema reads it.

import type { AxisRole, SchemaPatch } from "./types.js";

/** What is known about an axis beyond its length. All of it is optional: the data is asked otherwise. */
export interface AxisHint {
  /** Names the axis in messages. */
  readonly name?: string;
  /** Names a position along the axis in messages. */
  readonly label?: (index: number) => string;
  /**
   * `time`: sorted, so an empty slice is filled from its neighbours. `category`: the order means nothing.
   * `variable`: each slice is another quantity, perhaps in other units.
   */
  readonly kind?: "time" | "category" | "variable";
  /** For what `kind` cannot say, as that an axis is one of a picture's. */
  readonly role?: AxisRole;
  /** For an evenly spaced time axis: lengths of its natural cycles in steps, shortest first, such as `[24, 168]`. */
  readonly periods?: readonly number[];
  /** For a time axis: the time of a step, in milliseconds from 1970. A saved model places new data by it. */
  readonly instant?: (index: number) => number;
}

/** A column of the table that an array was read from. */
export interface ColumnHint {
  readonly name: string;
  readonly role: "time" | "key" | "value" | "carried";
  /** Set for a carried column of text whose holes are filled as a category's. */
  readonly quantity?: "category";
  readonly reason?: string;
  /** Why some of its blanks are no holes, as in `is never read at some hours`. */
  readonly blanks?: string;
}

/** The options that say what the data is. */
export interface SchemaOptions {
  /** All or part of a schema. It overrules what is inferred. */
  readonly schema?: SchemaPatch;
  /** One entry per axis. */
  readonly axes?: readonly AxisHint[];
  /** For a table: all its columns, in the file's order. */
  readonly columns?: readonly ColumnHint[];
  /** Values that are readings, although they look like codes for "no reading". They are never replaced. */
  readonly notMissing?: readonly number[];
}
