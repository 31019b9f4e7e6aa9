import { InputError } from "@lowrank/core";
import type { ZipMember } from "../../bytes/zip.js";
import { corrupt, quote } from "../../faults.js";
import { checkShape } from "../../limits.js";
import { textField } from "../text/grid.js";
import { DAY, SECOND, SERIAL_ORIGIN } from "../time/moment.js";
import type { Formulas } from "./formulas.js";
import { columnOf, MOST_COLUMNS, MOST_ROWS } from "./references.js";
import { attribute, elements, removeElements, unescapeXml, type XmlElement } from "./xml.js";

// The format is ECMA-376, part 1, chapter 18.
/** A part must fit in one string. */
const MOST_XML_BYTES = 500_000_000;

interface SheetRow {
  readonly element: XmlElement;
  /** By column, with gaps. */
  readonly cells: readonly (XmlElement | undefined)[];
}

export interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly xml: string;
  /** By row, with gaps. */
  readonly rows: readonly (SheetRow | undefined)[];
}

export interface Workbook {
  readonly members: readonly ZipMember[];
  readonly sheets: readonly { name: string; path: string; hidden: boolean }[];
  readonly strings: readonly string[];
  /** For each cell style, whether it shows a number as a date or time. */
  readonly dateStyles: readonly boolean[];
  /** The time of serial number 0. */
  readonly origin: number;
}

export async function readPart(members: readonly ZipMember[], path: string): Promise<string> {
  const member = members.find(({ name }) => name === path);
  if (member && member.size > MOST_XML_BYTES)
    throw new InputError(`${quote(path)} is above the limit of 500 MB; save the sheet as CSV`);
  return new TextDecoder().decode(await member?.read());
}

function richText(xml: string): string {
  const runs = elements(xml.includes("rPh") ? removeElements(xml, "rPh") : xml, "t");
  const text = unescapeXml(runs.map(({ content }) => content).join(""));
  return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

function readDateStyles(styles: string): boolean[] {
  const codes = new Map(
    elements(styles, "numFmt").map((format) => [
      attribute(format, "numFmtId"),
      unescapeXml(attribute(format, "formatCode") ?? ""),
    ]),
  );
  return elements(elements(styles, "cellXfs")[0]?.content ?? "", "xf").map((style) => {
    const id = attribute(style, "numFmtId");
    const code = codes.get(id);
    if (code !== undefined) return /[ymdhs]/i.test(code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, ""));
    return [
      [14, 22],
      [27, 36],
      [45, 47],
      [50, 58],
    ].some(([low, high]) => Number(id) >= low && Number(id) <= high);
  });
}

/** The other parts that a part refers to. */
export async function linksOf(
  members: readonly ZipMember[],
  part: string,
): Promise<{ id?: string; type: string; path: string }[]> {
  const links = elements(await readPart(members, part.replace(/[^/]*$/, "_rels/$&.rels")), "Relationship");
  return links.map((link) => {
    const target = unescapeXml(attribute(link, "Target") ?? "");
    const steps = (target.startsWith("/") ? target : part.replace(/[^/]*$/, "") + target).split("/");
    const path: string[] = [];
    for (const step of steps.filter((name) => name !== "" && name !== ".")) {
      if (step === "..") path.pop();
      else path.push(step);
    }
    return { id: attribute(link, "Id"), type: attribute(link, "Type") ?? "", path: path.join("/") };
  });
}

export async function openWorkbook(members: readonly ZipMember[]): Promise<Workbook> {
  const book = await readPart(members, "xl/workbook.xml");
  const links = await linksOf(members, "xl/workbook.xml");
  const linked = (kind: string): Promise<string> =>
    readPart(members, links.find(({ type }) => type.endsWith(kind))?.path ?? "");
  return {
    members,
    sheets: elements(book, "sheet").map((sheet) => ({
      name: unescapeXml(attribute(sheet, "name") ?? ""),
      path: links.find(({ id }) => id === attribute(sheet, "id"))?.path ?? "",
      hidden: /hidden/i.test(attribute(sheet, "state") ?? ""),
    })),
    strings: elements(await linked("/sharedStrings"), "si").map(({ content }) => richText(content)),
    dateStyles: readDateStyles(await linked("/styles")),
    origin: /^(1|true)$/.test(attribute(elements(book, "workbookPr")[0], "date1904") ?? "")
      ? Date.UTC(1904, 0, 1)
      : SERIAL_ORIGIN,
  };
}

export async function readSheet({ members }: Workbook, { name, path }: Pick<Sheet, "name" | "path">): Promise<Sheet> {
  const xml = await readPart(members, path);
  const rows: SheetRow[] = [];
  for (const element of elements(elements(xml, "sheetData")[0]?.content ?? "", "row")) {
    const row = Number(attribute(element, "r") ?? rows.length + 1) - 1;
    if (!(row >= 0 && row < MOST_ROWS)) throw corrupt(`${quote(path)} has a row outside the sheet`);
    const cells: XmlElement[] = [];
    for (const cell of elements(element.content, "c")) {
      const letters = attribute(cell, "r")?.replace(/\d+$/, "");
      const column = letters ? columnOf(letters) : cells.length;
      if (!(column >= 0 && column < MOST_COLUMNS)) throw corrupt(`row ${row + 1} has a cell outside the sheet`);
      cells[column] = cell;
    }
    rows[row] = { element, cells };
  }
  return { name, path, xml, rows };
}

export function cellType({ dateStyles }: Workbook, cell: XmlElement | undefined): "number" | "date" | "other" {
  if ((attribute(cell, "t") ?? "n") !== "n") return "other";
  return dateStyles[Number(attribute(cell, "s") ?? 0)] ? "date" : "number";
}

const valueIn = (cell: XmlElement): string => elements(cell.content, "v")[0]?.content ?? "";

/** Times drift as they are added up or saved, so they are rounded to seconds, but not in the columns that step by less. */
function columnsWithFractions(book: Workbook, { rows }: Sheet): Set<number> {
  const [columns, latest]: [Set<number>, number[]] = [new Set(), []];
  for (const row of rows) {
    for (const [column, cell] of row?.cells.entries() ?? []) {
      if (!cell || columns.has(column) || cellType(book, cell) !== "date") continue;
      const time = Number(valueIn(cell)) * DAY;
      const step = Math.abs(time - latest[column]);
      const off = Math.abs(step - Math.round(step / SECOND) * SECOND);
      if (step < 5 * SECOND && off > (step < SECOND / 2 ? 0.5 : 20)) columns.add(column);
      latest[column] = time;
    }
  }
  return columns;
}

/** With three decimals a number could be mistaken for one with a thousands mark, so it gets a fourth. */
const numberField = (text: string): string => (/^[^e]*\.[^e]{3}$/i.test(text) ? `${text}0` : text);

/** As `2024-01-31`, with the time and its milliseconds if they are asked for. */
const timeField = (time: number, withClock: boolean, withFraction: boolean): string =>
  (new Date(time).toJSON() ?? "").replace("T", " ").slice(0, withFraction ? 23 : withClock ? 19 : 10);

function cellField(book: Workbook, cell: XmlElement, hasFractions: boolean): string {
  const value = valueIn(cell);
  const type = cellType(book, cell);
  if (type === "number" || (type === "date" && value === "")) return numberField(textField(value.replace(/\s/g, "")));
  if (type === "date") {
    const tick = hasFractions ? 1 : SECOND;
    const time = Math.round((Number(value) * DAY) / tick) * tick;
    if (Number(value) < 1) return timeField(time, true, hasFractions).slice(11);
    return timeField(book.origin + time, hasFractions || time % DAY !== 0, hasFractions);
  }
  const kind = attribute(cell, "t");
  if (kind === "b") return value === "1" ? "TRUE" : "FALSE";
  const text =
    kind === "s"
      ? (book.strings[Number(value)] ?? "")
      : kind === "inlineStr"
        ? richText(cell.content)
        : unescapeXml(value);
  // One line for each row, so that line numbers in messages are row numbers.
  return textField(text.replace(/[\r\n]+/g, " "));
}

/** The sheet as lines of CSV. `numbers` of its cells start like a number, and `entered` of those are no date or formula. */
export function spellSheet(
  book: Workbook,
  sheet: Sheet,
  formulas: Formulas,
): { lines: string[]; numbers: number; entered: number } {
  let [width, numbers, entered] = [0, 0, 0];
  const fine = columnsWithFractions(book, sheet);
  const fields = Array.from(sheet.rows, (row, at) => {
    const line = Array.from(row?.cells ?? [], (cell, column) => {
      const field = cell ? cellField(book, cell, fine.has(column)) : "";
      if (!/^"?-?\d/.test(field)) return field;
      numbers++;
      if (!formulas.isComputed(at, column) && !/^\d+[-:]\d/.test(field)) entered++;
      return field;
    });
    while (line.at(-1) === "") line.pop();
    width = Math.max(width, line.length);
    return line;
  });
  checkShape([fields.filter((line) => line.length > 0).length, 4 * width]);
  return {
    lines: fields.map((line) => (line.length ? line.join(",") + ",".repeat(width - line.length) : "")),
    numbers,
    entered,
  };
}
