import type { ElementType } from "../stored.js";

// Level 5 of MathWorks' "MAT-File Format", which MATLAB 5 to 7 write: tagged elements, nested and perhaps compressed.
export const DATA_TYPES: Record<number, ElementType> = {
  1: "int8",
  2: "uint8",
  3: "int16",
  4: "uint16",
  5: "int32",
  6: "uint32",
  7: "float32",
  9: "float64",
  12: "int64",
  13: "uint64",
};
export const CLASSES: Record<number, ElementType> = {
  6: "float64",
  7: "float32",
  8: "int8",
  9: "uint8",
  10: "int16",
  11: "uint16",
  12: "int32",
  13: "uint32",
  14: "int64",
  15: "uint64",
};
export const [MATRIX, COMPRESSED] = [14, 15];
export const [CELL, STRUCT, TEXT, SPARSE, OPAQUE] = [1, 2, 4, 5, 17];
export const [COMPLEX, LOGICAL] = [0x800, 0x200];
/** The numeric classes, as version 7.3 names them. */
export const CLASS_NAMES = new Map<string, ElementType>([
  ...Object.values(CLASSES).map((type) => [type, type] as const),
  ["double", "float64"],
  ["single", "float32"],
  ["logical", "bool"],
]);
