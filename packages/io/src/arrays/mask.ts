import { InputError, type NdArray, sizeOf } from "@lowrank/core";
import type { StoredArray } from "./stored.js";

/** Adds a mask to the holes that an array has already. The mask is repeated along the outer axes that it lacks. */
export function withMask({ shape, data }: StoredArray, mask: NdArray, holes?: Uint8Array): Uint8Array {
  // The last match, because frames come before rows and columns.
  const first = shape.findLastIndex((_, start) => mask.shape.every((length, axis) => shape[start + axis] === length));
  if (first < 0) {
    throw new InputError(
      `its shape is ${shape.join(" x ")}, but that of the mask is ${mask.shape.join(" x ")}; give a --mask of the same size`,
    );
  }
  const inner = data.length / sizeOf(shape.slice(0, first + mask.shape.length));
  const result = holes?.slice() ?? new Uint8Array(data.length);
  for (let at = 0; at < result.length; at += inner) {
    if (mask.data[(at / inner) % mask.data.length]) result.fill(1, at, at + inner);
  }
  return result;
}
