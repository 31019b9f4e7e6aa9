// One series at a time, from the whole record down to single readings.
import type { AxisPayload, CellsPayload } from "../src/payload.js";
import { grouped } from "../src/text.js";
import { button, element, figure, labelAt, menu, note } from "./dom.js";
import { decodeSample } from "./sample.js";
import { type Point, plotSeries, type Range } from "./series-plot.js";

const FEWEST_SHOWN = 8;

function pointsOf({ traces, series }: CellsPayload, shown: number, typicalError: number): Point[] {
  const { status, input, cleaned, bounds } = decodeSample(traces.lines[shown]);
  const error = series[shown].error ?? typicalError;
  return traces.steps.map((step, n) => {
    const [lower, upper] = [-1, 1].map(
      (side, k) => bounds?.[k][n] ?? cleaned[n] + side * error * Number(input[n] !== cleaned[n]),
    );
    return { step, status: status[n], input: input[n], cleaned: cleaned[n], lower, upper };
  });
}

function legend(hasBounds: boolean): HTMLElement {
  return element(
    "p",
    { className: "note" },
    element("span", { className: "filled" }, "● our value"),
    element("span", { className: "replaced" }, "× the reading that it replaced"),
    element("span", { className: "listed" }, "○ unusual, but kept"),
    `Bars are ${hasBounds ? "intervals" : "the average error of a fill"}. Drag across the plot to zoom. Readings far off the scale are drawn at its edge.`,
  );
}

/** Returns how to show a series, by its place in the list: whole, or about some steps. */
export function drawSeries(
  section: HTMLElement,
  axis: AxisPayload,
  payload: CellsPayload,
): (shown: number, marked?: Range) => void {
  const { steps, lines } = payload.traces;
  let [points, marked]: [Point[], Range | undefined] = [[], undefined];
  /** Ranks among the embedded steps, the end excluded. */
  let [from, to] = [0, steps.length];
  const [choice, remark] = [element("div"), note()];
  const rankOf = (step: number): number => steps.findLastIndex((other, n) => other <= step || n === 0);

  const { node, redraw } = figure("", (width) => {
    const plot = plotSeries(axis, points.slice(from, to), marked, width) as unknown as SVGElement &
      ReturnType<typeof plotSeries>;
    const rankAt = ({ clientX }: PointerEvent): number =>
      rankOf(plot.scale("x")?.invert?.(clientX - plot.getBoundingClientRect().left) + 0.5);
    const band = element("div", { className: "drag", hidden: true });
    const frame = element("div", { className: "plot" }, plot, band);
    let pressed: PointerEvent | undefined;
    frame.addEventListener(
      "pointerdown",
      (event) => {
        pressed = event;
      },
      true,
    );
    frame.onpointermove = ({ clientX, buttons }) => {
      band.hidden = !(pressed && buttons);
      const [left, right] = [clientX, pressed?.clientX ?? 0].sort((a, b) => a - b);
      Object.assign(band.style, { left: `${left - frame.getBoundingClientRect().left}px`, width: `${right - left}px` });
    };
    frame.onpointerup = (event) => {
      const ranks =
        pressed && Math.abs(event.clientX - pressed.clientX) > 5 ? [rankAt(pressed), rankAt(event)] : undefined;
      pressed = undefined;
      if (ranks) view(Math.min(...ranks), Math.max(...ranks) + 1);
    };
    return frame;
  });

  function view(start: number, end: number): void {
    const count = Math.min(steps.length, Math.max(FEWEST_SHOWN, Math.round(end - start)));
    from = Math.max(0, Math.min(steps.length - count, Math.round((start + end - count) / 2)));
    to = from + count;
    const spanned = steps[to - 1] - steps[from] + 1;
    const share = count < spanned ? `${grouped(count)} of the ${grouped(spanned)}` : `All ${grouped(count)}`;
    remark.textContent = `${share} steps from ${labelAt(axis, steps[from])} to ${labelAt(axis, steps[to - 1])}.`;
    redraw();
  }
  /** Moves each end of the view by a share of its width. */
  const move = (name: string, start: number, end: number): HTMLElement =>
    button(name, () => view(from + start * (to - from), to + end * (to - from)));

  function show(shown: number, about?: Range, keepsView = false): void {
    [points, marked] = [pointsOf(payload, shown, payload.typicalError ?? 0), about];
    const names = lines.map((_, n) => payload.series[n].name);
    if (!keepsView) choice.replaceChildren(menu("Series", names, shown, (n) => show(n, undefined, true)));
    const margin = about && Math.max(24, 1.5 * (rankOf(about[1]) - rankOf(about[0])));
    if (about && margin) view(rankOf(about[0]) - margin, rankOf(about[1]) + 1 + margin);
    else view(keepsView ? from : 0, keepsView ? to : steps.length);
  }

  const zoom = element(
    "div",
    {},
    move("Zoom in", 0.3, -0.3),
    move("Zoom out", -0.75, 0.75),
    move("Earlier", -0.5, -0.5),
    move("Later", 0.5, 0.5),
    button("Whole record", () => view(0, steps.length)),
  );
  section.append(
    element("div", { className: "controls" }, choice, zoom),
    node,
    remark,
    legend(lines[0].bounds !== undefined),
  );
  return show;
}
