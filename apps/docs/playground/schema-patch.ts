// The form's corrections, as the patch that `--schema` takes.
import type { FieldPatch, Schema, SchemaField, SchemaPatch } from "@lowrank/core";

export const KINDS: Schema["kind"][] = [
  "series",
  "records",
  "picture",
  "video",
  "cube",
  "volume",
  "maps",
  "ratings",
  "array",
];
export const AXIS_ROLES: Schema["axes"][number]["role"][] = ["time", "space", "band", "colour", "entity", "field"];
export const ROLES: SchemaField["role"][] = ["key", "value", "flag", "carried"];
export const QUANTITIES: SchemaField["quantity"][] = ["level", "amount", "running total", "angle", "category"];

/** Each column, and after a long table's key its series, with the corrections laid over what was inferred. */
export function formFields(schema: Schema, patch: SchemaPatch = {}): SchemaField[] {
  const told = new Map(patch.fields?.map((field) => [field.name, field]));
  return schema.fields
    .flatMap((field) => [field, ...(field.levels ?? [])])
    .map((field) => ({ ...field, ...told.get(field.name) }) as SchemaField);
}

/** A column that gets another role starts afresh, since the rules of one role mean nothing to the next. */
export function withField(patch: SchemaPatch = {}, name: string, change: Omit<FieldPatch, "name">): SchemaPatch {
  const fields = patch.fields ?? [];
  const before = change.role ? undefined : fields.find((field) => field.name === name);
  return { ...patch, fields: [...fields.filter((field) => field.name !== name), { ...before, ...change, name }] };
}

export function withAxis(patch: SchemaPatch = {}, name: string, role: Schema["axes"][number]["role"]): SchemaPatch {
  return { ...patch, axes: [...(patch.axes ?? []).filter((axis) => axis.name !== name), { name, role }] };
}
