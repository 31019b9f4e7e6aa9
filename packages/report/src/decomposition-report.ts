import { type AxisHint, type Decomposition, sizeOf, type Tensor } from "@lowrank/core";
import { figureSection, type ReportOptions, renderDocument, thinHistory } from "./document.js";
import type { AxisPayload, PatternsPayload } from "./payload.js";
import { counted, grouped, html, rounded, shorten } from "./text.js";
import { spread } from "./thinning.js";

/** As many lines as the page has colours. */
const MOST_COMPONENTS = 8;
const MOST_POINTS = 400;
const MODEL_NAMES = { tucker: "Tucker", tubal: "tubal", cp: "CP" };

/** The norms over all axes but the kept ones, which stay in their order. */
function norms({ data, shape }: Tensor, kept: readonly number[]): Tensor {
  const lengths = kept.map((axis) => shape[axis]);
  const squares = new Float64Array(sizeOf(lengths));
  const strides = kept.map((axis) => sizeOf(shape.slice(axis + 1)));
  for (let n = 0; n < data.length; n++)
    squares[lengths.reduce((at, length, k) => at * length + (Math.floor(n / strides[k]) % length), 0)] += data[n] ** 2;
  return { data: squares.map(Math.sqrt), shape: lengths };
}

/** Each axis's factor, and the strength of its columns. An entry of a tubal factor is a tube, and is shown by its norm. */
function patternsOf({ factors, core, weights }: Decomposition): PatternsPayload[] {
  return factors.map((factor, axis) => {
    const matrix = factor.shape.length === 2 ? factor : norms(factor, [axis, 1 - axis]);
    const [length, rank] = matrix.shape;
    const positions = spread(length, MOST_POINTS);
    const patterns = Array.from({ length: Math.min(rank, MOST_COMPONENTS) }, (_, r) =>
      positions.map((row) => Number(matrix.data[row * rank + r].toPrecision(5))),
    );
    // All axes of a CP model share its weights.
    const strengths = weights ? (axis === 0 ? weights.data : []) : norms(core ?? matrix, [core ? axis : 1]).data;
    return { axis, positions, patterns, spectrum: [...strengths].slice(0, MOST_POINTS) };
  });
}

/** The result of `decompose` as one page that works offline: its factors, and the loss at each iteration. */
export function renderDecompositionReport(
  result: Decomposition,
  options: ReportOptions & { readonly axes?: readonly AxisHint[] } = {},
): string {
  const { summary, history } = result;
  const patterns = patternsOf(result);
  const axes = summary.shape.map((length, axis): AxisPayload => {
    const { name, label } = options.axes?.[axis] ?? {};
    const labels = label && Object.fromEntries((patterns[axis]?.positions ?? []).map((n) => [n, shorten(label(n))]));
    return { name: shorten(name || `axis ${axis}`), length, labels };
  });
  const apart = summary.outliers > 0 && html`, apart from <b>${counted(summary.outliers, "outlier")}</b>`;
  const verdict = html`<p class="lead">A <b>${MODEL_NAMES[summary.model]} model of rank ${summary.rank.join(" x ")}</b> fits
the observed cells with a relative error of <b>${rounded(summary.error)}</b>${apart}.</p>`;
  const facts = {
    Shape: summary.shape.join(" x "),
    Holes: grouped(summary.holes),
    "Numbers in the model": grouped(summary.numbers),
    Method: summary.method,
    Loss: summary.loss,
    Backend: summary.backend,
    Iterations: grouped(summary.iterations),
    Stopped: summary.stopReason,
  };
  return renderDocument(
    { ...options, warnings: options.warnings ?? summary.warnings },
    { verdict, sections: [figureSection("patterns", "Factors")], facts },
    { axes, patterns, history: thinHistory(history) },
  );
}
