import * as Plot from "@observablehq/plot";
import type { LinksPayload } from "../src/payload.js";
import { figure, note, VERMILION } from "./dom.js";

export function drawLinks(section: HTMLElement, { bins, counts, sizes }: LinksPayload): void {
  let total = 0;
  const groups = sizes
    .map((size, n) => {
      total += size;
      return { name: n + 1 < sizes.length ? String(n) : "outliers", start: total - size, end: total };
    })
    .filter(({ start, end }) => end > start);
  const named = groups.filter(({ name, start, end }) => name === "outliers" || end - start > total / 40);
  const ticks = named.map(({ start, end }) => (start + end) / 2);
  const axis = { label: null, ticks, tickFormat: (tick: number): string => named[ticks.indexOf(tick)].name };
  const { node } = figure("", (width) =>
    Plot.plot({
      width: Math.min(width, 640),
      height: Math.min(width, 640) - 50,
      marginLeft: 56,
      ariaLabel: "Links between vertices, sorted by community",
      x: { ...axis, domain: [0, total] },
      y: { ...axis, domain: [total, 0] },
      color: {
        type: "sqrt",
        scheme: "blues",
        domain: [0, Math.max(1, ...counts)],
        legend: true,
        label: "shared hyperedges",
      },
      marks: [
        Plot.raster(counts, {
          x1: 0,
          y1: 0,
          x2: total,
          y2: total,
          width: bins,
          height: bins,
          imageRendering: "pixelated",
        }),
        Plot.rect(groups, { x1: "start", x2: "end", y1: "start", y2: "end", stroke: VERMILION }),
      ],
    }),
  );
  section.append(note("Vertices are sorted by community. A clear community is a dark square on the diagonal."), node);
}
