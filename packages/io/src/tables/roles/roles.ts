// What each column is for: the time, another key, a value, or something to carry through.

import { InputError } from "@lowrank/core";
import type { ColumnRole, ReadOptions } from "../../dataset.js";
import { Findings } from "../findings.js";
import type { Layout } from "../layout/layout.js";
import { reportSetAside, withoutCopies, withoutUndated } from "../rows/set-aside.js";
import { Cells } from "../text/cells.js";
import { findEchoes } from "../time/echoes.js";
import { findTimeSource } from "../time/find-time.js";
import { type RowTimes, readTimes } from "../time/read-times.js";
import { draftTimeKey, timeKey } from "../time/time-key.js";
import { type Asked, Claims, findAsked } from "./claims.js";
import { type Column, describeColumns } from "./columns.js";
import { countRepeats } from "./combinations.js";
import { findDecimalMark } from "./decimal-mark.js";
import { findKeys, withKind } from "./find-keys.js";
import { claimMarks, claimPreface, inferValues } from "./find-values.js";
import { withRoles } from "./from-schema.js";
import type { Key } from "./key.js";

export interface Roles {
  /** Without the rows that turned out to be notes. */
  readonly layout: Layout;
  /** Time comes last. */
  readonly keys: readonly Key[];
  readonly values: readonly Column[];
  /** The carried columns that speak of their own row only, so that a new row has nothing in them. */
  readonly marks: ReadonlySet<number>;
  /** The columns that may say where others do not apply: all but keys, times and marks. */
  readonly conditions: readonly Column[];
  /** All of that for the user, by column. */
  readonly report: readonly ColumnRole[];
}

/** If some rows turn out to be copies of others, it returns only the table without them. */
function assign(
  layout: Layout,
  columns: readonly Column[],
  asked: Asked,
  clock: RowTimes | undefined,
  options: ReadOptions,
  findings: Findings,
): Roles | Layout {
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
  const draft = clock && draftTimeKey(clock);
  const { labels, isLog } = findKeys(layout, free, draft, asked, findings);
  const hasRepeats = draft && (!isLog || countRepeats([...labels, draft.key], layout.rows.length) > 0);
  const once = hasRepeats && withoutCopies(layout);
  if (once) return once;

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
  const inferred = asked.value ?? inferValues(layout, claims, keys);
  // A model can fill rows in which every series is silent.
  const mayBeSilent = options.fillSilent && clock !== undefined;
  const values = inferred.length === 0 && mayBeSilent ? claims.free.filter(({ kind }) => kind === "empty") : inferred;
  if (!values.some(({ kind }) => kind === "measure" || kind === "identifier" || (mayBeSilent && kind === "empty"))) {
    throw new InputError("no cell is observed, as no column of values holds numbers; name the right ones with --value");
  }
  for (const column of values) claims.add([column], "value", column.reason);
  const unasked = claims.free.filter(({ kind }) => kind === "measure");
  claims.add(unasked, "carried", "left out of --value");
  const isKey = (index: number): boolean => keys.some((key) => key.columns.includes(index));
  const conditions = columns.filter(({ index }) => !isKey(index) && !marks.has(index));
  return { layout, keys, values, marks, conditions, report: claims.report(layout) };
}

/** If it learns something of the whole table that changes what the columns seem to hold, it returns only the new layout. */
function inferRoles(layout: Layout, options: ReadOptions, findings: Findings): Roles | Layout {
  const columns = describeColumns(layout);
  const asked = findAsked(layout, columns, options);
  const isAsked = (column: Column): boolean => Object.values(asked).some((list) => list?.includes(column));
  const measures = asked.value ?? columns.filter((column) => column.kind === "measure" && !isAsked(column));
  if (findDecimalMark(layout, measures, options, findings) === "," && layout.cells.decimal === ".")
    return { ...layout, cells: new Cells(layout.cells.grid, options, ",") };

  const candidates =
    asked.index?.map((column): Column => (column.kind === "measure" ? { ...column, kind: "identifier" } : column)) ??
    columns.filter((column) => column.kind !== "empty" && !isAsked(column));
  const source = findTimeSource(layout, candidates, options.timeInParts);
  const clock = source && readTimes(layout, source, measures, options.dates, findings);
  if (clock && "undated" in clock) return withoutUndated(layout, clock.undated);
  if (source?.orderedExample) findings.dates = clock?.order;
  return assign(layout, columns, asked, clock, options, findings);
}

/** Infers the roles until the layout stays as it is. Only the last round has anything to tell. */
function settle(layout: Layout, options: ReadOptions): [Roles, Findings] {
  const findings = new Findings();
  reportSetAside(layout, findings);
  const found = inferRoles(layout, options, findings);
  return "rows" in found ? settle(found, options) : [found, findings];
}

/** The inferred roles, unless the schema gives others. */
export function findRoles(layout: Layout, options: ReadOptions, findings: Findings): Roles {
  const inferred = settle(layout, options);
  const told = withRoles(layout, inferred[0].report, options);
  const [roles, found] = told ? settle(layout, told) : inferred;
  findings.add(found);
  return roles;
}
