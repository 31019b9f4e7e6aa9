// The chart with its controls.
import type { AxisPayload, TracesPayload } from "../../src/payload.js";
import { grouped, shorten } from "../../src/text.js";
import { button, element, group, menu, note } from "../dom.js";
import type { Viewer } from "../review/panel.js";
import type { Review } from "../review/review.js";
import { spanOf, titleOf } from "../review/words.js";
import { Chart } from "./chart.js";
import { Traces } from "./traces.js";

/** How many of the most closely correlated series are shown beneath. */
const CLOSEST = { nothing: 0, "the closest series": 1, "the 3 closest": 3 };

function legend({ interval }: TracesPayload): HTMLElement {
  const key = (className: string, text: string): HTMLElement => element("span", { className }, text);
  const bars = interval?.coverage ? `${100 * interval.coverage}% interval` : "interval, at the coverage asked for";
  return element(
    "p",
    { className: "note legend" },
    key("filled", interval ? `● a fill, and its ${bars}` : "● a fill"),
    key("replaced", "× the reading that it replaced"),
    key("replaced", "▲ one that is off the scale"),
    key("kept", "○ unusual, but kept"),
    key("", "Drag across the plot to zoom, or drag an event's handles to move its edges."),
  );
}

export interface SeriesViewer extends Viewer {
  /** Shows the series through a cell: whole, or about some steps from that cell on. */
  show(cell: readonly number[], steps?: number): void;
}

export function seriesViewer(payload: TracesPayload, axis: AxisPayload, review: Review): SeriesViewer {
  const traces = new Traces(payload, axis.length);
  const [remark, seriesMenu, besideMenu] = [note(), element("div"), element("div")];
  const absent = element(
    "p",
    { className: "warning", hidden: true },
    "The page has no room for the readings of this series.",
  );
  const toggle = (name: string, mode: "isMarking" | "showsAll"): HTMLElement =>
    button(name, () => {
      chart[mode] = !chart[mode];
      chart.refresh();
    });
  const [marking, showingAll] = [toggle("Mark a stretch", "isMarking"), toggle("Full scale", "showsAll")];
  const chart = new Chart(traces, review, () => {
    [marking.ariaPressed, showingAll.ariaPressed] = [String(chart.isMarking), String(chart.showsAll)];
    const [from, to] = chart.view;
    const [count, spanned] = [to - from + 1, traces.steps[to] - traces.steps[from] + 1];
    const share =
      count < spanned ? `The page has room for ${grouped(count)} of the ${grouped(spanned)}` : `All ${grouped(count)}`;
    const steps = `${share} steps from ${shorten(traces.label(from))} to ${shorten(traces.label(to))}.`;
    remark.textContent = chart.isMarking ? "Drag across the readings to mark them." : steps;
  });

  let beside: keyof typeof CLOSEST | number = "the closest series";
  function choose(own: number): void {
    const related = traces.relatedTo(own);
    const choices = [...(Object.keys(CLOSEST) as (keyof typeof CLOSEST)[]), ...related.map(({ place }) => place)];
    const names = [
      ...Object.keys(CLOSEST),
      ...related.map(({ place, r }) => `${titleOf(payload.series[place].name)} (r = ${r.toFixed(2)})`),
    ];
    const compare = (n: number): void => {
      beside = choices[n];
      const others =
        typeof beside === "number" ? [beside] : related.slice(0, CLOSEST[beside]).map(({ place }) => place);
      chart.places = [own, ...others];
      chart.refresh();
    };
    const chosen = choices.includes(beside) ? choices.indexOf(beside) : 1;
    besideMenu.replaceChildren(related.length > 0 ? menu("Compare with", names, chosen, compare) : "");
    (seriesMenu.querySelector("select") as HTMLSelectElement).selectedIndex = places.indexOf(own);
    compare(chosen);
  }
  const places = [...payload.lines.keys()].sort((a, b) => payload.series[a].line - payload.series[b].line);
  const titles = places.map((place) => titleOf(payload.series[place].name));
  const onMenu = (n: number): void => {
    review.select(undefined);
    show(payload.series[places[n]].cell, 0, true);
  };
  seriesMenu.append(menu("Series", titles, 0, onMenu));

  const whole = (): void => chart.setView(0, traces.steps.length - 1);
  function show(cell: readonly number[], steps = 0, keepsView = false): void {
    const place = traces.placeOf(cell);
    [absent.hidden, chart.node.hidden] = [place >= 0, place < 0];
    if (place < 0) return;
    if (place !== chart.places[0]) choose(place);
    if (steps > 0) chart.showAbout(cell[payload.axis], cell[payload.axis] + steps - 1);
    else if (!keepsView) whole();
  }
  review.on("select", () => {
    const { first, last } = review.selected ?? {};
    if (first && last) show(first, last[payload.axis] - first[payload.axis] + 1);
    else chart.refresh();
  });
  choose(0);

  const moves = group(
    "row",
    button("+", () => chart.zoom(0.4), { ariaLabel: "Zoom in" }),
    button("−", () => chart.zoom(2.5), { ariaLabel: "Zoom out" }),
    button("←", () => chart.pan(-0.5), { ariaLabel: "Earlier" }),
    button("→", () => chart.pan(0.5), { ariaLabel: "Later" }),
    button("Whole record", whole),
  );
  const controls = [
    group("row spread", moves, group("row", showingAll, marking)),
    group("row", seriesMenu, besideMenu),
  ];
  const node = element("div", {}, absent, chart.node, ...controls, remark, legend(payload));
  return {
    node,
    show,
    title: ({ series }) => titleOf(series),
    span: (entry) => `${payload.labels ? "" : `${axis.name} `}${spanOf(entry)}`,
  };
}
