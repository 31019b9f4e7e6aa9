import { isDigit } from "../../bytes/scan-number.js";
import type { Moment } from "./moment.js";
import { fullYear } from "./moment.js";
import type { Field, Pattern } from "./stamps.js";

const FIELDS: Field[] = [
  "year",
  "quarter",
  "month",
  "day",
  "hour",
  "minute",
  "second",
  "fraction",
  "zoneHour",
  "zoneMinute",
];
const [YEAR, QUARTER, MONTH, DAY, HOUR, MINUTE, SECOND, FRACTION, ZONE_HOUR, ZONE_MINUTE] = FIELDS.keys();

/** Reads every timestamp that differs from an example only in its digits, straight from its bytes. */
export class Template {
  /** For each byte of the example, its field; -1 where other timestamps must have the same byte. */
  private readonly roles: Int8Array;
  /** The number of digits of each field. */
  private readonly widths = FIELDS.map(() => 0);
  private readonly values = FIELDS.map(() => 0);
  private readonly namedMonth: number = 0;
  private readonly zoneSign: number = 1;
  /** The hours that "am" or "pm" adds; -1 on a 24-hour clock. */
  private readonly meridiem: number = -1;

  constructor(
    readonly pattern: Pattern,
    private readonly example: Uint8Array,
  ) {
    this.roles = new Int8Array(example.length).fill(-1);
    let at = 0;
    for (const { field, text, name } of pattern.pieces) {
      if (name?.field === "month") this.namedMonth = name.value;
      if (field === "zoneSign" && text === "-") this.zoneSign = -1;
      if (field === "meridiem") this.meridiem = /^p/i.test(text) ? 12 : 0;
      const role = field ? FIELDS.indexOf(field) : -1;
      if (role < 0) continue;
      while (at < example.length && !isDigit(example[at])) at++;
      this.widths[role] = text.length;
      this.roles.fill(role, at, at + text.length);
      at += text.length;
    }
  }

  /** Sets the fields that it has, or returns false if the bytes have another shape. */
  read(bytes: Uint8Array, start: number, end: number, moment: Moment): boolean {
    const { roles, example, widths, values } = this;
    if (end - start !== roles.length) return false;
    for (let at = 0; at < roles.length; ) {
      const role = roles[at];
      if (role < 0) {
        if (bytes[start + at] !== example[at++]) return false;
        continue;
      }
      let value = 0;
      for (const stop = at + widths[role]; at < stop; at++) {
        const digit = bytes[start + at] - 48;
        if (digit >>> 0 > 9) return false;
        value = value * 10 + digit;
      }
      values[role] = value;
    }
    if (widths[YEAR]) moment.year = widths[YEAR] > 2 ? values[YEAR] : fullYear(values[YEAR]);
    if (widths[QUARTER]) moment.month = 3 * values[QUARTER] - 2;
    if (widths[MONTH] || this.namedMonth) moment.month = this.namedMonth || values[MONTH];
    if (widths[DAY]) moment.day = values[DAY];
    if (widths[HOUR]) {
      moment.hour = this.meridiem < 0 ? values[HOUR] : (values[HOUR] % 12) + this.meridiem;
      moment.minute = values[MINUTE];
      moment.second = values[SECOND];
      if (widths[FRACTION]) moment.millisecond = (1000 * values[FRACTION]) / 10 ** widths[FRACTION];
      if (widths[ZONE_HOUR]) moment.offset = this.zoneSign * (60 * values[ZONE_HOUR] + values[ZONE_MINUTE]);
    }
    return true;
  }
}
