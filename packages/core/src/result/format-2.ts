// Format 2 has no schema. What it knows of each series stands in for the fields of one.

import { range } from "../arrays/shape.js";
import type { SavedReader } from "../fill/estimators/saved.js";
import type { SchemaField } from "../schema/types.js";
/** For each series, or one for the whole array. */
export function measuresOfFormat2(
  saved: SavedReader,
): Pick<SchemaField, "quantity" | "bounds" | "categories">[] | undefined {
  if (!Object.keys(saved.arrays).some((name) => name.startsWith("fact_"))) return undefined;
  const { data, shape } = saved.read("fact_lines", undefined, 4);
  const classes = [...saved.read("fact_classes", undefined).data];
  const finite = (bound: number): number | undefined => (Number.isFinite(bound) ? bound : undefined);
  return range(shape[0]).map((n) => {
    const [floor, ceiling, rises, count] = data.subarray(4 * n, 4 * n + 4);
    const quantity = rises ? "running total" : count > 0 ? "category" : "level";
    return {
      quantity,
      bounds: { minimum: finite(floor), maximum: finite(ceiling) },
      categories: classes.splice(0, count),
    };
  });
}
