import { joined } from "../arrays/permute.js";
import { sizeOf } from "../arrays/shape.js";
import type { Shape } from "../arrays/types.js";
import { damaged, type SavedArrays, type SavedReader, vector, wholeNumbers } from "../fill/estimators/saved.js";
import type { Bearing } from "../schema/angles.js";
import type { Facts } from "../schema/bounds.js";

export const saveFacts = ({ axis, lines }: Facts): SavedArrays => ({
  fact_axis: wholeNumbers(axis === undefined ? [] : [axis]),
  fact_lines: {
    data: Float64Array.from(
      lines.flatMap(({ floor, ceiling, rises, classes }) => [floor, ceiling, +rises, classes.length]),
    ),
    shape: [lines.length, 4],
  },
  fact_classes: vector(joined(lines.map(({ classes }) => classes))),
});

export function readFacts(saved: SavedReader): Facts | undefined {
  if (!Object.keys(saved.arrays).some((name) => name.startsWith("fact_"))) return undefined;
  const { data, shape } = saved.read("fact_lines", undefined, 4);
  const classes = [...saved.read("fact_classes", undefined).data];
  const lines = Array.from({ length: shape[0] }, (_, n) => {
    const [floor, ceiling, rises, count] = data.subarray(4 * n, 4 * n + 4);
    return { floor, ceiling, rises: rises === 1, classes: Float64Array.from(classes.splice(0, count)) };
  });
  return { axis: saved.positions("fact_axis", saved.shape.length)[0], lines };
}

export const saveBearings = (bearings: readonly Bearing[]): SavedArrays =>
  bearings.length === 0
    ? {}
    : {
        bearings: {
          data: Float64Array.from(
            bearings.flatMap(({ axis, line, lowest, centre = 0 }) => [axis, line, lowest, centre]),
          ),
          shape: [bearings.length, 4],
        },
      };

/** Those that data of the given shape has too: it differs from the model's in its number of rows alone. */
export function readBearings(saved: SavedReader, shape: Shape): Bearing[] {
  if (!saved.arrays.bearings) return [];
  const {
    data,
    shape: [count],
  } = saved.read("bearings", undefined, 4);
  return Array.from({ length: count }, (_, n) => {
    const [axis, line, lowest, centre] = data.subarray(4 * n, 4 * n + 4);
    if (!(Number.isInteger(line) && line >= 0 && line < sizeOf(saved.shape) / saved.shape[axis]))
      throw damaged("bearings");
    return { axis, line, lowest, centre };
  }).filter(({ axis }) => saved.shape.every((length, other) => other === axis || length === shape[other]));
}
