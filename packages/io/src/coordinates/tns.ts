import { InputError } from "@lowrank/core";
import type { Dataset, ReadOptions } from "../dataset.js";
import { checkAxes, limits } from "../limits.js";
import { readText } from "../tables/text/encoding.js";
import { NumberLines, readEntries } from "./lines.js";
import { listDataset, writeEntries } from "./list-dataset.js";

/** FROSTT's format: on each line, a cell's indices from 1 and then its value. An axis with a 0 counts from 0. */
export async function readTns(bytes: Uint8Array, options: ReadOptions): Promise<Dataset> {
  const lines = new NumberLines((await readText(bytes)).bytes);
  if (!lines.next()) throw new InputError("it lists no cell, so no cell is observed; save it again");
  if (lines.count < 2)
    throw new InputError(`line ${lines.line} has a single number; each line needs a cell's indices and its value`);
  checkAxes(lines.count - 1);
  const entries = readEntries(
    lines,
    Array.from({ length: lines.count - 1 }, () => [0, limits.axisLength]),
    1,
  );
  const { indices } = entries;
  const origins = indices.map((list) => (list.includes(0) ? 0 : 1));
  const shape = indices.map((list, axis) => {
    let length = 0;
    for (let entry = 0; entry < list.length; entry++) {
      list[entry] -= origins[axis];
      length = Math.max(length, list[entry] + 1);
    }
    return length;
  });
  return listDataset(
    {
      format: "FROSTT",
      type: "float64",
      suffix: ".tns",
      list: { shape, indices, values: entries.values[0] },
      origins,
      lineOf: (entry) => entries.lines[entry],
      notes: origins.flatMap((origin, axis) => (origin === 0 ? [`Column ${axis + 1} counts from 0.`] : [])),
      write: (_, result) => writeEntries("", result, origins, 1),
    },
    options,
  );
}
