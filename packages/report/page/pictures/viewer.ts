// A picture or a clip before and after, with its events as boxes.
import { type AxisPayload, EMPTY, FILLED, LISTED, type PicturesPayload, REPLACED } from "../../src/payload.js";
import { counted, rounded } from "../../src/text.js";
import { button, element, group, menu, note } from "../dom.js";
import type { Viewer } from "../review/panel.js";
import type { Entry, Review } from "../review/review.js";
import { type Box, Lens } from "./lens.js";
import { type Patch, unpackPatch } from "./patch.js";
import { player } from "./player.js";

const COLOURS = ["red", "green", "blue"];
const FATES: Readonly<Record<number, string>> = {
  [FILLED]: "filled",
  [REPLACED]: "replaced",
  [LISTED]: "unusual, kept",
  [EMPTY]: "empty",
};

function describePixel(
  patches: readonly Patch[],
  row: number,
  column: number,
  { channels, isExact, isBackground }: PicturesPayload,
): string {
  for (const { top, left, height, width, step, status, pixels } of patches.toReversed()) {
    const [y, x] = [row - top, column - left].map((offset) => Math.floor(offset / step));
    if (y < 0 || x < 0 || y >= height || x >= width) continue;
    const at = y * width + x;
    const [before, after] = pixels.map((layer) => layer.subarray(4 * at, 4 * at + channels).join(" "));
    const values =
      status[at] === EMPTY || !isExact
        ? ""
        : status[at] === FILLED || before === after
          ? after
          : `${after}, was ${before}`;
    const words = [values, isBackground ? "" : FATES[status[at]]].filter(Boolean).join("; ");
    return `Row ${top + y * step}, column ${left + x * step}${words && `: ${words}`}`;
  }
  return "";
}

export function pictureViewer(payload: PicturesPayload, all: readonly AxisPayload[], review: Review): Viewer {
  const { axes, frames, isBackground } = payload;
  const boxOf = ({ first, last }: Entry): Box => {
    const [[top, bottom], [left, right]] = [axes.row, axes.column].map((axis) =>
      [first[axis], last[axis]].sort((a, b) => a - b),
    );
    return { top, left, bottom, right };
  };
  const frameOf = (cell: readonly number[]): number =>
    axes.frames.reduce((at, axis) => at * all[axis].length + cell[axis], 0);
  const isIn = ({ first, last }: Entry, { index }: { index: number }): boolean =>
    frameOf(first) <= index && index <= frameOf(last);

  const [readout, remark] = [element("p", { id: "readout", role: "status" }), note()];
  const absent = element(
    "p",
    { className: "warning", hidden: true },
    "The page has no room for the frame of this event.",
  );
  const titles = isBackground ? ["Input", "Background", "Foreground"] : ["Before", "After", "Changes"];
  /** The frame that is shown, by its place in the page, and its events. */
  let [shown, entries]: [number, Entry[]] = [-1, []];
  const lens = new Lens(titles, [all[axes.column].length, all[axes.row].length], {
    draw(zoom) {
      const [{ step }, ...details] = frames[0].patches;
      const thinned = ` The page has room for one pixel in ${step} each way${details.length > 0 ? ", and for all about the largest events" : ""}.`;
      remark.textContent = `Shown at ${rounded(100 * zoom)}%.${step > 1 ? thinned : ""} Drag to move, and double-click to zoom in.`;
    },
    point(row, column, isClick) {
      readout.textContent = describePixel(lens.patches, row, column, payload);
      const slack = 6 / lens.zoom;
      const isHit = ({ top, left, bottom, right }: Box): boolean =>
        top - slack <= row && row <= bottom + slack && left - slack <= column && column <= right + slack;
      const hit = isClick && entries.find((entry) => isHit(boxOf(entry)));
      if (hit && hit.id !== review.selected?.id) review.select(hit.id);
    },
  });
  const showFrame = (place: number): void => {
    if (place !== shown) lens.patches = frames[place].patches.map((patch) => unpackPatch(patch, payload));
    shown = place;
    entries = review.entries.filter((entry) => isIn(entry, frames[place]));
    lens.boxes = entries.map((entry) => ({ ...boxOf(entry), isSelected: entry.id === review.selected?.id }));
    lens.draw();
  };
  const frameName = axes.frames.map((axis) => all[axis].name.replace(/^axis \d+$/, "frame")).join("/");
  const frameCount = axes.frames.reduce((count, axis) => count * all[axis].length, 1);
  const clip = player(frameName, frames, frameCount, showFrame);
  clip.seek(0);
  review.on("select", () => {
    const entry = review.selected;
    const place = entry ? frames.findIndex((frame) => isIn(entry, frame)) : shown;
    absent.hidden = place >= 0;
    clip.seek(place < 0 ? shown : place);
    if (entry && place >= 0) lens.showBox(boxOf(entry));
  });

  const figures = lens.canvases.map((canvas, n) => element("figure", {}, element("figcaption", {}, titles[n]), canvas));
  const isStrip = all[axes.column].length > 3 * all[axes.row].length;
  const arrange = (choice: number): void => {
    for (const [n, figure] of figures.entries()) figure.hidden = choice > 0 && n + 1 !== choice;
  };
  const zooms = group(
    "row",
    button("+", () => lens.setZoom(2 * lens.zoom), { ariaLabel: "Zoom in" }),
    button("−", () => lens.setZoom(lens.zoom / 2), { ariaLabel: "Zoom out" }),
    button("Full size", () => lens.setZoom(1)),
    button("Whole picture", () => lens.setZoom()),
  );
  const controls = group(
    "row spread",
    zooms,
    menu("View", ["side by side", ...titles.map((title) => `${title.toLowerCase()} alone`)], 0, arrange),
  );
  const key = (className: string, text: string): HTMLElement => element("span", { className }, text);
  const legend = element(
    "p",
    { className: "note legend", hidden: isBackground },
    key("filled", "■ filled"),
    key("replaced", "■ replaced"),
    key("kept", "■ unusual, but kept"),
    key("", "Holes are chequered, and events are boxed."),
  );

  const range = (name: string, from: number, to: number): string =>
    from === to ? `${name} ${from}` : `${name}s ${from}–${to}`;
  return {
    node: element(
      "div",
      {},
      absent,
      controls,
      clip.node,
      group(isStrip ? "pictures strip" : "pictures", ...figures),
      readout,
      remark,
      legend,
    ),
    title(entry) {
      const { top, left, bottom, right } = boxOf(entry);
      return `${range("Row", top, bottom)}, ${range("column", left, right)}`;
    },
    span({ first, last, cells }) {
      const [from, to] = [frameOf(first), frameOf(last)];
      const colour =
        axes.colour !== undefined && first[axes.colour] === last[axes.colour] && COLOURS[first[axes.colour]];
      const frame = frameCount > 1 && `${frameName} ${from === to ? from : `${from}–${to}`}`;
      return [frame, colour, counted(cells, "cell")].filter(Boolean).join(", ");
    },
  };
}
