import type { NdArray } from "@lowrank/core";
import { readZip, writeZip, type ZipMember } from "../bytes/zip.js";
import type { Chunks, Dataset, ReadOptions } from "../dataset.js";
import { arrayDataset } from "./array-dataset.js";
import { decode } from "./coding.js";
import { parseNpy, parseNpyHeader, writeNpy } from "./npy.js";
import { type StoredArray, toStored } from "./stored.js";
import { chooseVariable } from "./variables.js";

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
  return writeZip(Object.entries(arrays).map(([name, array]) => [`${name}.npy`, writeNpy(toStored(array))]));
}

export async function readNpz(bytes: Uint8Array, options: ReadOptions): Promise<Dataset> {
  const variables = [];
  for (const member of arrayMembers(bytes)) variables.push({ ...member, ...parseNpyHeader(await member.peek()) });
  const { chosen, notes } = chooseVariable(variables, options.variable);
  const write = (array: StoredArray): Chunks => writeZip([[`${chosen.name}.npy`, writeNpy(array)]]);
  const stored = parseNpy(await chosen.read());
  return arrayDataset({ format: "NumPy archive", stored, notes, writers: () => [{ suffix: ".npz", write }] }, options);
}
