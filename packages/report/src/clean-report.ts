import { type AxisHint, type CoordinateList, type FittedModel, type NdArray, type Shape, sizeOf } from "@lowrank/core";
import { cleanedPart, type Reported, sampleCells } from "./cells.js";
import { figureSection, type ReportOptions, renderDocument, table, thinHistory } from "./document.js";
import type { AxisPayload, PatternsPayload, PicturesPayload } from "./payload.js";
import { samplePictures } from "./pictures.js";
import { grouped, type Html, html, rounded, shorten } from "./text.js";
import { spread, unravel } from "./thinning.js";
import { verdict } from "./verdict.js";

export interface CleanReportOptions extends ReportOptions {
  /** Names and labels, one entry per axis. */
  readonly axes?: readonly AxisHint[];
  /**
   * `cells` draws heatmaps and series, `picture` the input beside the cleaned picture, and `background` the frames of
   * a video with their background and foreground. By default `picture` for bytes with 3 or 4 channels, else `cells`.
   */
  readonly view?: "cells" | "picture" | "background";
}

const WORST_CELLS = 20;
const PATTERNS = 3;
const PATTERN_POINTS = 300;
const SPECTRUM_POINTS = 100;

function axisName(shape: Shape, hints: readonly AxisHint[], axis: number): string {
  return shorten(hints[axis]?.name || (shape.length === 2 ? ["row", "column"][axis] : `axis ${axis}`));
}

const labelOf = (hint: AxisHint | undefined, index: number): string => shorten(hint?.label?.(index) ?? String(index));

function leadingPatterns({ factors, spectra }: FittedModel, shape: Shape): PatternsPayload[] {
  return factors.flatMap(({ data, shape: [length, rank] }, axis) => {
    // A model of frames has one axis for all pixels, which is no axis of the input.
    if (length !== shape[axis] || rank === 0) return [];
    const positions = spread(length, PATTERN_POINTS);
    const short = (value: number): number => Math.round(value * 1e6) / 1e6;
    const pattern = (_: unknown, k: number): number[] => positions.map((row) => short(data[row * rank + k]));
    const patterns = Array.from({ length: Math.min(rank, PATTERNS) }, pattern);
    return { axis, positions, patterns, spectrum: [...spectra[axis].subarray(0, SPECTRUM_POINTS)] };
  });
}

function pictures(input: NdArray, result: Reported, view: string, hint?: AxisHint): PicturesPayload | undefined {
  const framed = view === "picture" ? [1, ...input.shape] : input.shape;
  if (view === "cells" || !result.lowrank || framed.length < 3 || framed.length > 4) return undefined;
  const frames = { data: input.data, shape: [...framed, 1].slice(0, 4) };
  return view === "picture"
    ? samplePictures(frames, cleanedPart(result, 0, input.data.length), ["Input", "Cleaned", "Change"], String)
    : samplePictures(frames, result.lowrank.data, ["Input", "Background", "Foreground"], (n) => labelOf(hint, n));
}

function anomalyTable({ anomalies, summary }: Reported, names: string[], labels: string[][], isLinked: boolean): Html {
  const { observed, expected, score } = anomalies;
  const rows = labels.map((cell, n) => [
    ...cell,
    ...[rounded(observed[n], 6), rounded(expected[n], 6), rounded(score[n])].map(Number),
    ...(isLinked ? [html`<button type="button" aria-label="Show anomaly ${n + 1}">Show</button>`] : []),
  ]);
  const total = Math.max(score.length, summary.cellsFlagged);
  const rest = total > rows.length && ` These are the worst ${rows.length} of ${grouped(total)}.`;
  return html`<section id="anomalies"><h2>Worst anomalies</h2>
<p class="note">The score is the misfit in units of the cell's noise level.${rest}</p>
${table("Worst anomalies", [...names, "observed", "expected", "score"], rows)}</section>`;
}

/** The result of `clean`, `background` or `apply` as one page that works offline and stays under 5 MB. */
export function renderReport(
  input: NdArray | CoordinateList,
  result: Reported,
  options: CleanReportOptions = {},
): string {
  const { shape } = input;
  const { summary } = result;
  const hints = options.axes ?? [];
  const dense = "data" in input ? input : undefined;
  const isColour = dense?.data.BYTES_PER_ELEMENT === 1 && shape.length === 3 && (shape[2] === 3 || shape[2] === 4);
  const view = options.view ?? (isColour ? "picture" : "cells");
  const worst = [...result.anomalies.cell.subarray(0, WORST_CELLS)].map((cell) =>
    "data" in input ? unravel(shape, cell) : input.indices.map((along) => along[cell]),
  );

  const frames = dense && pictures(dense, result, view, hints[0]);
  const cells = dense && !frames ? sampleCells(dense, result, hints, worst) : undefined;
  const patterns = leadingPatterns(result.model, shape);
  const axes = shape.map((length, axis): AxisPayload => {
    const hint = hints[axis];
    const samples = cells ? [cells.overview, ...cells.excerpts] : [];
    const shown = [
      ...samples.map(({ positions }) => positions[axis]),
      ...patterns.filter((of) => of.axis === axis).map((of) => of.positions),
    ];
    const labels = hint?.label && Object.fromEntries([...new Set(shown.flat())].map((n) => [n, labelOf(hint, n)]));
    return { name: axisName(shape, hints, axis), length, labels, hasOwnUnits: hint?.kind === "variable" };
  });

  const names = axes.map(({ name }) => name);
  const worstLabels = worst.map((cell) => cell.map((index, axis) => labelOf(hints[axis], index)));
  const sections = [
    frames && figureSection("pictures", view === "picture" ? "Picture" : "Frames"),
    cells && shape.length > 1 && figureSection("heatmaps", "Before and after"),
    cells && figureSection("series", "One series"),
    worst.length > 0 && view !== "background" && anomalyTable(result, names, worstLabels, cells !== undefined),
    patterns.length > 0 && figureSection("patterns", "What the model learned"),
  ];
  const facts = {
    Shape: shape.join(" x "),
    Model: summary.model,
    Rank: summary.rank.join(" x "),
    Method: summary.method,
    Loss: summary.loss,
    Backend: summary.backend,
    Iterations: grouped(summary.iterations),
    Stopped: summary.stopReason,
  };
  const cellCount = "data" in input ? sizeOf(shape) : input.values.length;
  return renderDocument(
    { ...options, warnings: options.warnings ?? summary.warnings },
    { verdict: verdict(summary, cellCount, view === "background"), sections, facts },
    { axes, cells, pictures: frames, patterns, history: thinHistory(result.history) },
  );
}
