import {
  type AxisHint,
  type Cells,
  type CoordinateList,
  InputError,
  type NdArray,
  type NumericArray,
  sizeOf,
} from "@lowrank/core";
import { missingNumbers } from "../arrays/array-dataset.js";
import { TextWriter } from "../bytes/text-writer.js";
import type { ArrayOutput, Chunks, Dataset, ReadOptions } from "../dataset.js";
import { checkBytes, checkShape } from "../limits.js";
import { refuseOptions, TABLE_OPTIONS } from "../options.js";

export interface ListSource {
  readonly format: string;
  readonly type: string;
  readonly suffix: string;
  /** With a last axis for the real and imaginary part, if the type is complex. */
  readonly list: CoordinateList;
  /** One per axis of the file. */
  readonly origins: readonly number[];
  readonly lineOf: (entry: number) => number;
  readonly notes: readonly string[];
  readonly write: (output: ArrayOutput, result: CoordinateList) => Chunks;
}

/** The position of each listed cell in the row-major array. */
export function cellPositions({ shape, indices }: Cells): Float64Array {
  const positions = new Float64Array(indices[0].length);
  for (const [axis, list] of indices.entries()) {
    for (let entry = 0; entry < positions.length; entry++)
      positions[entry] = positions[entry] * shape[axis] + list[entry];
  }
  return positions;
}

function refuseDuplicates({ list: { indices, values }, lineOf }: ListSource): void {
  const mask = 2 ** Math.ceil(Math.log2(1.5 * values.length + 1)) - 1;
  const table = new Int32Array(mask + 1);
  const isSame = (a: number, b: number): boolean => indices.every((list) => list[a] === list[b]);
  for (let entry = 0; entry < values.length; entry++) {
    let hash = 0;
    for (const list of indices) hash = Math.imul(hash ^ (hash >>> 15) ^ list[entry], 0x9e3779b1) + 1;
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (; table[slot]; slot = (slot + 1) & mask) {
      if (!isSame(entry, table[slot] - 1)) continue;
      throw new InputError(
        `lines ${lineOf(table[slot] - 1)} and ${lineOf(entry)} are duplicates of one cell; keep one, or add them up`,
      );
    }
    table[slot] = entry + 1;
  }
}

/** Lines of indices followed by `parts` values, each of which is an entry of the list. */
export function* writeEntries(
  head: string,
  { indices, values }: CoordinateList,
  origins: readonly number[],
  parts: number,
  keep?: (entry: number) => boolean,
): Chunks {
  const out = new TextWriter();
  out.text(head);
  for (let entry = 0; entry < values.length; entry += Math.max(1, parts)) {
    if (keep && !keep(entry)) continue;
    for (let axis = 0; axis < origins.length; axis++) {
      if (axis > 0) out.byte(32);
      out.index(indices[axis][entry] + origins[axis]);
    }
    for (let part = 0; part < parts; part++) {
      const value = values[entry + part];
      if (origins.length + part > 0) out.byte(32);
      if (Number.isFinite(value)) out.exact(value);
      else out.text(Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf");
    }
    out.byte(10);
    if (out.full) yield out.flush();
  }
  yield out.flush();
}

/** The listed cells of a dense result, and after them those that it has changed from zero. */
function sample(
  list: CoordinateList,
  positions: Float64Array,
  data: NumericArray,
  withChanged: boolean,
  parts: number,
): CoordinateList {
  const listed = new Uint8Array(withChanged ? data.length : 0);
  for (const position of positions) listed[position] = 1;
  const changed: number[] = [];
  for (let cell = 0; cell < listed.length; cell += parts) {
    if (listed[cell] || !(data[cell] || data[cell + parts - 1])) continue;
    for (let part = 0; part < parts; part++) changed.push(cell + part);
  }
  const cells = new Float64Array(positions.length + changed.length);
  cells.set(positions);
  cells.set(changed, positions.length);
  let stride = data.length;
  const indices = list.shape.map((length) => {
    stride /= length;
    return Int32Array.from(cells, (cell) => Math.floor(cell / stride) % length);
  });
  return { shape: list.shape, indices, values: cells.map((cell) => data[cell]) };
}

export function listDataset(source: ListSource, options: ReadOptions): Dataset {
  const { format, type, list, origins, suffix, write } = source;
  if (list.values.length === 0) throw new InputError("it lists no cell, so no cell is observed; save it again");
  refuseOptions(options, [...TABLE_OPTIONS, "mask"], "a list of cells");
  refuseDuplicates(source);
  const missing = missingNumbers(options);
  if (missing.length > 0) list.values.set(list.values.map((value) => (missing.includes(value) ? Number.NaN : value)));
  const parts = list.shape.length > origins.length ? 2 : 1;
  const axes: AxisHint[] = origins.map((origin) => ({ label: (index) => String(index + origin) }));
  if (parts === 2) axes.push({ name: "part", kind: "category", label: (part) => (part ? "imaginary" : "real") });
  const common = { format, type, shape: list.shape.slice(0, origins.length), axes, origins, warnings: [] };

  if (options.absent !== "zero") {
    const notes = [
      ...source.notes,
      ...(options.absent ? [] : ["Cells that are not listed are holes; --absent zero says otherwise."]),
    ];
    const encode = (output: ArrayOutput, { data }: NdArray): Chunks =>
      write(output, { ...list, values: Float64Array.from(data) });
    return {
      ...common,
      kind: "coordinates",
      list,
      notes,
      files: (output) => [{ name: output + suffix, encode: (result) => encode(output, result) }],
    };
  }
  checkBytes(8 * checkShape(list.shape));
  const data = new Float64Array(sizeOf(list.shape));
  const positions = cellPositions(list);
  for (const [entry, position] of positions.entries()) data[position] = list.values[entry];
  const encode = (output: ArrayOutput, result: NdArray): Chunks =>
    write(
      output,
      sample(list, positions, result.data, ["cleaned", "sparse", "status", "flags"].includes(output), parts),
    );
  return {
    ...common,
    kind: "dense",
    array: { data, shape: list.shape },
    notes: source.notes,
    files: (output) => [{ name: output + suffix, encode: (result) => encode(output, result) }],
  };
}
