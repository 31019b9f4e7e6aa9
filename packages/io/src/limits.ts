import { InputError, type Shape, sizeOf } from "@lowrank/core";

/** What the readers accept. Larger input is refused before memory is taken for it. */
export const limits = {
  axes: 16,
  /** Cells of a dense array, or entries of a coordinate list. */
  cells: 2 ** 30,
  /** The length of an axis of a coordinate list. */
  axisLength: 100_000_000,
  /** Bytes of a file, or of what it decompresses to. */
  bytes: 2 ** 32 - 1,
} as const;

/** No deflate stream expands by more than this. */
export const MOST_DEFLATE_RATIO = 1032;

export function formatCount(count: number): string {
  return count < 1e21 ? String(count).replace(/\B(?=(\d{3})+$)/g, ",") : String(count);
}

export function checkAxes(count: number): void {
  if (count > limits.axes) {
    throw new InputError(`it has ${count} axes, above the limit of ${limits.axes}; merge some of them`);
  }
}

/** Returns the number of cells of a shape that a file declares, once it is known to be within the limits. */
export function checkShape(shape: Shape): number {
  checkAxes(shape.length);
  if (!shape.every((length) => Number.isInteger(length) && length >= 0)) {
    throw new InputError(`its header is corrupt, as it gives the shape ${shape.join(" x ")}; save the file again`);
  }
  const cells = sizeOf(shape);
  if (cells > limits.cells || shape.some((length) => length > limits.cells)) {
    throw new InputError(
      `its shape, ${shape.join(" x ")}, is above the limit of ${formatCount(limits.cells)} cells; clean it in parts`,
    );
  }
  return cells;
}

export function checkBytes(size: number): void {
  if (size > limits.bytes) {
    throw new InputError(`it holds ${formatCount(size)} bytes of data, above the limit of 4 GB; clean it in parts`);
  }
}

/** Real data never packs this well at this size, so such a file is refused as soon as that shows. */
export function checkExpansion(size: number, packedSize: number): void {
  checkBytes(size);
  if (size > 2 ** 30 && size > 500 * packedSize) {
    throw new InputError("it would decompress to over 1 GB and 500 times its size, above the limit; unpack it first");
  }
}
