import type { AxisHint } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import type { ArrayFile, ArrayOutput, ColumnRole, Dataset, ReadOptions } from "../dataset.js";
import { quote } from "../faults.js";
import { checkShape, formatCount } from "../limits.js";
import { refuseOptions } from "../options.js";
import { findAbsences } from "./blanks/empty-cells.js";
import { Cells } from "./cells.js";
import type { Findings } from "./findings.js";
import type { Grid } from "./grid.js";
import { columnName, findLayout, type Layout, listColumns } from "./layout/layout.js";
import { rejectedValues, withMissingWords } from "./roles/from-schema.js";
import { countUp, type Key } from "./roles/key.js";
import { findRoles } from "./roles/roles.js";
import { type Placement, placeRecords } from "./rows/placement.js";
import { planRows, type RowPlan } from "./rows/row-order.js";
import { carrying, findTextCategories, readTextCategories } from "./text-categories.js";
import { headerTimes } from "./time/time-header.js";
import { ValueColumn, ValueReader } from "./values.js";

/** A grid as it was understood, with all that is needed to write it back. */
export interface Table {
  readonly layout: Layout;
  readonly keys: readonly Key[];
  readonly reader: ValueReader;
  readonly placement: Placement;
  /** The values: for each place, one per value column. */
  readonly data: Float64Array;
  /** 1 on each of those that stays a hole. */
  readonly leaveEmpty: Uint8Array;
  /** The columns in which a new row has nothing. */
  readonly marks: ReadonlySet<number>;
  readonly plan: RowPlan;
}

export interface TableFormat {
  readonly name: string;
  readonly notes: readonly string[];
  readonly files: (table: Table, output: ArrayOutput) => ArrayFile[];
  readonly declared?: Layout["declared"];
  /** Why the file cannot take the rows that the plan adds or sorts, if that is so. */
  readonly whyRowsStay?: (table: Table) => string | undefined;
}

/** So many cells are read at a time. */
const READ_CELLS = 2 ** 16;

/** The rows and the places of those records, from `first` on, that own their place. */
const ownersAmong = loop(
  (rows: Int32Array, places: Int32Array, owners: Int32Array, first: number): [Int32Array, Int32Array] => {
    const [own, theirs] = [new Int32Array(rows.length), new Int32Array(rows.length)];
    let count = 0;
    for (let n = 0; n < rows.length; n++) {
      own[count] = rows[n];
      theirs[count] = places[n];
      count += +(owners[places[n]] === first + n);
    }
    return [own.subarray(0, count), theirs.subarray(0, count)];
  },
);

const placeRows = loop((data: Float64Array, places: Int32Array, values: Float64Array, width: number): void => {
  for (let n = 0; n < places.length; n++)
    for (let at = 0; at < width; at++) data[places[n] * width + at] = values[n * width + at];
});

function readValues(
  { rows }: Layout,
  reader: ValueReader,
  { size, places, owners }: Placement,
  absent: number,
): Float64Array {
  const { columns } = reader;
  const data = new Float64Array(checkShape([size, columns.length]));
  if (owners.includes(-1)) data.fill(absent);
  const step = Math.ceil(READ_CELLS / columns.length);
  for (let first = 0; first < rows.length; first += step) {
    const [own, theirs] = ownersAmong(rows.subarray(first, first + step), places.subarray(first), owners, first);
    placeRows(data, theirs, reader.readRows(own), columns.length);
  }
  return data;
}

/** A text among the numbers is not overwritten, so it is not filled either. */
function leaveUnreadable(
  { rows }: Layout,
  reader: ValueReader,
  { places, owners }: Placement,
  leaveEmpty: Uint8Array,
): void {
  const { columns } = reader;
  if (!reader.hasUnreadable) return;
  for (const [record, row] of rows.entries())
    for (const [at, { index }] of columns.entries())
      if (owners[places[record]] === record && reader.isUnreadable(row, index))
        leaveEmpty[places[record] * columns.length + at] = 1;
}

function describe({ layout, keys, reader, placement, plan: { sorted, added } }: Table): string[] {
  const keyColumns = keys.flatMap(({ columns }) => columns);
  const valueColumns = reader.columns.map(({ index }) => index);
  const used = new Set([...keyColumns, ...valueColumns]);
  const carried = [...layout.names.keys()].filter(
    (column) => !used.has(column) && (layout.names[column] || layout.cells.grid.locate(layout.rows[0], column)),
  );
  const keyed = keyColumns.length > 0 ? `keyed by ${listColumns(layout, keyColumns)}` : "with no key column";
  const time = keys[keys.length - 1];
  return [
    `A ${keys.length > 1 ? "long" : "wide"} table ${keyed}, with values in ${listColumns(layout, valueColumns)}; ` +
      "--index, --value and --carry say otherwise.",
    carried.length > 0 && `Carried through untouched: ${listColumns(layout, carried)}.`,
    time.time && `${quote(time.name)} runs ${time.time.description}.`,
    time.time?.ownClocks && "Each series has its own clock, and gets no rows at the times of the others.",
    sorted && "The rows are out of time order and come back sorted.",
    added > 0 &&
      (added === 1
        ? "1 missing row comes back as a new row."
        : `${formatCount(added)} missing rows come back as new rows.`),
    !placement.dense && "Most combinations of keys have no row, so only the listed rows are cleaned.",
    placement.repeatedByClock > 0 &&
      "The clocks go back: rows of the repeated hour are kept, and only their holes are filled.",
    layout.cells.decimal === "," && "Numbers have a decimal comma.",
  ].filter((note) => typeof note === "string");
}

/** The table with its rows as they came, if its format asks for that. The rows that it lacks then get no fill. */
function settleRows(table: Table, format: TableFormat, { warnings }: Findings): Table {
  const { plan, placement, leaveEmpty, reader } = table;
  const reason = (plan.sorted || plan.added > 0) && format.whyRowsStay?.(table);
  if (!reason) return table;
  const width = reader.columns.length;
  for (const item of plan.order()) if (item < 0) leaveEmpty.fill(1, ~item * width, (~item + 1) * width);
  const missing = plan.added === 1 ? "1 missing row is" : `${formatCount(plan.added)} missing rows are`;
  const undone = [plan.added > 0 && `${missing} not added`, plan.sorted && "the rows are not sorted"].filter(Boolean);
  warnings.push({
    code: "rows-not-added",
    message: `${undone.join(" and ")}, as ${reason}`,
  });
  return { ...table, plan: { sorted: false, added: 0, order: () => countUp(placement.places.length) } };
}

/** Finds the labelled array in a grid of cells. */
export function readTable(grid: Grid, format: TableFormat, asked: ReadOptions): { dataset: Dataset; table: Table } {
  const options = withMissingWords(asked);
  refuseOptions(options, ["mask"], "a table");
  const findings: Findings = { notes: [...format.notes], warnings: [] };
  const found = findLayout(new Cells(grid, options), options.header, findings, options.fillSilent);
  const texts = findTextCategories(found, options);
  const { layout, keys, values, marks, conditions, report } = findRoles(
    { ...found, declared: format.declared },
    carrying(found, texts, options),
    findings,
  );

  const header = headerTimes(
    values.map(({ index }) => layout.names[index]),
    options.dates,
  );
  const columns = [...values.keys()]
    .sort((a, b) => (header ? header.times[a] - header.times[b] : 0))
    .map((at) => new ValueColumn(layout, values[at]));
  const reader = new ValueReader(layout, columns, options);
  const absentIsZero = options.absent === "zero";
  const placement = placeRecords(layout, keys, columns.length, absentIsZero);
  const data = readValues(layout, reader, placement, absentIsZero ? 0 : Number.NaN);
  reader.report(findings);
  const names = columns.map(({ index }) => columnName(layout, index));
  const placed = {
    layout,
    keys,
    placement,
    names,
    data,
    conditions,
    headerTimes: header && Float64Array.from(header.times).sort(),
  };
  const { leaveEmpty, newRows, reasons } = findAbsences(placed, options, findings);
  leaveUnreadable(layout, reader, placement, leaveEmpty);
  const plan = planRows(keys, placement, newRows);
  const table = settleRows({ layout, keys, reader, placement, data, leaveEmpty, marks, plan }, format, findings);

  const axes: AxisHint[] = keys.map(({ name, label, kind, periods, time }) => ({
    name,
    label,
    kind,
    periods,
    ...(time?.calendar && { instant: (step: number) => time.slots[step] }),
  }));
  const shape = keys.map(({ records }) => records.length);
  if (keys.length === 1 || columns.length > 1) {
    const label = (at: number): string => names[at];
    // Numbered columns, such as the hours of a day, hold one quantity.
    const kind = keys.length > 1 && !names.every((name) => /\d/.test(name)) ? "variable" : undefined;
    axes.push({ name: "column", label, kind, ...header?.hint });
    shape.push(columns.length);
  }
  const { time } = keys[keys.length - 1];
  const timeAt = (cell: number): string | undefined => {
    const record = placement.owners[Math.floor(cell / columns.length)];
    return record < 0 ? undefined : time?.text(record);
  };
  const categories = readTextCategories(table, texts, options, findings);
  const isCategory = ({ name }: ColumnRole): boolean => texts.some((column) => columnName(layout, column) === name);
  const common = {
    format: format.name,
    type: "float64",
    shape,
    axes,
    ...(categories.length > 0 && { categories }),
    columns: report
      .map((column): ColumnRole => (isCategory(column) ? { ...column, quantity: "category" } : column))
      .map((column) => (reasons.has(column.name) ? { ...column, blanks: reasons.get(column.name) } : column)),
    rejected: rejectedValues(
      layout,
      columns.map(({ index }) => index),
      placement,
      options.schema,
    ),
    ...(findings.dates && { dates: findings.dates }),
    ...(time?.isRounded && keys.length > 1 && placement.dense && { timeAt }),
    notes: [...findings.notes, ...describe(table)],
    warnings: findings.warnings,
    files: (output: ArrayOutput) => format.files(table, output),
  };
  if (placement.dense)
    return {
      table,
      dataset: { ...common, kind: "dense", array: { data, shape }, ...(leaveEmpty.includes(1) && { leaveEmpty }) },
    };
  const indices = axes.map((_, axis) =>
    Int32Array.from(data, (_, entry) =>
      axis < keys.length
        ? keys[axis].codes[placement.owners[Math.floor(entry / columns.length)]]
        : entry % columns.length,
    ),
  );
  return { table, dataset: { ...common, kind: "coordinates", list: { shape, indices, values: data } } };
}
