import { type NdArray, type Schema, stridesOf } from "@lowrank/core";

const LONGEST_SIDE = 400;
const HOLE = [230, 159, 0];

/** A picture as it is, and any other array as one plane in shades of grey with its rows across, thinned to fit. */
export function preview({ data, shape }: NdArray, { axes }: Schema): ImageData {
  const strides = stridesOf(shape);
  const having = (role: string): number[] => [...shape.keys()].filter((axis) => axes[axis]?.role === role);
  const isPicture = having("space").length >= 2;
  const [longest, second] = (isPicture ? having("space") : [...shape.keys()]).sort((a, b) => shape[b] - shape[a]);
  const [down, across] = isPicture && longest < second ? [longest, second] : [second, longest];
  const colour = having("colour").find((axis) => shape[axis] >= 3);
  const offsets = [0, 1, 2].map((channel) => (colour === undefined ? 0 : channel * strides[colour]));

  const [height, width] = [down, across].map((axis) => Math.min(shape[axis] ?? 1, LONGEST_SIDE));
  // An even choice of steps could fall on every hole of a sensor that reads every other step, or on none.
  const place = (axis: number, at: number, of: number, jitter: number): number =>
    Math.floor(((at + (of < shape[axis] ? jitter : 0)) * shape[axis]) / of) * strides[axis] || 0;
  const lines = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (__, x) => {
      const jitter = isPicture ? 0 : (0.618 * (x + y)) % 1;
      return place(down, y, height, jitter) + place(across, x, width, jitter);
    }),
  );
  const rangeOf = (cells: readonly number[]): number[] => {
    const sorted = Float64Array.from(cells, (cell) => data[cell])
      .filter(Number.isFinite)
      .sort();
    const [low, high] = [0.02, 0.98].map((share) => sorted[Math.floor(share * sorted.length)]);
    return colour !== undefined && low >= 0 && high > 1.5 && high <= 255 ? [0, 255] : [low, high];
  };
  const common = isPicture ? rangeOf(lines.flat()) : undefined;
  const image = new ImageData(width, height);
  image.data.fill(255);
  for (const [y, cells] of lines.entries()) {
    // Series may each have a unit of their own.
    const [low, high] = common ?? rangeOf(cells);
    for (const [x, cell] of cells.entries()) {
      const shades = offsets.map((offset) => (255 * (data[cell + offset] - low)) / (high - low || 1));
      image.data.set(shades.some(Number.isNaN) ? HOLE : shades, 4 * (y * width + x));
    }
  }
  return image;
}
