// The columns of text that a schema calls categories. The table carries them, and their holes are filled afterwards.

import { matchNames } from "@lowrank/core";
import type { CategoryColumn, ReadOptions } from "../../dataset.js";
import { quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import { columnName, type Layout, namesOf } from "../layout/layout.js";
import type { Placement } from "../rows/placement.js";
import type { ValueReader } from "./value-reader.js";

/** Categories that are all numbers are values like any others. */
export function findTextCategories(layout: Layout, { schema }: ReadOptions): number[] {
  const names = namesOf(layout);
  const named = (schema?.fields ?? [])
    .filter(({ quantity, role }) => quantity === "category" && role !== "key")
    .flatMap(({ name }) => matchNames(name, names));
  const holds = (column: number, kind: string): boolean =>
    layout.rows.some((row) => layout.cells.kind(row, column) === kind);
  return [...new Set(named)].filter((column) => holds(column, "word") || !holds(column, "number"));
}

/** The options under which those columns are neither keys nor values. */
export function carrying(layout: Layout, columns: readonly number[], options: ReadOptions): ReadOptions {
  if (columns.length === 0) return options;
  const names = columns.map((column) => columnName(layout, column));
  const fields = [...(options.schema?.fields ?? []), ...names.map((name) => ({ name, role: "carried" as const }))];
  return { ...options, schema: { ...options.schema, fields } };
}

/** "None" and "NA" may well be classes. Such a word is a hole only if it was named as one, or marks the numbers' holes too. */
export function readTextCategories(
  { layout, placement, reader }: { layout: Layout; placement: Placement; reader: ValueReader },
  columns: readonly number[],
  { missing = [], schema }: ReadOptions,
  findings: Findings,
): CategoryColumn[] {
  const { cells, rows } = layout;
  const textAt = (row: number, column: number): string => cells.grid.text(row, column).trim();
  const amongNumbers = (word: string): boolean =>
    reader.columns.some(({ index }) => rows.some((row) => textAt(row, index) === word));
  return columns.flatMap((column) => {
    const name = columnName(layout, column);
    if (schema?.fields?.some((field) => field.fill === false && matchNames(field.name, [name]).length > 0)) return [];
    const texts = Array.from(placement.owners, (record) => (record < 0 ? "" : textAt(rows[record], column)));
    const words = [...new Set(texts)].filter((text) => text !== "" && cells.isMissing(text));
    const holes = ["", ...words.filter((word) => missing.includes(word) || amongNumbers(word))];
    for (const word of words.filter((some) => !holes.includes(some)))
      findings.note(`${quote(word)} is taken for a class of ${quote(name)}; --missing makes it a hole.`);
    return { name, texts: texts.map((text) => (holes.includes(text) ? null : text)) };
  });
}
