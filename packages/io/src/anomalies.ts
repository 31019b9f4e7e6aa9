import { type Anomalies, type AxisHint, stridesOf } from "@lowrank/core";
import { TextWriter } from "./bytes/text-writer.js";
import { isAscii, utf8 } from "./bytes/views.js";
import type { Chunks, CoordinateDataset, DenseDataset } from "./dataset.js";

const COMMA = 44;
const NEWLINE = 10;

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

/** Returns what writes one column's field for a cell. */
function placeWriter(
  dataset: Labelled & Pick<DenseDataset, "timeAt">,
  { axis, spell }: PlaceColumn,
  out: TextWriter,
): (cell: number) => void {
  const { shape } = dataset.kind === "dense" ? dataset.array : dataset.list;
  const indices = dataset.kind === "dense" ? undefined : dataset.list.indices[axis];
  const [stride, length] = [stridesOf(shape)[axis], shape[axis]];
  const fields = new Map<number, Uint8Array>();
  const timeAt = dataset.axes[axis].kind === "time" ? dataset.timeAt : undefined;
  return (cell) => {
    const ownTime = timeAt?.(cell);
    if (ownTime) return out.bytes(utf8(csvField(ownTime)));
    const steps = Math.floor(cell / stride);
    const index = indices ? indices[cell] : steps - Math.floor(steps / length) * length;
    if (!spell) return out.index(index | 0);
    const field = fields.get(index) ?? utf8(csvField(spell(index)));
    fields.set(index, field);
    out.bytes(field);
  };
}

/** Beyond a million noise levels, a score only says that the noise is next to nothing. */
export const writtenScore = (score: number): number => (Number.isFinite(score) ? Math.min(1e6, score) : score);

function* encodeRows(dataset: Labelled, batches: Iterable<Anomalies>): Chunks {
  const single = dataset.kind === "dense" && dataset.array.data instanceof Float32Array;
  const out = new TextWriter();
  const { places, labels } = placeColumns(dataset.axes);
  const [before, after] = [places, labels].map((columns) => columns.map((column) => placeWriter(dataset, column, out)));
  const writeRow = ({ cell, observed, expected, score }: Anomalies, row: number): void => {
    for (const write of before) {
      write(cell[row]);
      out.byte(COMMA);
    }
    if (single) out.number(observed[row], 7);
    else out.exact(observed[row]);
    out.byte(COMMA);
    out.number(expected[row], 7);
    out.byte(COMMA);
    out.number(writtenScore(score[row]), 3);
    for (const write of after) {
      out.byte(COMMA);
      write(cell[row]);
    }
    out.byte(NEWLINE);
  };
  const [first, last] = [places, labels].map((columns) => columns.map(({ name }) => csvField(name)));
  out.text(`${[...first, "observed", "expected", "score", ...last].join(",")}\n`);
  for (const anomalies of batches) {
    for (let row = 0; row < anomalies.cell.length; row++) {
      writeRow(anomalies, row);
      if (out.full) yield out.flush();
    }
  }
  yield out.flush();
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
