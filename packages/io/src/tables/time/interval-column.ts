// A cell that gives the start and the end of an interval, as in "2024-01-01 00:00 - 2024-01-01 01:00".

import { utf8 } from "../../bytes/views.js";
import type { DateOrder } from "../../dataset.js";
import { utf8Text } from "../encoding.js";
import { Grid } from "../grid.js";
import { Moment } from "./moment.js";
import { StampColumn, type TimeColumn } from "./stamp-column.js";
import { isDate } from "./stamps.js";

/** The start, what stands between, and the end. Both are spelled alike, so the mark is in the middle. */
export function splitInterval(text: string): [string, string, string] | undefined {
  if (text.length < 17) return undefined;
  for (const { 0: mark, index } of text.matchAll(/ (?:[-–]|to|bis) |\//g)) {
    const [start, end] = [text.slice(0, index), text.slice(index + mark.length)];
    if (Math.abs(start.length - end.length) <= 3 && isDate(start) && isDate(end)) return [start, mark, end];
  }
  return undefined;
}

/** A row's time is the start of its interval. */
export class IntervalColumn implements TimeColumn {
  private readonly start: StampColumn;
  private readonly end: StampColumn;

  constructor(
    grid: Grid,
    readonly index: number,
    private readonly mark: string,
    order?: DateOrder,
  ) {
    const lines = Array.from({ length: grid.rowCount }, (_, row) => {
      const parts = grid
        .text(row, index)
        .replace(/["\t\r\n]/g, " ")
        .split(mark);
      const half = parts.length >> 1;
      return `${parts.slice(0, half).join(mark)}\t${parts.slice(half).join(mark)}\n`;
    });
    const halves = new Grid(utf8Text(utf8(lines.join(""))), "\t");
    this.start = new StampColumn(halves, 0, order);
    this.end = new StampColumn(halves, 1, order);
  }

  read(row: number, moment: Moment): boolean {
    return this.start.read(row, moment);
  }

  spell(moment: Moment, near: number): string {
    const [from, to] = [new Moment(), new Moment()];
    const length = this.start.read(near, from) && this.end.read(near, to) ? to.time - from.time : 0;
    return this.start.spell(moment, near) + this.mark + this.end.spell(Moment.at(moment.time + length), near);
  }
}
