import { isDigit } from "../../bytes/scan-number.js";
import type { Grid } from "../grid.js";
import type { Moment } from "./moment.js";
import { type DateName, spellName } from "./names.js";
import { hasField, type Pattern, type Piece, parsePattern, type StampOrder } from "./stamps.js";
import { Template } from "./template.js";

/** A column that gives a row's time, or some part of it. */
export interface TimeColumn {
  readonly index: number;
  /** Sets its part of the moment, and tells whether the cell could be read. */
  read(row: number, moment: Moment): boolean;
  /** The text for a new cell, in the manner of a nearby row's. */
  spell(moment: Moment, near: number): string;
}

function matchCase(word: string, like: string): string {
  if (like === like.toUpperCase()) return word.toUpperCase();
  return like === like.toLowerCase() ? word.toLowerCase() : word[0].toUpperCase() + word.slice(1);
}

/** A column of dates or times of day as text. Each spelling is parsed once; after that only digits are read. */
export class StampColumn implements TimeColumn {
  /** By a hash of their shape. */
  private readonly templates = new Map<number, Template>();
  private latest?: Template;
  private manner?: { fullest: Pattern; unpadded: Set<string>; names: DateName[] };

  constructor(
    private readonly grid: Grid,
    readonly index: number,
    private readonly order?: StampOrder,
  ) {}

  read(row: number, moment: Moment): boolean {
    const { grid } = this;
    grid.locate(row, this.index);
    const { bytes, start, end } = grid;
    if (this.latest?.read(bytes, start, end, moment)) return true;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (isDigit(bytes[at]) ? 48 : bytes[at]), 0x01000193) + 1;
    this.latest = this.templates.get(hash >> 1);
    if (this.latest?.read(bytes, start, end, moment)) return true;

    const pattern = parsePattern(grid.text(row, this.index), this.order);
    if (!pattern) return false;
    this.latest = new Template(pattern, bytes.subarray(start, end));
    this.templates.set(hash >> 1, this.latest);
    return this.latest.read(bytes, start, end, moment);
  }

  /** What no single cell shows: a 12 may or may not be padded, and "Mai" is short or long. */
  private learnManner(): NonNullable<StampColumn["manner"]> {
    const patterns = Array.from(this.templates.values(), ({ pattern }) => pattern);
    const pieces = patterns.flatMap((pattern) => pattern.pieces);
    const unpadded = new Set(pieces.flatMap(({ field, text }) => (field && text.length === 1 ? [field] : [])));
    if (unpadded.has("day") || unpadded.has("month")) unpadded.add("day").add("month");
    const fullest = patterns.reduce((best, next) => (next.pieces.length > best.pieces.length ? next : best));
    return { fullest, unpadded, names: pieces.flatMap(({ name }) => name ?? []) };
  }

  spell(moment: Moment, near: number): string {
    this.manner ??= this.learnManner();
    const { fullest, unpadded, names } = this.manner;
    const nearby = parsePattern(this.grid.text(near, this.index), this.order);
    // Spreadsheets leave out the time at midnight.
    const pattern = nearby && nearby.pieces.length >= fullest.pieces.length ? nearby : fullest;
    const spellPiece = ({ field, text, name }: Piece): string => {
      if (name) {
        const language = names.find((other) => other.language !== "en")?.language ?? "en";
        const long = names.some((other) => other.field === name.field && other.length === "long");
        const word = spellName({
          field: name.field,
          value: moment[name.field],
          language,
          length: long ? "long" : "short",
        });
        return matchCase(word, text);
      }
      if (field === undefined || field === "zoneSign" || field === "zoneHour" || field === "zoneMinute") return text;
      if (field === "meridiem") return matchCase(moment.hour % 24 < 12 ? "a" : "p", text[0]) + text.slice(1);
      if (field === "ordinal")
        return (moment.day % 20 < 4 && ["", "st", "nd", "rd"][moment.day % 20]) || (moment.day === 31 ? "st" : "th");
      if (field === "year") return String(moment.year).slice(-text.length);
      if (field === "quarter") return String(Math.ceil(moment.month / 3));
      if (field === "fraction") return (moment.millisecond / 1000).toFixed(Math.min(20, text.length)).slice(2);
      const value = field === "hour" && hasField(pattern, "meridiem") ? moment.hour % 12 || 12 : moment[field];
      return String(value).padStart(unpadded.has(field) ? 1 : 2, "0");
    };
    return pattern.pieces.map(spellPiece).join("");
  }
}
