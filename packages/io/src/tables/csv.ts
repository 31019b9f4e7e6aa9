import { InputError } from "@lowrank/core";
import { utf8 } from "../bytes/views.js";
import type { Dataset, ReadOptions } from "../dataset.js";

/** A wide table with a header row and a column of labels. */
export function readCsv(bytes: Uint8Array, options: ReadOptions): Dataset {
  const lines = new TextDecoder().decode(bytes).trimEnd().split(/\r?\n/);
  const [header, ...rows] = lines.map((line) => line.split(","));
  const width = header.length - 1;
  const data = new Float64Array(rows.length * width);
  const missing = ["", "NA", "NaN", ...(options.missing ?? []).map(String)];
  rows.forEach((row, index) => {
    for (let column = 0; column < width; column++) {
      const text = row[column + 1] ?? "";
      const value = missing.includes(text) ? Number.NaN : Number(text);
      if (Number.isNaN(value) && !missing.includes(text)) {
        throw new InputError(`line ${index + 2} holds a cell that is not a number; correct it or leave it empty`);
      }
      data[index * width + column] = value;
    }
  });
  const shape = [rows.length, width];
  return {
    kind: "dense",
    format: "CSV",
    type: "float64",
    shape,
    array: { data, shape },
    axes: [
      { name: header[0], label: (index) => rows[index][0] },
      { name: "column", label: (index) => header[index + 1] },
    ],
    notes: [],
    warnings: [],
    files: (output) => [
      {
        name: `${output}.csv`,
        encode: (result) => {
          const spell = (cell: number, text: string): string => {
            const value = result.data[cell];
            return value === data[cell] ? text : Number.isNaN(value) ? "" : String(value);
          };
          const body = rows.map((row, index) => [
            row[0],
            ...header.slice(1).map((_, column) => spell(index * width + column, row[column + 1])),
          ]);
          return [utf8([header, ...body].map((row) => `${row.join(",")}\n`).join(""))];
        },
      },
    ],
  };
}
