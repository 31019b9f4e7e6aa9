import { readFileSync } from "node:fs";
import { InputError } from "@lowrank/core";
import {
  type ArrayOutput,
  type Contents,
  type Dataset,
  type DenseDataset,
  type ReadOptions,
  readDataset,
} from "@lowrank/io";
import { expect } from "vitest";

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export async function read(content: string | Uint8Array, options?: ReadOptions, name = "table.csv") {
  return (await readDataset(
    name,
    typeof content === "string" ? Buffer.from(content) : content,
    options,
  )) as DenseDataset;
}

export const readFixture = (name: string, options?: ReadOptions) => read(fixture(name), options, name);

export const values = (dataset: Dataset) =>
  Array.from(dataset.kind === "dense" ? dataset.array.data : dataset.list.values);

/** A file of an output, by default the first, for a result in which each value is changed as `edit` says. */
export async function write(
  dataset: Dataset,
  edit = (value: number, _at: number) => value,
  output: ArrayOutput = "cleaned",
  file = 0,
) {
  const edited = values(dataset).map(edit);
  const given = dataset.kind === "dense" ? dataset.array : { data: dataset.list.values, shape: [edited.length] };
  const data = output === "cleaned" ? given.data.slice() : new Float64Array(edited.length);
  data.set(edited);
  return Buffer.concat([...(await dataset.files(output).at(file).encode({ data, shape: given.shape }))]);
}

type Edit = (value: number, at: number) => number;

/** The values of every field, each changed as `edit` says. */
export async function editFields({ fields }: Contents, edit: Edit) {
  const cleaned = new Map();
  for (const { name, read: readField } of fields) {
    const { array } = (await readField()) as DenseDataset;
    cleaned.set(name, { ...array, data: Float64Array.from(array.data, edit) });
  }
  return cleaned;
}

/** The file again in its own format, with those values. */
export async function copyOf(contents: Contents, edit: Edit) {
  return Buffer.concat([...(await contents.copies[0].encode(await editFields(contents, edit)))]);
}

export const fill = (filler: number) => (value: number) => (Number.isNaN(value) ? filler : value);

export async function refusal(reading: Promise<unknown>) {
  const error = await reading.then(
    () => "it was accepted",
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).not.toContain("\n");
  return error.message as string;
}

export const lines = (...rows: string[]) => rows.map((row) => `${row}\n`).join("");
