import { InputError } from "@lowrank/core";
import type { ReadOptions } from "../../dataset.js";
import { quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import type { Layout } from "../layout/layout.js";
import { spread } from "../samples.js";
import type { DecimalMark } from "../text/cells.js";
import { parseNumber } from "../text/cells.js";
import type { Column } from "./columns.js";

/** The table's decimal mark. Numbers such as 1,234 prove nothing, so others have to. */
export function findDecimalMark(
  { cells: { grid }, rows }: Layout,
  columns: readonly Column[],
  options: ReadOptions,
  findings: Findings,
): DecimalMark {
  if (options.decimal) return options.decimal === "comma" ? "," : ".";
  const votes = { ".": 0, ",": 0 };
  const doubtful: { text: string; row: number; mark: DecimalMark }[] = [];
  let unmarked = 0;
  const look = (row: number, column: number): void => {
    const text = grid.text(row, column);
    const spelling = parseNumber(text);
    if (spelling?.proves) votes[spelling.proves]++;
    else if (spelling?.doubtful) doubtful.push({ text, row, mark: spelling.doubtful });
    else if (spelling) unmarked++;
  };
  for (const { index, sample } of spread(columns.length, 50).map((at) => columns[at]))
    for (const row of sample.slice(0, 50)) look(row, index);
  const undecided = (): boolean => votes["."] + votes[","] === 0;
  for (let record = 0; record < rows.length && undecided() && doubtful.length < 5000; record++) {
    for (const { index } of columns) {
      const isWhole = !Number.isNaN(grid.number(rows[record], index, -1));
      if (!isWhole && grid.start < grid.end) look(rows[record], index);
    }
  }
  if (!undecided()) return votes[","] > votes["."] ? "," : ".";
  if (doubtful.length === 0 || grid.separator === ",") return ".";

  const { text, row, mark } = doubtful[0];
  const doubt = `${quote(text)} on line ${grid.lineName(row)} may have a decimal mark or a thousands mark`;
  const remedy = "--decimal point or --decimal comma";
  if (unmarked === 0) {
    // Every number has the mark, so a wrong guess would change only the unit.
    if ((mark === ",") !== (grid.separator === ";"))
      findings.warn("ambiguous-number", `${doubt}; it is read as decimal, unless you give ${remedy}`);
    return mark;
  }
  // Beside whole numbers, decimals would have lost their final zeros, and some would be shorter than three digits.
  const isThousands = doubtful.length >= 100 || doubtful.some((cell) => /0\D*$/.test(cell.text));
  if (!isThousands) throw new InputError(`${doubt}; give ${remedy}`);
  findings.warn("ambiguous-number", `${doubt}; it is read as thousands, unless you give ${remedy}`);
  return mark === "," ? "." : ",";
}
