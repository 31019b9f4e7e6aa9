import type { Payload } from "../src/payload.js";
import { drawHeatmaps } from "./heatmaps.js";
import { drawLinks } from "./links.js";
import { drawConvergence, drawPatterns } from "./model.js";
import { pictureViewer } from "./pictures/viewer.js";
import { drawReview, type Viewer } from "./review/panel.js";
import { Review } from "./review/review.js";
import { spanOf, titleOf } from "./review/words.js";
import { drawSeriesTable } from "./series/table.js";
import { seriesViewer } from "./series/viewer.js";

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

/** What shows the data. The table of series and the heatmaps point into it. */
function viewerOf({ axes, traces, heatmap, pictures }: Payload, review: Review): Viewer {
  if (pictures) return pictureViewer(pictures, axes, review);
  // A list of cells has nothing to plot.
  if (!traces) return { node: "", title: ({ series }) => titleOf(series), span: spanOf };
  const viewer = seriesViewer(traces, axes[traces.axis], review);
  const show = (cell: readonly number[], steps?: number): void => {
    review.select(undefined);
    viewer.show(cell, steps);
    byId("review").scrollIntoView();
  };
  if (byId("table")) drawSeriesTable(byId("table"), traces, (place) => show(traces.series[place].cell));
  if (heatmap) {
    const showPlane = drawHeatmaps(byId("heatmaps"), axes, heatmap, (cell) => show(cell, heatmap.bin));
    review.on("select", () => review.selected && showPlane(review.selected.first));
  }
  return viewer;
}

const text = byId("payload").textContent;
const payload: Payload = JSON.parse(text);
const { axes, events, pictures, links, patterns, history } = payload;
if (events && byId("review")) {
  const review = new Review(events);
  const viewer = viewerOf(payload, review);
  if (pictures && events.listed.length === 0) byId("review").append(viewer.node);
  else drawReview(byId("review"), review, events, viewer, document.title + text);
  // A series starts at its largest event, but a picture is first seen whole.
  if (!pictures) review.select(0);
}
if (links) drawLinks(byId("links"), links);
if (patterns?.length) drawPatterns(byId("patterns"), axes, patterns);
if (history.length > 1) drawConvergence(byId("convergence"), history);
