import { closeSync, existsSync, ftruncateSync, openSync, readFileSync, writeSync } from "node:fs";
import type { LiveEvent } from "@lowrank/core";
import { csvField } from "../anomalies.js";
import { EVENTS_HEADER, eventLine } from "../events.js";

const linesOf = (events: readonly LiveEvent[]): Buffer =>
  Buffer.from(events.map((event) => `${eventLine(event)}\n`).join(""));

/** `events.csv` of a stream. Closed events are written once, and the open ones after them anew at each change. */
export class EventsFile {
  private readonly file: number;
  /** The bytes that never change. */
  private settled: number;

  /** A run that resumes gives the events that were open, and keeps the file's others. */
  constructor(path: string, resumed?: readonly LiveEvent[]) {
    const isKept = resumed !== undefined && existsSync(path);
    const starts = resumed?.map(({ series, start }) => `${csvField(series)},${csvField(start)},`) ?? [];
    const lines = isKept ? readFileSync(path, "utf8").split("\n").slice(1, -1) : [];
    const closed = lines.filter((line) => !starts.some((start) => line.startsWith(start)));
    // Excel reads UTF-8 only after a byte-order mark, and a later event may need it.
    const bytes = Buffer.from(`\ufeff${[EVENTS_HEADER, ...closed].join("\n")}\n`);
    this.file = openSync(path, isKept ? "r+" : "w");
    this.settled = 0;
    this.write(bytes, resumed ?? []);
  }

  private write(settled: Buffer, open: readonly LiveEvent[]): void {
    const bytes = Buffer.concat([settled, linesOf(open)]);
    for (let at = 0; at < bytes.length; ) at += writeSync(this.file, bytes, at, bytes.length - at, this.settled + at);
    ftruncateSync(this.file, this.settled + bytes.length);
    this.settled += settled.length;
  }

  update(changes: readonly LiveEvent[], open: readonly LiveEvent[]): void {
    if (changes.length > 0) this.write(linesOf(changes.filter(({ phase }) => phase === "closed")), open);
  }

  close(): void {
    closeSync(this.file);
  }
}
