// Series above one another, on one axis of steps.
import * as Plot from "@observablehq/plot";
import { EMPTY, FILLED, LISTED, REPLACED } from "../../src/payload.js";
import { counted } from "../../src/text.js";
import { spread } from "../../src/thinning.js";
import { clamp, clip, roundStep } from "../dom.js";
import { titleOf } from "../review/words.js";
import { exactly, toUnit, valueTicks } from "./digits.js";
import type { Ranks, Trace, Traces } from "./traces.js";

/** A replaced reading further out than so many times the series' own range would flatten it. */
const REACH = 3;
/** Of more records than this, only the extremes are drawn. */
const MOST_DOTS = 4000;
/** In pixels. */
const [CHARACTER, MARK, MARGIN_RIGHT, AXIS_HEIGHT] = [6.6, 3, 12, 24];

type Domain = readonly [low: number, high: number];

/** Where the steps lie across the plot. */
export interface Layout {
  readonly left: number;
  readonly right: number;
  readonly toPixel: (step: number) => number;
  readonly toStep: (pixel: number) => number;
}

const isSetAside = ({ status, readings }: Trace, rank: number): boolean =>
  status[rank] === REPLACED || (status[rank] >= EMPTY && !Number.isNaN(readings[rank]));

/** The range of the cleaned values, widened to the readings that were set aside if those are within so many ranges of it. */
export function domainOf(trace: Trace, [from, to]: Ranks, ranges: number): Domain {
  let [low, high] = [Infinity, -Infinity];
  const include = (value: number): void => {
    if (Math.abs(value) < 1e300) [low, high] = [Math.min(low, value), Math.max(high, value)];
  };
  for (const values of [trace.cleaned, trace.lower, trace.upper]) values.subarray(from, to + 1).forEach(include);
  const reach = low < high ? ranges * (high - low) : Infinity;
  const [least, most] = reach < Infinity ? [low - reach, high + reach] : [-reach, reach];
  for (let rank = from; rank <= to; rank++)
    if (isSetAside(trace, rank) && trace.readings[rank] >= least && trace.readings[rank] <= most)
      include(trace.readings[rank]);
  if (low > high) return [0, 1];
  const margin = 0.05 * (high - low) || Math.max(1, 1e-6 * Math.abs(high));
  return [low - margin, high + margin];
}

/** In each column of pixels the lowest and the highest value, so that no peak is lost. A column with no value breaks the line. */
function envelope({ cleaned }: Trace, ranks: readonly number[], columnOf: (rank: number) => number): number[] {
  const kept: number[] = [];
  for (let start = 0, end = 0; start < ranks.length; start = end) {
    let [lowest, highest] = [ranks[start], ranks[start]];
    for (const column = columnOf(ranks[start]); end < ranks.length && columnOf(ranks[end]) === column; end++) {
      if (cleaned[ranks[end]] < cleaned[lowest] || Number.isNaN(cleaned[lowest])) lowest = ranks[end];
      if (cleaned[ranks[end]] > cleaned[highest] || Number.isNaN(cleaned[highest])) highest = ranks[end];
    }
    kept.push(...new Set([Math.min(lowest, highest), Math.max(lowest, highest)]));
  }
  return kept;
}

const onePer = (ranks: readonly number[], key: (rank: number) => number): number[] => [
  ...new Map(ranks.map((rank) => [key(rank), rank])).values(),
];

/** Readings beyond the scale are arrowheads at its edge, with their numbers: the furthest first, as far as there is room. */
function offScaleMarks(
  trace: Trace,
  ranks: readonly number[],
  side: 1 | -1,
  { left, right }: Layout,
  pixelOf: (rank: number) => number,
  x: (rank: number) => number,
): Plot.Markish[] {
  const textOf = (rank: number): string => {
    const [value, whole] = [trace.readings[rank], exactly(trace.readings[rank], trace)];
    return whole.length <= 12 ? whole : toUnit(value, Math.abs(value) / 1e6);
  };
  const numbered: number[] = [];
  const isClear = (rank: number): boolean =>
    numbered.every(
      (other) =>
        Math.abs(pixelOf(rank) - pixelOf(other)) > CHARACTER * (textOf(rank).length + textOf(other).length) + 30,
    );
  for (const rank of ranks.toSorted((a, b) => side * (trace.readings[b] - trace.readings[a])))
    if (isClear(rank)) numbered.push(rank);
  const edge = { x, frameAnchor: side > 0 ? "top" : "bottom", fill: "var(--replaced)" } as const;
  const halo = {
    ...edge,
    dy: 14 * side,
    text: textOf,
    stroke: "var(--paper)",
    fontWeight: "bold",
    className: "off-scale",
  };
  const isLeft = (rank: number): boolean => pixelOf(rank) < (left + right) / 2;
  return [
    Plot.dot(
      onePer(ranks, (rank) => Math.round(pixelOf(rank) / MARK)),
      { ...edge, symbol: "triangle", rotate: side > 0 ? 0 : 180, r: 4.5, dy: 6 * side },
    ),
    Plot.text(numbered.filter(isLeft), { ...halo, textAnchor: "start", dx: -4 }),
    Plot.text(
      numbered.filter((rank) => !isLeft(rank)),
      { ...halo, textAnchor: "end", dx: 4 },
    ),
  ];
}

function marksOf(
  traces: Traces,
  trace: Trace,
  ranks: readonly number[],
  [low, high]: Domain,
  height: number,
  layout: Layout,
): Plot.Markish[] {
  const { status, readings, cleaned, lower, upper } = trace;
  const x = (rank: number): number => traces.steps[rank];
  const pixelOf = (rank: number): number => layout.toPixel(x(rank));
  const column = (rank: number): number => Math.round(pixelOf(rank) / MARK);
  const at = (values: Float64Array) => (rank: number) => (Math.abs(values[rank]) < 1e300 ? values[rank] : Number.NaN);
  // Marks that would cover one another are drawn once.
  const apart = (some: readonly number[], values: Float64Array): number[] =>
    onePer(some, (rank) => column(rank) * height + Math.round((height * (values[rank] - low)) / (high - low) / MARK));
  const fills = onePer(
    ranks.filter((rank) => status[rank] === FILLED || status[rank] === REPLACED),
    column,
  );
  const aside = ranks.filter((rank) => isSetAside(trace, rank));
  const onScale = aside.filter((rank) => readings[rank] >= low && readings[rank] <= high);
  const listed = ranks.filter((rank) => status[rank] === LISTED);
  const room = (layout.right - layout.left) / ranks.length;
  const [r, y, { isOrdered }] = [clamp(room / 2, 1.3, 2.8), at(cleaned), traces.payload];
  const outline = envelope(trace, ranks, (rank) => Math.floor(pixelOf(rank)));
  const isDotted = isOrdered ? room > 6 : ranks.length <= MOST_DOTS;
  return [
    Plot.ruleX(fills, {
      x,
      y1: at(lower),
      y2: at(upper),
      stroke: "var(--filled)",
      strokeOpacity: 0.25,
      strokeWidth: 2 * r,
    }),
    isOrdered ? Plot.line(outline, { x, y, stroke: "var(--line)", strokeWidth: 1.1 }) : null,
    Plot.dot(isDotted ? ranks : isOrdered ? [] : outline, { x, y, fill: "var(--line)", r: Math.min(r, 1.8) }),
    Plot.dot(fills, { x, y, fill: "var(--filled)", r }),
    Plot.dot(apart(listed, cleaned), { x, y, stroke: "var(--kept)", r: r + 2, strokeWidth: 1.5 }),
    Plot.dot(apart(onScale, readings), {
      x,
      y: at(readings),
      stroke: "var(--replaced)",
      symbol: "times",
      r: r + 1.5,
      strokeWidth: 1.5,
      className: "set-aside",
    }),
    ...offScaleMarks(
      trace,
      aside.filter((rank) => readings[rank] > high),
      1,
      layout,
      pixelOf,
      x,
    ),
    ...offScaleMarks(
      trace,
      aside.filter((rank) => readings[rank] < low),
      -1,
      layout,
      pixelOf,
      x,
    ),
  ];
}

/** As many labels as fit. Steps that are only numbered get round numbers. */
function stepTicks(traces: Traces, [from, to]: Ranks, { left, right }: Layout): Map<number, string> {
  const text = (rank: number): string => clip(traces.label(rank), 26);
  const size = CHARACTER * Math.max(...[from, (from + to) >> 1, to].map((rank) => text(rank).length));
  const [first, length] = [traces.steps[from], traces.steps[to] - traces.steps[from] + 1];
  const count = clamp(Math.floor((right - left) / (size + 12)), 1, 8);
  const gap = roundStep(Math.max(1, length / count));
  const steps = traces.payload.labels
    ? spread(length, count).map((step) => first + step)
    : Array.from({ length: count }, (_, n) => (Math.ceil(first / gap) + n) * gap).filter(
        (step) => step < first + length,
      );
  return new Map(steps.map((step) => traces.rankOf(step)).map((rank) => [traces.steps[rank], text(rank)]));
}

/** The first series is drawn tall, and the others beneath it. */
export function plotTraces(
  traces: Traces,
  places: readonly number[],
  view: Ranks,
  showsAll: boolean,
  width: number,
): { plots: Element[]; layout: Layout } {
  const ranks = Array.from({ length: view[1] - view[0] + 1 }, (_, n) => view[0] + n);
  const panels = places.map((place, n) => {
    // A series beneath is there for its shape.
    const domain = domainOf(traces.at(place), view, showsAll ? Infinity : n > 0 ? 0 : REACH);
    return {
      trace: traces.at(place),
      domain,
      height: n > 0 ? 110 : clamp(0.5 * width, 220, 290),
      ticks: valueTicks(...domain, n > 0 ? 3 : 7),
    };
  });
  const left =
    16 + CHARACTER * Math.max(4, ...panels.flatMap(({ ticks }) => [...ticks.values()].map(({ length }) => length)));
  const [first, last, right] = [traces.steps[view[0]] - 0.5, traces.steps[view[1]] + 0.5, width - MARGIN_RIGHT];
  const layout: Layout = {
    left,
    right,
    toPixel: (step) => left + ((right - left) * (step - first)) / (last - first),
    toStep: (pixel) => first + ((last - first) * (pixel - left)) / (right - left),
  };
  const axis = (ticks: Map<number, string>) => ({
    label: null,
    ticks: [...ticks.keys()],
    tickFormat: (at: number) => ticks.get(at),
  });
  const plots = panels.map(({ trace, domain, height, ticks }, n) => {
    const isLast = n + 1 === panels.length;
    const replaced = ranks.filter((rank) => trace.status[rank] === REPLACED).length;
    return Plot.plot({
      width,
      height: height + (isLast ? AXIS_HEIGHT : 0),
      marginLeft: left,
      marginRight: MARGIN_RIGHT,
      marginTop: 20,
      marginBottom: isLast ? AXIS_HEIGHT : 4,
      style: { fontSize: "11px" },
      ariaLabel: `${titleOf(trace.name)}: ${counted(ranks.length, "step")}, ${replaced} replaced`,
      x: {
        type: "linear",
        domain: [first, last],
        ...axis(stepTicks(traces, view, layout)),
        axis: isLast ? "bottom" : null,
      },
      y: { type: "linear", domain, grid: true, ...axis(ticks) },
      marks: [
        Plot.text([titleOf(trace.name)], { frameAnchor: "top-left", dy: -15, fontWeight: "bold" }),
        ...marksOf(traces, trace, ranks, domain, height, layout),
      ],
    });
  });
  return { plots, layout };
}
