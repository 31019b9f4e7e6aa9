import { isDigit } from "../../bytes/scan-number.js";
import { utf8 } from "../../bytes/views.js";
import type { Moment } from "./moment.js";
import { type DateName, spellName } from "./names.js";
import { hasField, type Pattern, type Piece, parsePattern, type StampOrder } from "./stamps.js";
import { Template } from "./template.js";

function matchCase(word: string, like: string): string {
  if (like === like.toUpperCase()) return word.toUpperCase();
  return like === like.toLowerCase() ? word.toLowerCase() : word[0].toUpperCase() + word.slice(1);
}

/** Reads dates or times of day, and spells new ones alike. Each spelling is parsed once; after that only digits are read. */
export class StampReader {
  /** By a hash of their shape. */
  private readonly templates = new Map<number, Template>();
  private latest?: Template;
  private manner?: { fullest: Pattern; unpadded: Set<string>; names: DateName[] };

  constructor(
    private readonly order?: StampOrder,
    private readonly decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes),
  ) {}

  readText(text: string, moment: Moment): boolean {
    const bytes = utf8(text);
    return this.read(bytes, 0, bytes.length, moment);
  }

  /** Sets the fields that the stamp has, and tells whether it is one. */
  read(bytes: Uint8Array, start: number, end: number, moment: Moment): boolean {
    if (this.latest?.read(bytes, start, end, moment)) return true;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (isDigit(bytes[at]) ? 48 : bytes[at]), 0x01000193) + 1;
    this.latest = this.templates.get(hash >> 1);
    if (this.latest?.read(bytes, start, end, moment)) return true;

    const pattern = parsePattern(this.decode(bytes.subarray(start, end)).trim(), this.order);
    if (!pattern) return false;
    this.latest = new Template(pattern, bytes.subarray(start, end));
    this.templates.set(hash >> 1, this.latest);
    return this.latest.read(bytes, start, end, moment);
  }

  /** What no single cell shows: a 12 may or may not be padded, and "Mai" is short or long. */
  private learnManner(): NonNullable<StampReader["manner"]> {
    const patterns = Array.from(this.templates.values(), ({ pattern }) => pattern);
    const pieces = patterns.flatMap((pattern) => pattern.pieces);
    const unpadded = new Set(pieces.flatMap(({ field, text }) => (field && text.length === 1 ? [field] : [])));
    if (unpadded.has("day") || unpadded.has("month")) unpadded.add("day").add("month");
    const fullest = patterns.reduce((best, next) => (next.pieces.length > best.pieces.length ? next : best));
    return { fullest, unpadded, names: pieces.flatMap(({ name }) => name ?? []) };
  }

  /** In the manner of the stamp `near`. */
  spell(moment: Moment, near: string): string {
    this.manner ??= this.learnManner();
    const { fullest, unpadded, names } = this.manner;
    const nearby = parsePattern(near, this.order);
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
