import * as Plot from "@observablehq/plot";
import { decodeBytes } from "../src/packing.js";
import { type AxisPayload, type HeatmapPayload, NO_LEVEL, TOP_LEVEL } from "../src/payload.js";
import { grouped } from "../src/text.js";
import { clamp, clip, element, figure, group, labelAt, labelledTicks, menu, note, roundTicks, slider } from "./dom.js";
import { toUnit } from "./series/digits.js";

const TITLES = ["Input (holes are grey)", "Cleaned", "Filled (blue) and replaced (orange)"];
const VIRIDIS = { type: "linear", scheme: "viridis", domain: [0, TOP_LEVEL] } as const;

/** Returns what gives the colour of a cell in each of the three figures. */
function colours(payload: HeatmapPayload): ((cell: number) => string | undefined)[] {
  const { input, cleaned, filled, replaced } = payload;
  const [before, after, fills, replacements] = [input, cleaned, filled, replaced].map(decodeBytes);
  const { apply } = Plot.scale({ color: VIRIDIS });
  const shades = Array.from({ length: NO_LEVEL }, (_, level): string => apply(level));
  return [
    (cell) => shades[before[cell]],
    (cell) => shades[after[cell]],
    // One replaced reading must show, but the depth of blue is the share of fills.
    (cell) => (replacements[cell] > 0 ? "#f26a0f" : `rgba(40, 140, 215, ${fills[cell] / TOP_LEVEL})`),
  ];
}

function remarksOn(axes: readonly AxisPayload[], { positions, axis, bin, unitAxis }: HeatmapPayload): string {
  const remarks = axes.map(({ name, length }, own) => {
    if (own === axis && bin > 1)
      return `Each cell is the mean of ${grouped(bin)} steps along ${name}, and grey only if all are holes.`;
    return positions[own].length < length
      ? `Showing ${positions[own].length} of ${grouped(length)} along ${name}.`
      : "";
  });
  return [...remarks, unitAxis === undefined ? "" : `Each ${axes[unitAxis].name} has a scale of its own.`].join(" ");
}

/** Draws one plane of the array three ways, and returns how to move to the plane through a cell. */
export function drawHeatmaps(
  section: HTMLElement,
  axes: readonly AxisPayload[],
  payload: HeatmapPayload,
  onPick: (cell: number[]) => void,
): (cell: readonly number[]) => void {
  const { positions, axis, range } = payload;
  const others = [...axes.keys()].filter((own) => own !== axis).sort((a, b) => axes[b].length - axes[a].length);
  let [across, down] = [axis, others[0]];
  /** The plane's place, as a rank among the positions of each axis. */
  let ranks = axes.map(() => 0);
  const cellAt = (at: readonly number[]): number =>
    at.reduce((cell, rank, own) => cell * positions[own].length + rank, 0);
  const colourOf = colours(payload);
  const readout = note("Click a cell to see its readings.");

  const draw = (layer: number, width: number): Node => {
    const [columns, rows] = [positions[across], positions[down]];
    const placeAt = (row: number, column: number): number[] => ranks.with(down, row).with(across, column);
    const cells = rows.flatMap((_, row) => columns.map((__, column) => colourOf[layer](cellAt(placeAt(row, column)))));
    const rowTicks = roundTicks(rows.length, 12);
    const rowLabel = (rank: number): string => clip(labelAt(axes[down], rows[rank]), 16);
    const marginLeft = 28 + 5.5 * Math.max(...rowTicks.map((rank) => rowLabel(rank).length));
    const plot = Plot.plot({
      width,
      height: 42 + clamp(16 * rows.length, 80, 240),
      marginLeft,
      marginRight: 4,
      marginTop: 6,
      marginBottom: 36,
      ariaLabel: `${TITLES[layer]} by ${axes[down].name} and ${axes[across].name}`,
      x: { ...labelledTicks(axes[across], columns, width - marginLeft, true), domain: [0, columns.length] },
      y: {
        label: axes[down].name,
        labelAnchor: "center",
        labelArrow: false,
        domain: [rows.length, 0],
        ticks: rowTicks.map((rank) => rank + 0.5),
        tickFormat: (tick: number) => rowLabel(Math.floor(tick)),
      },
      color: { type: "identity" },
      marks: [
        Plot.frame({ fill: layer === 2 ? "var(--soft)" : "var(--hole)" }),
        Plot.raster(cells, {
          x1: 0,
          y1: 0,
          x2: columns.length,
          y2: rows.length,
          width: columns.length,
          height: rows.length,
          imageRendering: columns.length > width - marginLeft ? "auto" : "pixelated",
        }),
      ],
    });
    const pointed = ({ clientX, clientY }: MouseEvent): number[] => {
      const { left, top } = plot.getBoundingClientRect();
      const rank = (scale: "x" | "y", pixel: number, { length }: readonly number[]): number =>
        clamp(Math.floor(plot.scale(scale)?.invert?.(pixel)), 0, length - 1);
      return placeAt(rank("y", clientY - top, rows), rank("x", clientX - left, columns)).map(
        (at, own) => positions[own][at],
      );
    };
    plot.onpointermove = (event) => {
      const place = pointed(event).map((index, own) => `${axes[own].name} ${labelAt(axes[own], index)}`);
      readout.textContent = `${place.join(", ")}. Click to see its readings.`;
    };
    plot.onclick = (event) => onPick(pointed(event));
    if (layer === 2) return plot;
    const ends = range?.map((value) => toUnit(value, (range[1] - range[0]) / 100)) ?? ["low", "high"];
    const scale = { width, height: 34, marginTop: 4, marginLeft, marginRight: 4 + 3 * ends[1].length };
    const legend = Plot.legend({
      ...scale,
      color: VIRIDIS,
      ticks: [0, TOP_LEVEL],
      tickFormat: (level: number) => ends[Math.sign(level)],
    });
    return element("div", {}, plot, legend);
  };

  const figures = TITLES.map((title, layer) => figure(title, (width) => draw(layer, width)));
  const redraw = (): void => {
    for (const own of figures) own.redraw();
  };
  const sliders = group("row");
  const showPlane = (): void => {
    const sliced = [...axes.keys()].filter((own) => own !== across && own !== down && positions[own].length > 1);
    const controls = sliced.map((own) =>
      slider(
        axes[own].name,
        positions[own].map((index) => labelAt(axes[own], index)),
        ranks[own],
        (rank) => {
          ranks[own] = rank;
          redraw();
        },
      ),
    );
    sliders.replaceChildren(...controls);
    redraw();
  };
  const planes = [axis, ...others].flatMap((x, n, all) => all.slice(n + 1).map((y) => [x, y]));
  const planeMenu = menu(
    "Plane",
    planes.map(([x, y]) => `${axes[y].name} by ${axes[x].name}`),
    0,
    (n) => {
      [across, down] = planes[n];
      showPlane();
    },
  );
  showPlane();
  const panels = group("panels", ...figures.map(({ node }) => node));
  section.append(
    axes.length > 2 ? group("row", planeMenu, sliders) : "",
    panels,
    readout,
    note(remarksOn(axes, payload)),
  );
  return (cell) => {
    const before = ranks;
    ranks = positions.map((along, own) =>
      Math.max(
        0,
        along.findLastIndex((index) => index <= cell[own]),
      ),
    );
    if (ranks.some((rank, own) => own !== across && own !== down && rank !== before[own])) showPlane();
  };
}
