import { InputError } from "@lowrank/core";
import { utf8 } from "../../bytes/views.js";
import type { ZipMember } from "../../bytes/zip.js";
import type { Dataset, ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import { utf8Text } from "../encoding.js";
import { Grid } from "../grid.js";
import { type TableFormat, tableDataset } from "../table.js";
import { openWorkbook, readSheet, spellSheet } from "./workbook.js";
import { writeXlsx } from "./write-xlsx.js";

function listNames(sheets: readonly { name: string }[]): string {
  return listSome(sheets.map(({ name }) => quote(name)));
}

export async function readXlsx(members: readonly ZipMember[], options: ReadOptions): Promise<Dataset> {
  const book = await openWorkbook(members);
  const { variable } = options;
  const wanted = book.sheets.filter(({ name, hidden }) =>
    variable === undefined ? !hidden : name.toLowerCase() === variable.toLowerCase(),
  );
  if (wanted.length === 0)
    throw new InputError(`it has no such sheet; give --variable one of ${listNames(book.sheets)}`);
  const sheets = [];
  for (const { name, path } of wanted) {
    const sheet = await readSheet(book, path);
    sheets.push({ name, sheet, ...spellSheet(book, sheet) });
  }
  // A sheet of notes may hold a few numbers too.
  const most = Math.max(...sheets.map(({ numbers }) => numbers));
  if (most === 0) throw new InputError("no cell is observed, as it holds no number; save it again with its values");
  const tables = sheets.filter(({ numbers }) => numbers > Math.min(50, most / 10));
  if (tables.length > 1)
    throw new InputError(`it holds several tables; choose a sheet with --variable: ${listNames(tables)}`);

  // Every part is copied into the results, so a damaged one is refused before the fit and not after it.
  for (const { read } of members) await read();

  const [{ name, sheet, lines }] = tables;
  const extension = members.some((member) => member.name === "xl/vbaProject.bin") ? "xlsm" : "xlsx";
  const format: TableFormat = {
    name: "Excel workbook",
    notes:
      book.sheets.length > 1 && variable === undefined
        ? [`Read the sheet ${quote(name)}; --variable picks another.`]
        : [],
    files: (table, output) => [
      { name: `${output}.${extension}`, encode: ({ data }) => writeXlsx(book, sheet, table, output, data) },
    ],
  };
  return tableDataset(new Grid(utf8Text(utf8(`${lines.join("\n")}\n`)), ","), format, options);
}
