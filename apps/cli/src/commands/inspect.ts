import {
  type AxisHint,
  type Box,
  type NumericArray,
  type Schema,
  type SchemaField,
  type Shape,
  schemaOf,
  schemaOfScan,
  sizeOf,
  type Warning,
} from "@lowrank/core";
import { type ColumnRole, type Dataset, describeKind, type Field, schemaOptionsOf } from "@lowrank/io";
import type { Command } from "commander";
import { type ReadFlags, readFlags } from "../flags.js";
import { openInput } from "../input.js";
import { bytesToClean, FIXED_BYTES } from "../large/memory.js";
import { openOnDisk } from "../large/route.js";
import { counted, printLines, printWarnings, toJson } from "../terminal.js";

interface AxisReport extends Pick<AxisHint, "kind" | "periods"> {
  readonly name: string;
  readonly length: number;
  readonly first?: string;
  readonly last?: string;
}

interface Statistics {
  readonly observed: number;
  readonly infinite: number;
  /** Of the finite cells; null if there are none. */
  readonly minimum: number | null;
  readonly maximum: number | null;
  readonly mean: number | null;
}

interface Inspection extends Statistics {
  readonly format: string;
  readonly type: string;
  readonly shape: Shape;
  readonly axes: readonly AxisReport[];
  readonly columns?: readonly ColumnRole[];
  readonly schema: Schema;
  readonly cells: number;
  readonly holes: number;
  readonly memoryBytes: number;
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
}

const EXAMPLES = `
Examples:
  lowrank inspect readings.csv
  lowrank inspect climate.nc --variable temperature --json`;

/** Of a list: the input, the solver's copy, and one result at a time. */
const COPIES = 3;
/** A run that keeps no block in memory. */
const STREAMED_BYTES = 250e6;

const NO_VALUES = {
  finite: 0,
  infinite: 0,
  sum: 0,
  minimum: Number.POSITIVE_INFINITY,
  maximum: Number.NEGATIVE_INFINITY,
};
type Tally = typeof NO_VALUES;

function tally(values: NumericArray, earlier = NO_VALUES): Tally {
  let { finite, infinite, sum, minimum, maximum } = earlier;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (Number.isFinite(value)) {
      finite++;
      sum += value;
      if (value < minimum) minimum = value;
      if (value > maximum) maximum = value;
    } else if (!Number.isNaN(value)) infinite++;
  }
  return { finite, infinite, sum, minimum, maximum };
}

function statistics({ finite, infinite, sum, minimum, maximum }: Tally): Statistics {
  const range = finite > 0 ? { minimum, maximum, mean: sum / finite } : { minimum: null, maximum: null, mean: null };
  return { observed: finite + infinite, infinite, ...range };
}

function summarise(
  input: Pick<Dataset, "format" | "type" | "shape" | "axes" | "columns" | "notes" | "warnings">,
  shape: Shape,
  schema: Schema,
  counts: Statistics,
  memoryBytes: number,
): Inspection {
  const cells = sizeOf(shape);
  const axes = input.axes.map(({ name, label, kind, periods }, axis) => {
    const length = shape[axis];
    return { name: name ?? `axis${axis}`, length, kind, periods, first: label?.(0), last: label?.(length - 1) };
  });
  const { format, type, columns, notes, warnings } = input;
  const holes = cells - counts.observed;
  return {
    format,
    type,
    shape: input.shape,
    axes,
    columns,
    schema,
    cells,
    holes,
    ...counts,
    memoryBytes,
    notes,
    warnings,
  };
}

async function inspect(path: string, field: Field, flags: ReadFlags): Promise<Inspection> {
  const large = (await openOnDisk(path, flags))?.array;
  if (large) {
    let total = NO_VALUES;
    const { forEachBlock } = await import("@lowrank/io/blocks");
    const scan = (visit: (values: NumericArray, box: Box) => void): Promise<void> =>
      forEachBlock(large, flags, (values, box) => {
        total = tally(values, total);
        visit(values, box);
      });
    const schema = await schemaOfScan(large.shape, scan, { ...schemaOptionsOf(large), schema: flags.schema });
    const notes = [...large.notes, "It is cleaned in blocks. More memory than stated below makes that faster."];
    return summarise({ ...large, notes, warnings: [] }, large.shape, schema, statistics(total), STREAMED_BYTES);
  }
  const dataset = await field.read();
  const { shape } = dataset.kind === "dense" ? dataset.array : dataset.list;
  const values = dataset.kind === "dense" ? dataset.array.data : dataset.list.values;
  const held = dataset.kind === "dense" ? bytesToClean(values.length) : COPIES * (8 + 4 * shape.length) * values.length;
  const schema = schemaOf(dataset.kind === "dense" ? dataset.array : dataset.list, {
    ...schemaOptionsOf(dataset),
    schema: flags.schema,
  });
  return summarise(dataset, shape, schema, statistics(tally(values)), FIXED_BYTES + held);
}

function describeAxis({ name, length, periods, first, last }: AxisReport): string {
  const labels = first === undefined ? "" : length > 1 ? `, from ${first} to ${last}` : `, ${first}`;
  return `  ${name}: ${counted(length, "position")}${labels}${periods ? `, with cycles of ${periods.join(" and ")}` : ""}`;
}

const ROLE_HEADINGS: Record<ColumnRole["role"], string> = {
  time: "Time (--index names other keys):",
  key: "Keys (--index names others):",
  value: "Values, which are cleaned (--carry leaves one as it is):",
  carried: "Carried through (--value names all that are to be cleaned):",
};
const MOST_NAMES = 60;

/** Under each role, a line for each reason with its columns. */
function describeColumns(columns: readonly ColumnRole[] = []): string[] {
  return Object.entries(ROLE_HEADINGS).flatMap(([role, heading]) => {
    const own = columns.filter((column) => column.role === role);
    const lines = [...new Set(own.map(({ reason }) => reason))].map((reason) => {
      const names = own.filter((column) => column.reason === reason).map(({ name }) => JSON.stringify(name));
      const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "";
      return `  ${names.slice(0, MOST_NAMES).join(", ")}${more}: ${reason}`;
    });
    return lines.length > 0 ? [heading, ...lines] : [];
  });
}

/** A line for each field that is more than a plain level. */
function describeFields(fields: readonly SchemaField[]): string[] {
  const lines = fields
    .flatMap((field) => field.levels ?? field)
    .filter(({ quantity = "level", bounds, constraints }) => quantity !== "level" || bounds || constraints)
    .map(({ name, quantity, bounds, constraints, reason }) => {
      const { minimum, maximum } = { ...bounds, ...constraints };
      const range = `${minimum === undefined ? "" : ` from ${minimum}`}${maximum === undefined ? "" : ` up to ${maximum}`}`;
      return `  ${JSON.stringify(name)}: ${quantity}${range}, as ${reason}`;
    });
  return lines.length > 0 ? ["Quantities (--schema says otherwise):", ...lines.slice(0, MOST_NAMES)] : [];
}

function describe(input: string, inspection: Inspection): string[] {
  const { format, type, shape, axes, cells, holes, infinite, minimum, maximum, memoryBytes, notes } = inspection;
  const [low, high] = [minimum, maximum].map((value) => Number(value?.toPrecision(6)));
  const memory =
    memoryBytes < 1e9 ? `${Math.round(memoryBytes / 1e7) * 10} MB` : `${(memoryBytes / 1e9).toFixed(1)} GB`;
  return [
    `${input}: ${format}, ${shape.join(" x ") || "one number"}, ${type}`,
    ...axes.map(describeAxis),
    `${counted(cells, "cell")}, with ${counted(holes, "hole")} (${Math.floor((1000 * holes) / cells) / 10}%)` +
      `${infinite > 0 ? ` and ${counted(infinite, "infinite value")}` : ""}.`,
    minimum === null ? "No cell has a finite value." : `Values run from ${low} to ${high}.`,
    ...describeColumns(inspection.columns),
    ...describeFields(inspection.schema.fields),
    ...notes,
    describeKind(inspection.schema),
    `Cleaning it needs up to about ${memory} of memory.`,
  ];
}

export function addInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("show how a file is understood: axes, roles of columns, holes, memory needed")
    .argument("<input>", "a table, an array, a list of cells, a picture or a video")
    .option("--json", "print it as JSON")
    .addHelpText("after", EXAMPLES)
    .action(async (input: string, flags: ReadFlags & { json?: boolean }) => {
      const { fields } = await openInput(input, flags);
      const inspections = [];
      for (const field of fields) {
        const inspection = await inspect(input, field, fields.length > 1 ? { ...flags, variable: field.name } : flags);
        inspections.push(fields.length > 1 ? { name: field.name, ...inspection } : inspection);
        printWarnings(inspection.warnings);
        if (!flags.json) printLines(describe(fields.length > 1 ? `${input}, ${field.name}` : input, inspection));
      }
      if (flags.json) process.stdout.write(toJson(fields.length > 1 ? { fields: inspections } : inspections[0]));
    });
  for (const option of readFlags()) command.addOption(option);
}
