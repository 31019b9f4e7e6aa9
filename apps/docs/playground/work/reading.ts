// From the user's choices to the sheets of a file.
import { InputError, type NdArray, type Schema, type SchemaPatch, schemaOf } from "@lowrank/core";
import {
  type Contents,
  type Dataset,
  type Field,
  maskOf,
  readContents,
  readDataset,
  schemaOptionsOf,
} from "@lowrank/io";
import { optionsOf } from "../flags.js";
import type { Job, Sheet } from "../messages.js";
import { makeExample } from "./examples.js";
import { readableBytes } from "./pictures.js";
import { preview } from "./preview.js";

interface ReadSheet extends Sheet {
  readonly dataset?: Dataset;
}

export interface Reading extends Pick<Contents, "copies"> {
  readonly name: string;
  readonly sheets: readonly ReadSheet[];
  /** For an example: its values before they were damaged. */
  readonly truth?: NdArray;
}

export const cellsOf = (dataset: Dataset) => (dataset.kind === "dense" ? dataset.array : dataset.list);

export const pictureOf = (dataset: Dataset, array: NdArray | undefined, schema: Schema): ImageData | undefined =>
  dataset.kind === "dense" ? preview(array ?? dataset.array, schema) : undefined;

export async function read({ source, mask: maskFile, flags, corrections }: Job): Promise<Reading> {
  const { file, truth } = source instanceof File ? { file: source, truth: undefined } : await makeExample(source);
  const mask =
    maskFile &&
    maskOf(await readDataset(maskFile.name, await readableBytes(maskFile), { absent: "zero" }), maskFile.name);
  const [bytes, options] = [await readableBytes(file), { ...optionsOf(flags), mask }];
  let contents = await readContents(file.name, bytes, options);
  const patchOf = ({ name }: Field) => corrections.get(name)?.schema;
  const inferred = contents.fields;
  // A schema may change which columns are read. Several sheets go back into one file, so they must be read alike.
  const told = inferred.length === 1 && patchOf(inferred[0]);
  const open = async (n: number): Promise<Field> => {
    if (told) contents = await readContents(file.name, bytes, { ...options, schema: told });
    return contents.fields[n];
  };

  const understand = async (field: Field, patch?: SchemaPatch): Promise<ReadSheet> => {
    const dataset = await field.read();
    const schema = schemaOf(cellsOf(dataset), {
      ...schemaOptionsOf(dataset),
      notMissing: options.notMissing,
      schema: patch,
    });
    const notes = [...dataset.notes, ...dataset.warnings.map(({ message }) => message)];
    return { name: field.name, notes, schema, dataset, picture: pictureOf(dataset, undefined, schema) };
  };
  const sheets: ReadSheet[] = [];
  for (const [n, field] of inferred.entries()) {
    try {
      sheets.push(await understand(await open(n), patchOf(field)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // If a correction is at fault, the form must still be there to take it back.
      const bare = patchOf(field) && (await understand(field).catch(() => undefined));
      sheets.push({ name: field.name, notes: [], ...bare, dataset: undefined, fault: error.message });
    }
  }
  return { name: file.name, sheets, copies: contents.copies, truth };
}
