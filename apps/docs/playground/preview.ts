import type { NdArray } from "@lowrank/core";

const LONGEST_SIDE = 400;
const HOLE = [230, 159, 0];

/** A colour picture as it is, and any other array as its first plane in shades of grey, thinned to fit. */
export function preview({ data, shape }: NdArray): ImageData {
  const isColour = shape.length === 3 && (shape[2] === 3 || shape[2] === 4) && data.BYTES_PER_ELEMENT === 1;
  const [rows, columns] = isColour ? shape : [1, ...shape].slice(-2);
  const [height, width] = [rows, columns].map((length) => Math.min(length, LONGEST_SIDE));
  const cells = Array.from({ length: height * width }, (_, pixel) => {
    const [row, column] = [Math.floor(pixel / width) / height, (pixel % width) / width];
    return Math.floor((row + 0.5 / height) * rows) * columns + Math.floor((column + 0.5 / width) * columns);
  });
  const sorted = Float64Array.from(cells, (cell) => data[cell])
    .filter(Number.isFinite)
    .sort();
  const [low, high] = [0.02, 0.98].map((share) => sorted[Math.floor(share * sorted.length)]);
  const colourOf = (cell: number): ArrayLike<number> => {
    if (isColour) return data.subarray(cell * shape[2], cell * shape[2] + 3);
    return Number.isNaN(data[cell]) ? HOLE : Array(3).fill((255 * (data[cell] - low)) / (high - low));
  };
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (const [pixel, cell] of cells.entries()) image.data.set(colourOf(cell), 4 * pixel);
  return image;
}
