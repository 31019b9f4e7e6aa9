import type { AxisHint, NdArray } from "@lowrank/core";
import type { PictureAxes } from "./payload.js";

/** Which axes make a picture, if the data is to be shown as pictures. */
export function pictureAxesOf(
  { data, shape }: NdArray,
  hints: readonly AxisHint[],
  view?: string,
): PictureAxes | undefined {
  const isColour =
    shape.length === 3 && shape[2] === 3 && (data.BYTES_PER_ELEMENT === 1 || hints[2]?.name === "colour");
  const first = view === "background" ? 1 : 0;
  if (view === "cells" || !(view || isColour) || shape.length < first + 2 || shape.length > first + 3) return undefined;
  return {
    frames: first ? [0] : [],
    row: first,
    column: first + 1,
    colour: shape.length > first + 2 ? first + 2 : undefined,
  };
}
