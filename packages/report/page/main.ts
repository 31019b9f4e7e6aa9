import type { AxisPayload, CellsPayload, Payload } from "../src/payload.js";
import { drawHeatmaps } from "./heatmaps.js";
import { drawLinks } from "./links.js";
import { drawConvergence, drawPatterns } from "./model.js";
import { drawPictures } from "./pictures.js";
import { Sample } from "./sample.js";
import { drawSeries } from "./series.js";

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

/** The heatmaps, the series and the table of anomalies, which all point at one another. */
function drawCells(axes: readonly AxisPayload[], cells: CellsPayload): void {
  const overview = new Sample(cells.overview);
  const excerpts = cells.excerpts.map((excerpt) => new Sample(excerpt));
  const first = cells.worst[0] ?? overview.positions.map(([position]) => position);
  const showSeries = drawSeries(byId("series"), axes, cells, overview);
  const { seriesAxis } = cells;
  const showPlane =
    axes.length > 1 && drawHeatmaps(byId("heatmaps"), axes, overview, { seriesAxis, first, onPick: showSeries });
  showSeries(first, excerpts[0]);
  for (const [n, button] of document.querySelectorAll<HTMLElement>("#anomalies button").entries()) {
    button.onclick = () => {
      if (showPlane) showPlane(cells.worst[n]);
      showSeries(cells.worst[n], excerpts[n]);
      byId("series").scrollIntoView({ block: "nearest" });
    };
  }
}

const { axes, cells, pictures, links, patterns, history }: Payload = JSON.parse(byId("payload").textContent);
if (cells) drawCells(axes, cells);
if (pictures) drawPictures(byId("pictures"), pictures);
if (links) drawLinks(byId("links"), links);
if (patterns?.length) drawPatterns(byId("patterns"), axes, patterns);
if (history.length > 1) drawConvergence(byId("convergence"), history);
