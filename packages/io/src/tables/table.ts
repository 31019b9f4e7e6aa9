// From a grid of cells to a labelled array, step by step.

import type { CategoryColumn, ColumnRole, ReadOptions } from "../dataset.js";
import { formatCount } from "../limits.js";
import { refuseOptions } from "../options.js";
import { findAbsences } from "./blanks/empty-cells.js";
import type { Placed } from "./blanks/lines.js";
import { Findings } from "./findings.js";
import type { Layout } from "./layout/layout.js";
import { columnName, findLayout } from "./layout/layout.js";
import { rejectedValues, withMissingWords } from "./roles/from-schema.js";
import type { Roles } from "./roles/roles.js";
import { findRoles } from "./roles/roles.js";
import { placeRecords } from "./rows/placement.js";
import type { RowPlan } from "./rows/row-order.js";
import { planRows } from "./rows/row-order.js";
import { countUp } from "./samples.js";
import { Cells } from "./text/cells.js";
import type { Grid } from "./text/grid.js";
import { inHeaderOrder } from "./time/time-header.js";
import { carrying, findTextCategories, readTextCategories } from "./values/text-categories.js";
import { ValueReader } from "./values/value-reader.js";

/** A grid as it was understood, with all that is needed to write it back. */
export interface Table extends Placed, Pick<Roles, "marks"> {
  readonly reader: ValueReader;
  /** 1 on each value that stays a hole. */
  readonly leaveEmpty: Uint8Array;
  readonly plan: RowPlan;
  /** What each column was taken for. */
  readonly report: readonly ColumnRole[];
  readonly categories: readonly CategoryColumn[];
  /** 1 on each value that a column of flags rejects. */
  readonly rejected?: Uint8Array;
  readonly findings: Findings;
}

/** `declared` is what the file itself says of its columns. */
export function readTable(grid: Grid, asked: ReadOptions, declared?: Layout["declared"]): Table {
  const [options, findings] = [withMissingWords(asked), new Findings()];
  refuseOptions(options, ["mask"], "a table");
  const found = findLayout(new Cells(grid, options), options.header, findings, options.fillSilent);
  const texts = findTextCategories(found, options);
  const { values, ...roles } = findRoles({ ...found, declared }, carrying(found, texts, options), findings);
  const { layout, keys } = roles;

  const { columns, header } = inHeaderOrder(layout, values, options.dates);
  const names = columns.map(({ index }) => columnName(layout, index));
  const placement = placeRecords(layout, keys, columns.length, options.absent === "zero");
  const reader = new ValueReader(layout, columns, options);
  const { data, isText } = reader.readPlaces(placement, options.absent === "zero" ? 0 : Number.NaN);
  reader.report(findings);

  const placed = { ...roles, time: keys[keys.length - 1].time, header, names, placement, data, reader };
  const { leaveEmpty, newRows, reasons } = findAbsences(placed, options, findings);
  // A text among the numbers is not overwritten, so it is not filled either.
  for (let cell = isText.indexOf(1); cell >= 0; cell = isText.indexOf(1, cell + 1)) leaveEmpty[cell] = 1;
  const isCategory = (name: string): boolean => texts.some((column) => columnName(layout, column) === name);
  return {
    ...placed,
    leaveEmpty,
    plan: planRows(keys, placement, newRows),
    report: roles.report.map((column) => ({
      ...column,
      ...(isCategory(column.name) && { quantity: "category" }),
      ...(reasons.has(column.name) && { blanks: reasons.get(column.name) }),
    })),
    categories: readTextCategories(placed, texts, options, findings),
    rejected: rejectedValues(placed, options.schema),
    findings,
  };
}

export const movesRows = ({ plan }: Table): boolean => plan.sorted || plan.added > 0;

/** The table with its rows as they came, if there is a reason why its file can take no others. Those that it lacks get no fill. */
export function withRowsStaying(table: Table, reason: string | undefined): Table {
  if (!reason) return table;
  const { plan, placement, leaveEmpty, names, findings } = table;
  for (const item of plan.order()) if (item < 0) leaveEmpty.fill(1, ~item * names.length, (~item + 1) * names.length);
  const missing = plan.added === 1 ? "1 missing row is" : `${formatCount(plan.added)} missing rows are`;
  const undone = [plan.added > 0 && `${missing} not added`, plan.sorted && "the rows are not sorted"].filter(Boolean);
  findings.warn("rows-not-added", `${undone.join(" and ")}, as ${reason}`);
  return { ...table, plan: { sorted: false, added: 0, order: () => countUp(placement.places.length) } };
}
