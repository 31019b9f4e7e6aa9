// The elements and attributes of an open HDF5 file's datasets.
import { type Box, InputError } from "@lowrank/core";
import { type Dataset, Module as engine, type Group, type Metadata } from "h5wasm";
import { bytesOf, paddedTexts } from "../bytes/views.js";
import { checkBytes, checkShape } from "../limits.js";
import { convert, type ElementType, elementsOf, isElementType, type StoredArray } from "./stored.js";

// The classes of HDF5's H5T_class_t.
const [INTEGER, FLOAT, STRING, COMPOUND, ENUM] = [0, 1, 3, 6, 8];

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

export function describeElements(metadata: Metadata): { type?: ElementType; complex: boolean; unusable?: string } {
  const [type, complex] = [typeOf(metadata), metadata.type === COMPOUND];
  // HDF5 would give the fill value for all that it cannot find.
  if (metadata.virtual_sources?.some(({ file_name }) => file_name !== "."))
    return { complex, unusable: "a view of other files" };
  return type && metadata.shape
    ? { type, complex }
    : { complex, unusable: metadata.type === STRING ? "text" : "records" };
}

/** `Dataset.value` has no float16 and makes an object of each complex number, so bytes are moved directly. */
function withBuffer<Result>(
  dataset: Dataset,
  box: Box | undefined,
  job: (move: (direction: "get" | "set") => void, buffer: () => Uint8Array) => Result,
): Result {
  const { metadata, file_id, path } = dataset;
  const size = checkShape(box?.shape ?? metadata.shape ?? []) * metadata.size;
  checkBytes(size);
  const pointer = engine._malloc(size) >>> 0;
  if (size > 0 && !pointer) throw new InputError(`${path} is too large to read from HDF5; save it as .npy`);
  const [counts, starts] = [box?.shape, box?.start].map((along) => (along?.length ? along.map(BigInt) : null));
  const strides = counts?.map(() => 1n) ?? null;
  try {
    return job(
      (direction) =>
        size > 0 && engine[`${direction}_dataset_data`](file_id, path, counts, starts, strides, BigInt(pointer)),
      () => engine.HEAPU8.subarray(pointer, pointer + size),
    );
  } finally {
    engine._free(pointer);
  }
}

function readBytes(dataset: Dataset, box?: Box): Uint8Array {
  return withBuffer(dataset, box, (move, buffer) => {
    move("get");
    return buffer().slice();
  });
}

/** They arrive in this machine's byte order. */
export function readElements(dataset: Dataset, box?: Box): StoredArray {
  const { metadata } = dataset;
  const { type, complex } = describeElements(metadata);
  if (!type) throw new InputError(`${dataset.path} is not a numeric array; choose another --variable`);
  return { type, complex, shape: box?.shape ?? metadata.shape ?? [], data: elementsOf(readBytes(dataset, box), type) };
}

export function writeElements(dataset: Dataset, box: Box, { data }: StoredArray): void {
  withBuffer(dataset, box, (move, buffer) => {
    buffer().set(bytesOf(data));
    move("set");
  });
}

export function readTexts(dataset: Dataset): string[] {
  const { vlen, shape } = dataset.metadata;
  return vlen ? (dataset.value as string[]) : paddedTexts(readBytes(dataset), shape?.[0] ?? 1);
}

/** Other numbers, in the attribute's own type. */
export function replaceAttribute(dataset: Dataset, name: string, numbers: readonly number[]): void {
  const { dtype, shape, metadata } = dataset.attrs[name];
  const data = convert(Float64Array.from(numbers), typeOf(metadata) ?? "float64");
  dataset.delete_attribute(name);
  dataset.create_attribute(name, data, shape, String(dtype).replace(">", "<"));
}

/** A text, a number, or a list of them. */
export function attribute(node: Dataset | Group, name: string): unknown {
  const value = node.attrs[name]?.json_value ?? undefined;
  return Array.isArray(value) && value.length === 1 ? value[0] : value;
}
