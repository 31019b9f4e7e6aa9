// The table of events, in which the reader can overrule each and save the review.
import type { EventPayload } from "../src/payload.js";
import { counted, grouped, shorten } from "../src/text.js";
import { button, dataTable, element, note } from "./dom.js";

/** Quoted, and with an apostrophe before what a spreadsheet would run. `--events` takes that off. */
const field = (text: string): string => `"${/^\s*[=+\-@]/.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;

function save(events: readonly EventPayload[], actions: readonly string[]): void {
  const rows = events.map(({ series, start, end }, n) => [...[series, start, end].map(field), actions[n]].join(","));
  const file = new Blob([`\ufeff${["series,start,end,action", ...rows].join("\n")}\n`], { type: "text/csv" });
  element("a", { href: URL.createObjectURL(file), download: "review.csv" }).click();
}

/** `viewer` gives what shows an event, if its series is in the page. */
export function drawEvents(
  section: HTMLElement,
  events: readonly EventPayload[],
  total: number,
  viewer: (event: EventPayload) => (() => void) | undefined,
): void {
  const actions = events.map(({ action }) => action as string);
  const changes = element("span", { className: "note", role: "status" });
  const rows = events.map((event, n) => {
    const select = element(
      "select",
      { ariaLabel: `Action for event ${n + 1}` },
      ...["replaced", "kept"].map((action) => new Option(action)),
    );
    select.value = event.action;
    select.onchange = () => {
      actions[n] = select.value;
      select.classList.toggle("changed", select.value !== event.action);
      changes.textContent = `${counted(events.filter(({ action }, k) => action !== actions[k]).length, "event")} changed.`;
    };
    const show = viewer(event);
    const { series, start, end, cells, kind, score } = event;
    const link = show ? Object.assign(button("Show", show), { ariaLabel: `Show event ${n + 1}` }) : "";
    return {
      cells: [
        shorten(series),
        shorten(start),
        start === end ? "" : shorten(end),
        grouped(cells),
        kind,
        String(score ?? "infinite"),
        select,
        link,
      ],
      onClick: show,
    };
  });
  const rest = total > events.length ? ` These are the largest ${grouped(events.length)} of ${grouped(total)}.` : "";
  section.append(
    note(
      `Replaced: the rest of the data contradicts it. Kept: it is only unusual. The score is how many times further off it is than usual.${rest}`,
    ),
    dataTable("Events", ["series", "start", "end", "cells", "kind", "score", "action", ""], [3, 5], rows),
    element(
      "div",
      { className: "controls" },
      element(
        "div",
        {},
        button("Save review", () => save(events, actions)),
        changes,
      ),
    ),
    note("Then run the same command with --events review.csv --force."),
  );
}
