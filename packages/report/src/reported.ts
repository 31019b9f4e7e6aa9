import type { CleanResult, NumericArray } from "@lowrank/core";
import { EMPTY, FILLED, REPLACED, UNTOUCHED } from "./payload.js";

type Optional = "flags" | "schema" | "lowrank" | "status" | "events" | "interval";

/** What a report needs of a result, or of a copy of one. Only a background needs `lowrank`. */
export type Reported = Omit<CleanResult, "cleaned" | "sparse" | "part" | Optional> &
  Partial<Pick<CleanResult, Optional>> &
  (Pick<CleanResult, "part"> | Pick<CleanResult, "cleaned">);

/** One cell at a time, since the whole cleaned array may be too large to form. */
export const cleanedAt = (result: Reported, cell: number): number =>
  "part" in result ? result.part("cleaned", cell, cell + 1)[0] : result.cleaned.data[cell];

/** Returns what gives a cell's status. A result that lives on the disk has none, so it is told from the values. */
export function statusReader(input: NumericArray, result: Reported): (cell: number) => number {
  const known = result.status?.data;
  if (known) return (cell) => known[cell];
  return (cell) => {
    const [given, cleaned] = [input[cell], cleanedAt(result, cell)];
    if (given === cleaned) return UNTOUCHED;
    return Number.isNaN(cleaned) ? EMPTY : Number.isNaN(given) ? FILLED : REPLACED;
  };
}
