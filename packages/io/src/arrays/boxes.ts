import { type Box, type Shape, sidesFor, sizeOf, tile } from "@lowrank/core";

const COPIED_CELLS = 2 ** 19;

export const wholeBox = (shape: Shape): Box => ({ start: shape.map(() => 0), shape });

/** Boxes of whole chunks, but for the edges, that cover some rows of an array. */
export function chunkBoxes({ shape, chunk }: { shape: Shape; chunk: Shape }, rows = wholeBox(shape)): Box[] {
  if (shape.length === 0) return [rows];
  const grid = shape.map((length, axis) => Math.ceil(length / chunk[axis]));
  const sides = sidesFor(grid, COPIED_CELLS / sizeOf(chunk)).map((count, axis) => count * chunk[axis]);
  const before = rows.start[0] % chunk[0];
  const aligned = {
    start: rows.start.with(0, rows.start[0] - before),
    shape: rows.shape.with(0, rows.shape[0] + before),
  };
  return tile(aligned, sides).map(({ start, shape: own }) => {
    const excess = Math.max(0, rows.start[0] - start[0]);
    return { start: start.with(0, start[0] + excess), shape: own.with(0, own[0] - excess) };
  });
}

/** Visits each run of a box's cells that are consecutive in the whole array too. */
export function forEachRun(
  whole: Shape,
  { start, shape }: Box,
  visit: (inWhole: number, inBox: number, length: number) => void,
): void {
  const cut = Math.max(
    0,
    shape.findLastIndex((side, axis) => side < whole[axis]),
  );
  const [rest, length] = [sizeOf(whole.slice(cut + 1)), sizeOf(shape.slice(cut))];
  let inBox = 0;
  const walk = (axis: number, outer: number): void => {
    const first = outer * whole[axis] + start[axis];
    if (axis < cut) for (let n = 0; n < shape[axis]; n++) walk(axis + 1, first + n);
    else visit(first * rest, inBox++ * length, length);
  };
  walk(0, 0);
}
