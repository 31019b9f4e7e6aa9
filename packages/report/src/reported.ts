import type { CleanResult, NumericArray } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import { EMPTY, FILLED, REPLACED, UNTOUCHED } from "./payload.js";

type Optional = "flags" | "schema" | "lowrank" | "status" | "events" | "interval";

/** What a report needs of a result, or of a copy of one. Only a background needs `lowrank`. */
export type Reported = Omit<CleanResult, "cleaned" | "sparse" | "part" | Optional> &
  Partial<Pick<CleanResult, Optional>> &
  (Pick<CleanResult, "part"> | Pick<CleanResult, "cleaned">);

/** So few cells of `cleaned` take no memory to speak of. */
const WHOLE_CELLS = 2 ** 21;

/** One cell at a time, since the whole cleaned array may be too large to form. */
export const cleanedAt = (result: Reported, cell: number): number =>
  "part" in result ? result.part("cleaned", cell, cell + 1)[0] : result.cleaned.data[cell];

/** Returns what gives a cell's status. A result that lives on the disk has none, so it is told from the values. */
function statusReader(input: NumericArray, result: Reported): (cell: number) => number {
  const known = result.status?.data;
  if (known) return (cell) => known[cell];
  return (cell) => {
    const [given, cleaned] = [input[cell], cleanedAt(result, cell)];
    if (given === cleaned) return UNTOUCHED;
    return Number.isNaN(cleaned) ? EMPTY : Number.isNaN(given) ? FILLED : REPLACED;
  };
}

/** What became of some cells. */
export interface CellFacts {
  readonly input: Float64Array;
  readonly status: Float64Array;
  readonly cleaned: Float64Array;
}

export const valuesAt = loop(
  (values: NumericArray, cells: Float64Array): Float64Array => cells.map((cell) => values[cell]),
);

/** The places of the cells that were filled or replaced. */
export const changedAmong = loop(
  (status: Float64Array): Float64Array => {
    const places = new Float64Array(status.length);
    let count = 0;
    for (let n = 0; n < status.length; n++) if (status[n] === FILLED || status[n] === REPLACED) places[count++] = n;
    return places.slice(0, count);
  },
  () => [FILLED, REPLACED],
);

export function factsAt(data: NumericArray, result: Reported, cells: Float64Array): CellFacts {
  const input = valuesAt(data, cells);
  const status = result.status ? valuesAt(result.status.data, cells) : cells.map(statusReader(data, result));
  if (result.status && data.length <= WHOLE_CELLS && "cleaned" in result)
    return { input, status, cleaned: valuesAt(result.cleaned.data, cells) };
  const cleaned = input.slice();
  for (const n of changedAmong(status)) cleaned[n] = cleanedAt(result, cells[n]);
  return { input, status, cleaned };
}

/** The cells of a series at some steps. */
export const cellsAlong = loop(
  (first: number, stride: number, steps: Float64Array): Float64Array => steps.map((step) => first + step * stride),
);
