import { InputError, type Shape } from "@lowrank/core";
import { bytesOf, hasSignature, latin1, utf8, viewOf } from "../bytes/views.js";
import type { Dataset, ReadOptions } from "../dataset.js";
import { corrupt, take } from "../faults.js";
import { checkShape } from "../limits.js";
import { type ArrayWriter, arrayDataset } from "./array-dataset.js";
import {
  type ElementType,
  elementSize,
  elementsOf,
  fromColumnMajor,
  isElementType,
  type StoredArray,
} from "./stored.js";

const SIGNATURE = "\x93NUMPY";
const KINDS: Record<string, string> = { i: "int", u: "uint", f: "float", c: "float" };
const OTHER_KINDS: Record<string, string> = {
  O: "Python objects",
  S: "text",
  U: "text",
  M: "dates",
  m: "durations",
  f: "extended-precision numbers",
  c: "extended-precision numbers",
};

interface Header {
  readonly shape: Shape;
  readonly type?: ElementType;
  /** What it holds, if `type` is not set. */
  readonly unusable?: string;
  readonly complex: boolean;
  readonly littleEndian: boolean;
  readonly columnMajor: boolean;
  readonly dataStart: number;
}

/** The format is described in NumPy's `numpy.lib.format`. */
export function parseNpyHeader(bytes: Uint8Array): Header {
  const prefix = viewOf(take(bytes, 0, 12, "the header"));
  if (!hasSignature(bytes, SIGNATURE)) throw corrupt("it does not start as a NumPy array does");
  const [start, length] = bytes[6] === 1 ? [10, prefix.getUint16(8, true)] : [12, prefix.getUint32(8, true)];
  const text = latin1(take(bytes, start, length, "the header").subarray(0, 1 << 16));
  const lengths = /['"]shape['"]:\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(text)?.[1];
  const descr = /['"]descr['"]:\s*(?:\[|['"]([<>|=]?)([a-zA-Z?])(\d*))/.exec(text);
  if (lengths === undefined || !order || !descr) throw corrupt("its header lacks the type, order or shape");

  const [, byteOrder, kind, size] = descr;
  const complex = kind === "c";
  const name = kind === "b" || kind === "?" ? "bool" : `${KINDS[kind]}${Number(size) * (complex ? 4 : 8)}`;
  return {
    shape: (lengths.match(/\d+/g) ?? []).map(Number),
    ...(isElementType(name) ? { type: name } : { unusable: OTHER_KINDS[kind] ?? "records" }),
    complex,
    littleEndian: byteOrder !== ">",
    columnMajor: order === "True",
    dataStart: start + length,
  };
}

export function parseNpy(bytes: Uint8Array): StoredArray {
  const { shape, type, unusable, complex, littleEndian, columnMajor, dataStart } = parseNpyHeader(bytes);
  if (!type) throw new InputError(`it holds ${unusable}, not a numeric array that can be read; save it as float64`);
  const length = checkShape(shape) * elementSize(type) * (complex ? 2 : 1);
  const data = elementsOf(take(bytes, dataStart, length, "the array"), type, littleEndian);
  const array = { type, shape, complex, data };
  return columnMajor ? fromColumnMajor(array) : array;
}

export function npyHeader({ type, shape, complex }: Omit<StoredArray, "data">): Uint8Array {
  const size = elementSize(type) * (complex ? 2 : 1);
  const descr = `${size === 1 ? "|" : "<"}${complex ? "c" : type[0]}${size}`;
  const lengths = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${lengths}), }`;
  const header = new Uint8Array(Math.ceil((text.length + 11) / 64) * 64).fill(32);
  header.set([0x93, ...utf8("NUMPY"), 1, 0]);
  viewOf(header).setUint16(8, header.length - 10, true);
  header.set(utf8(text), 10);
  header[header.length - 1] = 10;
  return header;
}

export const writeNpy = (array: StoredArray): Uint8Array[] => [npyHeader(array), bytesOf(array.data)];

export const npyWriter: ArrayWriter = { suffix: ".npy", write: writeNpy, header: npyHeader };

export function readNpy(bytes: Uint8Array, options: ReadOptions): Dataset {
  return arrayDataset({ format: "NumPy", stored: parseNpy(bytes), writers: () => [npyWriter] }, options);
}
