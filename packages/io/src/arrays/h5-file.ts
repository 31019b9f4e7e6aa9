import { type Box, InputError, type Shape } from "@lowrank/core";
import { Dataset, File, Group, type Metadata, ready } from "h5wasm";
import { checkBytes, checkShape } from "../limits.js";
import { type ElementType, elementsOf, isElementType, type StoredArray } from "./stored.js";

export interface H5Node {
  /** Without the leading slash. */
  readonly path: string;
  readonly node: Dataset | Group;
  readonly shape: Shape;
  readonly unusable?: string;
}

// The classes of HDF5's H5T_class_t.
const [INTEGER, FLOAT, STRING, COMPOUND, ENUM] = [0, 1, 3, 6, 8];
const MOST_NODES = 10_000;
const MOST_DEPTH = 16;

/** Set by `withH5`, within which all else here runs. */
let engine: Awaited<typeof ready>;
let opened = 0;

function typeOf({ type, size, signed, enum_type, compound_type }: Metadata): ElementType | undefined {
  if (type === COMPOUND) {
    const [real, imaginary, more] = compound_type?.members ?? [];
    const isComplex = !more && /^r/i.test(real?.name) && /^i/i.test(imaginary?.name) && real.type === FLOAT;
    return isComplex && size === 2 * real.size && real.offset === 0 && real.size > 2 ? typeOf(real) : undefined;
  }
  if (type === ENUM && size === 1 && enum_type?.members.TRUE === 1) return "bool";
  const name = `${type === FLOAT ? "float" : signed ? "int" : "uint"}${8 * size}`;
  return (type === INTEGER || type === FLOAT) && isElementType(name) ? name : undefined;
}

export function readElements(dataset: Dataset, box?: Box): StoredArray {
  const { metadata } = dataset;
  const type = typeOf(metadata);
  if (!type || !metadata.shape)
    throw new InputError(`${dataset.path} is not a numeric array; choose another --variable`);
  const shape = box?.shape ?? metadata.shape;
  const [counts, starts] = [box?.shape, box?.start].map((along) => (along?.length ? along.map(BigInt) : null));
  const size = checkShape(shape) * metadata.size;
  checkBytes(size);
  // `Dataset.value` has no float16 and makes an object of each complex number, so the bytes are fetched directly.
  const pointer = engine._malloc(size) >>> 0;
  if (size > 0 && !pointer) throw new InputError(`${dataset.path} is too large to read from HDF5; save it as .npy`);
  try {
    engine.get_dataset_data(
      dataset.file_id,
      dataset.path,
      counts,
      starts,
      counts?.map(() => 1n) ?? null,
      BigInt(pointer),
    );
    // They arrive in this machine's byte order.
    const data = elementsOf(engine.HEAPU8.slice(pointer, pointer + size), type);
    return { type, shape, complex: metadata.type === COMPOUND, data };
  } finally {
    engine._free(pointer);
  }
}

/** A text, a number, or a list of them. */
export function attribute(node: Dataset | Group, name: string): unknown {
  const value = node.attrs[name]?.json_value ?? undefined;
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}

function walk(group: Group, nodes: H5Node[], depth: number): H5Node[] {
  for (const key of group.keys()) {
    if (nodes.length >= MOST_NODES) break;
    const node = group.get(key);
    if (node instanceof Dataset) {
      const { metadata } = node;
      const unusable = typeOf(metadata) && metadata.shape ? undefined : metadata.type === STRING ? "text" : "records";
      nodes.push({ path: node.path.slice(1), node, shape: metadata.shape ?? [], unusable });
    } else if (node instanceof Group && depth < MOST_DEPTH) {
      nodes.push({ path: node.path.slice(1), node, shape: [], unusable: "a group" });
      walk(node, nodes, depth + 1);
    }
  }
  return nodes;
}

/** A file whose bytes are fetched as HDF5 asks for them. `read` returns how many it got. */
export interface LazyBytes {
  readonly size: number;
  read(into: Uint8Array, position: number): number;
}

function mountLazily(path: string, { size, read }: LazyBytes): void {
  const node = engine.FS.lookupPath(path, {}).node as unknown as { usedBytes: number; stream_ops: object };
  node.usedBytes = size;
  node.stream_ops = {
    ...node.stream_ops,
    read: (_stream: unknown, heap: Int8Array, offset: number, length: number, position: number) =>
      read(new Uint8Array(heap.buffer, offset, length), position),
  };
}

/** Opens HDF5 bytes for the duration of a job, which gets every group and dataset. */
export async function withH5<T>(
  bytes: Uint8Array | LazyBytes,
  job: (nodes: readonly H5Node[]) => T | Promise<T>,
): Promise<T> {
  engine = await ready;
  // Otherwise HDF5 prints its own stack of errors and carries on.
  engine.activate_throwing_error_handler();
  const path = `/lowrank-${opened++}.h5`;
  engine.FS.writeFile(path, "read" in bytes ? "" : bytes, { canOwn: true } as object);
  if ("read" in bytes) mountLazily(path, bytes);
  let file: File | undefined;
  try {
    file = new File(path, "r");
    return await job(walk(file, [], 0));
  } catch (error) {
    if (error instanceof InputError || (error as { syscall?: string })?.syscall) throw error;
    // The last frame of HDF5's stack is the most specific.
    const text = error instanceof Error ? error.message : String(error);
    const reason = [...text.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? text.split("\n")[0];
    if (/filter|plugin/i.test(text) && !/inflate|checksum/i.test(text)) {
      throw new InputError("its HDF5 data needs a compression plugin; save it with gzip or no compression");
    }
    throw new InputError(`the HDF5 data is truncated or corrupt (${reason}); copy or save it again`);
  } finally {
    file?.close();
    engine.FS.unlink(path);
  }
}
