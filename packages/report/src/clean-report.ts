import { type AxisHint, type CoordinateList, type FittedModel, type NdArray, type Shape, sizeOf } from "@lowrank/core";
import { figureSection, type ReportOptions, renderDocument, thinHistory } from "./document.js";
import { listEvents } from "./events.js";
import { heatmapOf } from "./heatmap.js";
import { bytesOf } from "./packing.js";
import type { AxisPayload, PatternsPayload } from "./payload.js";
import { picturesOf } from "./pictures.js";
import type { Reported } from "./reported.js";
import { grouped, shorten } from "./text.js";
import { spread } from "./thinning.js";
import { tracesOf } from "./traces.js";
import { filledBy, verdict } from "./verdict.js";
import { pictureAxesOf } from "./view.js";

export interface CleanReportOptions extends ReportOptions {
  /** Names and labels, one entry per axis. */
  readonly axes?: readonly AxisHint[];
  /**
   * `cells` draws series and heatmaps, `picture` the input beside the cleaned picture, and `background` the frames of
   * a video with their background and foreground. By default it follows `summary.kind`.
   */
  readonly view?: "cells" | "picture" | "background";
  /** The command that applies a saved `review.csv`, to be shown beside the button that saves it. */
  readonly rerun?: string;
}

const WORST_CELLS = 20;
/** What is left of 5 MB beside the script and the text. */
const PAYLOAD_BYTES = 4_400_000;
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

/** The axis that events run along. An older result has none: it gets the longest axis of time, or else the longest. */
function seriesAxisOf(shape: Shape, hints: readonly AxisHint[], { summary }: Reported): number {
  const isTime = (axis: number): number => Number(hints[axis]?.kind === "time");
  return summary.eventAxis ?? [...shape.keys()].sort((a, b) => isTime(b) - isTime(a) || shape[b] - shape[a])[0];
}

/** The result of `clean`, `background` or `apply` as one page that works offline and stays under 5 MB. */
export function renderReport(
  input: NdArray | CoordinateList,
  result: Reported,
  options: CleanReportOptions = {},
): string {
  const [{ shape }, { summary }, { axes: hints = [], view, rerun }] = [input, result, options];
  const { kind } = summary;
  const dense = "data" in input ? input : undefined;
  const isBackground = view === "background";
  const pictureAxes = dense && pictureAxesOf(shape, result, view);
  const axis = seriesAxisOf(shape, hints, result);
  const listed = isBackground ? [] : listEvents(input, result, hints, axis);
  const events = {
    listed,
    count: summary.eventsFound ?? summary.cellsFlagged,
    axis,
    rerun,
    areRegions: pictureAxes !== undefined,
  };
  const worst = listed.slice(0, WORST_CELLS).map(({ first }) => first);
  const heatmap = dense && !pictureAxes && shape.length > 1 ? heatmapOf(dense, result, hints, axis, worst) : undefined;
  const patterns = leadingPatterns(result.model, shape);
  const axes = shape.map((length, own): AxisPayload => {
    const hint = hints[own];
    const shown = [
      heatmap?.positions[own] ?? [],
      ...patterns.filter((of) => of.axis === own).map((of) => of.positions),
    ];
    const labels = hint?.label && Object.fromEntries([...new Set(shown.flat())].map((n) => [n, labelOf(hint, n)]));
    return { name: axisName(shape, hints, own), length, labels };
  });
  const payload = { axes, events, heatmap, patterns, history: thinHistory(result.history) };

  // The readings or the pixels get all the room that is left.
  const room = PAYLOAD_BYTES - bytesOf(payload);
  const pictures =
    dense &&
    pictureAxes &&
    picturesOf(
      dense,
      result,
      { axes: pictureAxes, hints, events: listed, isBackground, scalesEach: kind === "cube" },
      room,
    );
  const isOrdered = kind !== "records" && kind !== "ratings";
  const traces =
    dense && !pictures ? tracesOf(dense, result, hints, { axis, events: listed, isOrdered }, room) : undefined;

  const sections = [
    (dense || listed.length > 0) && figureSection("review", isBackground ? "Frames" : "Review"),
    traces?.series[0].tally && figureSection("table", "What changed in each series"),
    heatmap && figureSection("heatmaps", "The whole array"),
    patterns.length > 0 && figureSection("patterns", "Patterns in the data"),
  ];
  const facts = {
    ...(kind && { Kind: kind }),
    Shape: shape.join(" x "),
    "Filled by": filledBy(summary),
    Method: summary.method,
    Loss: summary.loss,
    Backend: summary.backend,
    Iterations: grouped(summary.iterations),
    Stopped: summary.stopReason,
  };
  const cellCount = "data" in input ? sizeOf(shape) : input.values.length;
  const hasOneUnit = kind !== "records" && !hints.some((hint, own) => hint.kind === "variable" && shape[own] > 1);
  return renderDocument(
    { ...options, warnings: options.warnings ?? summary.warnings },
    { verdict: verdict(summary, cellCount, isBackground, hasOneUnit), sections, facts },
    { ...payload, pictures, traces },
  );
}
