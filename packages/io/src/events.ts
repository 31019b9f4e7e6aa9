import type { CleanEvent } from "@lowrank/core";
import { csvField, writtenScore } from "./anomalies.js";
import { isAscii, utf8 } from "./bytes/views.js";
import type { Chunks, Dataset } from "./dataset.js";

/** `events.csv`: a row for each event. With some actions changed, it is a review. */
export function encodeEvents(events: readonly CleanEvent[], timeAt?: Dataset["timeAt"]): Chunks {
  const rows = events.map(
    ({ series, start, end, cells, kind, action, score, probability, reason, by, firstCell, lastCell }) =>
      [
        ...[series, timeAt?.(firstCell) ?? start, timeAt?.(lastCell) ?? end].map(csvField),
        cells,
        kind,
        action,
        Number.isFinite(score) ? Number(writtenScore(score).toPrecision(3)) : "inf",
        probability === undefined ? "" : Number(probability.toFixed(3)),
        csvField(reason),
        by,
      ].join(","),
  );
  const bytes = utf8(`${["series,start,end,cells,kind,action,score,probability,reason,by", ...rows].join("\n")}\n`);
  // Excel reads UTF-8 only after a byte-order mark.
  return isAscii(bytes) ? [bytes] : [utf8("\ufeff"), bytes];
}
