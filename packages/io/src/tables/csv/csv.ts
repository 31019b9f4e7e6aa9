import { InputError } from "@lowrank/core";
import { isDigit } from "../../bytes/scan-number.js";
import type { Dataset, ReadOptions } from "../../dataset.js";
import { quote } from "../../faults.js";
import { readTable } from "../table.js";
import type { TableFormat } from "../table-dataset.js";
import { datasetOf } from "../table-dataset.js";
import { readText } from "../text/encoding.js";
import { Grid } from "../text/grid.js";
import { findSeparator } from "../text/separator.js";
import { writeCsv } from "./write-csv.js";

const SEPARATOR_NAMES: Record<string, string> = { "\t": "tabs", ";": "semicolons", " ": "spaces" };

export function csvFiles(extension: string): TableFormat["files"] {
  return (table, output) => [
    {
      name: `${output}.${extension}`,
      encode: ({ data }) => table.layout.cells.grid.source.restore(writeCsv(table, output, data)),
    },
  ];
}

export async function readGrid(bytes: Uint8Array, options: ReadOptions): Promise<Grid> {
  const text = await readText(bytes, options.encoding);
  const start = text.decode(text.bytes.subarray(0, 200));
  if (/^(<(!doctype|html|\?xml)|[{[]\s*["{[]|%PDF)/i.test(start.trimStart())) {
    throw new InputError("it is a web page, XML, JSON or PDF, which is not supported; save the table as CSV");
  }
  if (!text.bytes.some(isDigit))
    throw new InputError("no cell is observed, as it holds no number; save it again with its values");
  return new Grid(text, findSeparator(text, options.separator));
}

export function csvFormat({ source: text, separator }: Grid, extension: string): TableFormat {
  const notes: string[] = [];
  if (text.guessed) notes.push(`The text is not UTF-8 and is read as ${text.encoding}; --encoding says otherwise.`);
  if (separator !== ",") notes.push(`Fields are separated by ${SEPARATOR_NAMES[separator] ?? quote(separator)}.`);
  const files = csvFiles(/^(csv|tsv|tab|txt|dat)$/.test(extension) ? extension : separator === "\t" ? "tsv" : "csv");
  return { name: separator === "\t" ? "TSV" : "CSV", notes, files };
}

export async function readCsv(bytes: Uint8Array, options: ReadOptions, extension: string): Promise<Dataset> {
  const grid = await readGrid(bytes, options);
  return datasetOf(readTable(grid, options), csvFormat(grid, extension));
}
