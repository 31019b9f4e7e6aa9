import type { Shape } from "@lowrank/core";
import type { PictureAxes } from "./payload.js";
import type { Reported } from "./reported.js";

const PICTURE_KINDS = ["picture", "video", "cube", "volume", "maps"];

/** Which axes make a picture, if the data is to be shown as pictures. */
export function pictureAxesOf(shape: Shape, { summary, schema }: Reported, view?: string): PictureAxes | undefined {
  if (view ? view === "cells" : !PICTURE_KINDS.includes(summary.kind)) return undefined;
  const axes = [...shape.keys()];
  const having = (role: string): number[] => axes.filter((axis) => schema?.axes[axis]?.role === role);
  // A volume is cut across its shortest axis.
  const plane = having("space")
    .sort((a, b) => shape[a] - shape[b])
    .slice(-2)
    .sort((a, b) => a - b);
  // A view that the caller asks for has its rows and columns first, or after the frames of a background.
  const isKnown = view !== "background" && plane.length === 2;
  const [row, column, colour] = isKnown ? [...plane, ...having("colour")] : axes.slice(view === "background" ? 1 : 0);
  if (column === undefined) return undefined;
  const colours = colour !== undefined && shape[colour] >= 3 ? colour : undefined;
  return { row, column, colour: colours, frames: axes.filter((axis) => ![row, column, colours].includes(axis)) };
}
