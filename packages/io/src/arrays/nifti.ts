import { type AxisHint, InputError } from "@lowrank/core";
import { bytesOf, join, latin1, viewOf } from "../bytes/views.js";
import type { Dataset, ReadOptions } from "../dataset.js";
import { corrupt, take } from "../faults.js";
import { checkShape } from "../limits.js";
import { type ArrayWriter, arrayDataset } from "./array-dataset.js";
import {
  bigEndianBytes,
  type ElementType,
  elementSize,
  elementsOf,
  fromColumnMajor,
  type StoredArray,
  transpose,
} from "./stored.js";

// Codes and offsets are those of nifti1.h and nifti2.h.
const REAL_TYPES: Record<number, ElementType> = {
  2: "uint8",
  4: "int16",
  8: "int32",
  16: "float32",
  64: "float64",
  256: "int8",
  512: "uint16",
  768: "uint32",
  1024: "int64",
  1280: "uint64",
};
const COMPLEX_TYPES: Record<number, ElementType> = { 32: "float32", 1792: "float64" };
const VERSIONS = [
  { size: 348, magic: 344, dim: 40, datatype: 70, bitpix: 72, voxOffset: 108, slope: 112, intercept: 116, range: 124 },
  { size: 540, magic: 4, dim: 16, datatype: 12, bitpix: 14, voxOffset: 168, slope: 176, intercept: 184, range: 192 },
];
type Version = (typeof VERSIONS)[number];

/** A copy of the header that describes unscaled floating-point data. */
function floatHeader(
  header: Uint8Array,
  version: Version,
  littleEndian: boolean,
  { type, complex }: StoredArray,
): Uint8Array {
  const copy = new Uint8Array(header);
  const view = viewOf(copy);
  const code = Object.entries(complex ? COMPLEX_TYPES : REAL_TYPES).find(([, other]) => other === type)?.[0];
  view.setInt16(version.datatype, Number(code), littleEndian);
  view.setInt16(version.bitpix, elementSize(type) * (complex ? 16 : 8), littleEndian);
  const width = version.intercept - version.slope;
  copy.fill(0, version.intercept, version.intercept + width).fill(0, version.range, version.range + 2 * width);
  view[width === 4 ? "setFloat32" : "setFloat64"](version.slope, 1, littleEndian);
  return copy;
}

export function readNifti(bytes: Uint8Array, options: ReadOptions, gzipped: boolean): Dataset {
  const view = viewOf(take(bytes, 0, Math.max(bytes.length, 348), "the header"));
  const littleEndian = VERSIONS.some(({ size }) => view.getInt32(0, true) === size);
  const version = VERSIONS.find(({ size }) => view.getInt32(0, littleEndian) === size);
  if (!version) throw corrupt("it does not start with a NIfTI header");
  take(bytes, 0, version.size, "the header");
  if (!/^n\+[12]$/.test(latin1(bytes.subarray(version.magic, version.magic + 3)))) {
    throw new InputError("it is a header without its image; save the two as one .nii file");
  }
  const wide = version.size === 540;
  const real = (at: number): number => (wide ? view.getFloat64(at, littleEndian) : view.getFloat32(at, littleEndian));
  const long = (at: number): number => Number(view.getBigInt64(at, littleEndian));
  const dim = (index: number): number =>
    wide ? long(version.dim + 8 * index) : view.getInt16(version.dim + 2 * index, littleEndian);
  const start = wide ? long(version.voxOffset) : real(version.voxOffset) || version.size + 4;
  if (!(dim(0) >= 1 && dim(0) <= 7 && Number.isInteger(start) && start >= version.size))
    throw corrupt("its header has impossible sizes");

  const code = view.getInt16(version.datatype, littleEndian);
  const complex = code in COMPLEX_TYPES;
  const type = REAL_TYPES[code] ?? COMPLEX_TYPES[code];
  if (!type) throw new InputError(`its NIfTI data type, ${code}, is not supported; save it as float32`);
  const shape = Array.from({ length: dim(0) }, (_, axis) => dim(axis + 1));
  const content = take(bytes, start, checkShape(shape) * elementSize(type) * (complex ? 2 : 1), "the image");
  const stored = fromColumnMajor({ type, shape, complex, data: elementsOf(content, type, littleEndian) });
  // A slope of 0 or NaN turns scaling off.
  const scale = real(version.slope);
  const coding = scale && Number.isFinite(scale) ? { scale, offset: real(version.intercept) || 0 } : {};

  const header = new Uint8Array(bytes.subarray(0, start));
  const writer = (keepsType: boolean): ArrayWriter => ({
    suffix: gzipped ? ".nii.gz" : ".nii",
    async write(array) {
      const data = (littleEndian ? bytesOf : bigEndianBytes)(transpose(array).data);
      const chunks = [keepsType ? header : floatHeader(header, version, littleEndian, array), data];
      return gzipped ? [(await import("fflate")).gzipSync(join(chunks), { level: 1, mtime: 0 })] : chunks;
    },
  });
  // The standard gives the first three axes to space, and the fourth to time.
  const axes = [..."ijk"].map((name): AxisHint => ({ name, role: "space" })).concat({ name: "volume", role: "time" });
  return arrayDataset(
    { format: `NIfTI-${wide ? 2 : 1}`, stored, coding, axes, writers: (output) => [writer(output === "cleaned")] },
    options,
  );
}
