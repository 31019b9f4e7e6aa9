import type { Anomalies } from "@lowrank/core";
import { TextWriter } from "./bytes/text-writer.js";
import { utf8 } from "./bytes/views.js";
import type { Chunks, CoordinateDataset, DenseDataset } from "./dataset.js";
import { cellCount } from "./limits.js";

const COMMA = 44;
const NEWLINE = 10;

/** A field of a comma-separated file that a spreadsheet shows as text and never runs as a formula. */
export function csvField(text: string): string {
  const isFormula = /^(\s*[=+\-@]|[\t\r])/.test(text) && !/^[+-]?\d+([.,]\d+)?$/.test(text);
  const safe = isFormula ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

type Labelled = Pick<DenseDataset, "kind" | "axes" | "array"> | CoordinateDataset;

function* encodeRows(dataset: Labelled, batches: Iterable<Anomalies>): Chunks {
  const { axes } = dataset;
  const { shape } = dataset.kind === "dense" ? dataset.array : dataset.list;
  const indices = dataset.kind === "dense" ? undefined : dataset.list.indices;
  const strides = shape.map((_, axis) => cellCount(shape.slice(axis + 1)));
  const single = dataset.kind === "dense" && dataset.array.data instanceof Float32Array;
  const fields = axes.map(() => new Map<number, Uint8Array>());
  const out = new TextWriter();
  const names = axes.map(({ name }, axis) => csvField(name ?? `axis${axis}`));
  out.text(`${[...names, "observed", "expected", "score"].join(",")}\n`);

  for (const anomalies of batches) {
    for (let row = 0; row < anomalies.cell.length; row++) {
      let rest = anomalies.cell[row];
      for (let axis = 0; axis < axes.length; axis++) {
        const index = indices ? indices[axis][rest] : Math.floor(rest / strides[axis]);
        if (!indices) rest -= index * strides[axis];
        const { label } = axes[axis];
        if (label) {
          const field = fields[axis].get(index) ?? utf8(csvField(label(index)));
          fields[axis].set(index, field);
          out.bytes(field);
        } else out.number(index, 9);
        out.byte(COMMA);
      }
      const observed = anomalies.observed[row];
      if (single) out.number(observed, 7);
      else out.text(String(observed));
      out.byte(COMMA);
      out.number(anomalies.expected[row], 7);
      out.byte(COMMA);
      out.number(anomalies.score[row], 3);
      out.byte(NEWLINE);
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
    if (first && chunk.some((byte) => byte > 127)) yield utf8("\ufeff");
    first = false;
    yield chunk;
  }
}
