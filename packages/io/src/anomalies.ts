import { type Anomalies, type AxisHint, stridesOf } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import { DIGITS, joinRows, speller, type Texts, textsOf } from "./bytes/text-columns.js";
import { isAscii, join, utf8 } from "./bytes/views.js";
import type { Chunks, CoordinateDataset, DenseDataset } from "./dataset.js";

const COMMA = 44;
const NEWLINE = 10;
/** The rows of one chunk. */
const BATCH = 16_384;

/** A field of a comma-separated file that a spreadsheet shows as text and never runs as a formula. */
export function csvField(text: string): string {
  const isFormula = /^(\s*[=+\-@]|[\t\r])/.test(text) && !/^[+-]?\d+([.,]\d+)?$/.test(text);
  const safe = isFormula ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

type Labelled = Pick<DenseDataset, "kind" | "axes" | "array"> | CoordinateDataset;

/** An axis whose labels spell out what its file stores, as a date does for a count of hours. */
export interface SpelledAxis extends AxisHint {
  /** What the file stores, or else the index. */
  readonly coordinate?: (index: number) => string;
}

/** A column that says where along an axis a cell lies. Without `spell`, by its index. */
interface PlaceColumn {
  readonly name: string;
  readonly axis: number;
  readonly spell?: (index: number) => string;
}

/** A column for each axis, and a further one for each whose labels spell its coordinates out. */
function placeColumns(axes: readonly SpelledAxis[]): { places: PlaceColumn[]; labels: PlaceColumn[] } {
  const places = axes.map(({ name, label, coordinate }, axis) => ({
    name: name ?? `axis${axis}`,
    axis,
    spell: coordinate ?? label,
  }));
  const labels = places.flatMap(({ name, axis }) =>
    axes[axis].coordinate ? [{ name: `${name}_label`, axis, spell: axes[axis].label }] : [],
  );
  return { places, labels };
}

const indicesOf = loop(
  (cells: Float64Array, stride: number, length: number, listed?: Int32Array): Float64Array =>
    cells.map((cell) =>
      listed ? listed[cell] : Math.floor(cell / stride) - Math.floor(cell / (stride * length)) * length,
    ),
);

/** Returns what gives one column's fields for some cells. */
function placeSpeller(
  dataset: Labelled & Pick<DenseDataset, "timeAt">,
  { axis, spell }: PlaceColumn,
): (cells: Float64Array) => Texts {
  const { shape } = dataset.kind === "dense" ? dataset.array : dataset.list;
  const listed = dataset.kind === "dense" ? undefined : dataset.list.indices[axis];
  const indicesAt = (cells: Float64Array): Float64Array =>
    indicesOf(cells, stridesOf(shape)[axis], shape[axis], listed);
  const timeAt = dataset.axes[axis].kind === "time" ? dataset.timeAt : undefined;
  if (!spell && !timeAt) {
    const spellAll = speller(BATCH);
    return (cells) => spellAll(indicesAt(cells), DIGITS.index);
  }
  const fields = new Map<number, string>();
  const fieldAt = (index: number): string =>
    fields.get(index) ?? (fields.set(index, csvField((spell ?? String)(index))).get(index) as string);
  return (cells) =>
    textsOf(
      Array.from(indicesAt(cells), (index, n) => {
        const ownTime = timeAt?.(cells[n]);
        return ownTime ? csvField(ownTime) : fieldAt(index);
      }),
    );
}

/** Beyond a million noise levels, a score only says that the noise is next to nothing. */
export const writtenScore = (score: number): number => (Number.isFinite(score) ? Math.min(1e6, score) : score);

const writtenScores = loop(
  (scores: Float64Array): Float64Array => scores.map((score) => writtenScore(score)),
  () => [writtenScore],
);

function* encodeRows(dataset: Labelled, batches: Iterable<Anomalies>): Chunks {
  const single = dataset.kind === "dense" && dataset.array.data instanceof Float32Array;
  const { places, labels } = placeColumns(dataset.axes);
  const [before, after] = [places, labels].map((columns) => columns.map((column) => placeSpeller(dataset, column)));
  const [spellObserved, spellExpected, spellScores] = [0, 1, 2].map(() => speller(BATCH));
  const [first, last] = [places, labels].map((columns) => columns.map(({ name }) => csvField(name)));
  const names = [...first, "observed", "expected", "score", ...last];
  const marks = names.map((_, k) => (k + 1 < names.length ? COMMA : NEWLINE));
  let header: Uint8Array | undefined = utf8(`${names.join(",")}\n`);
  for (const { cell, observed, expected, score } of batches)
    for (let start = 0; start < cell.length; start += BATCH) {
      const part = (values: Float64Array): Float64Array => values.subarray(start, start + BATCH);
      const cells = part(cell);
      const numbers = [
        spellObserved(part(observed), single ? 7 : DIGITS.exact),
        spellExpected(part(expected), 7),
        spellScores(writtenScores(part(score)), 3),
      ];
      const rows = joinRows(
        cells.length,
        [...before.map((spell) => spell(cells)), ...numbers, ...after.map((spell) => spell(cells))],
        marks,
      );
      yield header ? join([header, rows]) : rows;
      header = undefined;
    }
  if (header) yield header;
}

/** `anomalies.csv`: a row for each flagged cell, with its labels and its observed value, expected value and score. */
export function* encodeAnomalies(dataset: Labelled, anomalies: Anomalies | Iterable<Anomalies>): Chunks {
  let first = true;
  for (const chunk of encodeRows(dataset, "cell" in anomalies ? [anomalies] : anomalies)) {
    // Excel reads UTF-8 only after a byte-order mark, which other tools are spared if the labels are plain.
    if (first && !isAscii(chunk)) yield utf8("\ufeff");
    first = false;
    yield chunk;
  }
}
