// The plot as something to work on: a cursor, zooming, marking a stretch and moving an event's edges.
import { shorten } from "../../src/text.js";
import { clamp, type Drag, element, figure, group, onDrag, onKeys } from "../dom.js";
import type { Entry, Review } from "../review/review.js";
import { titleOf } from "../review/words.js";
import { describeCell } from "./digits.js";
import { edgeHandle, type Surface } from "./edges.js";
import { domainOf, type Layout, plotTraces } from "./plot.js";
import type { Ranks, Traces } from "./traces.js";

const FEWEST_SHOWN = 8;
/** An event is shown with this many steps on either side, or with twice its own length. */
const CONTEXT = 36;
/** A shorter drag, in pixels, is a click. */
const CLICK = 5;

export class Chart implements Surface {
  readonly node: HTMLElement;
  /** The series to work on, and those that are shown beneath it. */
  places: readonly number[] = [0];
  view: Ranks;
  showsAll = false;
  /** Whether a drag marks a stretch. Otherwise it zooms. */
  isMarking = false;
  private layout?: Layout;
  private cursor = 0;
  private readonly draw: () => void;
  private readonly frame = element("div", { id: "plot", role: "application", tabIndex: 0 });
  private readonly readout = element("p", { id: "readout", role: "status" });
  private readonly bands = element("div");
  private readonly cursorLine = group("cursor");
  private readonly dragged = group("band dragged");
  private readonly edges: HTMLElement[];

  /** `onChange` is called when the view or the mode changes. */
  constructor(
    private readonly traces: Traces,
    private readonly review: Review,
    private readonly onChange: () => void,
  ) {
    this.view = [0, traces.steps.length - 1];
    const { node, redraw } = figure("", (width) => {
      const { plots, layout } = plotTraces(traces, this.places, this.view, this.showsAll, width);
      this.layout = layout;
      this.drawBands();
      this.point(this.cursor);
      return element("div", {}, ...plots);
    });
    this.draw = redraw;
    const { frame } = this;
    frame.ariaLabel = "Plot. Left and right read it, plus and minus zoom, and M marks a stretch";
    this.dragged.hidden = true;
    this.edges = (["first", "last"] as const).map((side) => edgeHandle(side, this, traces, review));
    frame.append(this.bands, node, this.dragged, this.cursorLine, ...this.edges);
    this.node = element("div", {}, frame, this.readout);

    frame.onpointermove = (event) => this.point(this.rankAt(event));
    onDrag(frame, (pressed) => this.sweep(pressed));
    frame.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(Math.exp(clamp(event.deltaY / 100, -0.5, 0.5)), this.rankAt(event));
    };
    const walk = (by: number) => (): void => this.walkTo(this.cursor + by);
    onKeys(frame, {
      ArrowLeft: walk(-1),
      ArrowRight: walk(1),
      "Shift+ArrowLeft": walk(-10),
      "Shift+ArrowRight": walk(10),
      "+": () => this.zoom(0.5, this.cursor),
      "=": () => this.zoom(0.5, this.cursor),
      "-": () => this.zoom(2, this.cursor),
      m: () => this.mark([this.cursor, this.cursor]),
    });
    review.on("edit", () => this.drawBands());
  }

  setView(first: number, last: number): void {
    const { length } = this.traces.steps;
    const count = clamp(Math.round(last - first + 1), Math.min(FEWEST_SHOWN, length), length);
    const from = clamp(Math.round((first + last + 1 - count) / 2), 0, length - count);
    this.view = [from, from + count - 1];
    this.refresh();
  }

  /** Shows some steps with their surroundings. */
  showAbout(start: number, end: number): void {
    const [first, last] = [this.traces.rankOf(start), this.traces.rankOf(end)];
    const margin = Math.max(CONTEXT, 2 * (last - first));
    this.cursor = first;
    this.setView(first - margin, last + margin);
  }

  zoom(factor: number, about = (this.view[0] + this.view[1]) / 2): void {
    this.setView(about + factor * (this.view[0] - about), about + factor * (this.view[1] - about));
  }

  /** By a share of the view's width. */
  pan(share: number): void {
    const by = share * (this.view[1] - this.view[0]);
    this.setView(this.view[0] + by, this.view[1] + by);
  }

  refresh(): void {
    this.frame.classList.toggle("marking", this.isMarking);
    this.draw();
    this.onChange();
  }

  /** Puts the cursor on a rank, and moves the view as little as it takes to hold that. */
  walkTo(rank: number): void {
    const by = rank - clamp(rank, ...this.view);
    if (by !== 0) this.setView(this.view[0] + by, this.view[1] + by);
    this.point(rank);
  }

  /** `shift` is in steps: an edge lies half a step beside its reading. */
  rankAt({ clientX }: { clientX: number }, shift = 0): number {
    const step = this.layout?.toStep(clientX - this.frame.getBoundingClientRect().left) ?? 0;
    return clamp(this.traces.rankOf(step + shift), ...this.view);
  }

  /** Lays an element over the steps from `start` to `end`, as far as they are in view. */
  private cover(node: HTMLElement, start: number, end: number): HTMLElement {
    const { left = 0, right = 0, toPixel = Number } = this.layout ?? {};
    const [from, to] = [toPixel(start), toPixel(end)];
    node.hidden = to < left - 1 || from > right + 1;
    node.style.left = `${Math.max(from, left)}px`;
    node.style.setProperty("--width", `${Math.min(to, right) - Math.max(from, left)}px`);
    return node;
  }

  private point(wanted: number): void {
    const { traces, view } = this;
    const rank = clamp(wanted, ...view);
    this.cursor = rank;
    this.cover(this.cursorLine, traces.steps[rank], traces.steps[rank]);
    const coverage = traces.payload.interval?.coverage;
    const values = this.places.map((place, n) => {
      const trace = traces.at(place);
      const [low, high] = domainOf(
        trace,
        [Math.max(0, rank - CONTEXT), Math.min(traces.steps.length - 1, rank + CONTEXT)],
        0,
      );
      const text = describeCell(trace, rank, high - low, coverage ? `${100 * coverage}% interval` : "interval");
      return n > 0 ? `${titleOf(trace.name)}: ${text}` : text;
    });
    this.readout.replaceChildren(
      `${shorten(traces.label(rank))}: `,
      element("b", {}, values[0]),
      ...values.slice(1).map((text) => element("span", { className: "note" }, ` · ${text}`)),
    );
  }

  private get entries(): Entry[] {
    return this.review.entries.filter(({ first }) => this.traces.passesThrough(this.places[0], first));
  }

  /** `moving` stands in for the selected event while its edge is dragged. */
  drawBands(moving?: Entry): void {
    const { axis } = this.traces.payload;
    const entries = this.entries.map((entry) => (entry.id === moving?.id ? moving : entry));
    const selected = entries.find(({ id }) => id === this.review.selected?.id);
    const band = (entry: Entry): HTMLElement =>
      this.cover(
        group(`band ${entry.action} ${entry === selected ? "selected" : ""}`),
        entry.first[axis] - 0.5,
        entry.last[axis] + 0.5,
      );
    this.bands.replaceChildren(...entries.map(band).filter(({ hidden }) => !hidden));
    for (const [n, edge] of this.edges.entries()) {
      edge.hidden = !selected;
      if (!selected) continue;
      const step = [selected.first, selected.last][n][axis];
      this.cover(edge, step + n - 0.5, step + n - 0.5);
      Object.assign(edge, { ariaValueNow: String(step), ariaValueText: shorten([selected.start, selected.end][n]) });
    }
  }

  private mark(ranks: Ranks): void {
    this.isMarking = false;
    this.review.mark(this.traces.spanOf(this.places[0], ranks));
    this.refresh();
    this.edges[1].focus({ preventScroll: true });
  }

  /** A drag across the plot zooms or marks. A click selects the event there. */
  private sweep(pressed: PointerEvent): Drag {
    const isMarking = this.isMarking || pressed.shiftKey;
    const ranksTo = (event: PointerEvent): Ranks => {
      const [a, b] = [this.rankAt(pressed), this.rankAt(event)];
      return [Math.min(a, b), Math.max(a, b)];
    };
    const { steps, payload } = this.traces;
    return {
      move: (event) => this.cover(this.dragged, steps[ranksTo(event)[0]] - 0.5, steps[ranksTo(event)[1]] + 0.5),
      end: (event) => {
        this.dragged.hidden = true;
        if (!event) return;
        if (isMarking) return this.mark(ranksTo(event));
        if (Math.abs(event.clientX - pressed.clientX) > CLICK) return this.setView(...ranksTo(event));
        this.point(this.rankAt(event));
        const slack = 0.5 + (CLICK * (steps[this.view[1]] - steps[this.view[0]])) / this.frame.clientWidth;
        const step = steps[this.cursor];
        const hit = this.entries.find(
          ({ first, last }) => first[payload.axis] - slack <= step && step <= last[payload.axis] + slack,
        );
        if (hit && hit.id !== this.review.selected?.id) this.review.select(hit.id);
      },
    };
  }
}
