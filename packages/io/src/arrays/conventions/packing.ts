// How the elements of a variable stand for values and holes: sections 2.5.1 and 8.1 of the CF conventions.
import type { NumericArray } from "@lowrank/core";
import { bytesOf } from "../../bytes/views.js";
import type { Warn } from "../../contents.js";
import { quote } from "../../faults.js";
import { formatCount } from "../../limits.js";
import { type Coding, decode, rangeOf, recode } from "../coding.js";
import { type ElementType, elementSize, elementsOf, type StoredArray, typeOf } from "../stored.js";
import { type AttributedVariable, numbersOf, textOf } from "./variable.js";

/** What NetCDF puts in cells that were never written, unless a variable has a fill value of its own. */
export const DEFAULT_FILLS: Partial<Record<ElementType, number>> = {
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
  float32: 9.969209968386869e36,
  float64: 9.969209968386869e36,
};

const asType = (stored: StoredArray, type: ElementType): StoredArray =>
  type === stored.type ? stored : { ...stored, type, data: elementsOf(bytesOf(stored.data), type) };

export class Packing {
  /** Classic NetCDF has no unsigned types, so `_Unsigned` says how the bits are meant. */
  private readonly type: ElementType;
  private readonly coding: Required<Pick<Coding, "fill" | "scale" | "offset" | "valid">>;
  private readonly unwritten: number[];
  /** Of all that was repacked: the least and greatest value, the cells that were out of reach, and how far at most. */
  private readonly seen = { least: Infinity, most: -Infinity, clipped: 0, furthest: 0, hasChanged: false };

  constructor(private readonly variable: AttributedVariable) {
    const own = variable.type as ElementType;
    const sign = { true: "uint", false: "int" }[textOf(variable, "_Unsigned").toLowerCase()];
    this.type = sign ? (own.replace(/^u?int/, sign) as ElementType) : own;
    const [[scale = 1], [offset = 0]] = [numbersOf(variable, "scale_factor"), numbersOf(variable, "add_offset")];
    const fill = [...this.elements("_FillValue"), ...this.elements("missing_value")];
    this.coding = { fill: [...new Set(fill)], scale, offset, valid: this.validRanges(scale, offset) };
    // Read as unsigned, the default lies in the middle of the readings.
    const { unwritten } = variable;
    this.unwritten = unwritten === undefined || this.type !== own ? [] : [this.element(unwritten)];
  }

  /** An attribute's number as an element holds it. */
  private element(value: number): number {
    if (this.type === "float32") return Math.fround(value);
    if (this.type === this.variable.type) return value;
    const [[low, high], turn] = [rangeOf(this.type), 256 ** elementSize(this.type)];
    return value < low ? value + turn : value > high ? value - turn : value;
  }

  private elements(attribute: string): number[] {
    return numbersOf(this.variable, attribute)
      .filter((value) => !Number.isNaN(value))
      .map((value) => this.element(value));
  }

  /**
   * The range is meant in packed units. But some files give it unpacked, as floating-point numbers. Where both readings
   * are possible, only what lies outside both is a hole.
   */
  private validRanges(scale: number, offset: number): [number, number][] {
    const { variable, type } = this;
    const [low = numbersOf(variable, "valid_min")[0], high = numbersOf(variable, "valid_max")[0]] = numbersOf(
      variable,
      "valid_range",
    );
    const given = [low, high].filter((bound) => bound !== undefined);
    if (given.length === 0 || given.some(Number.isNaN)) return [];
    const packed: [number, number] = [
      low === undefined ? -Infinity : this.element(low),
      high === undefined ? Infinity : this.element(high),
    ];
    const ranges = packed[0] <= packed[1] ? [packed] : [];
    if ((scale === 1 && offset === 0) || !variable.floating.some((name) => name.startsWith("valid_"))) return ranges;
    const repack = (bound: number): number => (bound - offset) / scale;
    const [from, to] = [repack(low ?? -Infinity), repack(high ?? Infinity)].sort((a, b) => a - b);
    const unpacked: [number, number] = type.startsWith("float") ? [from, to] : [Math.round(from), Math.round(to)];
    const [least, most] = rangeOf(type);
    if (!type.startsWith("float") && !given.every(Number.isInteger)) return [unpacked];
    const inReach = given.some((bound) => bound !== 0 && repack(bound) >= least - 1 && repack(bound) <= most + 1);
    return inReach || elementSize(type) > 1 ? [...ranges, unpacked] : ranges;
  }

  private get isPacked(): boolean {
    return this.coding.scale !== 1 || this.coding.offset !== 0;
  }

  /**
   * The values, with NaN at holes, since `.npy` has no place for a scale or a fill value. A whole variable keeps its
   * type if nothing in it needs NaN. The boxes of one must all come out in one type.
   */
  unpack(given: StoredArray, isWhole: boolean, missing: readonly number[] = [], notes: string[] = []): StoredArray {
    const stored = asType(given, this.type);
    const { scale, offset, valid } = this.coding;
    const occurs = (value: number): boolean =>
      !isWhole || (stored.data as Float64Array).some((element) => Number(element) === value);
    const fill = [...new Set([...this.coding.fill, ...this.unwritten.filter(occurs)])];
    if (!this.isPacked && fill.length + valid.length === 0) return stored;

    if (fill.length > 0) notes.push(`The fill value ${fill.join(" or ")} marks a hole.`);
    if (valid.length > 0) notes.push("What lies outside the valid range is a hole.");
    if (this.isPacked) notes.push(`Values are unpacked with scale ${scale} and offset ${offset}.`);
    const { data } = decode(stored, { ...this.coding, fill: [...fill, ...(this.isPacked ? missing : [])] });
    return { ...stored, type: typeOf(data), data };
  }

  /** The elements that stand for the cleaned values of some cells. Undefined if they are the given ones. */
  repack(given: StoredArray, cleaned: NumericArray): StoredArray | undefined {
    const { coding, type } = this;
    const fill = [...coding.fill, ...this.unwritten];
    const hole = coding.fill[0] ?? (type.startsWith("float") ? Number.NaN : fill[0]);
    const changed = recode(asType(given, type), { ...coding, fill }, cleaned, hole);
    this.seen.hasChanged ||= changed !== undefined;
    if (changed || "actual_range" in this.variable.attributes)
      this.tally(decode(changed ?? asType(given, type), { ...coding, fill }).data, cleaned);
    return changed && asType(changed, given.type);
  }

  private tally(held: NumericArray, cleaned: NumericArray): void {
    const { seen } = this;
    // Rounding moves a value by half a step, and avoiding a fill value by one or two more.
    const slack = this.type.startsWith("float") ? 0 : 3 * Math.abs(this.coding.scale);
    for (let at = 0; at < held.length; at++) {
      const [value, off] = [held[at], Math.abs(held[at] - cleaned[at])];
      if (value < seen.least) seen.least = value;
      if (value > seen.most) seen.most = value;
      if (!(off > slack + 1e-3 * Math.abs(value))) continue;
      seen.clipped++;
      seen.furthest = Math.max(seen.furthest, off);
    }
  }

  /** To be called once every cell was repacked. Returns the new `actual_range`, if the variable needs one. */
  finish(warn?: Warn): [number, number] | undefined {
    const { variable, seen, coding } = this;
    if (seen.clipped > 0) {
      const message =
        `${formatCount(seen.clipped)} cleaned values of ${quote(variable.name)} lie beyond what its type, packing or valid range ` +
        `can hold, and are cut off by up to ${Number(seen.furthest.toPrecision(3))}; cleaned.npy has them in full`;
      warn?.({ code: "clipped", message });
    }
    if (!seen.hasChanged || numbersOf(variable, "actual_range").length !== 2 || seen.least > seen.most)
      return undefined;
    if (variable.floating.includes("actual_range")) return [seen.least, seen.most];
    // Whole numbers are in the units of the elements.
    const [from, to] = [seen.least, seen.most].map((value) => (value - coding.offset) / coding.scale);
    const rounded = this.type.startsWith("float") ? [Math.floor(from), Math.ceil(to)] : [from, to].map(Math.round);
    return [Math.min(...rounded), Math.max(...rounded)];
  }
}
