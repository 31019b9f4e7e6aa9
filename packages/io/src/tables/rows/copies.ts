// Downloads that overlap leave the same rows twice in a file.

import { formatCount } from "../../limits.js";
import type { Findings } from "../findings.js";
import type { Layout } from "../layout/layout.js";
import { distinctSpans, firstRecords } from "../roles/key.js";

/** The same table without the rows that repeat an earlier one byte for byte. Undefined if there is none. */
export function withoutCopies(layout: Layout): Layout | undefined {
  const { rows, cells } = layout;
  const { codes, levels } = distinctSpans(layout, (row) => cells.grid.locateRow(row));
  if (levels === rows.length) return undefined;
  const firsts = firstRecords(codes, levels);
  const copies = new Map<number, number>();
  for (const [record, code] of codes.entries())
    if (firsts[code] !== record) copies.set(rows[record], rows[firsts[code]]);
  return { ...layout, rows: rows.filter((row) => !copies.has(row)), copies };
}

export function warnOfCopies({ cells, copies }: Layout, { warnings }: Findings): void {
  if (!copies) return;
  const [copy, original] = [...copies][0].map((row) => cells.grid.line(row));
  const more = copies.size > 1 ? `, and ${formatCount(copies.size - 1)} more lines repeat others` : "";
  const message = `line ${copy} repeats line ${original} exactly${more}; such rows are fitted once, and all come back cleaned alike`;
  warnings.push({ code: "duplicate-key", message });
}
