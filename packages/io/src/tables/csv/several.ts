// Files of text that continue each other, read as one table and given back one by one.

import { InputError, type NumericArray } from "@lowrank/core";
import { join, utf8 } from "../../bytes/views.js";
import type { ArrayFile, Chunks, Dataset, ReadOptions } from "../../dataset.js";
import { listSome, naming, quote } from "../../faults.js";
import { gzip } from "../../gzipped.js";
import { Findings } from "../findings.js";
import { findLayout, type Layout } from "../layout/layout.js";
import { readTable, type Table } from "../table.js";
import { datasetOf } from "../table-dataset.js";
import { Cells } from "../text/cells.js";
import { Grid } from "../text/grid.js";
import { outputRows } from "../write/output-rows.js";
import { csvFormat, readGrid } from "./csv.js";
import { writeCsv } from "./write-csv.js";

export interface NamedFile {
  readonly name: string;
  /** Decompressed, if it `isGzipped`. */
  readonly bytes: Uint8Array;
  readonly isGzipped: boolean;
}

interface Part extends NamedFile {
  readonly layout: Layout;
  readonly grid: Grid;
  /** What tells its columns apart, even if two have one name. */
  readonly columns: readonly string[];
}

async function openPart(file: NamedFile, options: ReadOptions, findings: Findings): Promise<Part> {
  const grid = await readGrid(file.bytes, options);
  const own = new Findings();
  const layout = findLayout(new Cells(grid, options), options.header, own);
  for (const { code, message } of own.warnings) findings.warn(code, `${file.name}: ${message}`);
  const { names } = layout;
  const columns = names.map((name, at) => `${name}\n${names.slice(0, at).filter((other) => other === name).length}`);
  return { ...file, layout, grid, columns };
}

/** A row with the columns `to`, from a grid that has the columns `from`. */
function rearranged(grid: Grid, row: number, from: readonly string[], to: readonly string[]): Uint8Array {
  const mark = utf8(grid.separator);
  const blank = utf8(grid.separator === " " ? "NaN" : "");
  const fields = to
    .map((name) => from.indexOf(name))
    .map((at) =>
      at >= 0 && at < grid.width(row) ? grid.bytes.subarray(grid.fieldStart(row, at), grid.fieldEnd(row, at)) : blank,
    );
  return join(fields.flatMap((field, at) => (at > 0 ? [mark, field] : [field])));
}

/** The rows of data of some files, in that order, under one line of names. */
class Joined {
  readonly grid: Grid;
  readonly hasNames: boolean;
  /** For each row of the grid, its file and its row there. */
  readonly sources: (readonly [part: number, row: number])[] = [];
  private readonly columns: readonly string[];

  constructor(readonly parts: readonly Part[]) {
    const { source, separator } = (parts.find(({ grid }) => grid.source.guessed) ?? parts[0]).grid;
    this.columns = [...new Set(parts.flatMap(({ columns }) => columns))];
    this.hasNames = parts[0].layout.names.some(Boolean);
    const names = this.columns.map((column) => `"${column.replace(/\n\d+$/, "").replaceAll('"', '""')}"`);
    const lines = this.hasNames ? [source.encode(names.join(separator))] : [];
    if (this.hasNames) this.sources.push([0, -1]);
    for (const [at, part] of parts.entries()) {
      for (const row of part.layout.rows) {
        lines.push(this.line(part, part.grid, row, part.columns, this.columns));
        this.sources.push([at, row]);
      }
    }
    const lineEnd = utf8("\n");
    this.grid = new Grid({ ...source, bytes: join(lines.flatMap((line) => [line, lineEnd])) }, separator);
    this.grid.lineName = (row) => {
      const [part, own] = this.sources[row];
      return own < 0 ? "1" : `${parts[part].grid.line(own)} of ${parts[part].name}`;
    };
  }

  private line(part: Part, grid: Grid, row: number, from: readonly string[], to: readonly string[]): Uint8Array {
    const isAlike = part.columns.length === this.columns.length && from.every((name, at) => name === to[at]);
    return isAlike ? grid.bytes.subarray(grid.fieldStart(row, 0), grid.rowEnd(row)) : rearranged(grid, row, from, to);
  }

  /** Each file with its own titles and notes round its cleaned rows. A new row joins the file of the row before it. */
  split(table: Table, cleaned: NumericArray): Uint8Array[][] {
    const { parts, sources, grid: given } = this;
    const grid = new Grid({ ...given.source, bytes: join(writeCsv(table, "cleaned", cleaned)) }, given.separator);
    const rows = parts.map((): { line: number; added: boolean }[] => []);
    for (const [line, { row, added }] of [...outputRows(table)].entries())
      if (sources[row][1] >= 0) rows[sources[row][0]].push({ line, added });
    return parts.map((part, at) => {
      const { grid: own, layout } = part;
      const lineEnd = own.rowCount > 1 ? own.bytes.subarray(own.rowEnd(0), own.fieldStart(1, 0)) : utf8("\n");
      const chunks: Uint8Array[] = [];
      let [record, copied] = [0, 0];
      for (const { line, added } of rows[at]) {
        const text = this.line(part, grid, line, this.columns, part.columns);
        const upTo = own.fieldStart(layout.rows[Math.min(record, layout.rows.length - 1)], 0);
        if (added && record > 0) chunks.push(lineEnd, text);
        else chunks.push(own.bytes.subarray(copied, upTo), text, ...(added ? [lineEnd] : []));
        if (!added) copied = own.rowEnd(layout.rows[record++]);
        else if (record === 0) copied = upTo;
      }
      return [...chunks, own.bytes.subarray(copied)];
    });
  }
}

/** The files in the order of their first times, or the other way round if their rows run backwards. */
function inTimeOrder({ parts, sources }: Joined, { keys, layout }: Table): readonly Part[] {
  const { time, codes } = keys[keys.length - 1];
  if (!time) return parts;
  const [firsts, lasts]: number[][] = [[], []];
  for (const [record, row] of layout.rows.entries()) {
    firsts[sources[row][0]] ??= codes[record];
    lasts[sources[row][0]] = codes[record];
  }
  const way = firsts.every((first, at) => first > lasts[at]) ? -1 : 1;
  return [...parts.keys()].sort((a, b) => way * (firsts[a] - firsts[b] || lasts[a] - lasts[b])).map((at) => parts[at]);
}

function checkAlike([first, ...others]: readonly Part[]): void {
  for (const { name, grid, columns, layout } of others) {
    const shared = columns.filter((column) => first.columns.includes(column)).length;
    const needed = layout.names.some(Boolean)
      ? Math.min(columns.length, first.columns.length) / 2
      : Math.max(columns.length, first.columns.length) - 1;
    if (grid.separator !== first.grid.separator || shared <= needed)
      throw new InputError(
        `${name} does not continue ${first.name}, as its columns or its separator differ; clean them one by one`,
      );
  }
}

/** `cleaned` is a folder with each file under its own name. Other results hold the whole table. */
export async function readSeveral(files: readonly NamedFile[], options: ReadOptions): Promise<Dataset> {
  const findings = new Findings();
  const parts: Part[] = [];
  for (const file of files) parts.push(await naming(file.name, () => openPart(file, options, findings)));
  checkAlike(parts);
  const read = ({ grid, hasNames }: Joined): Table => readTable(grid, { ...options, header: Number(hasNames) });
  let joined = new Joined(parts);
  let table = read(joined);
  const ordered = inTimeOrder(joined, table);
  if (ordered.some((part, at) => part !== parts[at])) {
    joined = new Joined(ordered);
    table = read(joined);
  }

  const dataset = datasetOf(table, csvFormat(joined.grid, ""));
  const splits = new WeakMap<NumericArray, Chunks[]>();
  const own = ordered.map(
    ({ name, grid, isGzipped }, at): ArrayFile => ({
      name: `cleaned/${name}`,
      encode({ data }) {
        const all = splits.get(data) ?? joined.split(table, data);
        splits.set(data, all);
        const chunks = grid.source.restore([join(all[at])]);
        return isGzipped ? gzip(chunks) : chunks;
      },
    }),
  );
  const names = listSome(
    ordered.map(({ name }) => quote(name)),
    4,
  );
  return {
    ...dataset,
    notes: [`${files.length} files form one table: ${names}.`, ...dataset.notes],
    warnings: [...findings.warnings, ...dataset.warnings],
    files: (output) => (output === "cleaned" ? own : dataset.files(output)),
  };
}
