// A schema comes from a person, so each slip in it is named with its place.

import { InputError } from "../errors.js";
import { AXIS_ROLES, FIELD_ROLES, KIND_NAMES, QUANTITIES, type Range, type SchemaPatch } from "./types.js";

type Check = (value: unknown, place: string) => void;

/** The schema is wrong in itself, or does not go with the data. */
export class SchemaError extends InputError {
  constructor(place: string, cause: string) {
    super(`${place ? `${place} of the schema` : "the schema"} ${cause}`);
  }
}

const must =
  (test: (value: unknown) => boolean, remedy: string): Check =>
  (value, place) => {
    if (!test(value)) throw new SchemaError(place, `is ${JSON.stringify(value)?.slice(0, 60)}; ${remedy}`);
  };

const oneOf = (names: readonly string[]): Check =>
  must((value) => names.includes(value as string), `use one of ${names.join(", ")}`);
const text = must((value) => typeof value === "string", "give text in quotes");
const truth = must((value) => typeof value === "boolean", "give true or false");
const number = must(Number.isFinite, "give a number");
const period = must((value) => Number.isInteger(value) && (value as number) > 1, "give a whole number from 2");
const code = must((value) => typeof value === "string" || Number.isFinite(value), "give text or a number");

const listOf =
  (check: Check): Check =>
  (value, place) => {
    must(Array.isArray, "give a list in [ ]")(value, place);
    for (const [n, item] of (value as unknown[]).entries()) check(item, `${place}[${n}]`);
  };

const objectOf =
  (checks: Readonly<Record<string, Check>>, needed?: string): Check =>
  (value, place) => {
    must((some) => typeof some === "object" && some !== null && !Array.isArray(some), "give an object in { }")(
      value,
      place,
    );
    const entries = Object.entries(value as object).filter(([, own]) => own !== undefined);
    if (needed && entries.every(([key]) => key !== needed)) throw new SchemaError(place, `has no "${needed}"; add one`);
    for (const [key, own] of entries) {
      if (!Object.hasOwn(checks, key))
        throw new SchemaError(place, `has the unknown key "${key}"; use ${Object.keys(checks).join(", ")}`);
      checks[key](own, place ? `${place}.${key}` : key);
    }
  };

const range: Check = (value, place) => {
  objectOf({ minimum: number, maximum: number })(value, place);
  const { minimum = -Infinity, maximum = Infinity } = value as Range;
  if (minimum > maximum) throw new SchemaError(place, `has a minimum of ${minimum} above its maximum; swap them`);
};

const LEVEL = {
  name: text,
  role: oneOf(FIELD_ROLES),
  quantity: oneOf(QUANTITIES),
  constraints: range,
  bounds: range,
  categories: listOf(number),
  atLeast: listOf(text),
  sumOf: listOf(text),
  restOf: (value: unknown, place: string): void => {
    for (const needed of ["total", "fields"]) objectOf({ total: number, fields: listOf(text) }, needed)(value, place);
  },
  replace: truth,
  fill: truth,
  missingValues: listOf(code),
  reason: text,
};

const axis = objectOf({
  name: text,
  role: oneOf(AXIS_ROLES),
  periods: listOf(period),
  continuous: truth,
  ordered: truth,
  outer: truth,
  reason: text,
});
const field = objectOf({ ...LEVEL, of: text, bad: listOf(code), levels: listOf(objectOf(LEVEL, "name")) }, "name");
const schema = objectOf({ kind: oneOf(KIND_NAMES), reason: text, axes: listOf(axis), fields: listOf(field) });

/** Returns all or part of a schema as it is, or throws an `InputError` that names its first slip. */
export function checkSchema(value: unknown): SchemaPatch {
  schema(value, "");
  for (const [n, { role, of, bad }] of ((value as SchemaPatch).fields ?? []).entries())
    if ((role === "flag") !== (of !== undefined) || (role === "flag") !== (bad !== undefined))
      throw new SchemaError(`fields[${n}]`, 'is half a flag; give it all of "role": "flag", "of" and "bad", or none');
  return value as SchemaPatch;
}
