// The references in a formula, in A1 style: section 18.17 of ECMA-376, part 1.

export const [MOST_ROWS, MOST_COLUMNS] = [1_048_576, 16_384];

/** A corner of an area. Rows count from 1 and columns from 0, and a whole row or column lacks one of them. */
export interface Corner {
  readonly row?: number;
  readonly column?: number;
  /** Whether a $ keeps it from changing when the formula is copied. */
  readonly rowIsFixed: boolean;
  readonly columnIsFixed: boolean;
}

/** One corner for a cell, or two. `sheet` is undefined for the formula's own. */
type Change = (corners: readonly Corner[], sheet: string | undefined) => readonly Corner[];

const [ROW, COLUMN] = ["\\$?\\d{1,7}", "\\$?[A-Za-z]{1,3}"];
const AREA = `${COLUMN}${ROW}(?::${COLUMN}${ROW})?|${ROW}:${ROW}|${COLUMN}:${COLUMN}`;
const LETTER = "\\p{L}\\p{N}_.\\\\";
const SHEET = `'(?:[^']|'')+'|(?:\\[\\d+\\])?[${LETTER}]+(?::[${LETTER}]+)?`;
/** Texts, and the names of a table's columns in brackets, are matched only to be passed over. */
const TOKEN = new RegExp(
  `"(?:[^"]|"")*"|(?<![${LETTER}$#!])(?:(${SHEET})!)?(${AREA})(?![${LETTER}(![])|'(?:[^']|'')+'|\\[(?:'.|[^[\\]'])*\\]`,
  "gu",
);

export function columnLetters(column: number): string {
  return (column < 26 ? "" : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}

export const columnOf = (letters: string): number =>
  [...letters.toUpperCase()].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;

export function parseArea(text: string): Corner[] {
  return text.split(":").map((corner) => {
    const [, columnMark, letters, rowMark, digits] = /^(?:(\$?)([A-Z]+))?(?:(\$?)(\d+))?$/i.exec(corner) ?? [];
    return {
      row: digits ? Number(digits) : undefined,
      column: letters ? columnOf(letters) : undefined,
      rowIsFixed: rowMark === "$",
      columnIsFixed: columnMark === "$",
    };
  });
}

function spellCorner({ row, column, rowIsFixed, columnIsFixed }: Corner): string {
  const letters = column === undefined ? "" : (columnIsFixed ? "$" : "") + columnLetters(column);
  return letters + (row === undefined ? "" : (rowIsFixed ? "$" : "") + row);
}

const isInSheet = ({ row = 1, column = 0 }: Corner): boolean =>
  row >= 1 && row <= MOST_ROWS && column >= 0 && column < MOST_COLUMNS;

/** A formula, or a list of areas, with each reference changed. */
export function changeReferences(formula: string, change: Change): string {
  return formula.replace(TOKEN, (whole, sheet: string | undefined, area: string | undefined) => {
    const corners = area === undefined ? [] : parseArea(area);
    // What lies beyond the sheet, such as ZZZ1, is a name.
    if (corners.length === 0 || !corners.every(isInSheet)) return whole;
    const changed = change(corners, sheet?.replace(/^'(.*)'$/, "$1").replaceAll("''", "'"));
    if (changed === corners) return whole;
    return (sheet ? `${sheet}!` : "") + (changed.every(isInSheet) ? changed.map(spellCorner).join(":") : "#REF!");
  });
}

/** A formula as it becomes when it is copied down and to the right. */
export function copied(formula: string, rows: number, columns = 0): string {
  const shift = (position: number | undefined, isFixed: boolean, by: number) =>
    position === undefined || isFixed ? position : position + by;
  return changeReferences(formula, (corners) =>
    corners.map((corner) => ({
      ...corner,
      row: shift(corner.row, corner.rowIsFixed, rows),
      column: shift(corner.column, corner.columnIsFixed, columns),
    })),
  );
}
