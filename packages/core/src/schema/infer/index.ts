// The one place that says what the data is: from the file, from the values, and above both from the user.

import type { GridValues } from "../../arrays/grid.js";
import type { Shape } from "../../arrays/types.js";
import { TURN } from "../angles.js";
import { type BoundSchema, fieldAxisOf, fieldFinder } from "../bound.js";
import { checkSchema } from "../check.js";
import { sentinelsOf, withoutSentinels } from "../constraints.js";
import type { SchemaOptions } from "../hints.js";
import type { Schema, SchemaField } from "../types.js";
import { inferAxes } from "./axes.js";
import { Evidence } from "./evidence.js";
import { excerptOf } from "./excerpt.js";
import { amongColumns, areColumns, fieldNames, inferMeasures } from "./fields.js";
import { patchedAxes, patchFields } from "./patch.js";
import { angleFrom } from "./quantities.js";
import { inferRelations } from "./relations.js";
import { findSentinels } from "./sentinels.js";

export { excerptCells } from "./excerpt.js";

export interface Circumstances {
  /** If the grid is only the excerpt of an array: the shape of that. */
  readonly shape?: Shape;
  /** What a saved model knows of the same data. It stands in for the inference, which a few new rows would mislead. */
  readonly saved?: {
    readonly schema?: Schema;
    readonly fields?: readonly Partial<SchemaField>[];
    readonly sentinels: readonly number[];
  };
}

/** An angle that the user names runs from −180 if any of its readings is negative. */
function withTurns(schema: BoundSchema, excerpt: GridValues): SchemaField[] {
  const fieldOf = fieldFinder(schema, excerpt);
  return schema.fields.map((field, n) => {
    if (field.quantity !== "angle" || field.bounds?.minimum !== undefined) return field;
    const isSigned = excerpt.values.some((value, cell) => value < 0 && value >= -TURN / 2 && fieldOf(cell) === n);
    return { ...angleFrom(isSigned ? -TURN / 2 : 0), ...field };
  });
}

export function inferSchema(grid: GridValues, options: SchemaOptions, circumstances: Circumstances = {}): BoundSchema {
  const { shape = grid.shape, saved } = circumstances;
  const { columns = [], notMissing = [] } = options;
  const patch = checkSchema(options.schema ?? {});
  const [hints, excerpt] = [shape.map((_, axis) => options.axes?.[axis] ?? {}), excerptOf(grid)];
  const earlier = saved?.schema?.axes.length === shape.length ? saved.schema : undefined;
  const roles = patchedAxes(patch, hints).map((own, axis) => {
    const { role, continuous, outer } = (!patch.kind && earlier?.axes[axis]) || {};
    return { ...(role && { role }), ...(role === "time" && !hints[axis].kind && { continuous, outer }), ...own };
  });
  const layout = inferAxes(new Evidence(excerpt, shape, hints, roles), patch.kind ?? earlier?.kind);
  const axes = layout.axes.map((axis, n) => ({ ...axis, label: hints[n].label, instant: hints[n].instant }));
  const fieldAxis = fieldAxisOf(axes, shape);
  const frame = { kind: layout.kind, shape, axes, fieldAxis };
  const names = fieldNames(frame, columns);

  const isWhole = fieldAxis !== undefined && grid.shape[fieldAxis] === shape[fieldAxis] && !grid.indices;
  const found = findSentinels(grid, isWhole ? fieldAxis : undefined, notMissing, saved?.sentinels ?? []);
  // Fields that the model cannot tell apart share what it knows of the first.
  const before =
    saved?.fields?.length === names.length
      ? saved.fields
      : saved?.fields?.length === 1 || (earlier && fieldAxis === undefined)
        ? names.map(() => saved?.fields?.[0] ?? {})
        : [];
  const bare = names.map((name, n): SchemaField => {
    const kept = before[n] ? sentinelsOf(before[n]).filter((code) => !notMissing.includes(code)) : [];
    const missingValues = [...new Set([...kept, ...found[isWhole ? n : 0]])].map(String);
    return { ...before[n], name, role: "value", missingValues: missingValues.length > 0 ? missingValues : undefined };
  });

  const isOwn = columns.length === 0 || areColumns(names, columns);
  const patched = (fields: readonly SchemaField[]): ReturnType<typeof patchFields> =>
    patchFields(patch, { columns: amongColumns(fields, columns, frame), fields, areColumns: isOwn });
  const bind = (fields: readonly SchemaField[]): BoundSchema => ({
    ...frame,
    fields,
    guessedSentinels: [],
    json: { ...layout, fields },
  });
  // The user's sentinels are no readings either.
  const sampled = {
    ...frame,
    fieldAxis: excerpt.shape[fieldAxis ?? 0] === shape[fieldAxis ?? 0] ? fieldAxis : undefined,
  };
  const readings = withoutSentinels({ ...bind(patched(bare).fields), ...sampled }, excerpt);
  const column = isOwn ? "" : columns.find(({ role }) => role === "value")?.name;
  const measures = before.length > 0 ? [] : inferMeasures(readings, frame, names, column);
  const related = before.length > 0 ? [] : inferRelations(readings, frame, names);
  const inferred = (n: number): Partial<SchemaField> =>
    related[n]?.reason
      ? { ...measures[n], ...related[n], reason: `${measures[n].reason}; ${related[n].reason}` }
      : measures[n];
  const { fields: ruled, flags } = patched(
    bare.map(({ name, role, ...rest }, n) => ({ name, role, ...inferred(n), ...rest })),
  );
  const fields = withTurns(bind(ruled), readings);

  const told = new Set((patch.fields ?? []).flatMap((entry) => [entry, ...(entry.levels ?? [])]).flatMap(sentinelsOf));
  const listed = amongColumns(fields, columns, frame).map(
    (field, n): SchemaField =>
      flags.has(n) ? { ...field, role: "flag", ...flags.get(n), reason: "the schema says so" } : field,
  );
  return {
    ...bind(fields),
    json: JSON.parse(JSON.stringify({ ...layout, fields: listed })),
    guessedSentinels: [...new Set(found.flat())].filter(
      (code) => !told.has(code) && fields.some((field) => sentinelsOf(field).includes(code)),
    ),
  };
}
