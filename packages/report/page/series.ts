import * as Plot from "@observablehq/plot";
import { type AxisPayload, type CellsPayload, FILLED, FLAGGED, KEPT } from "../src/payload.js";
import { rounded } from "../src/text.js";
import { BLUE, element, figure, labelAt, labelledTicks, menu, note, VERMILION } from "./dom.js";
import type { Sample } from "./sample.js";

type Point = Readonly<Record<"index" | "status" | "input" | "cleaned" | "lower" | "upper", number>>;

function pointsOf(sample: Sample, cell: readonly number[], { seriesAxis, typicalError }: CellsPayload): Point[] {
  const [start, stride] = [sample.start(sample.nearest(cell), seriesAxis), sample.stride(seriesAxis)];
  return sample.positions[seriesAxis].map((index, n) => {
    const at = start + n * stride;
    const cleaned = sample.cleaned[at];
    const [lower, upper] = [-1, 1].map((side, k) => sample.bounds?.[k][at] ?? cleaned + side * (typicalError ?? 0));
    return { index, status: sample.status[at], input: sample.input[at], cleaned, lower, upper };
  });
}

function plotSeries(axis: AxisPayload, points: readonly Point[], width: number): Node {
  const finite = points.flatMap(({ lower, cleaned, upper }) => [lower, cleaned, upper]).filter(Number.isFinite);
  const [low, high] = finite.length > 0 ? [Math.min(...finite), Math.max(...finite)] : [0, 0];
  const span = high - low || Math.abs(high) || 1;
  // A wild reading is drawn at the edge, or it would flatten the series.
  const shown = ({ input }: Point): number => Math.max(low - span, Math.min(high + span, input));
  const [filled, flagged] = [FILLED, FLAGGED].map((status) => points.filter((point) => point.status === status));
  const changed = points.filter(({ status }) => status !== KEPT);
  const describe = ({ index, status, input, cleaned }: Point): string => {
    const origin = { [KEPT]: "", [FILLED]: " (filled)", [FLAGGED]: ` (was ${rounded(input, 6)})` }[status];
    return `${labelAt(axis, index)}\n${rounded(cleaned, 6)}${origin}`;
  };
  const positions = points.map(({ index }) => index);
  const r = points.length > width / 2 ? 1.6 : 2.6;
  return Plot.plot({
    width,
    height: 280,
    marginLeft: 56,
    marginBottom: 36,
    insetTop: 6,
    insetBottom: 6,
    ariaLabel: `Series along ${axis.name}, with ${filled.length} filled and ${flagged.length} flagged cells`,
    x: labelledTicks(axis, positions, width - 76),
    y: { grid: true, label: null, ticks: 6, tickFormat: (value: number) => rounded(value, 5) },
    marks: [
      Plot.ruleX(changed, { x: "index", y1: "lower", y2: "upper", stroke: BLUE, strokeOpacity: 0.35, strokeWidth: r }),
      Plot.line(points, { x: "index", y: "cleaned", stroke: "#555", strokeWidth: 1 }),
      Plot.ruleX(flagged, { x: "index", y1: "cleaned", y2: shown, stroke: VERMILION, strokeDasharray: "2 3" }),
      Plot.dot(filled, { x: "index", y: "cleaned", fill: BLUE, r }),
      Plot.dot(flagged, { x: "index", y: shown, stroke: VERMILION, symbol: "times", r: 4.5, strokeWidth: 2 }),
      Plot.tip(points, Plot.pointerX({ x: "index", y: "cleaned", title: describe })),
    ],
  });
}

/** Draws the series through a cell, and returns how to move to another: from the overview, or from an excerpt. */
export function drawSeries(
  section: HTMLElement,
  axes: readonly AxisPayload[],
  payload: CellsPayload,
  overview: Sample,
): (cell: readonly number[], excerpt?: Sample) => void {
  const { seriesAxis, typicalError } = payload;
  let points: Point[] = [];
  const { node, redraw } = figure("", (width) => plotSeries(axes[seriesAxis], points, width));
  const [controls, remark] = [element("div", { className: "controls" }), note()];
  const bars = overview.bounds ? "Bars are intervals." : typicalError ? "Bars show the average error of a fill." : "";
  const key = element(
    "p",
    { className: "note" },
    element("span", { className: "filled" }, "● filled"),
    element("span", { className: "flagged" }, "× flagged reading"),
    `${bars} Readings far off the scale are drawn at its edge.`,
  );
  section.append(controls, node, key, remark);

  return (first, excerpt) => {
    const cell = [...first];
    const show = (sample: Sample): void => {
      points = pointsOf(sample, cell, payload);
      const part = sample === overview ? "Thinned to" : "A stretch of";
      const { length } = axes[seriesAxis];
      remark.textContent = points.length < length ? `${part} ${points.length} of its ${length} points.` : "";
      redraw();
    };
    const menus = [...axes.keys()]
      .filter((axis) => axis !== seriesAxis && axes[axis].length > 1)
      .map((axis) => {
        const indices = [...new Set([...overview.positions[axis], cell[axis]])].sort((a, b) => a - b);
        const labels = indices.map((index) => labelAt(axes[axis], index));
        return menu(axes[axis].name, labels, indices.indexOf(cell[axis]), (n) => {
          cell[axis] = indices[n];
          show(overview);
        });
      });
    controls.replaceChildren(...menus);
    show(excerpt ?? overview);
  };
}
