// A stream of CSV or JSON Lines through a monitor. Only the cells that change are rewritten.

import type { FittedModel, LiveEvent, MonitorUpdate } from "@lowrank/core";
import { latin1, utf8 } from "../bytes/views.js";
import { csvFields, jsonFields, type Place } from "./fields.js";
import { type Cleaned, type RecordOptions, Records } from "./records.js";

/** Its rows are lines as bytes, each with its ending. Wait for each call before making the next. */
export interface LineMonitor {
  readonly open: readonly LiveEvent[];
  /** Takes the next bytes, which may end within a line. */
  push(bytes: Uint8Array): Promise<MonitorUpdate<Uint8Array>>;
  /** Gives back all that waits. With `isCut`, a last line without an ending may be incomplete, and is not read. */
  end(isCut?: boolean): Promise<MonitorUpdate<Uint8Array>>;
  save(): Promise<Uint8Array>;
}

/** Plain JSON, as it is saved while it waits. */
interface Line {
  readonly text: string;
  /** Set if it is no UTF-8, so that each letter stands for one byte. */
  readonly isBytes?: boolean;
  readonly places?: readonly (readonly [field: string, start: number, end: number])[];
  /** What stands for no number, and the decimal mark. */
  readonly spelling?: readonly [hole: string, decimal: string];
}

const NEWLINE = 10;
const SEPARATORS = [",", "\t", ";", "|"];
/** A longer line, in bytes, is not held. */
const LONGEST_LINE = 2 ** 20;
const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

function decoded(bytes: Uint8Array): Line {
  try {
    return { text: strict.decode(bytes) };
  } catch {
    return { text: latin1(bytes), isBytes: true };
  }
}

function encoded({ item, changes }: Cleaned<Line>): Uint8Array {
  const { isBytes, places = [], spelling: [hole, decimal] = ["", "."] } = item;
  const values = new Map(changes);
  let { text } = item;
  for (const [field, start, end] of values.size > 0 ? places.toSorted((a, b) => b[1] - a[1]) : []) {
    const value = values.get(field);
    if (value !== undefined)
      text = text.slice(0, start) + (value === null ? hole : String(value).replace(".", decimal)) + text.slice(end);
  }
  return isBytes ? Uint8Array.from(text, (letter) => letter.charCodeAt(0)) : utf8(text);
}

export async function monitorLines(model: FittedModel, options: RecordOptions): Promise<LineMonitor> {
  const records = await Records.start<Line>(model, options, "lines");
  const { columns } = records;
  const separators = columns.options.separator ? [columns.options.separator] : SEPARATORS;
  // Without a header, as from `tail -f`, the columns are those of the model's table.
  let names = columns.names;
  let hasCommas = columns.options.decimal === "comma";
  let [count, rest, isOverlong] = [0, new Uint8Array(0), false];
  let header: Cleaned<Line>[] = [];

  const malformed = (line: Line, cause: string): Promise<void> =>
    records.pass(line, { code: "malformed-row", message: `Line ${count} ${cause}, so it passes unchecked.` });

  function take(line: Line, places: Map<string, Place>, isCsv: boolean, decimal: "." | "," = "."): Promise<void> {
    const spans = Array.from(places, ([name, { start, end }]) => [name, start, end] as const);
    const fields = new Map(Array.from(places, ([name, { value }]) => [name, value]));
    const item: Line = { ...line, places: spans, spelling: [isCsv ? "" : "null", decimal] };
    return records.take(item, fields, `Line ${count}`, { isWhole: isCsv, decimal });
  }

  async function read(line: Line): Promise<void> {
    const text = line.text.replace(/\r?\n$/, "");
    if (/^\s*(#|$)/.test(text)) return records.pass(line);
    if (/^\s*\{/.test(text)) {
      const places = jsonFields(text.replace(/^\ufeff/, " "));
      return places ? take(line, places, false) : malformed(line, "is no JSON");
    }
    for (const separator of separators.filter((some) => text.includes(some))) {
      const cells = csvFields(text, separator) ?? [];
      if (columns.timesIn((name) => cells.some(({ value }) => value === name)).length > 0) {
        names = cells.map(({ value }) => value as string);
        // The lines that waited in a saved state belong under the header.
        if (count > 1) return records.pass(line);
        header = [{ item: line, changes: [] }];
        return;
      }
      if (cells.length !== names.length || !columns.stampOf(new Map(names.map((name, n) => [name, cells[n].value]))))
        continue;
      hasCommas ||=
        !columns.options.decimal && separator !== "," && cells.some(({ value }) => /^-?\d+,\d+$/.test(`${value}`));
      const places = new Map(names.map((name, n) => [name, cells[n]]));
      return take(line, places, true, hasCommas && separator !== "," ? "," : ".");
    }
    return malformed(line, `is no row of ${names.length} fields with a date and time`);
  }

  function update(): MonitorUpdate<Uint8Array> {
    const { rows, ...news } = records.update();
    return { ...news, rows: [...header.splice(0), ...rows].map(encoded) };
  }

  async function push(bytes: Uint8Array): Promise<MonitorUpdate<Uint8Array>> {
    const all = new Uint8Array(rest.length + bytes.length);
    all.set(rest);
    all.set(bytes, rest.length);
    const updates: MonitorUpdate<Uint8Array>[] = [];
    let start = 0;
    for (let end = all.indexOf(NEWLINE, rest.length); end >= 0; end = all.indexOf(NEWLINE, start)) {
      const line = decoded(all.subarray(start, end + 1));
      count += +!isOverlong;
      await (isOverlong ? records.pass(line) : read(line));
      [start, isOverlong] = [end + 1, false];
      updates.push(update());
    }
    rest = all.slice(start);
    if (rest.length > LONGEST_LINE) {
      count += +!isOverlong;
      await records.flush();
      await (isOverlong ? records.pass(decoded(rest)) : malformed(decoded(rest), "is longer than a megabyte"));
      [rest, isOverlong] = [new Uint8Array(0), true];
      updates.push(update());
    }
    return joinedUpdates(updates);
  }

  return {
    get open() {
      return records.monitor.open;
    },
    push,
    async end(isCut = false) {
      isOverlong ||= isCut;
      const last = rest.length > 0 ? [await push(Uint8Array.of(NEWLINE))] : [];
      await records.flush();
      return joinedUpdates([...last, update()]);
    },
    save: () => records.save(),
  };
}

const joinedUpdates = <Row>(updates: readonly MonitorUpdate<Row>[]): MonitorUpdate<Row> => ({
  rows: updates.flatMap(({ rows }) => rows),
  events: updates.flatMap(({ events }) => events),
  warnings: updates.flatMap(({ warnings }) => warnings),
});
