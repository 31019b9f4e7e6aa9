// The user's part of a schema, laid over the inferred one.

import { SchemaError } from "../check.js";
import type { AxisHint } from "../hints.js";
import { listOf, matchNames } from "../names.js";
import type { FieldPatch, SchemaAxis, SchemaField, SchemaPatch } from "../types.js";

const quoted = (name: string): string => JSON.stringify(name);

/** What the patch says of each axis. */
export function patchedAxes({ axes = [] }: SchemaPatch, hints: readonly AxisHint[]): Partial<SchemaAxis>[] {
  const names = hints.map(({ name }, axis) => name ?? `axis ${axis}`);
  const patched = hints.map((): Partial<SchemaAxis> => ({}));
  for (const [n, own] of axes.entries()) {
    const axis = own.name === undefined || own.name === names[n] ? n : names.indexOf(own.name);
    if (!(axis in names))
      throw new SchemaError(`axes[${n}]`, `is none of the data's axes; name one of ${listOf(names, quoted)}`);
    patched[axis] = { ...patched[axis], ...own };
  }
  return patched;
}

type Rules = Omit<FieldPatch, "name" | "role" | "reason" | "levels" | "of" | "bad">;

/** What was inferred of one quantity says nothing of another. */
function withRules(field: SchemaField, rules: Rules): SchemaField {
  const { bounds: _, categories: __, ...bare } = field;
  const patched = { ...((rules.quantity ?? field.quantity) === field.quantity ? field : bare), ...rules };
  const isSame = Object.entries(rules).every(
    ([key, value]) => JSON.stringify(value) === JSON.stringify(field[key as keyof Rules]),
  );
  return isSame ? field : { ...patched, reason: "the schema says so" };
}

/**
 * `columns` are all that have a name of their own, and `fields` those that the cells belong to. Unless `areColumns`,
 * what is said of the columns of values holds for every field.
 */
export function patchFields(
  { fields: entries = [] }: SchemaPatch,
  inferred: { columns: readonly SchemaField[]; fields: readonly SchemaField[]; areColumns: boolean },
): { fields: SchemaField[]; flags: Map<number, Pick<SchemaField, "of" | "bad">> } {
  const { columns, areColumns } = inferred;
  const fields = [...inferred.fields];
  const flags = new Map<number, Pick<SchemaField, "of" | "bad">>();
  const values = [...columns.keys()].filter((n) => columns[n].role === "value");
  const named = areColumns ? columns : [...columns, ...fields];
  const names = named.map(({ name }) => name);

  const enter = (entry: FieldPatch, place: string, siblings: readonly FieldPatch[], first = 0): void => {
    const { name, role, reason: _, levels = [], of, bad, ...given } = entry;
    const rules: Rules = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    let found = matchNames(name, names.slice(first)).map((n) => first + n);
    if (found.length === 0)
      throw new SchemaError(
        place,
        `names ${quoted(name)}, which the data lacks; name some of ${listOf(names, quoted)}`,
      );
    // Columns of the same name take their entries in turn.
    const twins = found.length > 1 ? siblings.filter((other) => other.name === name) : [];
    if (twins.length > 1 && twins.length <= found.length) found = [found[twins.indexOf(entry)]];
    // A category of text is the reader's to fill.
    found = found.filter((n) => !(named[n].role === "carried" && named[n].quantity));
    if (found.length === 0) return;
    const contrary = role && found.find((n) => named[n].role !== (role === "flag" ? "carried" : role));
    if (contrary !== undefined)
      throw new SchemaError(
        place,
        `makes ${quoted(names[contrary])} a ${role}, which this data does not allow; leave its role out`,
      );
    if (of !== undefined && !values.some((n) => matchNames(of, [names[n]]).length > 0))
      throw new SchemaError(
        `${place}.of`,
        `names ${quoted(of)}, which is no column of values; name the one that the flag speaks of`,
      );
    const related = [...(rules.atLeast ?? []), ...(rules.sumOf ?? []), ...(rules.restOf?.fields ?? [])];
    const stranger = related.find((other) => other === name || fields.every((field) => field.name !== other));
    if (stranger !== undefined)
      throw new SchemaError(
        place,
        `is related to ${quoted(stranger)}, which is no other field of values; name one in full`,
      );
    if (role === "flag") for (const n of found) flags.set(n, { of, bad });

    const own = found.filter((n) => named[n].role === "value");
    if (own.length === 0 && Object.keys(rules).length > 0)
      throw new SchemaError(
        place,
        `gives rules to ${quoted(name)}, which is not cleaned; add "role": "value", or leave them out`,
      );
    const isForAll = !areColumns && own.some((n) => n < columns.length);
    const targets = isForAll
      ? [...fields.keys()]
      : own.map((n) => (areColumns ? values.indexOf(n) : n - columns.length));
    for (const field of targets) {
      const patched = withRules(fields[field], rules);
      if (isForAll && patched !== fields[field] && values.some((n) => !own.includes(n)))
        throw new SchemaError(
          place,
          `gives rules to ${quoted(name)} alone, but all columns of values hold the same series; name "*", or a series`,
        );
      fields[field] = patched;
    }
    for (const [n, level] of levels.entries())
      enter(level, `${place}.levels[${n}]`, levels, areColumns ? 0 : columns.length);
  };
  for (const [n, entry] of entries.entries()) enter(entry, `fields[${n}]`, entries);
  return { fields, flags };
}
