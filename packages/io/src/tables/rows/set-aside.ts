// Rows that look like data until the table is understood: those without a time, and those that overlapping downloads repeat.

import { listSome } from "../../faults.js";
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

export function withoutUndated(layout: Layout, records: readonly number[]): Layout {
  const [{ rows, undated = [] }, dropped] = [layout, new Set(records)];
  return {
    ...layout,
    rows: rows.filter((_, record) => !dropped.has(record)),
    undated: [...undated, ...records.map((record) => rows[record])],
  };
}

export function reportSetAside({ cells: { grid }, copies, undated }: Layout, findings: Findings): void {
  const lines = undated?.map((row) => grid.lineName(row));
  if (lines)
    findings.note(`Carried through for want of a time: line${lines.length > 1 ? "s" : ""} ${listSome(lines)}.`);
  if (!copies) return;
  const [copy, original] = [...copies][0].map((row) => grid.lineName(row));
  const more = copies.size > 1 ? `, and ${formatCount(copies.size - 1)} more lines repeat others` : "";
  findings.warn(
    "duplicate-key",
    `line ${copy} repeats line ${original} exactly${more}; such rows are fitted once, and all come back cleaned alike`,
  );
}
