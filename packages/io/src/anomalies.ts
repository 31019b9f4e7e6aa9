import { type Anomalies, stridesOf } from "@lowrank/core";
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

/** Returns what writes a cell's labels, each with its comma. */
function labelWriter(dataset: Labelled, out: TextWriter): (cell: number) => void {
  const { shape } = dataset.kind === "dense" ? dataset.array : dataset.list;
  const indices = dataset.kind === "dense" ? undefined : dataset.list.indices;
  const strides = Float64Array.from(stridesOf(shape));
  const labels = dataset.axes.map(({ label }) => label);
  const fields = labels.map(() => new Map<number, Uint8Array>());
  return (cell) => {
    for (let axis = 0, rest = cell; axis < labels.length; axis++) {
      const index = indices ? indices[axis][cell] : Math.floor(rest / strides[axis]);
      rest -= index * strides[axis];
      const label = labels[axis];
      if (label) {
        const field = fields[axis].get(index) ?? utf8(csvField(label(index)));
        fields[axis].set(index, field);
        out.bytes(field);
      } else out.index(index | 0);
      out.byte(COMMA);
    }
  };
}

function* encodeRows(dataset: Labelled, batches: Iterable<Anomalies>): Chunks {
  const single = dataset.kind === "dense" && dataset.array.data instanceof Float32Array;
  const out = new TextWriter();
  const writeLabels = labelWriter(dataset, out);
  const writeRow = ({ cell, observed, expected, score }: Anomalies, row: number): void => {
    writeLabels(cell[row]);
    if (single) out.number(observed[row], 7);
    else out.exact(observed[row]);
    out.byte(COMMA);
    out.number(expected[row], 7);
    out.byte(COMMA);
    out.number(score[row], 3);
    out.byte(NEWLINE);
  };
  const names = dataset.axes.map(({ name }, axis) => csvField(name ?? `axis${axis}`));
  out.text(`${[...names, "observed", "expected", "score"].join(",")}\n`);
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
