import * as Plot from "@observablehq/plot";
import { type AxisPayload, FILLED, LISTED, REPLACED } from "../src/payload.js";
import { rounded } from "../src/text.js";
import { BLUE, labelAt, labelledTicks, VERMILION } from "./dom.js";

export type Point = Readonly<Record<"step" | "status" | "input" | "cleaned" | "lower" | "upper", number>>;

/** First and last step. */
export type Range = readonly [number, number];

const AMBER = "#e69f00";

/** Of the points in each column of pixels, the lowest, the highest, and one of each status. So no spike is lost. */
function thinned(points: readonly Point[], columns: number): Point[] {
  const size = Math.ceil(points.length / columns);
  if (size <= 2) return [...points];
  return Array.from({ length: Math.ceil(points.length / size) }, (_, column) => {
    const own = points.slice(column * size, (column + 1) * size);
    const byValue = own.filter(({ cleaned }) => Number.isFinite(cleaned)).sort((a, b) => a.cleaned - b.cleaned);
    const marked = [FILLED, REPLACED, LISTED].map((wanted) => own.find(({ status }) => status === wanted));
    const shown = new Set([byValue[0] ?? own[0], byValue.at(-1), ...marked]);
    return own.filter((point) => shown.has(point));
  }).flat();
}

export function plotSeries(
  axis: AxisPayload,
  all: readonly Point[],
  marked: Range | undefined,
  width: number,
): Plot.Plot & Element {
  const points = thinned(all, width / 2);
  const finite = points.flatMap(({ lower, cleaned, upper }) => [lower, cleaned, upper]).filter(Number.isFinite);
  const [low, high] = finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
  const span = high - low || Math.abs(high) || 1;
  // A wild reading is drawn at the edge, or it would flatten the series.
  const shown = ({ input }: Point): number => Math.max(low - 2 * span, Math.min(high + 2 * span, input));
  const [filled, replaced, listed] = [FILLED, REPLACED, LISTED].map((wanted) =>
    points.filter(({ status }) => status === wanted),
  );
  const describe = ({ step, status, input, cleaned, lower, upper }: Point): string => {
    const origin = { [FILLED]: " (filled)", [REPLACED]: ` (was ${rounded(input, 6)})`, [LISTED]: " (unusual, kept)" }[
      status
    ];
    const interval = lower < upper ? `\n${rounded(lower, 4)} to ${rounded(upper, 4)}` : "";
    return `${labelAt(axis, step)}\n${Number.isNaN(cleaned) ? "empty" : rounded(cleaned, 6)}${origin ?? ""}${interval}`;
  };
  const r = all.length > width / 2 ? 1.6 : 2.6;
  const [first, last] = [all[0].step - 0.5, all[all.length - 1].step + 0.5];
  const band = marked && marked[1] >= first && marked[0] <= last ? [marked] : [];
  return Plot.plot({
    width,
    height: 300,
    marginLeft: 56,
    marginRight: 36,
    marginBottom: 36,
    insetTop: 6,
    insetBottom: 6,
    ariaLabel: `${all.length} readings along ${axis.name}, of which ${all.filter(({ status }) => status === REPLACED).length} were replaced`,
    x: {
      ...labelledTicks(
        axis,
        all.map(({ step }) => step),
        width - 92,
      ),
      domain: [first, last],
    },
    y: { grid: true, label: null, ticks: 6, tickFormat: (value: number) => rounded(value, 5) },
    marks: [
      Plot.rect(band, {
        x1: ([start]: Range) => Math.max(first, start - 0.5),
        x2: ([, end]: Range) => Math.min(last, end + 0.5),
        fill: "#000",
        fillOpacity: 0.06,
      }),
      Plot.ruleX([...filled, ...replaced], {
        x: "step",
        y1: "lower",
        y2: "upper",
        stroke: BLUE,
        strokeOpacity: 0.25,
        strokeWidth: 1.5 * r,
      }),
      Plot.line(points, { x: "step", y: "cleaned", stroke: "#555", strokeWidth: 1 }),
      Plot.dot(all.length < width / 8 ? points : [], { x: "step", y: "cleaned", fill: "#555", r: 2 }),
      Plot.dot([...filled, ...replaced], { x: "step", y: "cleaned", fill: BLUE, r }),
      Plot.dot(listed, { x: "step", y: "cleaned", stroke: AMBER, r: r + 1.5, strokeWidth: 1.5 }),
      Plot.dot(replaced, { x: "step", y: shown, stroke: VERMILION, symbol: "times", r: r + 1.5, strokeWidth: 1.5 }),
      Plot.tip(points, Plot.pointerX({ x: "step", y: "cleaned", title: describe })),
    ],
  });
}
