import { InputError } from "@lowrank/core";
import type { ZipMember } from "../../bytes/zip.js";
import { type CleanedFields, type Contents, type Warn, wholeOf } from "../../contents.js";
import type { ArrayFile, Chunks, Dataset, ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import { share, spread } from "../samples.js";
import { readTable, type Table, withRowsStaying } from "../table.js";
import type { TableFormat } from "../table-dataset.js";
import { datasetOf } from "../table-dataset.js";
import { Grid } from "../text/grid.js";
import { Formulas } from "./formulas.js";
import { openWorkbook, readPart, readSheet, type Sheet, spellSheet, type Workbook } from "./workbook.js";
import type { SheetResult } from "./write-sheet.js";
import { whyRowsStay, writeXlsx } from "./write-xlsx.js";

interface Candidate extends ReturnType<typeof spellSheet> {
  readonly sheet: Sheet;
  readonly formulas: Formulas;
}

function listNames(sheets: readonly { name: string }[]): string {
  return listSome(sheets.map(({ name }) => quote(name)));
}

const extensionOf = ({ members }: Workbook): string =>
  members.some(({ name }) => name === "xl/vbaProject.bin") ? "xlsm" : "xlsx";

/** The sheets that hold enough numbers of their own. One of notes holds a few too, and a summary computes its own. */
async function findCandidates(book: Workbook, variable: string | undefined): Promise<Candidate[]> {
  const wanted = book.sheets.filter(({ name, hidden }) =>
    variable === undefined ? !hidden : name.toLowerCase() === variable.toLowerCase(),
  );
  if (wanted.length === 0)
    throw new InputError(`it has no such sheet; give --variable one of ${listNames(book.sheets)}`);
  const all: Candidate[] = [];
  for (const entry of wanted) {
    const sheet = await readSheet(book, entry);
    const formulas = new Formulas(sheet);
    all.push({ sheet, formulas, ...spellSheet(book, sheet, formulas) });
  }
  for (const count of ["entered", "numbers"] as const) {
    const most = Math.max(...all.map((candidate) => candidate[count]));
    if (most > 0) return all.filter((candidate) => candidate[count] > Math.min(50, most / 10));
  }
  throw new InputError("no cell is observed, as it holds no number; save it again with its values");
}

async function understand(
  book: Workbook,
  { sheet, formulas, lines, entered }: Candidate,
  options: ReadOptions,
): Promise<{ dataset: Dataset; table: Table }> {
  const read = readTable(Grid.of(`${lines.join("\n")}\n`), options, (column, rows) => {
    const computed = share(spread(rows.length, 200), (record) => formulas.isComputed(rows[record], column));
    return entered > 0 && computed > 0.5 ? { kind: "derived", reason: "computed by formulas" } : undefined;
  });
  const table = withRowsStaying(read, await whyRowsStay(book, sheet, read));
  const { layout, reader, findings } = table;
  if (
    !formulas.isEmpty &&
    reader.columns.some(({ index }) => layout.rows.some((row) => formulas.isComputed(row, index)))
  )
    findings.note("The formulas among the values stay as they are, even where a cell is flagged or empty.");
  const files: TableFormat["files"] = (_, output) => {
    const encode: ArrayFile["encode"] = ({ data }) =>
      writeXlsx(book, new Map([[sheet, { table, output, values: data }]]));
    return output === "cleaned" ? [] : [{ name: `${output}.${extensionOf(book)}`, encode }];
  };
  return { table, dataset: datasetOf(table, { name: "Excel workbook", notes: [], files }) };
}

/** Programs other than spreadsheets read these, and compute nothing. */
async function hasStoredResults({ members, sheets }: Workbook): Promise<boolean> {
  for (const { path } of sheets)
    if (/(<\/(\w+:)?f>|<(\w+:)?f\s[^>]*\/>)\s*<(\w+:)?v>[^<]/.test(await readPart(members, path))) return true;
  return false;
}

export async function readXlsx(members: readonly ZipMember[], options: ReadOptions): Promise<Contents> {
  const book = await openWorkbook(members);
  const candidates = await findCandidates(book, options.variable);
  // Every part is copied into the results, so a damaged one is refused before the fit and not after it.
  for (const { read } of members) await read();

  const sheets = [];
  for (const candidate of candidates) {
    // A sheet that is not understood says why when its turn comes.
    const understood = understand(book, candidate, options);
    const hasTime = await understood.then(
      ({ dataset }) => dataset.axes.some(({ kind }) => kind === "time"),
      () => undefined,
    );
    sheets.push({ name: candidate.sheet.name, sheet: candidate.sheet, understood, hasTime });
  }
  // Beside a log, a table without times is a list of sensors or of prices.
  const chosen = sheets.some(({ hasTime }) => hasTime) ? sheets.filter(({ hasTime }) => hasTime !== false) : sheets;
  const others = book.sheets.filter(({ name }) => chosen.every((sheet) => sheet.name !== name));
  const note =
    chosen.length === 1
      ? `Read the sheet ${listNames(chosen)}; --variable picks another.`
      : `Not taken for readings, and left as they came: ${listNames(others)}; --variable cleans one.`;
  const notes = others.length > 0 && options.variable === undefined ? [note] : [];

  const encode = async (cleaned: CleanedFields, warn?: Warn): Promise<Chunks> => {
    const results = new Map<Sheet, SheetResult>();
    for (const { name, sheet, understood } of chosen) {
      const field = cleaned.get(name);
      if (field) results.set(sheet, { table: (await understood).table, output: "cleaned", values: wholeOf(field) });
    }
    const hasChanged = [...results.values()].some(({ table: { data }, values }) =>
      data.some((value, at) => !Object.is(value, values[at])),
    );
    if (hasChanged && (await hasStoredResults(book))) {
      const message =
        "the results that are stored with its formulas are from before the cleaning; a spreadsheet computes them again, " +
        "so open and save the workbook before another program reads them";
      warn?.({ code: "stale-formulas", message });
    }
    return writeXlsx(book, results);
  };
  return {
    fields: chosen.map(({ name, understood }) => ({
      name,
      description: quote(name),
      read: () => understood.then(({ dataset }) => ({ ...dataset, notes: [...notes, ...dataset.notes] })),
    })),
    copies: [{ name: `cleaned.${extensionOf(book)}`, encode }],
  };
}
