import type { AxisHint } from "@lowrank/core";
import { sortNaturally } from "../../natural-order.js";
import { columnName, type Layout } from "../layout/layout.js";
import { countUp } from "../samples.js";
import type { Timeline } from "../time/timeline.js";
import type { Column } from "./columns.js";
import { COUNT, QUANTITY } from "./vocabulary.js";

/** An axis of the array, and the columns that place each record along it. A position along it is called a level. */
export interface Key extends AxisHint {
  readonly name: string;
  readonly label: (level: number) => string;
  readonly columns: readonly number[];
  /** The level of each record. */
  readonly codes: Int32Array;
  /** The first record of each level, or -1 for a timestamp that is missing. */
  readonly records: Int32Array;
  readonly time?: TimeAxis;
}

/** What a key knows beyond its levels if they are times. Its levels are the timeline's slots. */
export interface TimeAxis extends Timeline {
  /** Whether it has dates, and not just a count. */
  readonly calendar: boolean;
  /** If so, a slot holds readings of about the same time, and no series lacks a row because another has one. */
  readonly ownClocks: boolean;
  /** Whether some records have a time of their own, a little off that of their slot. */
  readonly isRounded: boolean;
  readonly description: string;
  /** A record's time as it is written. */
  readonly text: (record: number) => string;
  /** The texts of the key's columns for a new row, as early or late as the record `like` is. */
  readonly spell: (level: number, like?: number) => string[];
  /** Whether clocks that go back could explain a second row at this level. */
  readonly mayRepeat: (level: number) => boolean;
  /** Whether the calendar or clocks that go forward explain why there is no row at this level. */
  readonly isSkipped: (level: number, wentBack: boolean) => boolean;
}

export function firstRecords(codes: Int32Array, levels: number, except?: ReadonlySet<number>): Int32Array {
  const records = new Int32Array(levels).fill(-1);
  for (let record = codes.length - 1; record >= 0; record--) if (!except?.has(record)) records[codes[record]] = record;
  return records;
}

/** Numbers what `locate` finds in each row in order of appearance, by a hash table over its bytes. */
export function distinctSpans(
  { cells: { grid }, rows }: Layout,
  locate: (row: number) => void,
): { codes: Int32Array; levels: number } {
  const codes = new Int32Array(rows.length);
  const mask = 2 ** Math.ceil(Math.log2(2 * rows.length)) - 1;
  const table = new Int32Array(mask + 1);
  const { bytes } = grid;
  let levels = 0;
  for (let record = 0; record < rows.length; record++) {
    locate(rows[record]);
    const { start, end } = grid;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; table[slot]; slot = (slot + 1) & mask) {
      locate(rows[table[slot] - 1]);
      if (grid.equals(start, end)) break;
    }
    if (table[slot]) codes[record] = codes[table[slot] - 1];
    else {
      table[slot] = record + 1;
      codes[record] = levels++;
    }
  }
  return { codes, levels };
}

function columnKey(layout: Layout, column: number, codes: Int32Array, records: Int32Array, kind?: Key["kind"]): Key {
  const label = (level: number): string => layout.cells.grid.text(layout.rows[records[level]], column);
  return { name: columnName(layout, column), columns: [column], codes, records, label, kind };
}

export function labelKey(layout: Layout, { index, kind, words }: Column): Key {
  const { codes, levels } = distinctSpans(layout, (row) => layout.cells.grid.locate(row, index));
  let axisKind: Key["kind"] = kind === "text" ? "category" : COUNT.test(words) ? "time" : undefined;
  if (QUANTITY.test(words)) axisKind = "variable";
  return columnKey(layout, index, codes, firstRecords(codes, levels), axisKind);
}

/** Each record is a level of its own, named by a column or else by its line. */
export function recordKey(layout: Layout, column?: number): Key {
  const codes = countUp(layout.rows.length);
  if (column !== undefined) return columnKey(layout, column, codes, codes);
  return {
    name: "line",
    columns: [],
    codes,
    records: codes,
    label: (record) => String(layout.cells.grid.line(layout.rows[record])),
  };
}

/**
 * Sorts the levels, so that the order of the rows does not matter. With `merge`, labels that differ only in letter
 * case, spacing or a final full stop become one level, named by the commonest.
 */
export function tidyKey(layout: Layout, key: Key, merge: boolean): Key {
  const [column] = key.columns;
  const sizes = new Int32Array(key.records.length);
  for (let record = 0; record < key.codes.length; record++) sizes[key.codes[record]]++;
  const values = Array.from(key.records, (record) => layout.cells.roughValue(layout.rows[record], column));
  const numeric = !values.some(Number.isNaN);
  const groups = new Map<string, number[]>();
  for (const level of sizes.keys()) {
    const label = key.label(level);
    const plain = numeric
      ? String(values[level])
      : label.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").replace(/\.$/, "");
    const name = merge ? plain : label;
    groups.set(
      name,
      [...(groups.get(name) ?? []), level].sort((a, b) => sizes[b] - sizes[a]),
    );
  }
  const sorted = numeric
    ? [...groups.values()].sort(([a], [b]) => values[a] - values[b])
    : sortNaturally([...groups], ([name]) => name).map(([, levels]) => levels);
  const renumbered = new Int32Array(sizes.length);
  for (const [position, levels] of sorted.entries()) for (const level of levels) renumbered[level] = position;
  const records = Int32Array.from(sorted, ([level]) => key.records[level]);
  const codes = key.codes.map((code) => renumbered[code]);
  return columnKey(layout, column, codes, records, key.kind);
}

/** Whether all the records of each level agree in a column, as a station's name and height do. */
export function determines({ cells: { grid }, rows }: Layout, { codes, records }: Key, column: number): boolean {
  return codes.every((code, record) => records[code] < 0 || grid.sameCell(rows[record], rows[records[code]], column));
}
