// A copy of a store in which the chunks that change are encoded again, with the array's own codecs.
import { chmod, copyFile, mkdir, open, readdir, readFile, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { type Box, type Shape, sizeOf, stridesOf, tile } from "@lowrank/core";
import * as zarr from "zarrita";
import { wholeBox } from "../arrays/boxes.js";
import { Packing } from "../arrays/conventions/packing.js";
import type { AttributedVariable } from "../arrays/conventions/variable.js";
import type { ElementType, StoredArray } from "../arrays/stored.js";
import { bytesOf, join as joinBytes } from "../bytes/views.js";
import { boxOf, type CleanedField, type CleanedFields, type Warn } from "../contents.js";
import { openArray, readBox, selectionOf, type ZarrArray } from "./array.js";
import { type Codec, chunkKey, type Filter, fileSides, type Metadata } from "./metadata.js";

export interface WritableVariable extends AttributedVariable {
  /** Of its folder, within the store. */
  readonly path: string;
  readonly metadata: Metadata;
  readonly array: ZarrArray;
}

interface Sharding {
  readonly chunk_shape: number[];
  readonly codecs: Codec[];
  readonly index_codecs: Codec[];
  readonly index_location?: string;
}

const OWNER_MAY_WRITE = 0o200;
const CRC32C = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0x82f63b78 : 0);
  return byte;
});

function withChecksum(bytes: Uint8Array): Uint8Array {
  const sum = bytes.reduce((crc, byte) => (crc >>> 8) ^ CRC32C[(crc ^ byte) & 255], -1);
  return joinBytes([bytes, bytesOf(Int32Array.of(~sum))]);
}

/** Zarrita only decodes these. */
const ENCODERS: Record<string, (bytes: Uint8Array, options: { level?: number }) => Uint8Array> = {
  gzip: (bytes, { level }) => gzipSync(bytes, { level }),
  zlib: (bytes, { level }) => deflateSync(bytes, { level }),
  crc32c: withChecksum,
};

/** The same array as one chunk, with those codecs under names of our own, so that zarrita's stay as they are. */
function asOneChunk(metadata: Metadata, shape: Shape): Metadata {
  const renamed = (name: string): string => {
    const own = name.replace("numcodecs.", "");
    if (!Object.hasOwn(ENCODERS, own)) return name;
    const fromConfig = (options = {}) => ({
      kind: "bytes_to_bytes",
      encode: (bytes: Uint8Array) => ENCODERS[own](bytes, options),
    });
    zarr.registry.set(`numcodecs.lowrank-${own}`, async () => ({ fromConfig }) as never);
    return metadata.zarr_format === 2 ? `lowrank-${own}` : `numcodecs.lowrank-${own}`;
  };
  const filter = (given: Filter): Filter => ({ ...given, id: renamed(given.id) });
  const { compressor, filters, codecs } = metadata;
  return {
    ...metadata,
    compressor: compressor && filter(compressor),
    filters: filters?.map(filter),
    codecs: codecs?.map((codec) => ({ ...codec, name: renamed(codec.name) })),
    shape: [...shape],
    chunks: [...shape],
    chunk_grid: { name: "regular", configuration: { chunk_shape: [...shape] } },
  };
}

/** Gives the bytes of a chunk from its elements, which stop short at the array's edges. */
async function chunkEncoder(metadata: Metadata, sides: Shape): Promise<(elements: StoredArray) => Promise<Uint8Array>> {
  let encoded: Uint8Array;
  const set = (_key: string, bytes: Uint8Array): void => {
    encoded = bytes;
  };
  const array = await openArray(asOneChunk(metadata, sides), { get: async () => undefined, ...{ set } });
  return async ({ data, shape }) => {
    await zarr.set(array as never, selectionOf(wholeBox(shape)), { data, shape, stride: stridesOf(shape) } as never);
    return encoded;
  };
}

/** A shard holds its chunks one after another, and an index of their offsets and lengths at its start or end. */
async function shardWriter(
  metadata: Metadata,
  { chunk_shape: sides, codecs, index_codecs, index_location }: Sharding,
): Promise<(path: string, shard: Box, read: (box: Box) => Promise<StoredArray>) => Promise<void>> {
  const grid = [...fileSides(metadata).map((length, axis) => length / sides[axis]), 2];
  const strides = stridesOf(grid);
  const encodeChunk = await chunkEncoder({ ...metadata, codecs }, sides);
  const encodeIndex = await chunkEncoder(
    { ...metadata, data_type: "uint64", fill_value: 0, codecs: index_codecs },
    grid,
  );
  return async (path, shard, read) => {
    const entries = new BigUint64Array(sizeOf(grid)).fill(2n ** 64n - 1n);
    const index = (): Promise<Uint8Array> => encodeIndex({ type: "uint64", shape: grid, data: entries });
    let end = index_location === "start" ? (await index()).length : 0;
    const file = await open(path, "w");
    try {
      for (const box of tile(shard, sides)) {
        const bytes = await encodeChunk(await read(box));
        const at = box.start.reduce(
          (sum, first, axis) => sum + ((first - shard.start[axis]) / sides[axis]) * strides[axis],
          0,
        );
        entries.set([BigInt(end), BigInt(bytes.length)], at);
        await file.writev([bytes], end);
        end += bytes.length;
      }
      await file.writev([await index()], index_location === "start" ? 0 : end);
    } finally {
      await file.close();
    }
  };
}

async function putCleaned(
  folder: string,
  variable: WritableVariable,
  field: CleanedField,
  packing: Packing,
): Promise<void> {
  const { metadata, array, shape } = variable;
  const sides = fileSides(metadata);
  const sharding = metadata.codecs?.find(({ name }) => name === "sharding_indexed")?.configuration;
  const writeShard = sharding && (await shardWriter(metadata, sharding as unknown as Sharding));
  const encode = sharding ? undefined : await chunkEncoder(metadata, sides);
  const given = (box: Box): Promise<StoredArray> => readBox(array, variable.type as ElementType, box);
  const changed = async (box: Box) => packing.repack(await given(box), boxOf(field, box));

  for (const box of tile(wholeBox(shape), sides)) {
    const position = box.start.map((first, axis) => first / sides[axis]);
    const path = join(folder, chunkKey(metadata, position));
    const elements = encode && (await changed(box));
    if (encode && !elements) continue;
    await mkdir(dirname(path), { recursive: true });
    if (encode && elements) await writeFile(path, await encode(elements));
    else await writeShard?.(path, box, async (part) => (await changed(part)) ?? given(part));
  }
}

/** In the array's own attributes, and in the copies of them that the groups above it consolidate. All else keeps its text. */
async function putRange(store: string, path: string, range: readonly number[]): Promise<void> {
  const parts = path.split("/").filter(Boolean);
  const spelled = range.map((value) => (Number.isInteger(value) ? `${value}.0` : String(value))).join(", ");
  for (let depth = 0; depth <= parts.length; depth++) {
    const rest = parts.slice(depth).join("/");
    const entries = rest
      ? { ".zmetadata": `${rest}/.zattrs`, "zarr.json": rest }
      : { ".zattrs": "", ".zmetadata": ".zattrs", "zarr.json": "" };
    for (const [name, key] of Object.entries(entries)) {
      const file = join(store, ...parts.slice(0, depth), name);
      const text = await readFile(file, "utf8").catch(() => "");
      const start = key ? text.indexOf(`${JSON.stringify(key)}:`, text.indexOf('metadata"')) : 0;
      if (start < 0 || !text.includes('"actual_range"', start)) continue;
      const edited = text.slice(start).replace(/("actual_range"\s*:\s*)\[[^\]]*\]/, (_, head) => `${head}[${spelled}]`);
      await writeFile(file, text.slice(0, start) + edited);
    }
  }
}

/** Links are followed, so that writing to the copy never reaches the input. */
async function copyFolder(from: string, to: string): Promise<void> {
  await mkdir(to);
  for (const name of await readdir(from)) {
    const [source, target] = [join(from, name), join(to, name)];
    const status = await stat(source);
    if (status.isDirectory()) await copyFolder(source, target);
    else {
      await copyFile(source, target);
      if (!(status.mode & OWNER_MAY_WRITE)) await chmod(target, status.mode | OWNER_MAY_WRITE);
    }
  }
}

export async function saveCopy(
  folder: string,
  copy: string,
  variables: readonly WritableVariable[],
  cleaned: CleanedFields,
  warn?: Warn,
): Promise<void> {
  await copyFolder(folder, copy);
  for (const variable of variables) {
    const field = cleaned.get(variable.name);
    if (!field) continue;
    const packing = new Packing(variable);
    await putCleaned(join(copy, variable.path), variable, field, packing);
    const range = packing.finish(warn);
    if (range) await putRange(copy, variable.path, range);
  }
}
