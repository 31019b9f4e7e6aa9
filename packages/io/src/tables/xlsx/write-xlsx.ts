import type { NumericArray } from "@lowrank/core";
import { type Zippable, zipSync } from "fflate";
import { utf8 } from "../../bytes/views.js";
import type { ArrayOutput, Chunks } from "../../dataset.js";
import { roundedText } from "../number-style.js";
import { type OutputRow, Rewrite } from "../rewrite.js";
import type { Table } from "../table.js";
import { DAY } from "../time/moment.js";
import { cellType, readPart, type Sheet, type Workbook } from "./workbook.js";
import { attribute, attributesWithout, elements, escapeXml, removeElements, type XmlElement } from "./xml.js";

function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

class SheetWriter {
  /** Whether a formula could now be wrong: rows have moved, or its own result was replaced. */
  breaksFormulas = false;
  /** The first row, counted from 1, that is not where it was. */
  firstMoved = Number.POSITIVE_INFINITY;
  private readonly prefix: string;

  constructor(
    private readonly book: Workbook,
    private readonly sheet: Sheet,
    private readonly table: Table,
    private readonly rewrite: Rewrite,
    private readonly output: ArrayOutput,
  ) {
    this.prefix = /<(\w+:)?sheetData/.exec(sheet.xml)?.[1] ?? "";
  }

  tag(name: string, attributes: string, content: string): string {
    return `<${this.prefix}${name}${attributes}>${content}</${this.prefix}${name}>`;
  }

  /** A timestamp for a new row, of the same type as its neighbour. Text is always a string and never a formula. */
  private stamp(text: string, like: XmlElement | undefined): [type: string, content: string] {
    const type = cellType(this.book, like);
    if (type === "other") return [' t="inlineStr"', this.tag("is", "", this.tag("t", "", escapeXml(text)))];
    if (type === "number") return ["", this.tag("v", "", String(Number(text)))];
    const time = /^\d\d:/.test(text)
      ? Date.parse(`1970-01-01T${text}Z`)
      : Date.parse(`${text.replace(" ", "T")}Z`) - this.book.origin;
    return ["", this.tag("v", "", String(time / DAY))];
  }

  private cell(planned: OutputRow, column: number, line: number): string {
    const { rewrite, sheet } = this;
    const own = sheet.rows[planned.row]?.cells[column];
    const place = ` r="${columnLetters(column)}${line}"`;
    const looks = (): string => place + (own ? attributesWithout(own, "r", "t", "cm", "vm") : "");
    const at = planned.first < 0 ? -1 : (rewrite.valueAt[column] ?? -1);
    const value = at < 0 ? undefined : rewrite.value(planned, at);
    if (value !== undefined) {
      this.breaksFormulas ||= !!own && elements(own.content, "f").length > 0;
      const text = this.output === "cleaned" ? roundedText(value, this.table.reader.columns[at].style) : String(value);
      return this.tag("c", looks(), Number.isFinite(value) ? this.tag("v", "", text) : "");
    }
    const label = planned.added ? rewrite.label(planned, column) : planned.row;
    if (typeof label === "string") {
      const [type, content] = this.stamp(label, own);
      return this.tag("c", looks() + type, content);
    }
    const source = label === undefined ? undefined : sheet.rows[label]?.cells[column];
    return source ? this.tag("c", place + attributesWithout(source, "r"), source.content) : "";
  }

  row(planned: OutputRow, line: number): string {
    if (planned.added || planned.row + 1 !== line) {
      this.breaksFormulas = true;
      this.firstMoved = Math.min(this.firstMoved, line);
    }
    const row = this.sheet.rows[planned.row];
    if (!row) return "";
    const length = Math.max(row.cells.length, this.rewrite.valueAt.length);
    const cells = Array.from({ length }, (_, column) => this.cell(planned, column, line));
    return this.tag("row", ` r="${line}"${attributesWithout(row.element, "r", "spans")}`, cells.join(""));
  }
}

/** The workbook with a result in one sheet. Its styles, widths and other sheets stay as they are. */
export async function writeXlsx(
  book: Workbook,
  sheet: Sheet,
  table: Table,
  output: ArrayOutput,
  result: NumericArray,
): Promise<Chunks> {
  const rewrite = new Rewrite(table, output, result);
  const writer = new SheetWriter(book, sheet, table, rewrite, output);
  const rows = Array.from(rewrite.rows(), (planned, at) => writer.row(planned, at + 1));
  if (rows.length > 1_048_576)
    throw new Error("the missing rows do not fit in a sheet; save the table as CSV and clean that");
  const [{ start, end }] = elements(sheet.xml, "sheetData");
  const hasMoved = (element: XmlElement): boolean =>
    Number(attribute(element, "ref")?.replace(/.*\D/, "")) >= writer.firstMoved;
  let tail = removeElements(removeElements(sheet.xml.slice(end), "mergeCell", hasMoved), "hyperlink", hasMoved);
  for (const list of ["mergeCells", "hyperlinks"])
    tail = removeElements(tail, list, ({ content }) => content.trim() === "");
  const head = sheet.xml.slice(0, start).replace(/(dimension ref="[^"]*:[A-Z]+)\d+/, `$1${rows.length}`);
  const edited = head + writer.tag("sheetData", "", rows.join("")) + tail.replace(/(mergeCells) count="\d+"/, "$1");

  // Formulas give way to their last results, and the list of formula cells has to go with them.
  const freeze = writer.breaksFormulas;
  const isChain = ({ attributes }: XmlElement): boolean => attributes.includes("calcChain");
  const parts: Zippable = {};
  for (const { name, read } of book.members) {
    const xml = (): Promise<string> | string => (name === sheet.path ? edited : readPart(book.members, name));
    if (name.endsWith("/") || (freeze && name === "xl/calcChain.xml")) continue;
    if (freeze && book.sheets.some(({ path }) => path === name)) {
      const whole = await xml();
      const [cells = { start: 0, end: 0 }] = elements(whole, "sheetData");
      parts[name] = utf8(
        whole.slice(0, cells.start) + removeElements(whole.slice(cells.start, cells.end), "f") + whole.slice(cells.end),
      );
    } else if (freeze && (name === "[Content_Types].xml" || name === "xl/_rels/workbook.xml.rels")) {
      parts[name] = utf8(removeElements(removeElements(await xml(), "Override", isChain), "Relationship", isChain));
    } else parts[name] = name === sheet.path ? utf8(edited) : await read();
  }
  return [zipSync(parts, { level: 3, mtime: new Date(1980, 0, 2) })];
}
