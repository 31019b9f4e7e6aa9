import { bytesOf, hasSignature } from "../../bytes/views.js";
import { type CleanedFields, type Contents, wholeOf } from "../../contents.js";
import type { Chunks, Dataset, ReadOptions } from "../../dataset.js";
import { arrayDataset, cleanedElements } from "../array-dataset.js";
import type { StoredArray } from "../stored.js";
import { chooseVariables, fieldsOf } from "../variables.js";
import { openV4 } from "./v4.js";
import { openV5 } from "./v5.js";
import type { MatlabFile, MatlabVariable } from "./variable.js";
import { writeV5 } from "./write-v5.js";

type Numeric = Required<Pick<MatlabVariable, "name" | "read">>;

/** `run_data` for `run.data`. */
function flatName(name: string): string {
  return name
    .replace(/\W+/g, "_")
    .replace(/^(?![a-z])/i, "x")
    .slice(0, 63);
}

async function toDataset(
  file: MatlabFile,
  variable: Numeric,
  shared: string[],
  options: ReadOptions,
): Promise<Dataset> {
  const { absent, ...stored } = await variable.read();
  const notes = [...shared];
  // To MATLAB the cells that a sparse matrix leaves out are zeros.
  const holes = options.absent === "hole" ? absent : undefined;
  if (absent && !options.absent)
    notes.push("The cells that the sparse matrix leaves out are zeros; --absent hole says otherwise.");
  const writer = { suffix: ".mat", write: (array: StoredArray) => writeV5([[flatName(variable.name), array]]) };
  const dataset = arrayDataset(
    {
      format: `MATLAB ${file.version}`,
      stored,
      coding: { holes },
      notes,
      writers: (output) => (output === "cleaned" ? [] : [writer]),
    },
    options,
  );
  return { ...dataset, warnings: file.warnings ?? [] };
}

/** The variables that only repeat a part of a struct or cell array under its flat name, as those of an earlier run do. */
async function findRepeats(variables: readonly MatlabVariable[]): Promise<Set<string>> {
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  const repeats = new Set<string>();
  for (const { name, shape, read } of variables) {
    const twin = /\W/.test(name) ? byName.get(flatName(name)) : undefined;
    if (!read || !twin?.read || twin.shape.join() !== shape.join()) continue;
    const [own, other] = [bytesOf((await read()).data), bytesOf((await twin.read()).data)];
    if (own.length === other.length && own.every((byte, at) => byte === other[at])) repeats.add(twin.name);
  }
  return repeats;
}

/** A part of a struct or cell array returns in its place, and also by itself unless that name is taken. */
async function encode(
  file: MatlabFile,
  repeats: ReadonlySet<string>,
  cleaned: CleanedFields,
  options: ReadOptions,
): Promise<Chunks> {
  const [replaced, added] = [new Map<string, StoredArray>(), new Map<string, StoredArray>()];
  const taken = new Set(file.variables.map(({ name }) => name));
  for (const { name, read } of file.variables) {
    const field = cleaned.get(name);
    if (!field || !read) continue;
    const array = cleanedElements(await read(), wholeOf(field), options);
    replaced.set(name, array);
    if (repeats.has(flatName(name))) replaced.set(flatName(name), array);
    else if (/\W/.test(name) && !taken.has(flatName(name))) added.set(flatName(name), array);
  }
  return file.rewrite(replaced, [...added]);
}

async function openMat(bytes: Uint8Array): Promise<MatlabFile> {
  if (hasSignature(bytes, "MATLAB 7.3") || hasSignature(bytes, "\x89HDF", 512))
    return (await import("./v73.js")).openV73(bytes);
  // Level 5 starts with text, and level 4 with a small integer.
  return bytes.subarray(0, 4).includes(0) ? openV4(bytes) : openV5(bytes);
}

export async function readMat(bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  const file = await openMat(bytes);
  const repeats = await findRepeats(file.variables);
  const variables = file.variables.map((variable) =>
    repeats.has(variable.name) ? { ...variable, auxiliary: true } : variable,
  );
  const { chosen, notes } = chooseVariables(variables, options.variable);
  return {
    fields: fieldsOf(chosen, (variable) => toDataset(file, variable as Numeric, notes, options)),
    copies: [{ name: "cleaned.mat", encode: (cleaned) => encode(file, repeats, cleaned, options) }],
  };
}
