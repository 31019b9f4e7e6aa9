import type { CleanEvent } from "@lowrank/core";
import { csvField, writtenScore } from "./anomalies.js";
import { isAscii, utf8 } from "./bytes/views.js";
import type { Chunks, Dataset } from "./dataset.js";

export const EVENTS_HEADER = "series,start,end,cells,kind,action,score,probability,reason,by";

export function eventLine(event: Omit<CleanEvent, "firstCell" | "lastCell">): string {
  const { series, start, end, cells, kind, action, score, probability, reason, by } = event;
  const size = Number.isFinite(score) ? Number(writtenScore(score).toPrecision(3)) : "inf";
  const chance = probability === undefined ? "" : Number(probability.toFixed(3));
  return `${csvField(series)},${csvField(start)},${csvField(end)},${cells},${kind},${action},${size},${chance},${csvField(reason)},${by}`;
}

/** `events.csv`: a row for each event. With some actions changed, it is a review. */
export function encodeEvents(events: readonly CleanEvent[], timeAt?: Dataset["timeAt"]): Chunks {
  const rows = events.map((event) =>
    eventLine(
      timeAt
        ? { ...event, start: timeAt(event.firstCell) ?? event.start, end: timeAt(event.lastCell) ?? event.end }
        : event,
    ),
  );
  const bytes = utf8(`${[EVENTS_HEADER, ...rows].join("\n")}\n`);
  // Excel reads UTF-8 only after a byte-order mark.
  return isAscii(bytes) ? [bytes] : [utf8("\ufeff"), bytes];
}
