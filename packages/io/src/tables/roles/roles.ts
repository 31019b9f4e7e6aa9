// What each column is for: the time, another key, a value, or something to carry through.

import { InputError } from "@lowrank/core";
import type { ColumnRole, ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import { checkAxes } from "../../limits.js";
import { Cells } from "../cells.js";
import type { Findings } from "../findings.js";
import { type Layout, lineOf, withoutRecords } from "../layout/layout.js";
import { findDecimalMark } from "../number-style.js";
import { findEchoes } from "../time/echoes.js";
import { findTimeSource } from "../time/find-time.js";
import { type RowTimes, readTimes } from "../time/read-times.js";
import { yearInName } from "../time/time-header.js";
import { type DraftTime, draftTimeKey, timeKey } from "../time/time-key.js";
import { type Asked, Claims, findAsked } from "./claims.js";
import { type Column, describeColumns } from "./columns.js";
import { inferKeys } from "./infer-keys.js";
import { countRepeats, determines, type Key, labelKey, recordKey, tidyKey } from "./key.js";
import { findMarks } from "./marks.js";
import { QUANTITY, UNIT } from "./vocabulary.js";

export interface Roles {
  /** Without the rows that turned out to be notes. */
  readonly layout: Layout;
  /** Time comes last. */
  readonly keys: readonly Key[];
  readonly values: readonly Column[];
  /** The carried columns that speak of their own row only, so that a new row has nothing in them. */
  readonly marks: ReadonlySet<number>;
  /** All of that for the user, by column. */
  readonly report: readonly ColumnRole[];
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

/** Sorts the labels of a long table's keys, and merges stray spellings. `time` stays as it is. */
function tidyKeys(layout: Layout, found: readonly Key[], time: Key | undefined, { notes }: Findings): Key[] {
  const count = layout.rows.length;
  const keys = [...found];
  for (const [axis, key] of found.entries()) {
    if (key === time) continue;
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
  return keys.filter((key) => key !== time).sort((a, b) => a.columns[0] - b.columns[0]);
}

/** The keys other than the time, and whether the time is one too. */
function findKeys(
  layout: Layout,
  free: readonly Column[],
  time: DraftTime | undefined,
  asked: Asked,
  findings: Findings,
): { labels: Key[]; isLog: boolean } {
  let keys: Key[];
  if (asked.index) {
    keys = asked.index.filter((column) => free.includes(column)).map((column) => labelKey(layout, column));
    if (time) keys.push(time.key);
  } else {
    const labels = free.filter(({ kind }) => kind === "text" || kind === "identifier");
    // Of the columns that could be keys, the search always leaves the last as a value.
    const measures = [...free.filter(({ kind }) => kind === "measure"), ...(asked.value?.slice(0, 1) ?? [])];
    keys = inferKeys(layout, time, labels, measures);
    if (keys.some(({ columns }) => columns[0] === asked.value?.[0].index)) keys = inferKeys(layout, time, labels, []);
  }
  checkAxes(keys.length + 1);
  const isLog = keys.some((key) => key === time?.key);
  if (keys.length > 1) return { labels: tidyKeys(layout, keys, time?.key, findings), isLog };
  return { labels: isLog ? [] : [wideKey(layout, keys[0] ?? recordKey(layout), findings)], isLog };
}

/** Series are different quantities if each has a unit or a quantity's name, and most likely if each has its own clock. */
function withKind(layout: Layout, key: Key, { time }: Key, others: readonly Column[]): Key {
  const { cells, rows } = layout;
  const tellsQuantity = ({ index, words }: Column): boolean =>
    (UNIT.test(words) || QUANTITY.test(words)) &&
    key.records.some((record) => !cells.grid.sameCell(rows[record], rows[0], index)) &&
    determines(layout, key, index);
  return time?.ownClocks || others.some(tellsQuantity) ? { ...key, kind: "variable" } : key;
}

/** Claims what is fixed for a series, such as a sensor's height, and returns the columns that are left to clean. */
function inferValues(layout: Layout, claims: Claims, keys: readonly Key[]): Column[] {
  const measures = claims.free.filter(({ kind }) => kind === "measure");
  if (keys.length > 1) {
    const owners = measures.map(({ index }) => keys.find((key) => !key.time && determines(layout, key, index)));
    if (owners.every(Boolean)) return measures;
    for (const [at, key] of owners.entries())
      if (key) claims.add([measures[at]], "carried", `fixed for each ${quote(key.name)}`);
    return measures.filter((_, at) => !owners[at]);
  }
  // An empty column among the values is a sensor that gave nothing, which the user should hear about.
  const [first, last] = [measures[0]?.index, measures.at(-1)?.index ?? 0];
  const isSilent = ({ kind, index }: Column): boolean =>
    kind === "empty" &&
    (layout.names[index]
      ? index > first || yearInName(layout.names[index]) !== undefined
      : index > first && index < last);
  return claims.free.filter((column) => column.kind === "measure" || isSilent(column));
}

/** Claims the unnamed numbers before the first reading that never change, such as a station's number. */
function claimPreface({ cells: { grid }, rows }: Layout, claims: Claims): void {
  const measures = claims.free.filter(({ kind }) => kind === "measure");
  const isFixed = ({ index, words }: Column): boolean =>
    /^(unnamed \d+)?$/.test(words) && rows.every((row) => grid.sameCell(row, rows[0], index));
  const first = measures.findIndex((column) => !isFixed(column));
  claims.add(measures.slice(0, Math.max(0, first)), "carried", "has no name and never changes");
}

/** Claims the counters and flags, unless that would leave nothing to clean. */
function claimMarks(layout: Layout, claims: Claims, seriesKeys: Key[] | undefined, hasValues: boolean): Set<number> {
  const { free } = claims;
  const marks = findMarks(layout, free, seriesKeys);
  const measures = free.filter(({ kind }) => kind === "measure");
  if (!hasValues && measures.every(({ index }) => marks.has(index)))
    for (const { index } of measures) marks.delete(index);
  for (const [index, reason] of marks) claims.add([{ index }], "carried", reason);
  return new Set(marks.keys());
}

function assign(
  layout: Layout,
  columns: readonly Column[],
  asked: Asked,
  clock: RowTimes | undefined,
  options: ReadOptions,
  findings: Findings,
): Roles {
  const claims = new Claims(columns);
  claims.add(asked.value ?? [], "value", "named by --value");
  claims.add(asked.carry ?? [], "carried", "named by --carry");
  const parts = clock?.columns ?? [];
  const isPart = ({ index }: Column): boolean => parts.some((part) => part.index === index);
  const others = claims.free.filter((column) => !isPart(column));
  // A month beside a date may be asked for as a key, and is then no mere echo.
  const mayEcho = others.filter((column) => !asked.index?.includes(column));
  const echoes = clock ? findEchoes(clock, mayEcho) : [];
  const free = others.filter(({ index }) => echoes.every((echo) => echo.index !== index));
  const { labels, isLog } = findKeys(layout, free, clock && draftTimeKey(clock), asked, findings);

  const time = clock && isLog ? timeKey(clock, echoes, labels, options, findings) : undefined;
  const keys = time ? [...labels.map((key) => withKind(layout, key, time, free)), time] : labels;
  const role = time ? "time" : "carried";
  claims.add(parts, role, parts.length > 1 ? "together they give each row's time" : "gives each row's time");
  claims.add(echoes, role, "says the time again");
  const keyColumns = labels.flatMap((key) => key.columns.map((index) => ({ index })));
  const purpose = keys.length === 1 ? "names the rows" : time ? "tells the series apart" : "tells the rows apart";
  claims.add(keyColumns, "key", asked.index ? "named by --index" : purpose);

  if (isLog && !asked.value) claimPreface(layout, claims);
  const marks = claimMarks(layout, claims, isLog ? labels : undefined, asked.value !== undefined);
  const values = asked.value ?? inferValues(layout, claims, keys);
  if (!values.some(({ kind }) => kind === "measure" || kind === "identifier")) {
    throw new InputError("no cell is observed, as no column of values holds numbers; name the right ones with --value");
  }
  for (const column of values) claims.add([column], "value", column.reason);
  const unasked = claims.free.filter(({ kind }) => kind === "measure");
  claims.add(unasked, "carried", "left out of --value");
  return { layout, keys, values, marks, report: claims.report(layout) };
}

export function findRoles(layout: Layout, options: ReadOptions, findings: Findings): Roles {
  const columns = describeColumns(layout);
  const asked = findAsked(layout, columns, options);
  const isAsked = (column: Column): boolean => Object.values(asked).some((list) => list?.includes(column));
  const measures = asked.value ?? columns.filter((column) => column.kind === "measure" && !isAsked(column));
  const draft: Findings = { notes: [], warnings: [] };
  // Each thing that is learned about the whole table may change what its columns seem to hold.
  if (findDecimalMark(layout, measures, options, draft) === "," && layout.cells.decimal === ".")
    return findRoles({ ...layout, cells: new Cells(layout.cells.grid, options, ",") }, options, findings);

  const candidates =
    asked.index?.map((column): Column => (column.kind === "measure" ? { ...column, kind: "identifier" } : column)) ??
    columns.filter((column) => column.kind !== "empty" && !isAsked(column));
  const source = findTimeSource(layout, candidates);
  const clock = source && readTimes(layout, source, measures, options.dates, draft);
  if (clock && "undated" in clock) return findRoles(withoutRecords(layout, clock.undated, findings), options, findings);
  findings.notes.push(...draft.notes);
  findings.warnings.push(...draft.warnings);
  return assign(layout, columns, asked, clock, options, findings);
}
