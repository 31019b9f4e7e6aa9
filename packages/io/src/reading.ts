// How a table was read is saved with its model. One day's file is too short to show its keys, roles and order of dates.
import { InputError, type NdArray, type Shape } from "@lowrank/core";
import { utf8 } from "./bytes/views.js";
import type { ColumnRole, Dataset, ReadOptions } from "./dataset.js";

type Arrays = Readonly<Record<string, NdArray>>;

interface Reading {
  readonly options: ReadOptions;
  readonly columns?: readonly Pick<ColumnRole, "name" | "role">[];
}

const SAVED_OPTIONS = [
  "missing",
  "variable",
  "absent",
  "header",
  "separator",
  "decimal",
  "dates",
  "encoding",
  "schema",
] as const;

const givenOf = (options: object): ReadOptions =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));

/** A model's arrays, with how its data was read. */
export function withReading(
  arrays: Arrays,
  { columns, dates }: Pick<Dataset, "columns" | "dates">,
  asked: ReadOptions,
): Arrays {
  // Of the schema, only what the reader follows. The columns' roles are saved as they turned out.
  const fields = asked.schema?.fields?.flatMap(({ name, role, of, bad, missingValues, quantity }) => {
    const isText = quantity === "category" && columns?.some((column) => column.quantity);
    const kept = { name, missingValues, ...(of && { role, of, bad }), ...(isText && { quantity }) };
    return role === "flag" || missingValues || isText ? kept : [];
  });
  const own = { ...asked, schema: fields?.length ? { fields } : undefined };
  const options = { dates, ...givenOf(Object.fromEntries(SAVED_OPTIONS.map((name) => [name, own[name]]))) };
  const data = utf8(JSON.stringify({ options, columns: columns?.map(({ name, role }) => ({ name, role })) }));
  return { ...arrays, reading: { data, shape: [data.length] } };
}

export function readingOf({ reading }: Arrays): Reading {
  try {
    const { options, columns }: Reading = reading
      ? JSON.parse(new TextDecoder().decode(new Uint8Array(reading.data)))
      : { options: {} };
    const known = Object.fromEntries(SAVED_OPTIONS.map((name) => [name, options[name]]));
    return { options: givenOf(known), columns: columns?.map(({ name, role }) => ({ name: String(name), role })) };
  } catch {
    throw new InputError('the model is damaged: its array "reading" is wrong. Fit it again');
  }
}

/** Reads the new data with some more options. Undefined if it cannot be read so. */
type Attempt = (
  more: ReadOptions,
) => Promise<{ options: ReadOptions; columns: readonly ColumnRole[]; shape: Shape } | undefined>;

/** Format 1 does not say how its table was read, and counters, flags and parts of the time may have been among its series or axes. */
async function byWidth(fitted: Shape, attempt: Attempt): Promise<ReadOptions | undefined> {
  const fits = ({ shape }: { shape: Shape }): boolean =>
    shape.length === fitted.length && shape.filter((length, axis) => length !== fitted[axis]).length <= 1;
  const first = await attempt({});
  if (!first || fits(first)) return undefined;
  const inParts = await attempt({ timeInParts: true });
  if (inParts && fits(inParts)) return inParts.options;
  for (const more of [{}, { index: [] }, { timeInParts: true }]) {
    const value: string[] = [];
    for (const { name, role } of ("timeInParts" in more && inParts ? inParts : first).columns) {
      const mayBeValue = role === "carried" || "index" in more;
      if (role === "value" || (mayBeValue && (await attempt({ ...more, value: [name] })))) value.push(name);
    }
    const wider = await attempt({ ...more, value });
    if (wider && fits(wider)) return wider.options;
  }
  return undefined;
}

/** The options under which `read` understands new data as the model's own was understood. Those that are `asked` stand. */
export async function optionsAsBefore(
  arrays: Arrays,
  asked: ReadOptions,
  read: (options: ReadOptions) => Promise<Dataset>,
): Promise<ReadOptions> {
  const { options, columns: before } = readingOf(arrays);
  const attempt: Attempt = async (more) => {
    const fields = [options, asked].flatMap(({ schema }) => schema?.fields ?? []);
    const tried = { ...options, ...more, ...givenOf(asked), schema: { fields }, fillSilent: true };
    try {
      const { columns = [], shape } = await read(tried);
      return { options: tried, columns, shape };
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  if (!arrays.reading) return (await byWidth(Array.from(arrays.shape?.data ?? []), attempt)) ?? asked;
  if (!before) return (Object.keys(options).length > 0 && (await attempt({}))?.options) || asked;
  const roles = new Map(before.map(({ name, role }) => [name, role]));
  const keysOf = (columns: typeof before): string[] =>
    columns.filter(({ role }) => role === "time" || role === "key").map(({ name }) => name);
  const valuesOf = (columns: typeof before): string[] =>
    columns.filter(({ name, role }) => (roles.get(name) ?? role) === "value").map(({ name }) => name);
  const index = keysOf(before);
  const first = (await attempt({})) ?? (await attempt({ index }));
  if (!first || first.columns.every(({ name, role }) => role === (roles.get(name) ?? role)))
    return first?.options ?? asked;
  const value = valuesOf(first.columns);
  const hasSameKeys = String(keysOf(first.columns).sort()) === String(index.toSorted());
  return ((await attempt(hasSameKeys ? { ...first.options, value } : { index, value })) ?? first).options;
}
