// The events, to filter, sort and step through.
import { grouped, shorten } from "../../src/text.js";
import { clamp, element, group, menu, note, onKeys } from "../dom.js";
import type { Entry, Review } from "./review.js";
import { ACTIONS, evidenceOf, reasonOf } from "./words.js";

/** How a viewer names an event's place. */
export interface Naming {
  readonly title: (entry: Entry) => string;
  readonly span: (entry: Entry) => string;
}

type Order = (a: Entry, b: Entry) => number;

const scoreOf = ({ score }: Entry): number => score ?? Number.MAX_VALUE;

function orders(axis: number): Record<string, Order> {
  const byPlace: Order = (a, b) => a.first[axis] - b.first[axis];
  const byEvidence: Order = (a, b) => (a.probability ?? 0) - (b.probability ?? 0) || scoreOf(a) - scoreOf(b);
  return {
    "largest change": () => 0,
    start: byPlace,
    series: (a, b) => a.series.localeCompare(b.series, "en", { numeric: true }) || byPlace(a, b),
    longest: (a, b) => b.cells - a.cells,
    "most certain": (a, b) => byEvidence(b, a),
    "least certain": byEvidence,
  };
}

export class EventList {
  readonly node: HTMLElement;
  private readonly box = element("div", { id: "events", role: "listbox", ariaLabel: "Events", tabIndex: 0 });
  private readonly count = note();
  /** An entry is never changed, so its row is made once. */
  private readonly rows = new WeakMap<Entry, HTMLElement>();
  private shown: Entry[] = [];
  private words: string[] = [];
  private passes: (entry: Entry) => boolean = () => true;
  private order: Order = () => 0;

  constructor(
    private readonly review: Review,
    private readonly naming: Naming,
    private readonly total: number,
    axis: number,
  ) {
    const filters: Record<string, typeof this.passes> = { all: () => true };
    for (const wanted of Object.keys(ACTIONS)) filters[wanted] = ({ action }) => action === wanted;
    filters["changed by you"] = (entry) => review.edits.includes(entry);
    for (const { kind } of review.listed) filters[kind] = (entry) => entry.kind === kind;
    const choice = <Item>(name: string, items: Record<string, Item>, take: (item: Item) => void): HTMLElement =>
      menu(name, Object.keys(items), 0, (n) => {
        take(Object.values(items)[n]);
        this.filter();
      });
    const search = element("input", { type: "search", ariaLabel: "Find events", autocomplete: "off" });
    search.placeholder = "Find by series, time or reason";
    search.oninput = () => {
      this.words = search.value.toLowerCase().split(/\s+/);
      this.filter();
    };
    const show = choice("Show", filters, (passes) => Object.assign(this, { passes }));
    const sort = choice("Sort by", orders(axis), (order) => Object.assign(this, { order }));
    this.node = group("list", search, group("row", show, sort), this.box, this.count);

    const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };
    onKeys(this.box, Object.fromEntries(Object.entries(moves).map(([key, by]) => [key, () => this.step(by)])));
    review.on("edit", () => this.draw());
    review.on("select", () => this.showSelection());
    this.draw();
  }

  /** Selects the event so many places on. */
  step(by: number): void {
    const at = this.shown.findIndex(({ id }) => id === this.review.selected?.id);
    if (this.shown.length > 0) this.review.select(this.shown[clamp(at + by, 0, this.shown.length - 1)].id);
  }

  private matches(entry: Entry): boolean {
    if (!this.passes(entry)) return false;
    const text = this.rowOf(entry).textContent.toLowerCase();
    return this.words.every((word) => text.includes(word));
  }

  private filter(): void {
    const { review } = this;
    const [first] = review.entries.filter((entry) => this.matches(entry)).sort(this.order);
    review.select(first?.id);
    this.draw();
  }

  /** The selected event stays in the list when an edit makes it fail the filter, or the reader would lose their place. */
  private draw(): void {
    const { entries, selected, listed } = this.review;
    this.shown = entries.filter((entry) => entry === selected || this.matches(entry)).sort(this.order);
    const { scrollTop } = this.box;
    this.box.replaceChildren(...this.shown.map((entry) => this.rowOf(entry)));
    this.box.scrollTop = scrollTop;
    const rest = this.total > listed.length ? ` The page holds the largest of ${grouped(this.total)}.` : "";
    const counts = `${grouped(this.shown.length)} of ${grouped(entries.length)} events.${rest}`;
    this.count.textContent = entries.length > 0 ? counts : "No event was found.";
    this.showSelection();
  }

  private rowOf(entry: Entry): HTMLElement {
    const known = this.rows.get(entry);
    if (known) return known;
    const original = this.review.listed[entry.id];
    const badge = element("span", { className: `badge ${entry.action}` }, entry.action);
    const kind = [original ? entry.kind : "marked by you", evidenceOf(entry)].filter(Boolean).join(", ");
    const row = element(
      "div",
      { id: `event-${entry.id}`, role: "option", className: entry === original ? "" : "changed" },
      group("head", element("b", {}, this.naming.title(entry)), " ", badge),
      group("", this.naming.span(entry)),
      group("note", original ? ` ${kind}. ${shorten(reasonOf(entry), 300)}` : ` ${kind}`),
    );
    row.onclick = () => this.review.select(entry.id);
    this.rows.set(entry, row);
    return row;
  }

  private showSelection(): void {
    const { box, review } = this;
    box.querySelector("[aria-selected]")?.removeAttribute("aria-selected");
    const row = review.selected && this.rowOf(review.selected);
    box.setAttribute("aria-activedescendant", row?.id ?? "");
    if (!row?.isConnected) return;
    row.ariaSelected = "true";
    // scrollIntoView would move the page too, away from the plot.
    box.scrollTop = clamp(box.scrollTop, row.offsetTop + row.offsetHeight - box.clientHeight, row.offsetTop);
  }
}
