// Timestamps, in nanoseconds from 1970, to and from the text that the table reader understands.
import { DAY } from "../time/moment.js";
import { type Offsets, offsetsOf, parseOffset } from "../time/zones.js";

const MILLISECOND = 1_000_000n;
const SECOND = 1000n * MILLISECOND;
export const DAY_NANOSECONDS = 86_400n * SECOND;

const fractionOf = (time: bigint): bigint => ((time % SECOND) + SECOND) % SECOND;

/** How one column's times are spelled: on the clock of its zone, and all as finely as the finest needs. */
export class TimeSpelling {
  private readonly offsets?: Offsets;
  private hasClock = false;
  private decimals = 0;

  constructor(zone: string | undefined) {
    this.offsets = offsetsOf(zone);
  }

  private local(time: bigint): { wall: number; offset: number } {
    const whole = Number((time - fractionOf(time)) / MILLISECOND);
    const offset = this.offsets?.(whole) ?? 0;
    return { wall: whole + offset, offset };
  }

  /** Every time is shown to it before any is spelled. */
  learn(time: bigint): void {
    const fraction = fractionOf(time);
    while (fraction % 10n ** BigInt(9 - this.decimals) !== 0n) this.decimals += 3;
    this.hasClock ||= fraction > 0n || this.local(time).wall % DAY !== 0;
  }

  get isFinerThanMilliseconds(): boolean {
    return this.decimals > 3;
  }

  spell(time: bigint): string {
    const { wall, offset } = this.local(time);
    if (!(Math.abs(wall) < 8e15)) return "";
    const [date, clock] = new Date(wall).toISOString().split("T");
    if (!this.hasClock) return date;
    const fraction = this.decimals > 0 ? `.${String(fractionOf(time)).padStart(9, "0").slice(0, this.decimals)}` : "";
    const zone = this.offsets ? (offset < 0 ? "-" : "+") + new Date(Math.abs(offset)).toISOString().slice(11, 16) : "";
    return `${date} ${clock.slice(0, 8)}${fraction}${zone}`;
  }

  /** The reverse, for the time of a new row. */
  parse(text: string): bigint | undefined {
    const [, date, clock = "00:00:00", fraction = "", zone] =
      /^(?:([+-]?\d+-\d\d-\d\d) ?)?(\d\d:\d\d:\d\d)?(?:\.(\d+))?([+-].*)?$/.exec(text) ?? [];
    const wall = Date.parse(`${date ?? "1970-01-01"}T${clock}Z`);
    if (Number.isNaN(wall) || (!date && !text.includes(":"))) return undefined;
    const offset = zone ? parseOffset(zone) : (this.offsets?.(wall - this.offsets(wall)) ?? 0);
    return BigInt(wall - offset) * MILLISECOND + BigInt(fraction.padEnd(9, "0").slice(0, 9));
  }
}
