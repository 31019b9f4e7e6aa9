import { type CoordinateList, InputError } from "@lowrank/core";
import { arrayDataset } from "../arrays/array-dataset.js";
import { convert, type StoredArray, transpose } from "../arrays/stored.js";
import { latin1 } from "../bytes/views.js";
import type { ArrayOutput, Chunks, Dataset, ReadOptions } from "../dataset.js";
import { corrupt, truncated } from "../faults.js";
import { checkShape, formatCount, limits } from "../limits.js";
import { readText } from "../tables/text/encoding.js";
import { type Entries, NumberLines, readEntries } from "./lines.js";
import { listDataset, writeEntries } from "./list-dataset.js";

// From Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design" (NISTIR 5935).
const BANNER =
  /^\s*%%?matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|complex|pattern)\s+(general|symmetric|skew-symmetric|hermitian)/;
/** What the real and the imaginary part are multiplied by across the diagonal. */
const MIRRORS: Record<string, number[] | undefined> = {
  symmetric: [1, 1],
  "skew-symmetric": [-1, -1],
  hermitian: [1, -1],
};
const FORMAT = "Matrix Market";

interface Header {
  readonly field: string;
  readonly symmetry: string;
  readonly shape: number[];
  /** Elements per cell. */
  readonly parts: number;
}

function checkCount(found: number, declared: number): void {
  const detail = `it holds ${formatCount(found)} entries, but its header promises ${formatCount(declared)}`;
  if (found !== declared) throw found < declared ? truncated(detail) : corrupt(detail);
}

function denseDataset({ field, symmetry, shape, parts }: Header, { values }: Entries, options: ReadOptions): Dataset {
  const [rows, columns] = shape;
  const mirror = MIRRORS[symmetry];
  const skew = Number(symmetry === "skew-symmetric");
  checkCount(values[0].length, mirror ? (rows * (rows + 1 - 2 * skew)) / 2 : rows * columns);
  const data = new Float64Array(checkShape(shape) * parts);
  for (let column = 0, entry = 0; column < columns; column++) {
    for (let row = mirror ? column + skew : 0; row < rows; row++, entry++) {
      for (let part = 0; part < parts; part++) {
        if (mirror) data[(column * columns + row) * parts + part] = mirror[part] * values[part][entry];
        data[(row * columns + column) * parts + part] = values[part][entry];
      }
    }
  }
  const write = (array: StoredArray): Chunks => {
    const kind = array.complex ? "complex" : array.type === "int64" ? "integer" : "real";
    const list = { shape, indices: [], values: convert(transpose(array).data, "float64") as Float64Array };
    return writeEntries(`%%MatrixMarket matrix array ${kind} general\n${rows} ${columns}\n`, list, [], parts);
  };
  const type = field === "integer" && data.every(Number.isInteger) ? "int64" : "float64";
  const stored = { type, shape, complex: parts === 2, data: convert(data, type) } as const;
  return arrayDataset({ format: FORMAT, stored, writers: () => [{ suffix: ".mtx", write }] }, options);
}

function sparseDataset({ field, symmetry, shape, parts }: Header, entries: Entries, options: ReadOptions): Dataset {
  const mirror = MIRRORS[symmetry];
  const [rows, columns] = entries.indices;
  const mirrored = mirror ? rows.filter((row, entry) => row !== columns[entry]).length : 0;
  const length = (rows.length + mirrored) * parts;
  const indices = Array.from({ length: 1 + parts }, () => new Int32Array(length));
  const values = new Float64Array(length);
  const lines = new Int32Array(length);
  let at = 0;
  // The listed entries come first, and then their mirror images.
  for (const image of mirror ? [undefined, mirror] : [undefined]) {
    for (let entry = 0; entry < rows.length; entry++) {
      for (let part = 0; part < parts && !(image && rows[entry] === columns[entry]); part++, at++) {
        indices[image ? 1 : 0][at] = rows[entry] - 1;
        indices[image ? 0 : 1][at] = columns[entry] - 1;
        if (parts === 2) indices[2][at] = part;
        values[at] = (image?.[part] ?? 1) * (entries.values[part]?.[entry] ?? 1);
        lines[at] = entries.lines[entry];
      }
    }
  }

  const write = (output: ArrayOutput, result: CoordinateList): Chunks => {
    const keepsField =
      output === "cleaned" && (field === "integer" || field === "pattern") && !result.values.some(Number.isNaN);
    const kind = keepsField ? field : parts === 2 ? "complex" : "real";
    const list = keepsField ? { ...result, values: result.values.map(Math.round) } : result;
    const isListed = (entry: number): boolean =>
      !mirror || entry < rows.length * parts || (entry >= length && list.indices[0][entry] >= list.indices[1][entry]);
    const keep = (entry: number): boolean => isListed(entry) && (kind !== "pattern" || list.values[entry] !== 0);
    const count = list.values.reduce((sum, _, entry) => sum + Number(entry % parts === 0 && keep(entry)), 0);
    const head = `%%MatrixMarket matrix coordinate ${kind} ${symmetry}\n${shape.join(" ")} ${count}\n`;
    return writeEntries(head, list, [1, 1], kind === "pattern" ? 0 : parts, keep);
  };
  const list = { shape: parts === 2 ? [...shape, 2] : shape, indices, values };
  const notes = mirror ? [`It is ${symmetry}, so each entry also fills its mirror image.`] : [];
  return listDataset(
    {
      format: FORMAT,
      type: field,
      suffix: ".mtx",
      list,
      origins: [1, 1],
      lineOf: (entry) => lines[entry],
      notes,
      write,
    },
    options,
  );
}

export async function readMatrixMarket(file: Uint8Array, options: ReadOptions): Promise<Dataset> {
  const { bytes } = await readText(file);
  const [, layout, field, symmetry] = BANNER.exec(latin1(bytes.subarray(0, 200)).toLowerCase()) ?? [];
  const sparse = layout === "coordinate";
  if (!layout || (field === "pattern" && !sparse)) {
    throw new InputError('line 1 is not a banner such as "%%MatrixMarket matrix coordinate real general"; correct it');
  }
  const lines = new NumberLines(bytes);
  if (!lines.next()) throw truncated("the line of sizes is missing");
  lines.expect(sparse ? 3 : 2);
  const shape = [0, 1].map((position) => lines.index(position, 1, limits.axisLength));
  const declared = sparse ? lines.index(2, 0, limits.cells) : checkShape(shape);
  if (symmetry !== "general" && shape[0] !== shape[1]) throw corrupt(`it is called ${symmetry}, but is not square`);

  const header = { field, symmetry, shape, parts: field === "complex" ? 2 : 1 };
  lines.next();
  const entries = readEntries(
    lines,
    sparse ? shape.map((length) => [1, length]) : [],
    field === "pattern" ? 0 : header.parts,
  );
  if (!sparse) return denseDataset(header, entries, options);
  checkCount(entries.lines.length, declared);
  return sparseDataset(header, entries, options);
}
