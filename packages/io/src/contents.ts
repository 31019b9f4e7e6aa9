import { type Box, InputError, type NdArray, type NumericArray, type Shape, sizeOf, type Warning } from "@lowrank/core";
import { forEachRun, wholeBox } from "./arrays/boxes.js";
import type { ArrayFile, Chunks, Dataset } from "./dataset.js";
import { listSome, naming } from "./faults.js";

/** One thing to clean in a file: a variable or a sheet. */
export interface Field {
  /** Empty if the format names nothing. */
  readonly name: string;
  /** For messages, such as `"sst" (12 x 90 x 180)`. */
  readonly description: string;
  /** Its dataset, whose `files` leave out the copies. */
  readonly read: () => Promise<Dataset>;
}

/** A field's cleaned values: in memory, or read a box at a time. A box is valid until the next is read. */
export type CleanedField = NdArray | { readonly shape: Shape; readonly read: (box: Box) => NumericArray };

/** By the fields' names. Those that are left out stay as they came. */
export type CleanedFields = ReadonlyMap<string, CleanedField>;

/** Hears of what a copy cannot hold, which shows only once the values are cleaned. */
export type Warn = (warning: Warning) => void;

export interface FileCopy {
  /** Such as `cleaned.nc`. */
  readonly name: string;
  readonly encode: (cleaned: CleanedFields, warn?: Warn) => Chunks | Promise<Chunks>;
}

/** A copy that is made on the disk, as it is a folder or may not fit in memory. Node only. */
export interface DiskCopy {
  readonly name: string;
  readonly isFolder: boolean;
  /** Nothing may be at `path` yet. */
  readonly save: (cleaned: CleanedFields, path: string, warn?: Warn) => Promise<void>;
}

/** All that a file holds to be cleaned, and the way back. */
export interface Contents {
  /** At least one. */
  readonly fields: readonly Field[];
  /** The whole input again, with cleaned values. Empty where a field's own `files` are that already. */
  readonly copies: readonly (FileCopy | DiskCopy)[];
}

/** For a format that holds one thing. */
export function oneField(read: () => Dataset | Promise<Dataset>, copies: Contents["copies"] = []): Contents {
  return { fields: [{ name: "", description: "", read: async () => read() }], copies };
}

export function boxOf(field: CleanedField, box: Box): NumericArray {
  if ("read" in field) return field.read(box);
  const { data, shape } = field;
  const size = sizeOf(box.shape);
  if (size === data.length) return data;
  const part = data.slice(0, size);
  forEachRun(shape, box, (from, to, length) => part.set(data.subarray(from, from + length), to));
  return part;
}

export function wholeOf(field: CleanedField): NumericArray {
  return "read" in field ? field.read(wholeBox(field.shape)) : field.data;
}

/** The one field of a file, for work that cannot take several. */
export function onlyField({ fields }: Contents, fileName: string): Field {
  if (fields.length === 1) return fields[0];
  const choices = listSome(
    fields.map(({ description }) => description),
    12,
  );
  throw new InputError(`${fileName}: it holds several arrays or tables; choose with --variable: ${choices}`);
}

/** The one field of a file, with the copies among its `files`. */
export async function onlyDataset(contents: Contents, fileName: string): Promise<Dataset> {
  const field = onlyField(contents, fileName);
  const dataset = await field.read();
  const copies = contents.copies.flatMap((copy): ArrayFile[] =>
    "encode" in copy ? [{ name: copy.name, encode: (array) => copy.encode(new Map([[field.name, array]])) }] : [],
  );
  return { ...dataset, files: (output) => [...dataset.files(output), ...(output === "cleaned" ? copies : [])] };
}

/** Puts the file's name before the message of any input error, be it raised now or later. */
export async function namedContents(fileName: string, open: () => Contents | Promise<Contents>): Promise<Contents> {
  const { fields, copies } = await naming(fileName, open);
  return {
    fields: fields.map((field) => ({ ...field, read: () => naming(fileName, field.read) })),
    copies: copies.map((copy) =>
      "encode" in copy
        ? { ...copy, encode: (cleaned, warn) => naming(fileName, () => copy.encode(cleaned, warn)) }
        : { ...copy, save: (cleaned, path, warn) => naming(fileName, () => copy.save(cleaned, path, warn)) },
    ),
  };
}

/** `cleaned` with the input's own extension, if that is one of the format's, and else with the first of them. */
export function copyName(fileName: string, extensions: readonly string[]): string {
  const given = fileName.toLowerCase().replace(/(\.gz|[/\\]+)$/, "");
  const [own] = extensions.filter((extension) => given.endsWith(`.${extension}`)).sort((a, b) => b.length - a.length);
  return `cleaned.${own ?? extensions[0]}`;
}
