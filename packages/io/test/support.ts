import { readFileSync } from "node:fs";
import { InputError } from "@lowrank/core";
import { type ArrayOutput, type Dataset, type DenseDataset, type ReadOptions, readDataset } from "@lowrank/io";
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

/** The first file of an output, for a result in which each value is changed as `edit` says. */
export async function write(
  dataset: Dataset,
  edit = (value: number, _at: number) => value,
  output: ArrayOutput = "cleaned",
) {
  const edited = values(dataset).map(edit);
  const given = dataset.kind === "dense" ? dataset.array : { data: dataset.list.values, shape: [edited.length] };
  const data = output === "cleaned" ? given.data.slice() : new Float64Array(edited.length);
  data.set(edited);
  return Buffer.concat([...(await dataset.files(output)[0].encode({ data, shape: given.shape }))]);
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
