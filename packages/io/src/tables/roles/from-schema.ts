// What a user's schema says of a table's columns. `clean` refuses the names that the table lacks.

import type { FieldPatch } from "@lowrank/core";
import { InputError, matchNames, type SchemaField, type SchemaPatch } from "@lowrank/core";
import type { ColumnRole, ReadOptions } from "../../dataset.js";
import { quote } from "../../faults.js";
import { type Layout, namesOf } from "../layout/layout.js";
import type { Placement } from "../rows/placement.js";

/** The schema's fields, and their levels. */
export const entriesOf = ({ fields = [] }: SchemaPatch = {}): FieldPatch[] =>
  fields.flatMap((field) => [field, ...(field.levels ?? [])]);

/** The options with the schema's words for holes. Its numbers are for `clean`, which takes them field by field. */
export function withMissingWords(options: ReadOptions): ReadOptions {
  const words = entriesOf(options.schema)
    .flatMap(({ missingValues = [] }) => missingValues)
    .filter((word) => Number.isNaN(Number(word)));
  return words.length > 0 ? { ...options, missing: [...(options.missing ?? []), ...words] } : options;
}

/** The options under which the columns get the roles that the schema gives them. Undefined if they have those. */
export function withRoles(
  layout: Layout,
  inferred: readonly ColumnRole[],
  options: ReadOptions,
): ReadOptions | undefined {
  const names = inferred.map(({ name }) => name);
  const before = inferred.map(({ role }): SchemaField["role"] => (role === "time" ? "key" : role));
  const [roles, entries] = [[...before], options.schema?.fields ?? []];
  for (const [n, { name, role }] of entries.entries()) {
    // In a whole schema, each entry speaks of the column in its own place, even if two have the same name.
    const columns = entries.length === names.length && names[n] === name ? [n] : matchNames(name, names);
    for (const column of role ? columns : [])
      roles[column] = role === "flag" ? "carried" : (role as SchemaField["role"]);
  }
  if (roles.every((role, n) => role === before[n])) return undefined;
  const all = namesOf(layout);
  const having = (role: SchemaField["role"]): string[] =>
    names
      .filter((_, n) => roles[n] === role)
      .map((name) => (layout.names.includes(name) ? name : String(all.indexOf(name) + 1)));
  const hasSameKeys = roles.every((role, n) => (role === "key") === (before[n] === "key"));
  return {
    ...options,
    index: hasSameKeys ? options.index : having("key"),
    value: having("value"),
    carry: having("carried"),
  };
}

/** 1 on each of the table's values that a column of flags rejects. */
export function rejectedValues(
  {
    layout,
    names: values,
    placement: { owners, size },
  }: { layout: Layout; names: readonly string[]; placement: Placement },
  schema: SchemaPatch = {},
): Uint8Array | undefined {
  const flags = (schema.fields ?? []).filter(({ role }) => role === "flag");
  if (flags.length === 0) return undefined;
  const [names, { cells, rows }, rejected] = [namesOf(layout), layout, new Uint8Array(size * values.length)];
  for (const { name, of = "", bad = [] } of flags) {
    const [columns, targets] = [matchNames(name, names), matchNames(of, values)];
    if (columns.length > 1)
      throw new InputError(
        `the schema's flag ${quote(name)} stands for ${columns.length} columns; give each flag its own entry`,
      );
    const [words, numbers] = [bad.map(String), bad.filter((code) => code !== "").map(Number)];
    const isBad = (row: number): boolean =>
      words.includes(cells.grid.text(row, columns[0]).trim()) ||
      (cells.kind(row, columns[0]) === "number" && numbers.includes(cells.roughValue(row, columns[0])));
    for (const [place, record] of columns.length > 0 ? owners.entries() : [])
      if (record >= 0 && isBad(rows[record])) for (const at of targets) rejected[place * values.length + at] = 1;
  }
  return rejected;
}
