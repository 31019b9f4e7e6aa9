import { type Entry, hasSameSpan, type Review } from "./review.js";

/** Quoted, and with an apostrophe before what a spreadsheet would run. `--events` takes that off. */
const field = (text: string): string => `"${/^\s*[=+\-@]/.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;

/** `review.csv`. Later rows overrule earlier ones, so the edits come last. */
export function reviewFile({ listed, edits, areRegions }: Review): string {
  const edited = new Map(edits.map((entry) => [entry.id, entry]));
  // What an event no longer covers would be found and replaced again, unless a row keeps it.
  const released = listed
    .filter((entry) => !hasSameSpan(entry, edited.get(entry.id) ?? entry))
    .map((entry): Entry => ({ ...entry, action: "kept" }));
  // A row speaks of every cell in its box, so a region that nobody decided on is left to the next run.
  const unchanged = listed.filter(({ id, by }) => !edited.has(id) && (!areRegions || by === "review"));
  const rows = [...released, ...unchanged, ...edits].map(({ series, start, end, action }) =>
    [...[series, start, end].map(field), action].join(","),
  );
  return `\ufeff${["series,start,end,action", ...rows].join("\n")}\n`;
}
