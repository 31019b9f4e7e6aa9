import { InputError, type NdArray, sizeOf } from "@lowrank/core";
import type { Dataset } from "../dataset.js";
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

/** A dataset as the option `mask`: the nonzero cells of an array, or the bright pixels of a picture. */
export function maskOf(dataset: Dataset, name: string): NdArray {
  if (dataset.kind !== "dense")
    throw new InputError(`${name}: a mask must be an array or a picture; give another --mask`);
  const { array, axes } = dataset;
  if (!axes.some(({ name }) => name === "row")) return array;
  // Half the brightest value, so that JPEG's faint ringing marks nothing.
  const { data } = array;
  let brightest = 0;
  for (const value of data) if (value > brightest) brightest = value;
  const channels = axes[axes.length - 1].name === "colour" ? array.shape[axes.length - 1] : 1;
  const holes = new Uint8Array(data.length / channels);
  for (let at = 0; at < data.length; at++) if (data[at] > brightest / 2) holes[Math.floor(at / channels)] = 1;
  return { data: holes, shape: channels > 1 ? array.shape.slice(0, -1) : array.shape };
}
