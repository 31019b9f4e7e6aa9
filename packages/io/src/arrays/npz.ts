import type { NdArray } from "@lowrank/core";
import { readZip, storedEntry, writeZip, type ZipMember } from "../bytes/zip.js";
import { type CleanedFields, type Contents, wholeOf } from "../contents.js";
import type { ArrayOutput, Chunks, Dataset, ReadOptions } from "../dataset.js";
import { arrayDataset, cleanedElements } from "./array-dataset.js";
import { decode } from "./coding.js";
import { parseNpy, parseNpyHeader, writeNpy } from "./npy.js";
import { type StoredArray, toStored } from "./stored.js";
import { chooseVariables, fieldsOf } from "./variables.js";

function arrayMembers(bytes: Uint8Array): ZipMember[] {
  return readZip(bytes)
    .filter(({ name }) => name.endsWith(".npy"))
    .map((member) => ({ ...member, name: member.name.slice(0, -".npy".length) }));
}

/** Every array of a `.npz` file, by name. */
export async function decodeNpz(bytes: Uint8Array): Promise<Record<string, NdArray>> {
  const entries: [string, NdArray][] = [];
  for (const { name, read } of arrayMembers(bytes)) entries.push([name, decode(parseNpy(await read()))]);
  return Object.fromEntries(entries);
}

/** A `.npz` file. The same arrays always give the same bytes. */
export function encodeNpz(arrays: Readonly<Record<string, NdArray>>): Chunks {
  return writeZip(Object.entries(arrays).map(([name, array]) => storedEntry(`${name}.npy`, writeNpy(toStored(array)))));
}

async function copyWith(bytes: Uint8Array, cleaned: CleanedFields, options: ReadOptions): Promise<Chunks> {
  const entries = [];
  for (const { name, read, copy } of readZip(bytes)) {
    const field = name.endsWith(".npy") ? cleaned.get(name.slice(0, -".npy".length)) : undefined;
    entries.push(await copy(field && writeNpy(cleanedElements(parseNpy(await read()), wholeOf(field), options))));
  }
  return writeZip(entries);
}

export async function readNpz(bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  const variables = [];
  for (const member of arrayMembers(bytes)) variables.push({ ...member, ...parseNpyHeader(await member.peek()) });
  const { chosen, notes } = chooseVariables(variables, options.variable);
  const toDataset = async ({ name, read }: ZipMember): Promise<Dataset> => {
    const write = (array: StoredArray): Chunks => writeZip([storedEntry(`${name}.npy`, writeNpy(array))]);
    const writers = (output: ArrayOutput) => (output === "cleaned" ? [] : [{ suffix: ".npz", write }]);
    return arrayDataset({ format: "NumPy archive", stored: parseNpy(await read()), notes, writers }, options);
  };
  return {
    fields: fieldsOf(chosen, toDataset),
    copies: [{ name: "cleaned.npz", encode: (cleaned) => copyWith(bytes, cleaned, options) }],
  };
}
