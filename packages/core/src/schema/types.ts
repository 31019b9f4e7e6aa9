// What the data is, as plain JSON. Names follow Frictionless Table Schema where it has one.

export const KIND_NAMES = [
  ...(["series", "records"] as const),
  ...(["picture", "video", "cube", "volume", "maps"] as const),
  ...(["ratings", "array"] as const),
] as const;
export type KindName = (typeof KIND_NAMES)[number];

export const AXIS_ROLES = ["time", "space", "band", "colour", "entity", "field"] as const;
export type AxisRole = (typeof AXIS_ROLES)[number];

export const FIELD_ROLES = ["key", "value", "flag", "carried"] as const;
export const QUANTITIES = ["level", "amount", "running total", "angle", "category"] as const;

export interface SchemaAxis {
  readonly name: string;
  readonly role: AxisRole;
  /** For time: the lengths of its cycles in steps, shortest first. */
  readonly periods?: readonly number[];
  /** Set if a slice without any reading is filled from those beside it. */
  readonly continuous?: boolean;
  /** Whether its order means anything. If unset, the fit tries how alike neighbours are. */
  readonly ordered?: boolean;
  /** For the coarser of two axes of time, as the days of sensor x day x hour. */
  readonly outer?: boolean;
  readonly reason?: string;
}

export interface Range {
  readonly minimum?: number;
  readonly maximum?: number;
}

export interface SchemaField {
  readonly name: string;
  readonly role: (typeof FIELD_ROLES)[number];
  readonly quantity?: (typeof QUANTITIES)[number];
  /** A reading outside them is replaced, and no fill lies outside. */
  readonly constraints?: Range;
  /** No fill lies outside them, unless the model is exact. Readings may. */
  readonly bounds?: Range;
  /** For a category: the only values that a fill takes. */
  readonly categories?: readonly number[];
  /** In a row with a fill, it is not below these fields. */
  readonly atLeast?: readonly string[];
  /** In a row with a fill, it is the sum of these fields. */
  readonly sumOf?: readonly string[];
  /** In a row with a fill, it is what these fields leave of a total, as the last of some percentages is. */
  readonly restOf?: { readonly total: number; readonly fields: readonly string[] };
  /** If false, its faults are only listed. */
  readonly replace?: boolean;
  /** If false, its holes stay. If true, even the blanks that the calendar or another column predicts are filled. */
  readonly fill?: boolean;
  /** Values that stand for "no reading". */
  readonly missingValues?: readonly (string | number)[];
  /** For a flag: the field that it speaks of, and the flags that reject a reading. */
  readonly of?: string;
  readonly bad?: readonly (string | number)[];
  /** For the key that tells a long table's series apart: those series, each described as a column of values is. */
  readonly levels?: readonly SchemaField[];
  /** Why it was inferred so. It is ignored on input. */
  readonly reason?: string;
}

export interface Schema {
  readonly kind: KindName;
  readonly reason?: string;
  readonly axes: readonly SchemaAxis[];
  /** Every column of a table, in the file's order. An array has one for each slice of its axis of fields, or just one. */
  readonly fields: readonly SchemaField[];
}

/** Part of a field. Its name may hold `*`. */
export type FieldPatch = Partial<Omit<SchemaField, "levels">> & {
  readonly name: string;
  readonly levels?: readonly FieldPatch[];
};

/** All or part of a schema. An axis is found by its name, or else by its place. */
export interface SchemaPatch {
  readonly kind?: KindName;
  readonly reason?: string;
  readonly axes?: readonly Partial<SchemaAxis>[];
  readonly fields?: readonly FieldPatch[];
}
