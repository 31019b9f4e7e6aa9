import { copied, parseArea } from "./references.js";
import { attribute, elements, unescapeXml, type XmlElement } from "./xml.js";

export interface Formula {
  readonly element: XmlElement;
  /** In full, also where the file only says that it is shared with another cell. */
  readonly text: string;
}

/** The formulas of a sheet. Rows and columns count from 0. */
export class Formulas {
  private readonly rows: (Formula | undefined)[][] = [];
  /** The areas that hold the results of array formulas, as top, bottom, left and right. */
  private readonly spills: number[][] = [];

  constructor(sheet: { xml: string; rows: readonly ({ cells: readonly (XmlElement | undefined)[] } | undefined)[] }) {
    if (!/<(\w+:)?f[\s>/]/.test(sheet.xml)) return;
    const shared = new Map<string | undefined, (row: number, column: number) => string>();
    for (const [row, line] of sheet.rows.entries()) {
      for (const [column, cell] of line?.cells.entries() ?? []) {
        const [element] = cell ? elements(cell.content, "f") : [];
        if (!element) continue;
        const [own, group, area] = [unescapeXml(element.content), attribute(element, "si"), attribute(element, "ref")];
        const isShared = attribute(element, "t") === "shared";
        if (isShared && own) shared.set(group, (y, x) => copied(own, y - row, x - column));
        if (area && !isShared) {
          const [from, to = from] = parseArea(area);
          this.spills.push([Number(from.row) - 1, Number(to.row) - 1, Number(from.column), Number(to.column)]);
        }
        this.rows[row] ??= [];
        this.rows[row][column] = { element, text: isShared && !own ? (shared.get(group)?.(row, column) ?? "") : own };
      }
    }
  }

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  at(row: number, column: number): Formula | undefined {
    return this.rows[row]?.[column];
  }

  *all(): Generator<[row: number, column: number, formula: Formula]> {
    for (const [row, line] of this.rows.entries())
      for (const [column, formula] of line?.entries() ?? []) if (formula) yield [row, column, formula];
  }

  isComputed(row: number, column: number): boolean {
    const holds = ([top, bottom, left, right]: number[]): boolean =>
      row >= top && row <= bottom && column >= left && column <= right;
    return this.at(row, column) !== undefined || this.spills.some(holds);
  }

  /** Whether a cell's formula is that of the cell above, copied down. */
  continues(row: number, column: number): boolean {
    const [above, own] = [this.at(row - 1, column), this.at(row, column)];
    return !!above && !!own && copied(above.text, 1) === copied(own.text, 0);
  }
}
