import { InputError } from "@lowrank/core";
import type { ReadOptions } from "../dataset.js";
import { quote } from "../faults.js";
import { type DecimalMark, parseNumber, type Spelling } from "./cells.js";
import type { Findings } from "./findings.js";
import type { Layout } from "./layout/layout.js";
import type { Column } from "./roles/columns.js";
import { commonest, share, spread } from "./samples.js";

/** How a column writes its numbers, so that new ones look like the rest. */
export interface NumberStyle {
  readonly decimal: DecimalMark;
  readonly thousands?: string;
  /** Undefined where the column has a number of significant digits instead. */
  readonly decimals?: number;
  /** Set if the column is in scientific notation. Its `decimals` are then those of the mantissa. */
  readonly exponent?: { readonly letter: string; readonly plus: string; readonly width: number };
  readonly keepsZeros: boolean;
  readonly digits: number;
  readonly prefix: string;
  readonly suffix: string;
}

/** The table's decimal mark. Numbers such as 1,234 prove nothing, so others have to. */
export function findDecimalMark(
  { cells: { grid }, rows }: Layout,
  columns: readonly Column[],
  options: ReadOptions,
  { warnings }: Findings,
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
  const doubt = `${quote(text)} on line ${grid.line(row)} may have a decimal mark or a thousands mark`;
  const remedy = "--decimal point or --decimal comma";
  if (unmarked === 0) {
    // Every number has the mark, so a wrong guess would change only the unit.
    if ((mark === ",") !== (grid.separator === ";")) {
      warnings.push({
        code: "ambiguous-number",
        message: `${doubt}; it is read as decimal, unless you give ${remedy}`,
      });
    }
    return mark;
  }
  // Beside whole numbers, decimals would have lost their final zeros, and some would be shorter than three digits.
  const isThousands = doubtful.length >= 100 || doubtful.some((cell) => /0\D*$/.test(cell.text));
  if (!isThousands) throw new InputError(`${doubt}; give ${remedy}`);
  warnings.push({ code: "ambiguous-number", message: `${doubt}; it is read as thousands, unless you give ${remedy}` });
  return mark === "," ? "." : ",";
}

export function findStyle({ cells: { grid, decimal } }: Layout, { index, sample }: Column): NumberStyle {
  const all = sample
    .map((row) => parseNumber(grid.text(row, index), decimal))
    .filter((spelling): spelling is Spelling => Number.isFinite(spelling?.value));
  const exponents = all.flatMap(({ exponent }) => exponent ?? []);
  const isScientific = exponents.length > 0.9 * all.length;
  // A stray cell in the other notation, such as 1e308, says nothing about the column.
  const isMixed = !isScientific && exponents.length > Math.max(1, 0.1 * all.length);
  const spellings = all.filter(({ exponent }) => isMixed || (exponent !== undefined) === isScientific);
  const most = (field: "decimals" | "digits"): number => Math.max(0, ...spellings.map((spelling) => spelling[field]));
  const decimals = most("decimals");
  const free = spellings.length < 3 || isMixed || (decimals > 12 && !isScientific);
  return {
    decimal,
    thousands: spellings.find(({ thousands }) => thousands)?.thousands,
    decimals: free ? undefined : decimals,
    ...(isScientific && {
      exponent: {
        letter: exponents[0][0],
        plus: exponents.some((text) => /^.\d/.test(text)) ? "" : "+",
        width: Math.min(...exponents.map((text) => text.replace(/\D/g, "").length)),
      },
    }),
    keepsZeros: share(spellings, (spelling) => spelling.decimals === decimals) === 1,
    digits: Math.min(15, Math.max(7, most("digits"))),
    prefix: commonest(spellings.map(({ prefix }) => prefix)) ?? "",
    suffix: commonest(spellings.map(({ suffix }) => suffix)) ?? "",
  };
}

/** A value at the column's precision, with a decimal point and nothing else. */
export function roundedText(value: number, { decimals, exponent, keepsZeros, digits }: NumberStyle): string {
  if (decimals === undefined || !(Math.abs(value) < (exponent ? Infinity : 1e15)))
    return String(Number(value.toPrecision(digits)));
  const trimmed = (fixed: string): string => (keepsZeros || decimals === 0 ? fixed : fixed.replace(/\.?0+$/, ""));
  if (!exponent) return trimmed(value.toFixed(decimals).replace(/^-(?=[0.]*$)/, ""));
  const [mantissa, power] = value.toExponential(decimals).split("e");
  const sign = power[0] === "-" ? "-" : exponent.plus;
  return trimmed(mantissa) + exponent.letter + sign + power.slice(1).padStart(exponent.width, "0");
}

export function spellNumber(value: number, style: NumberStyle): string {
  const { decimal, thousands, prefix, suffix } = style;
  const [whole, fraction] = roundedText(value, style).split(".");
  const grouped = thousands ? whole.replace(/\B(?=(\d{3})+$)/g, thousands) : whole;
  const number = fraction === undefined ? grouped : grouped + decimal + fraction;
  return (prefix && number[0] === "-" ? `-${prefix}${number.slice(1)}` : prefix + number) + suffix;
}
