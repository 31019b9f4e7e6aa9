// What the fields of one record are to a model: its time, and readings of which series. A record is wide if it has a
// field for each series, and long if it names its series.

import { type FittedModel, modelToArrays } from "@lowrank/core";
import type { ReadOptions } from "../dataset.js";
import { readingOf } from "../reading.js";
import { MISSING, parseNumber } from "../tables/text/cells.js";
import { MINUTE, Moment, SECOND } from "../tables/time/moment.js";
import { StampReader } from "../tables/time/stamp-reader.js";

export type Fields = ReadonlyMap<string, unknown>;

export interface Stamp {
  /** On its own clock, which is `offset` milliseconds ahead of UTC. */
  readonly time: number;
  readonly offset: number;
  readonly label: string;
}

/** The names that are tried where a record lacks the model's own. */
const USUAL = { time: ["time", "timestamp", "datetime", "date", "ts"], key: ["sensor", "series", "name", "variable"] };
/** A count from 1970 is of milliseconds from here on, and else of seconds. */
const IN_MILLISECONDS = 1e11;

const plain = (name: string): string => name.toLowerCase().replace(/\s+/g, "");

export class Columns {
  readonly options: ReadOptions;
  /** Of the model's table, in its order. */
  readonly names: readonly string[];
  private readonly times: readonly string[];
  private readonly keys: readonly string[];
  private readonly values: ReadonlySet<string>;
  private readonly places: ReadonlyMap<string, number>;
  private readonly markers: ReadonlySet<string>;
  private readonly stamps: StampReader;

  constructor(model: FittedModel, series: readonly string[]) {
    const { options, columns = [] } = readingOf(modelToArrays(model));
    const named = (wanted: string): string[] => columns.filter(({ role }) => role === wanted).map(({ name }) => name);
    this.options = options;
    this.stamps = new StampReader(options.dates);
    this.names = columns.map(({ name }) => name);
    [this.times, this.keys, this.values] = [named("time"), named("key"), new Set(named("value"))];
    // Letter case and spacing may differ, unless they tell two series apart.
    this.places = new Map([plain, String].flatMap((spell) => series.map((name, n) => [spell(name), n] as const)));
    const markers = [
      options.missing ?? [],
      ...(options.schema?.fields?.map((field) => field.missingValues ?? []) ?? []),
    ];
    const isWord = (marker: unknown): boolean => Number.isNaN(Number(marker));
    const common = markers.flatMap((own, n) => (n === 0 ? own : own.filter(isWord)));
    this.markers = new Set(common.map((marker) => String(marker).trim().toLowerCase()));
  }

  private find(name: string): number | undefined {
    return this.places.get(name) ?? this.places.get(plain(name));
  }

  /** The fields that hold the time. */
  timesIn(has: (name: string) => boolean): readonly string[] {
    return this.times.length > 0 && this.times.every(has) ? this.times : USUAL.time.filter(has).slice(0, 1);
  }

  stampOf(fields: Fields): Stamp | undefined {
    const parts = this.timesIn((name) => fields.has(name)).map((name) => fields.get(name));
    const label = parts.map((part) => (part instanceof Date ? part.toJSON() : String(part).trim())).join(" ");
    const moment = new Moment();
    // A stamp without a year is no time.
    moment.year = Number.NaN;
    if (!this.stamps.readText(label, moment) && /^\d{9,13}(\.\d+)?$/.test(label))
      return { time: +label < IN_MILLISECONDS ? +label * SECOND : +label, offset: 0, label };
    return Number.isNaN(moment.time) ? undefined : { time: moment.time, offset: moment.offset * MINUTE, label };
  }

  /** The series of each field that holds a reading, and the names of those that the model does not know. */
  seriesIn(fields: Fields): { known: Map<string, number>; unknown: string[]; isLong: boolean } {
    const has = (name: string): boolean => fields.has(name);
    const usual = has("value") && this.find("value") === undefined ? USUAL.key.filter(has).slice(0, 1) : [];
    const keys = this.keys.length > 0 && this.keys.every(has) ? this.keys : usual;
    const [key, times] = [keys.map((name) => String(fields.get(name)).trim()).join("/"), this.timesIn(has)];
    const [known, unknown] = [new Map<string, number>(), [] as string[]];
    for (const [name, value] of fields) {
      if (times.includes(name) || keys.includes(name)) continue;
      const isValue = this.values.has(name) || name === "value";
      const series =
        keys.length === 0 ? this.find(name) : (this.find(`${key}/${name}`) ?? (isValue ? this.find(key) : undefined));
      if (series !== undefined) known.set(name, series);
      else if (keys.length > 0 && isValue) unknown.push(key);
      else if (keys.length === 0 && !this.names.includes(name) && Number.isFinite(this.numberIn(value, ".")))
        unknown.push(name);
    }
    return { known, unknown, isLong: keys.length > 0 };
  }

  /** NaN for a hole, and undefined for what is neither a number nor a hole. */
  numberIn(value: unknown, decimal: "." | ","): number | undefined {
    if (value === null || value === undefined) return Number.NaN;
    if (typeof value !== "string" && typeof value !== "number") return undefined;
    const text = String(value).trim();
    if (this.markers.has(text.toLowerCase())) return Number.NaN;
    if (typeof value === "number" || (decimal === "." && /^-?\d+(\.\d+)?$/.test(text))) return Number(value);
    return MISSING.test(text) ? Number.NaN : parseNumber(text, decimal)?.value;
  }
}
