import { joined } from "../../arrays/permute.js";
import type { Facts } from "../1-survey/facts.js";
import { type SavedArrays, type SavedReader, vector, wholeNumbers } from "../3-estimators/saved.js";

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
