// Time zones, as the platform's database has them.

import { DAY, MINUTE } from "./moment.js";

/** The milliseconds by which a zone's clocks are ahead of UTC at a time. */
export type Offsets = (time: number) => number;

export function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)/.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes)) * MINUTE;
}

/** Undefined for UTC, and for a zone that this machine does not know. */
export function offsetsOf(zone: string | undefined): Offsets | undefined {
  if (!zone || zone === "UTC") return undefined;
  if (/^[+-]\d/.test(zone)) return () => parseOffset(zone);
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en", {
      timeZone: zone.replace(/^dateutil\/(.*zoneinfo\/)?/, ""),
      timeZoneName: "longOffset",
    });
  } catch {
    return undefined;
  }
  // Asking is slow, and clocks seldom change.
  const ask = (time: number): number => (Math.abs(time) < 8e15 ? parseOffset(format.format(time)) : 0);
  const byDay = new Map<number, number>();
  const atStartOf = (day: number): number => byDay.get(day) ?? Number(byDay.set(day, ask(day * DAY)).get(day));
  return (time) => {
    const day = Math.floor(time / DAY);
    return atStartOf(day) === atStartOf(day + 1) ? atStartOf(day) : ask(time);
  };
}

let zones: Offsets[] | undefined;

/** How often a local time occurs, in each zone: twice where the clocks go back over it, and never where they skip it. */
export function occursSomewhere(local: number, count: 0 | 2): boolean {
  zones ??= Intl.supportedValuesOf("timeZone").flatMap((zone) => offsetsOf(zone) ?? []);
  return zones.some((offsetAt) => {
    const offsets = new Set([offsetAt(local - DAY), offsetAt(local + DAY)]);
    return [...offsets].filter((offset) => offsetAt(local - offset) === offset).length === count;
  });
}
