// The four kinds of column that give a row's time, or some part of it.

import type { DateOrder } from "../../dataset.js";
import type { Column } from "../roles/columns.js";
import { once } from "../samples.js";
import type { Cells } from "../text/cells.js";
import type { Grid } from "../text/grid.js";
import { spellNumber } from "../values/number-style.js";
import { MINUTE, Moment, modulo, SECOND } from "./moment.js";
import type { Part, PartName } from "./parts.js";
import { PARTS } from "./parts.js";
import { StampReader } from "./stamp-reader.js";
import type { StampOrder } from "./stamps.js";

export interface TimeColumn {
  readonly index: number;
  /** Set for a column of plain numbers that gives one part, such as the month. */
  readonly part?: PartName;
  /** With a fraction, as in hour 13.5, it leaves nothing for a finer part to say. */
  readonly hasFraction?: boolean;
  /** Sets its part of the moment, and tells whether the cell could be read. */
  read(row: number, moment: Moment): boolean;
  /** The text for a new cell, in the manner of a nearby row's. */
  spell(moment: Moment, near: number): string;
}

/** The time that some columns give in a row, or NaN. `year` stands in if they give none, and `moment` is left with the parts. */
export function timeIn(columns: readonly TimeColumn[], row: number, year?: number, moment = new Moment()): number {
  moment.reset(year);
  for (let at = 0; at < columns.length; at++) if (!columns[at].read(row, moment)) return Number.NaN;
  return moment.time;
}

/** Dates or times of day as text. */
export function stampColumn(grid: Grid, index: number, order?: StampOrder): TimeColumn {
  const stamps = new StampReader(order, grid.source.decode);
  return {
    index,
    read: (row, moment) => grid.locate(row, index) && stamps.read(grid.bytes, grid.start, grid.end, moment),
    spell: (moment, near) => stamps.spell(moment, grid.text(near, index)),
  };
}

/** Intervals, as in "2024-01-01 00:00 - 2024-01-01 01:00". A row's time is the start of its own. */
export function intervalColumn(grid: Grid, index: number, mark: string, order?: DateOrder): TimeColumn {
  const [starts, ends] = [new StampReader(order), new StampReader(order)];
  const halves = (row: number): string[] => {
    const parts = grid.text(row, index).split(mark);
    return [parts.splice(0, parts.length >> 1), parts].map((half) => half.join(mark).trim());
  };
  return {
    index,
    read: (row, moment) => starts.readText(halves(row)[0], moment),
    spell(moment, near) {
      const [[start, end], from, to] = [halves(near), new Moment(), new Moment()];
      const length = starts.readText(start, from) && ends.readText(end, to) ? to.time - from.time : 0;
      return starts.spell(moment, start) + mark + ends.spell(Moment.at(moment.time + length), end);
    },
  };
}

export function partColumn(cells: Cells, { index, values, texts, style }: Column, part: PartName): TimeColumn {
  const { accepts, get, set, unit }: Part = PARTS[part];
  const hasFraction = unit !== undefined && !values.every(Number.isInteger);
  const width = once(() => texts().find((text) => /^0\d+$/.test(text))?.length ?? 1);
  return {
    index,
    part,
    hasFraction,
    read(row, moment) {
      const value = cells.roughValue(row, index);
      const whole = Math.floor(value);
      set(moment, whole);
      if (value === whole || !unit) return value === whole && accepts(value);
      // Hour 0.17 stands for ten minutes, and not for 612 seconds.
      const precision = unit / 10 ** (style().decimals ?? 9);
      const resolution = unit === SECOND ? 1 : precision > SECOND / 2 ? MINUTE : SECOND;
      moment.elapsed += Math.round(((value - whole) * unit) / resolution) * resolution;
      return accepts(whole);
    },
    spell: (moment) =>
      hasFraction
        ? spellNumber(get(moment) + modulo(moment.time, unit) / unit, style())
        : spellNumber(get(moment), style()).padStart(width(), "0"),
  };
}

/** Numbers, each so many units after an origin. All is in milliseconds. */
export function countColumn(
  cells: Cells,
  { index, style }: Column,
  unit: number,
  resolution: number,
  origin = 0,
): TimeColumn {
  return {
    index,
    read(row, moment) {
      moment.elapsed = origin + Math.round((cells.roughValue(row, index) * unit) / resolution) * resolution;
      return Number.isFinite(moment.elapsed);
    },
    spell: (moment) => spellNumber((moment.time - origin) / unit, style()),
  };
}
