import { InputError } from "@lowrank/core";
import { latin1 } from "../../bytes/views.js";
import { parseNumber } from "./cells.js";
import type { Text } from "./encoding.js";
import { Grid } from "./grid.js";

/** Rarest first: where two split a file equally well, commas are more likely to be decimal marks. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE_ROWS = 400;
const SAMPLE_CELLS = 20_000;

/** How many numbers the first rows fall into, and how many of those rows are split at all. */
function trial(text: Text, separator: string): { separator: string; numbers: number; splitShare: number } {
  let grid: Grid;
  try {
    grid = new Grid({ ...text, bytes: text.bytes.subarray(0, 1 << 20) }, separator, SAMPLE_ROWS);
  } catch {
    // The cut, or the wrong separator, left a quote open. Without quotes the count is still telling.
    const bytes = text.bytes.subarray(0, 1 << 18).filter((byte) => byte !== 34);
    grid = new Grid({ ...text, bytes }, separator, SAMPLE_ROWS);
  }
  let [numbers, split, filled, cells] = [0, 0, 0, 0];
  for (let row = 0; row < grid.rowCount && (cells < SAMPLE_CELLS || row < 10); row++) {
    const width = grid.width(row);
    if (width > 1 || (grid.locate(row, 0) && grid.bytes[grid.start] !== 35)) filled++;
    if (width < 2) continue;
    split++;
    for (let column = 0; column < Math.min(width, SAMPLE_CELLS); column++, cells++) {
      if (!Number.isNaN(grid.number(row, column)) || parseNumber(grid.text(row, column))) numbers++;
    }
  }
  return { separator, numbers, splitShare: split / (filled || 1) };
}

export function findSeparator(text: Text, asked: string | undefined): string {
  if (asked !== undefined) {
    if (/^[\t -~]$/.test(asked) && !/["\d]/.test(asked)) return asked;
    throw new InputError("--separator needs one ASCII character other than a quote or digit, or tab, or space");
  }
  const declared = /^"?sep=([\t -/:-~])"?[\r\n]/i.exec(latin1(text.bytes.subarray(0, 8)))?.[1];
  if (declared) return declared;
  const trials = SEPARATORS.map((separator) => trial(text, separator));
  // Decimal commas split nearly as many numbers off as the true separator, which then splits the header too.
  const worth = ({ numbers, splitShare }: (typeof trials)[number]): number => numbers * splitShare;
  const best = trials.reduce((winner, next) => (worth(next) > 1.2 * worth(winner) ? next : winner));
  if (best.numbers > 0 && best.splitShare > 0.5) return best.separator;
  const spaced = worth(trial(text, " "));
  // Rows without a reading hold no number, and a name such as "probe 2" at the end of their header may hold one.
  const silent = trials.find(({ numbers, splitShare }) => numbers === 0 && splitShare === 1);
  if (silent && best.numbers === 0 && spaced <= 1) return silent.separator;
  return spaced > 2 * worth(best) && best.splitShare <= 0.5 ? " " : best.numbers ? best.separator : ",";
}
