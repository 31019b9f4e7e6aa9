import * as Plot from "@observablehq/plot";
import { type AxisPayload, REPLACED } from "../src/payload.js";
import { grouped, rounded } from "../src/text.js";
import { clip, element, figure, labelAt, labelledTicks, menu, note, roundTicks, slider } from "./dom.js";
import type { Overview } from "./overview.js";

const HOLE = "#e3e3e3";

/** The range of nearly all the values, so that a few extremes do not take the colours. */
function usualRange(values: Float32Array): [number, number] {
  const sorted = values.filter(Number.isFinite).sort();
  const [low = 0, high = 0] = [0.005, 0.995].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  return low < high ? [low, high] : [low - (Math.abs(low) || 1), low + (Math.abs(low) || 1)];
}

/** The cells of each slice along an axis, with the range of their values. */
function slicesAlong(sample: Overview, axis: number): { cells: number[]; range: [number, number] }[] {
  const [stride, { length }, { cleaned }] = [sample.stride(axis), sample.positions[axis], sample.cells];
  const slices = Array.from({ length }, (): number[] => []);
  for (const cell of cleaned.keys()) slices[Math.floor(cell / stride) % length].push(cell);
  return slices.map((cells) => ({ cells, range: usualRange(Float32Array.from(cells, (cell) => cleaned[cell])) }));
}

/** Whether one scale would leave the usual slice under a third of the colours. */
function isFlattened(sample: Overview, axis: number): boolean {
  const [low, high] = usualRange(sample.cells.cleaned);
  const slices = slicesAlong(sample, axis);
  return (
    slices[0].cells.length >= 20 &&
    2 * slices.filter(({ range }) => 3 * (range[1] - range[0]) < high - low).length > slices.length
  );
}

/** The sample as it is coloured: each slice along `unitAxis`, if there is one, runs from 0 to 1. */
function colourValues(sample: Overview, unitAxis: number): Float32Array[] {
  const [input, cleaned] = [sample.cells.input.slice(), sample.cells.cleaned.slice()];
  for (const {
    cells,
    range: [low, high],
  } of unitAxis < 0 ? [] : slicesAlong(sample, unitAxis))
    for (const values of [input, cleaned]) for (const cell of cells) values[cell] = (values[cell] - low) / (high - low);
  const changes = input.map((value, cell) =>
    sample.cells.status[cell] === REPLACED ? value - cleaned[cell] : Number.NaN,
  );
  return [input, cleaned, changes];
}

/** Draws one plane of the sample three ways, and returns how to move to the plane through a cell. */
export function drawHeatmaps(
  section: HTMLElement,
  axes: readonly AxisPayload[],
  sample: Overview,
  { seriesAxis, first, onPick }: { seriesAxis: number; first: readonly number[]; onPick: (cell: number[]) => void },
): (cell: readonly number[]) => void {
  const { positions } = sample;
  const others = [...axes.keys()].filter((axis) => axis !== seriesAxis).sort((a, b) => axes[b].length - axes[a].length);
  let [across, down] = [seriesAxis, others[0]];
  let ranks = sample.nearest(first);
  const unitAxis =
    others.find((axis) => axes[axis].hasOwnUnits) ?? others.find((axis) => isFlattened(sample, axis)) ?? -1;
  const layers = colourValues(sample, unitAxis);
  const range = usualRange(layers[1]);
  const reach = Math.max(...usualRange(layers[2].map(Math.abs)));
  const scales: Plot.ScaleOptions[] = [
    { scheme: "viridis", domain: range },
    { scheme: "viridis", domain: range },
    { range: ["#0072b2", "#bdbdbd", "#d55e00"], domain: [-reach, 0, reach] },
  ].map((scale) => ({ ...scale, type: "linear", clamp: true }) as Plot.ScaleOptions);
  const readout = note("Point at a cell to read it. Click to see its series.");

  const draw = (layer: number, width: number): Node => {
    const [columns, rows] = [positions[across], positions[down]];
    const [start, rowStride, columnStride] = [
      sample.start(ranks, across, down),
      sample.stride(down),
      sample.stride(across),
    ];
    const cellAt = (row: number, column: number): number => start + row * rowStride + column * columnStride;
    const values = Float32Array.from({ length: rows.length * columns.length }, (_, n) => {
      return layers[layer][cellAt(Math.floor(n / columns.length), n % columns.length)];
    }).map((value) => Math.max(-3e38, Math.min(3e38, value)));
    const rowTicks = roundTicks(rows.length, 10);
    const rowLabel = (rank: number): string => clip(labelAt(axes[down], rows[rank]), 14);
    const marginLeft = 28 + 6 * Math.max(...rowTicks.map((rank) => rowLabel(rank).length));
    const cells = { x1: 0, y1: 0, x2: columns.length, y2: rows.length };
    // In a large plane a lone outlier is smaller than a pixel, so each gets a dot.
    const isFine = layer === 2 && Math.max(rows.length, columns.length) > 120;
    const dots = isFine ? [...values.keys()].filter((n) => !Number.isNaN(values[n])) : [];
    const plot = Plot.plot({
      width,
      height: 280,
      marginLeft,
      marginRight: 4,
      marginTop: 6,
      marginBottom: 36,
      ariaLabel: `${["Input", "Cleaned", "Replacements"][layer]} by ${axes[down].name} and ${axes[across].name}`,
      x: { ...labelledTicks(axes[across], columns, width - marginLeft, true), domain: [0, columns.length] },
      y: {
        label: axes[down].name,
        labelAnchor: "center",
        labelArrow: false,
        domain: [rows.length, 0],
        ticks: rowTicks.map((rank) => rank + 0.5),
        tickFormat: (tick: number) => rowLabel(Math.floor(tick)),
      },
      color: scales[layer],
      marks: [
        Plot.frame({ fill: layer === 2 ? "#fafafa" : HOLE, stroke: HOLE }),
        Plot.raster(values, { ...cells, width: columns.length, height: rows.length, imageRendering: "pixelated" }),
        Plot.dot(dots.length <= 3000 ? dots : [], {
          x: (n: number) => (n % columns.length) + 0.5,
          y: (n: number) => Math.floor(n / columns.length) + 0.5,
          fill: (n: number) => values[n],
          r: 1.6,
        }),
      ],
    });
    const pointed = ({ clientX, clientY }: MouseEvent): number[] => {
      const { left, top } = plot.getBoundingClientRect();
      const rank = (scale: "x" | "y", pixel: number, { length }: readonly number[]): number =>
        Math.max(0, Math.min(length - 1, Math.floor(plot.scale(scale)?.invert?.(pixel))));
      return ranks.with(across, rank("x", clientX - left, columns)).with(down, rank("y", clientY - top, rows));
    };
    plot.onpointermove = (event) => {
      const at = pointed(event);
      const [given, cleaned] = [sample.cells.input, sample.cells.cleaned].map((array) => array[sample.start(at)]);
      const [before, after] = [given, cleaned].map((value) => (Number.isNaN(value) ? "a hole" : rounded(value, 6)));
      const place = at.map((rank, axis) => `${axes[axis].name} ${labelAt(axes[axis], positions[axis][rank])}`);
      readout.textContent = `${place.join(", ")}: ${before}${before === after ? "" : `, now ${after}`}`;
    };
    plot.onclick = (event) => onPick(pointed(event).map((rank, axis) => positions[axis][rank]));
    const legend = plot.legend("color", {
      width,
      height: 34,
      marginTop: 4,
      marginLeft,
      marginRight: 16,
      ticks: 4,
      tickFormat: (value: number) => rounded(value),
    });
    return element("div", {}, plot, legend ?? "");
  };

  const figures = ["Input (holes are grey)", "Cleaned", "Replaced (input minus cleaned)"].map((title, layer) =>
    figure(title, (width) => draw(layer, width)),
  );
  const [axisMenus, sliceSliders] = [element("div"), element("div")];
  const redraw = (): void => {
    for (const { redraw } of figures) redraw();
  };
  const showSliders = (): void => {
    const sliced = [...axes.keys()].filter((axis) => axis !== across && axis !== down && positions[axis].length > 1);
    const sliders = sliced.map((axis) => {
      const labels = positions[axis].map((index) => labelAt(axes[axis], index));
      return slider(axes[axis].name, labels, ranks[axis], (rank) => {
        ranks[axis] = rank;
        redraw();
      });
    });
    sliceSliders.replaceChildren(...sliders);
    redraw();
  };
  if (axes.length > 2) {
    const planes = [seriesAxis, ...others].flatMap((x, n, all) => all.slice(n + 1).map((y) => [x, y]));
    const names = planes.map(([x, y]) => `${axes[y].name} by ${axes[x].name}`);
    axisMenus.append(
      menu("Plane", names, 0, (n) => {
        [across, down] = planes[n];
        showSliders();
      }),
    );
  }
  showSliders();

  const remarks = axes.flatMap(({ name, length }, axis) =>
    positions[axis].length < length
      ? `Showing ${grouped(positions[axis].length)} of ${grouped(length)} along ${name}.`
      : [],
  );
  if (unitAxis >= 0) remarks.push(`Each ${axes[unitAxis].name} is scaled to run from 0 to 1.`);
  section.append(
    element("div", { className: "controls" }, axisMenus, sliceSliders),
    element("div", { className: "panels" }, ...figures.map(({ node }) => node)),
    readout,
    note(remarks.join(" ")),
  );
  return (cell) => {
    ranks = sample.nearest(cell);
    showSliders();
  };
}
