import { InputError } from "@lowrank/core";
import type { ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import { checkAxes } from "../../limits.js";
import type { DecimalMark } from "../cells.js";
import type { Findings } from "../findings.js";
import { type Layout, lineOf, listColumns } from "../layout/layout.js";
import { findDecimalMark } from "../number-style.js";
import { findTimeSource, yearInName } from "../time/time-columns.js";
import { timeKey } from "../time/time-key.js";
import { type Column, describeColumns, selectColumns } from "./columns.js";
import { inferKeys } from "./infer-keys.js";
import { countRepeats, determines, type Key, labelKey, recordKey, tidyKey } from "./key.js";

/** What each column is for. Those that are neither key nor value are carried through. */
export interface Roles {
  /** Time comes last. */
  readonly keys: readonly Key[];
  readonly values: readonly Column[];
  readonly decimal: DecimalMark;
}

/** A wide table keeps its rows as they are. A name that comes twice does no harm there, but may be a mistake. */
function wideKey(layout: Layout, key: Key, { warnings }: Findings): Key {
  const second = key.codes.findIndex((code, record) => key.records[code] !== record);
  if (second >= 0) {
    const level = key.codes[second];
    const lines = `lines ${lineOf(layout, key.records[level])} and ${lineOf(layout, second)}`;
    const message = `${lines} have the same key, ${quote(key.label(level))}; each is cleaned as a row of its own`;
    warnings.push({ code: "duplicate-key", message });
  }
  return recordKey(layout, key.columns[0]);
}

function longKeys(layout: Layout, found: readonly Key[], { notes }: Findings): Key[] {
  const count = layout.rows.length;
  const keys = [...found];
  for (const [axis, key] of found.entries()) {
    if (key.time) continue;
    keys[axis] = tidyKey(layout, key, true);
    if (keys[axis].records.length === key.records.length) continue;
    // Labels such as "a" and "A" that meet in one cell are meant to differ.
    if (countRepeats(keys, count) > countRepeats(found, count)) keys[axis] = tidyKey(layout, key, false);
    else {
      const renamed = Array.from(key.records, (record, level) => [
        key.label(level),
        keys[axis].label(keys[axis].codes[record]),
      ]);
      const pairs = renamed.filter(([from, to]) => from !== to).map(([from, to]) => `${quote(from)} as ${quote(to)}`);
      if (pairs.length > 0) notes.push(`Read ${listSome(pairs, 3)}.`);
    }
  }
  return keys.sort((a, b) => Number(!!a.time) - Number(!!b.time) || a.columns[0] - b.columns[0]);
}

function inferValues(layout: Layout, free: readonly Column[], keys: readonly Key[]): Column[] {
  const measures = free.filter(({ kind }) => kind === "measure");
  if (keys.length > 1) {
    const isProperty = ({ index }: Column): boolean => keys.some((key) => !key.time && determines(layout, key, index));
    const varying = measures.filter((column) => !isProperty(column));
    return varying.length > 0 ? varying : measures;
  }
  // An empty column among the values is a sensor that gave nothing, which the user should hear about.
  const [first, last] = [measures[0]?.index, measures.at(-1)?.index ?? 0];
  const isSilent = ({ kind, index }: Column): boolean =>
    kind === "empty" &&
    (layout.names[index]
      ? index > first || yearInName(layout.names[index]) !== undefined
      : index > first && index < last);
  return free.filter((column) => column.kind === "measure" || isSilent(column));
}

export function findRoles(layout: Layout, options: ReadOptions, findings: Findings): Roles {
  const columns = describeColumns(layout);
  const askedKeys = options.index && selectColumns(layout, columns, options.index);
  const askedValues = options.value && selectColumns(layout, columns, options.value);
  const both = askedKeys?.filter((column) => askedValues?.includes(column)).map(({ index }) => index) ?? [];
  if (both.length > 0) throw new InputError(`${listColumns(layout, both)} is in both --index and --value; choose one`);

  const measures = askedValues ?? columns.filter((column) => column.kind === "measure" && !askedKeys?.includes(column));
  const decimal = findDecimalMark(layout, measures, options, findings);
  const isMeasure = new Set(measures);
  const labels =
    askedKeys ?? columns.filter((column) => ["text", "identifier"].includes(column.kind) && !isMeasure.has(column));
  const source = findTimeSource(layout, labels, decimal);
  const time = source && timeKey(layout, source, options.dates, findings);
  const others = labels.filter(({ index }) => !time?.columns.includes(index));

  let keys: Key[];
  if (askedKeys) keys = [...others.map((column) => labelKey(layout, column)), ...(time ? [time] : [])];
  else {
    const spare = askedValues ? columns.filter((column) => column.kind === "measure" && !isMeasure.has(column)) : [];
    // Of the columns that could be keys, the search always leaves the last as a value.
    keys = inferKeys(layout, time, others, askedValues ? [...spare, askedValues[0]] : measures);
    if (keys.some((key) => askedValues?.some(({ index }) => index === key.columns[0])))
      keys = inferKeys(layout, time, others, []);
  }
  checkAxes(keys.length + 1);
  if (keys.length > 1) keys = longKeys(layout, keys, findings);
  else if (!keys[0]?.time) keys = [wideKey(layout, keys[0] ?? recordKey(layout), findings)];

  const free = columns.filter(({ index }) => !keys.some((key) => key.columns.includes(index)));
  const values = askedValues ?? inferValues(layout, free, keys);
  if (!values.some(({ kind }) => kind === "measure" || kind === "identifier")) {
    throw new InputError("no cell is observed, as no column of values holds numbers; name the right ones with --value");
  }
  return { keys, values, decimal };
}
