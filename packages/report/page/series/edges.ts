import { clamp, element, onDrag, onKeys } from "../dom.js";
import type { Entry, Review } from "../review/review.js";
import type { Traces } from "./traces.js";

/** What a handle needs of the chart that it lies on. */
export interface Surface {
  rankAt(pointer: { clientX: number }, shift: number): number;
  drawBands(moving?: Entry): void;
  walkTo(rank: number): void;
}

/** A handle that moves one edge of the selected event, by a drag or by the arrow keys. */
export function edgeHandle(side: "first" | "last", chart: Surface, traces: Traces, review: Review): HTMLElement {
  const isFirst = side === "first";
  const ariaLabel = isFirst ? "Start of the event" : "End of the event";
  const node = element("div", { className: `edge ${side}`, role: "slider", ariaLabel, tabIndex: 0, hidden: true });
  node.ariaValueMax = String(traces.steps.at(-1));
  const rankOf = (cell: readonly number[]): number => traces.rankOf(cell[traces.payload.axis]);
  const moved = (entry: Entry, rank: number): Entry => {
    const [first, last] = [rankOf(entry.first), rankOf(entry.last)];
    const [from, to] = isFirst ? [clamp(rank, 0, last), last] : [first, clamp(rank, first, traces.steps.length - 1)];
    return { ...entry, ...traces.spanOf(traces.placeOf(entry.first), [from, to]) };
  };

  onDrag(node, (pressed) => {
    const entry = review.selected as Entry;
    // The handle is beside the edge, and the edge is half a step beside its reading.
    const offset = node.getBoundingClientRect()[isFirst ? "right" : "left"] - pressed.clientX;
    const at = ({ clientX }: PointerEvent): Entry =>
      moved(entry, chart.rankAt({ clientX: clientX + offset }, isFirst ? 0.5 : -0.5));
    return {
      move: (event) => chart.drawBands(at(event)),
      end: (event) => (event && event.clientX !== pressed.clientX ? review.change(at(event)) : chart.drawBands()),
    };
  });
  const nudge = (by: number) => (): void => {
    const before = review.selected as Entry;
    const after = moved(before, rankOf(before[side]) + by);
    // The view moves first, since a handle outside it would be hidden and lose the focus.
    chart.walkTo(rankOf(after[side]));
    review.change(after);
  };
  onKeys(node, {
    ArrowLeft: nudge(-1),
    ArrowRight: nudge(1),
    "Shift+ArrowLeft": nudge(-10),
    "Shift+ArrowRight": nudge(10),
  });
  return node;
}
