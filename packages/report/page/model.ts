import * as Plot from "@observablehq/plot";
import type { AxisPayload, PatternsPayload, StepPayload } from "../src/payload.js";
import { rounded } from "../src/text.js";
import { BLUE, element, figure, labelAt, labelledTicks, note, PALETTE } from "./dom.js";

const FRAME = { height: 200, marginLeft: 52, marginBottom: 36 };

function plotPatterns(axis: AxisPayload, { positions, patterns }: PatternsPayload, width: number): Node {
  const points = patterns.flatMap((values, k) =>
    values.map((value, n) => ({ index: positions[n], value, pattern: `pattern ${k + 1}` })),
  );
  const title = ({ index, value }: (typeof points)[number]): string => `${labelAt(axis, index)}: ${rounded(value)}`;
  return Plot.plot({
    ...FRAME,
    width,
    ariaLabel: `Patterns along ${axis.name}`,
    x: labelledTicks(axis, positions, width - 72),
    y: { grid: true, label: null, ticks: 5 },
    color: { range: PALETTE, legend: true },
    marks: [
      Plot.line(points.toReversed(), {
        x: "index",
        y: "value",
        z: "pattern",
        stroke: "pattern",
        strokeWidth: 1.2,
        title,
        tip: true,
      }),
    ],
  });
}

function plotSpectra(axes: readonly AxisPayload[], all: readonly PatternsPayload[], width: number): Node {
  const points = all
    .flatMap(({ axis, spectrum }) => spectrum.map((value, k) => ({ axis: axes[axis].name, pattern: k + 1, value })))
    .filter(({ value }) => value > 0);
  const longest = Math.max(2, ...points.map(({ pattern }) => pattern));
  return Plot.plot({
    ...FRAME,
    width,
    inset: 6,
    ariaLabel: "Singular values along each axis",
    x: {
      label: "pattern",
      labelAnchor: "center",
      labelArrow: false,
      ticks: Math.min(5, longest - 1),
      tickFormat: "d",
      domain: [1, longest],
    },
    y: { type: "log", grid: true, label: null, ticks: 5 },
    color: { range: PALETTE, legend: all.length > 1 },
    marks: [Plot.line(points, { x: "pattern", y: "value", z: "axis", stroke: "axis", marker: "circle", tip: true })],
  });
}

export function drawPatterns(
  section: HTMLElement,
  axes: readonly AxisPayload[],
  all: readonly PatternsPayload[],
): void {
  // The two axes of a matrix share one spectrum.
  const spectra = axes.length === 2 ? all.slice(0, 1) : all;
  const figures = [
    ...all.map((of) => figure(`Along ${axes[of.axis].name}`, (width) => plotPatterns(axes[of.axis], of, width))),
    figure("Strength of each pattern", (width) => plotSpectra(axes, spectra, width)),
  ];
  section.append(
    note("The model is made of a few patterns along each axis. These are the strongest."),
    element("div", { className: "panels wide" }, ...figures.map(({ node }) => node)),
  );
}

export function drawConvergence(section: HTMLElement, history: readonly StepPayload[]): void {
  let run = 0;
  const points = history.map((step, n) => ({ ...step, run: step.stage === history[n - 1]?.stage ? run : ++run }));
  const isLogarithmic = history.every(({ loss }) => loss >= 0) && history.some(({ loss }) => loss > 0);
  const shown = points.filter(({ loss }) => !isLogarithmic || loss > 0);
  const title = ({ stage, loss }: StepPayload): string => `${stage}\n${rounded(loss)}`;
  const { node } = figure("", (width) =>
    Plot.plot({
      ...FRAME,
      width,
      ariaLabel: "Misfit at each step",
      x: { label: "step", labelAnchor: "center", labelArrow: false, ticks: 6, tickFormat: "d" },
      y: {
        type: isLogarithmic ? "log" : "linear",
        grid: true,
        label: "misfit",
        labelArrow: false,
        ticks: 5,
        tickFormat: ".2~e",
      },
      marks: [
        Plot.line(shown, { x: "step", y: "loss", z: "run", stroke: BLUE }),
        Plot.dot(shown, { x: "step", y: "loss", fill: BLUE, r: 1.5, title, tip: true }),
      ],
    }),
  );
  section.append(note("Each line is one stage of the fit. Misfits are comparable only within a stage."), node);
}
