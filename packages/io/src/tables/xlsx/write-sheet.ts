// The cells of a sheet again: with a result in its table if it has one, and with formulas that follow the rows.

import type { NumericArray } from "@lowrank/core";
import type { ArrayOutput } from "../../dataset.js";
import type { Table } from "../table.js";
import { DAY } from "../time/moment.js";
import { roundedText } from "../values/number-style.js";
import type { OutputRow } from "../write/output-rows.js";
import { outputRows } from "../write/output-rows.js";
import { Rewrite } from "../write/rewrite.js";
import { followRows } from "./follow.js";
import { type Formula, Formulas } from "./formulas.js";
import { CannotFollow, type Moves } from "./moves.js";
import { columnLetters, copied, parseArea } from "./references.js";
import { cellType, type Sheet, type Workbook } from "./workbook.js";
import { attribute, attributesWithout, elements, escapeXml, removeElements, type XmlElement } from "./xml.js";

export interface SheetResult {
  readonly table: Table;
  readonly output: ArrayOutput;
  readonly values: NumericArray;
}

function heightOf(area: string): number {
  const [{ row: top = 0 }, { row: bottom = top } = {}] = parseArea(area);
  return bottom - top + 1;
}

export class SheetWriter {
  private readonly prefix: string;
  private readonly formulas: Formulas;
  private readonly rewrite?: Rewrite;

  constructor(
    private readonly book: Workbook,
    private readonly sheet: Sheet,
    private readonly moves: Moves,
    private readonly result?: SheetResult,
  ) {
    this.prefix = /<(\w+:)?sheetData/.exec(sheet.xml)?.[1] ?? "";
    this.formulas = new Formulas(sheet);
    this.rewrite = result && new Rewrite(result.table, result.output, result.values);
  }

  private tag(name: string, attributes: string, content: string): string {
    return `<${this.prefix}${name}${attributes}>${content}</${this.prefix}${name}>`;
  }

  private followed({ text }: Formula): string {
    return this.moves.follow(text, this.sheet.name, true);
  }

  /** A formula that was copied down and reads a neighbouring row would pass over a new one between them. */
  private checkFormulas(): void {
    const rows = this.moves.of(this.sheet.name);
    if (!rows) return;
    for (const [row, column, formula] of this.formulas.all()) {
      const [kind, area = ""] = [attribute(formula.element, "t"), attribute(formula.element, "ref")];
      const isStretched =
        kind === "array" && heightOf(area) !== heightOf(this.moves.follow(area, this.sheet.name, true));
      if (kind === "dataTable" || isStretched) throw new CannotFollow("an array formula spans them");
      if (!this.formulas.continues(row, column)) continue;
      const above = this.followed(this.formulas.at(row - 1, column) as Formula);
      if (copied(above, rows.row(row + 1) - rows.row(row)) !== copied(this.followed(formula), 0))
        throw new CannotFollow(`the formulas in column ${columnLetters(column)} read the rows next to their own`);
    }
  }

  /** A shared formula is written in full, as its cells may no longer be alike or together. `shift` copies it down. */
  private formula(formula: Formula, shift = 0): string {
    const { element } = formula;
    const kind = attribute(element, "t");
    const area = kind === "shared" ? undefined : attribute(element, "ref");
    const where = area ? ` ref="${copied(this.moves.follow(area, this.sheet.name, true), shift)}"` : "";
    const attributes = attributesWithout(element, "ref", "si", ...(kind === "shared" ? ["t"] : [])) + where;
    const text = this.followed(formula);
    return this.tag("f", attributes, escapeXml(shift === 0 ? text : copied(text, shift)));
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

  /** The number that a cell gets, if any. In `cleaned`, no formula gives way to one. */
  private number(planned: OutputRow, column: number): string | undefined {
    const { rewrite, result } = this;
    const at = planned.first < 0 ? -1 : (rewrite?.valueAt[column] ?? -1);
    const value = at < 0 ? undefined : rewrite?.value(planned, at);
    if (!result || value === undefined) return undefined;
    const isCleaned = result.output === "cleaned";
    if (isCleaned && !planned.added && this.formulas.isComputed(planned.row, column)) return undefined;
    if (!Number.isFinite(value)) return "";
    return this.tag("v", "", isCleaned ? roundedText(value, result.table.reader.columns[at].style()) : String(value));
  }

  private cell(planned: OutputRow, column: number, line: number): string {
    const { sheet, formulas } = this;
    const { row, added } = planned;
    const own = sheet.rows[row]?.cells[column];
    const place = ` r="${columnLetters(column)}${line}"`;
    const looks = (): string => place + (own ? attributesWithout(own, "r", "t", "cm", "vm") : "");
    const number = this.number(planned, column);
    if (number !== undefined) return this.tag("c", looks(), number);

    const formula = formulas.at(row, column);
    const category = formula ? undefined : this.rewrite?.category(planned, column);
    if (category)
      return this.tag("c", `${looks()} t="inlineStr"`, this.tag("is", "", this.tag("t", "", escapeXml(category))));
    if (!added) {
      const content = formula && own ? this.formula(formula) + removeElements(own.content, "f") : own?.content;
      return own ? this.tag("c", place + attributesWithout(own, "r"), content ?? "") : "";
    }
    const label = column < (this.rewrite?.valueAt.length ?? 0) ? this.rewrite?.labels.at(planned, column) : undefined;
    const [type, stamp] = typeof label === "string" ? this.stamp(label, own) : ["", ""];
    // A column that is computed in every row is in the new one too.
    if (formula && (formulas.continues(row, column) || formulas.continues(row + 1, column))) {
      const shift = line - (this.moves.of(sheet.name)?.row(row + 1) ?? row + 1);
      return this.tag("c", looks(), this.formula(formula, shift) + (type ? "" : stamp));
    }
    if (typeof label === "string") return this.tag("c", looks() + type, stamp);
    const source = label === undefined ? undefined : sheet.rows[label]?.cells[column];
    if (source) return this.tag("c", place + attributesWithout(source, "r", "cm"), removeElements(source.content, "f"));
    return own ? this.tag("c", looks(), "") : "";
  }

  private row(planned: OutputRow, line: number): string {
    const row = this.sheet.rows[planned.row];
    if (!row) return "";
    const length = Math.max(row.cells.length, this.rewrite?.valueAt.length ?? 0);
    const cells = Array.from({ length }, (_, column) => this.cell(planned, column, line));
    return this.tag("row", ` r="${line}"${attributesWithout(row.element, "r", "spans")}`, cells.join(""));
  }

  private *plan(): Generator<OutputRow> {
    if (this.result) yield* outputRows(this.result.table);
    const done = this.result?.table.layout.cells.grid.rowCount ?? 0;
    for (let row = done; row < this.sheet.rows.length; row++) yield { row, added: false, first: -1, repeated: false };
  }

  write(): string {
    const { sheet, moves } = this;
    const [cells] = elements(sheet.xml, "sheetData");
    const around = (xml: string): string => followRows(xml, sheet.name, moves);
    if (!cells) return around(sheet.xml);
    this.checkFormulas();
    const body =
      this.rewrite || !this.formulas.isEmpty
        ? this.tag("sheetData", "", Array.from(this.plan(), (planned, at) => this.row(planned, at + 1)).join(""))
        : sheet.xml.slice(cells.start, cells.end);
    return around(sheet.xml.slice(0, cells.start)) + body + around(sheet.xml.slice(cells.end));
  }
}
