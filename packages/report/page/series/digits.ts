// Numbers with the digits that tell them apart.
import { EMPTY, FILLED, LISTED, REPLACED } from "../../src/payload.js";
import { clamp, roundStep } from "../dom.js";
import type { Trace } from "./traces.js";

/** Rounded to a multiple of about `unit`, with no trailing zeros. */
export function toUnit(value: number, unit: number): string {
  if (!Number.isFinite(value) || Math.abs(value) < unit / 2) return String(Number.isFinite(value) ? 0 : value);
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(unit)) + 1;
  const short = Number(value.toPrecision(clamp(digits, 1, 16)));
  return Math.abs(short) >= 1e13 ? short.toExponential() : String(short);
}

/** A reading as it came. One of single precision has the fewest digits that give it back. */
export function exactly(value: number, { isSingle }: Trace): string {
  const shorter = isSingle ? [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits))) : [];
  return String(shorter.find((short) => Math.fround(short) === value) ?? value);
}

/** A few round values from `low` to `high`, each with its text. */
export function valueTicks(low: number, high: number, count: number): Map<number, string> {
  const step = roundStep((high - low) / count);
  const values = Array.from({ length: count + 1 }, (_, n) => (Math.ceil(low / step) + n) * step);
  return new Map(values.filter((value) => value <= high).map((value) => [value, toUnit(value, step)]));
}

/** What became of a cell, in words. `span` is the height of the plot, by which a fill is rounded. */
export function describeCell(trace: Trace, rank: number, span: number, intervalName: string): string {
  const { status, readings, cleaned, lower, upper, decimals } = trace;
  const unit =
    decimals === undefined ? span / 1e4 : Math.max(0.01 / 10 ** decimals, Math.min(span / 1e3, 1 / 10 ** decimals));
  const [reading, fill] = [exactly(readings[rank], trace), toUnit(cleaned[rank], unit)];
  const [from, to] = [lower[rank], upper[rank]].map((bound) => toUnit(bound, unit));
  const interval = lower[rank] < upper[rank] ? `; ${intervalName} ${from} to ${to}` : "";
  if (status[rank] === FILLED) return `${fill} (filled${interval})`;
  if (status[rank] === REPLACED) return `${fill} (was ${reading}${interval})`;
  if (status[rank] >= EMPTY) return Number.isNaN(readings[rank]) ? "empty" : `empty (was ${reading})`;
  return status[rank] === LISTED ? `${reading} (unusual, kept)` : reading;
}
