import { type AxisHint, type CoordinateList, type FittedModel, type NdArray, type Shape, sizeOf } from "@lowrank/core";
import { cleanedPart, overviewOf, type Reported } from "./cells.js";
import { figureSection, type ReportOptions, renderDocument, thinHistory } from "./document.js";
import { listEvents } from "./events.js";
import type { AxisPayload, CellsPayload, EventPayload, PatternsPayload, PicturesPayload } from "./payload.js";
import { samplePictures } from "./pictures.js";
import { listSeries, stepsToShow, tracesOf } from "./series.js";
import { grouped, shorten } from "./text.js";
import { spread } from "./thinning.js";
import { filledBy, verdict } from "./verdict.js";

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
/** What is left of 5 MB beside the script, and the most of it that the series' readings and their labels may take. */
const PAYLOAD_BYTES = 4_400_000;
const TRACE_BYTES = 3_200_000;
const LABEL_BYTES = 800_000;
/** Long series are thinned until so many of them hold no more than so many cells. */
const FEWEST_TRACES = 30;
const TRACE_CELLS = 300_000;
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

/** The axis that events run along. An older result has none: it gets the longest axis of time, or else the longest. */
function seriesAxisOf(shape: Shape, hints: readonly AxisHint[], { summary }: Reported): number {
  const isTime = (axis: number): number => Number(hints[axis]?.kind === "time");
  return summary.eventAxis ?? [...shape.keys()].sort((a, b) => isTime(b) - isTime(a) || shape[b] - shape[a])[0];
}

/** UTF-8 takes up to three bytes for a character. */
const bytesOf = (value: unknown): number => {
  const json = JSON.stringify(value);
  return json.length + 2 * (json.match(/[^ -~]/g)?.length ?? 0) + 5 * (json.match(/</g)?.length ?? 0);
};

function cellsOf(
  input: NdArray,
  result: Reported,
  hints: readonly AxisHint[],
  seriesAxis: number,
  events: readonly EventPayload[],
): { untraced: Omit<CellsPayload, "traces">; steps: number[] } {
  const length = input.shape[seriesAxis];
  const series = listSeries(input, result, hints, seriesAxis, events);
  const labelBytes = 16 + bytesOf(labelOf(hints[seriesAxis], length >> 1));
  const most = Math.floor(Math.min(LABEL_BYTES / labelBytes, TRACE_CELLS / Math.min(series.length, FEWEST_TRACES)));
  const untraced = {
    overview: overviewOf(
      input,
      result,
      events.slice(0, WORST_CELLS).map(({ first }) => first),
    ),
    seriesAxis,
    seriesCount: sizeOf(input.shape) / length,
    series,
    typicalError: result.summary.holdoutError,
  };
  return { untraced, steps: stepsToShow(length, most, events, seriesAxis) };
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
  const seriesAxis = seriesAxisOf(shape, hints, result);
  const listed = view === "background" ? [] : listEvents(input, result, hints, seriesAxis);
  const events = listed.length > 0 ? { listed, count: summary.eventsFound ?? summary.cellsFlagged } : undefined;
  const frames = dense && pictures(dense, result, view, hints[0]);
  const { steps = [], untraced } = dense && !frames ? cellsOf(dense, result, hints, seriesAxis, listed) : {};
  const patterns = leadingPatterns(result.model, shape);
  const axes = shape.map((length, axis): AxisPayload => {
    const hint = hints[axis];
    const shown = [
      untraced?.overview.positions[axis] ?? [],
      axis === seriesAxis ? steps : [],
      ...patterns.filter((of) => of.axis === axis).map((of) => of.positions),
    ];
    const labels = hint?.label && Object.fromEntries([...new Set(shown.flat())].map((n) => [n, labelOf(hint, n)]));
    return { name: axisName(shape, hints, axis), length, labels, hasOwnUnits: hint?.kind === "variable" };
  });
  const payload = { axes, events, pictures: frames, patterns, history: thinHistory(result.history) };
  const room = Math.min(TRACE_BYTES, PAYLOAD_BYTES - bytesOf([payload, untraced, steps]));
  const cells = dense &&
    untraced && { ...untraced, traces: tracesOf(dense, result, seriesAxis, untraced.series, steps, room) };

  const sections = [
    frames && figureSection("pictures", view === "picture" ? "Picture" : "Frames"),
    cells?.series[0].tally && figureSection("table", "What changed in each series"),
    events && figureSection("events", "Events"),
    cells && figureSection("series", "One series"),
    cells && shape.length > 1 && figureSection("heatmaps", "Before and after"),
    patterns.length > 0 && figureSection("patterns", "Patterns in the data"),
  ];
  const facts = {
    Shape: shape.join(" x "),
    "Filled by": filledBy(summary),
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
    { ...payload, cells },
  );
}
