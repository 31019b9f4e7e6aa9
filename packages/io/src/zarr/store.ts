// Zarr versions 2 and 3 in a folder, with the conventions by which xarray stores NetCDF's attributes in them.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { storeFields } from "../arrays/conventions/store.js";
import { ATTRIBUTES, type AttributedVariable, lastPart, type Store } from "../arrays/conventions/variable.js";
import type { ElementType } from "../arrays/stored.js";
import { type CleanedFields, type Contents, copyName, type Warn } from "../contents.js";
import type { ReadOptions } from "../dataset.js";
import { decoding } from "../faults.js";
import { folderStore, openArray, readBox, readTexts, type ZarrArray } from "./array.js";
import {
  attributeOf,
  cellTypeOf,
  fillOf,
  type Metadata,
  packedRange,
  parseJson,
  unsupportedCodec,
} from "./metadata.js";
import { saveCopy, type WritableVariable } from "./write.js";

type ZarrVariable = AttributedVariable & WritableVariable;

const MOST_DEPTH = 8;

async function variableOf(folder: string, path: string, metadata: Metadata, text: string): Promise<ZarrVariable> {
  const { type, units, isText, known } = cellTypeOf(metadata);
  const { shape, attributes: given = {} } = metadata;
  const array = known ? await openArray(metadata, folderStore(join(folder, path))) : undefined;
  const name = path || "array";
  const named = (given._ARRAY_DIMENSIONS as string[] | undefined) ?? metadata.dimension_names ?? [];
  const present = ATTRIBUTES.filter((key) => (given[key] ?? undefined) !== undefined);
  const attributes = Object.fromEntries(present.map((key) => [key, attributeOf(key, given[key])]));
  const fill = type === "bool" ? undefined : fillOf(metadata);
  // In version 2 xarray keeps `_FillValue` as the array's own fill value. Elsewhere zero is only the default.
  const isMarker =
    metadata.zarr_format === 2 && named.length > 0 && fill !== undefined && !named.includes(lastPart(name));
  const [codec, valid_range] = [type && unsupportedCodec(metadata), packedRange(metadata)];
  return {
    name,
    path,
    shape,
    type,
    metadata,
    array: array as ZarrArray,
    unusable: type
      ? codec && `stored with the codec ${codec}, which is not supported`
      : isText
        ? "text"
        : "of a type that is not read",
    attributes: {
      ...(isMarker && !Number.isNaN(fill) && { _FillValue: fill }),
      ...(valid_range && { valid_range }),
      ...attributes,
      ...(units && { units, calendar: "utc" }),
    },
    floating: present.filter((key) => new RegExp(`"${key}"\\s*:[\\s[]*-?\\d+[.eE]`).test(text)),
    dimensions: shape.map((_, axis) => (named[axis] ? name.replace(/[^/]*$/, "") + named[axis] : undefined)),
    chunk: array?.chunks ?? shape,
    unwritten: fill || undefined,
  };
}

async function findVariables(folder: string, path: readonly string[]): Promise<ZarrVariable[]> {
  const here = join(folder, ...path);
  const entries = await readdir(here, { withFileTypes: true });
  const has = (file: string): boolean => entries.some(({ name }) => name === file);
  const [own] = ["zarr.json", ".zarray", ".zgroup"].filter(has);
  if (!own) return [];
  const read = (file: string): Promise<string> => readFile(join(here, file), "utf8");
  const [text, attributes] = [await read(own), own === ".zarray" && has(".zattrs") ? await read(".zattrs") : ""];
  const variable = await decoding("Zarr", () => {
    const metadata = { ...parseJson<Metadata>(text), ...(attributes && { attributes: parseJson<never>(attributes) }) };
    const isArray = own === ".zarray" || metadata.node_type === "array";
    return isArray ? variableOf(folder, path.join("/"), metadata, text + attributes) : undefined;
  });
  if (variable) return [variable];
  const children = entries.filter((entry) => entry.isDirectory() && path.length < MOST_DEPTH).map(({ name }) => name);
  const variables = [];
  for (const name of children.sort()) variables.push(...(await findVariables(folder, [...path, name])));
  return variables;
}

export async function zarrStore(folder: string): Promise<Store<ZarrVariable>> {
  return {
    format: "Zarr",
    variables: await findVariables(folder, []),
    open: (job) =>
      job({
        elements: ({ array, type }, box) => readBox(array, type as ElementType, box),
        texts: ({ array }) => readTexts(array),
      }),
  };
}

export async function zarrContents(folder: string, options: ReadOptions): Promise<Contents> {
  const store = await zarrStore(folder);
  const save = (cleaned: CleanedFields, copy: string, warn?: Warn): Promise<void> =>
    saveCopy(folder, copy, store.variables, cleaned, warn);
  return {
    fields: storeFields(store, options),
    copies: [{ name: copyName(folder, ["zarr", "ome.zarr"]), isFolder: true, save }],
  };
}
