import type { AxisPayload, CellsPayload, EventPayload, Payload } from "../src/payload.js";
import { drawHeatmaps } from "./heatmaps.js";
import { drawLinks } from "./links.js";
import { drawConvergence, drawPatterns } from "./model.js";
import { Overview } from "./overview.js";
import { drawPictures } from "./pictures.js";
import { drawEvents } from "./review.js";
import { drawSeries } from "./series.js";
import { drawSeriesTable } from "./series-table.js";

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

/** The table of series, one series and the heatmaps, which all point at one another. Returns what shows an event in them. */
function drawCells(
  axes: readonly AxisPayload[],
  cells: CellsPayload,
  worst?: EventPayload,
): (event: EventPayload) => (() => void) | undefined {
  const { seriesAxis, series, traces } = cells;
  const placeOf = (cell: readonly number[]): number =>
    series.findIndex(
      (own, n) =>
        n < traces.lines.length && own.cell.every((index, axis) => axis === seriesAxis || index === cell[axis]),
    );
  const showSeries = drawSeries(byId("series"), axes[seriesAxis], cells);
  const reveal: typeof showSeries = (...choice) => {
    showSeries(...choice);
    byId("series").scrollIntoView({ block: "nearest" });
  };
  const onPick = (cell: readonly number[]): void => {
    if (placeOf(cell) >= 0) reveal(placeOf(cell), [cell[seriesAxis], cell[seriesAxis]]);
  };
  const first = worst?.first ?? series[0].cell;
  const showPlane =
    byId("heatmaps") &&
    drawHeatmaps(byId("heatmaps"), axes, new Overview(cells.overview), { seriesAxis, first, onPick });
  if (byId("table")) drawSeriesTable(byId("table"), cells, reveal);
  showSeries(0);
  return ({ first: cell, last }) =>
    placeOf(cell) < 0
      ? undefined
      : () => {
          showPlane?.(cell);
          reveal(placeOf(cell), [cell[seriesAxis], last]);
        };
}

const { axes, cells, events, pictures, links, patterns, history }: Payload = JSON.parse(byId("payload").textContent);
const viewer = cells ? drawCells(axes, cells, events?.listed[0]) : () => undefined;
if (events) drawEvents(byId("events"), events.listed, events.count, viewer);
if (pictures) drawPictures(byId("pictures"), pictures);
if (links) drawLinks(byId("links"), links);
if (patterns?.length) drawPatterns(byId("patterns"), axes, patterns);
if (history.length > 1) drawConvergence(byId("convergence"), history);
