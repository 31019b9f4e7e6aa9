import type { DateOrder } from "../../dataset.js";
import type { Grid } from "../grid.js";
import type { Moment } from "./moment.js";
import { type DateName, spellName } from "./names.js";
import { hasField, type Pattern, type Piece, parsePattern } from "./stamps.js";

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
  private readonly patterns = new Map<number, Pattern | undefined>();
  private manner?: { fullest: Pattern; unpadded: Set<string>; names: DateName[] };

  constructor(
    private readonly grid: Grid,
    readonly index: number,
    private readonly order?: DateOrder,
  ) {}

  private patternOf(row: number): Pattern | undefined {
    const { grid } = this;
    grid.locate(row, this.index);
    const { bytes, end } = grid;
    let hash = 0;
    for (let at = grid.start; at < end; at++) {
      const byte = bytes[at];
      hash = Math.imul(hash ^ (byte >= 48 && byte <= 57 ? 48 : byte), 0x01000193) + 1;
    }
    hash >>= 1;
    const known = this.patterns.get(hash);
    if (known) return known;
    const pattern = parsePattern(grid.text(row, this.index), this.order);
    if (pattern) this.patterns.set(hash, pattern);
    return pattern;
  }

  read(row: number, moment: Moment): boolean {
    const pattern = this.patternOf(row);
    if (!pattern) return false;
    const { bytes, end } = this.grid;
    let at = this.grid.start;
    let zoneSign = 1;
    for (const { field, text, name } of pattern.pieces) {
      if (name?.field === "month") moment.month = name.value;
      if (field === undefined || field === "ordinal") continue;
      if (field === "zoneSign") zoneSign = text === "-" ? -1 : 1;
      else if (field === "meridiem") moment.hour = (moment.hour % 12) + (text[0] === "p" || text[0] === "P" ? 12 : 0);
      else {
        while (at < end && (bytes[at] < 48 || bytes[at] > 57)) at++;
        let value = 0;
        for (let digit = 0; digit < text.length; digit++) value = value * 10 + bytes[at++] - 48;
        if (field === "year") moment.year = text.length > 2 ? value : value + (value < 69 ? 2000 : 1900);
        else if (field === "month") moment.month = value;
        else if (field === "day") moment.day = value;
        else if (field === "hour") moment.hour = value;
        else if (field === "minute") moment.minute = value;
        else if (field === "second") moment.second = value;
        else if (field === "quarter") moment.month = 3 * value - 2;
        else if (field === "fraction") moment.millisecond = (1000 * value) / 10 ** text.length;
        else moment.offset += zoneSign * value * (field === "zoneHour" ? 60 : 1);
      }
    }
    return true;
  }

  /** What no single cell shows: a 12 may or may not be padded, and "Mai" is short or long. */
  private learnManner(): NonNullable<StampColumn["manner"]> {
    const patterns = [...this.patterns.values()] as Pattern[];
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
