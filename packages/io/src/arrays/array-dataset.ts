import { type AxisHint, InputError, type NumericArray } from "@lowrank/core";
import { bytesOf } from "../bytes/views.js";
import type { ArrayOutput, Chunks, DenseDataset, ReadOptions } from "../dataset.js";
import { quote } from "../faults.js";
import { refuseOptions, TABLE_OPTIONS } from "../options.js";
import { type Coding, decode, recode, restore } from "./coding.js";
import { withMask } from "./mask.js";
import { type StoredArray, typeOf } from "./stored.js";

/** One way to write an array back. */
export interface ArrayWriter {
  /** What follows the output's name, such as `.npy`. */
  readonly suffix: string;
  readonly write: (array: StoredArray) => Chunks | Promise<Chunks>;
  /** For a format in which the elements follow a header as they are. */
  readonly header?: (array: Omit<StoredArray, "data">) => Uint8Array;
}

export interface ArraySource {
  readonly format: string;
  readonly stored: StoredArray;
  readonly coding?: Coding;
  readonly axes?: readonly AxisHint[];
  readonly notes?: readonly string[];
  readonly writers: (output: ArrayOutput) => readonly ArrayWriter[];
}

export function missingNumbers({ missing = [] }: ReadOptions): number[] {
  return missing.flatMap((marker) => {
    if (/^nan$/i.test(String(marker))) return [];
    const value = Number(String(marker).replace(/inf$/i, "Infinity"));
    if (Number.isNaN(value)) {
      throw new InputError(`it holds only numbers, so --missing needs a number, not ${quote(String(marker))}`);
    }
    return [value];
  });
}

/** For a format that knows no marker but NaN. A hole that the options named, and that stays, keeps its bits. */
export function cleanedElements(stored: StoredArray, cleaned: NumericArray, options: ReadOptions): StoredArray {
  const usesNan = stored.type.startsWith("float") && !(options.missing ?? options.mask ?? options.absent);
  return recode(stored, {}, cleaned, usesNan ? Number.NaN : undefined) ?? stored;
}

/** What all array formats share: holes, complex numbers, and the way back to the stored type. */
export function arrayDataset(source: ArraySource, options: ReadOptions): DenseDataset {
  const { stored } = source;
  refuseOptions(options, TABLE_OPTIONS, "an array or a picture");
  if (stored.data.length === 0) {
    throw new InputError(`the array is empty (shape ${stored.shape.join(" x ")}), so no cell is observed`);
  }
  const holes = options.mask ? withMask(stored, options.mask, source.coding?.holes) : source.coding?.holes;
  const coding = { ...source.coding, holes, missing: missingNumbers(options) };
  const array = decode(stored, coding);
  const axes = stored.shape.map((_, axis): AxisHint => source.axes?.[axis] ?? {});
  const notes = [...(source.notes ?? [])];
  if (stored.complex) {
    axes.push({ name: "part", kind: "category", label: (part) => (part ? "imaginary" : "real") });
    notes.push("The real and imaginary parts form a last axis of length 2.");
  }
  const toStored = (output: ArrayOutput, data: NumericArray, start = 0): StoredArray =>
    output === "cleaned" ? restore(stored, coding, array.data, data, start) : { ...stored, type: typeOf(data), data };
  function* inPieces(
    output: ArrayOutput,
    header: NonNullable<ArrayWriter["header"]>,
    pieces: Iterable<NumericArray>,
  ): Chunks {
    let start = 0;
    for (const piece of pieces) {
      const part = toStored(output, piece, start);
      if (start === 0) yield header(part);
      yield bytesOf(part.data);
      start += piece.length;
    }
  }
  return {
    kind: "dense",
    format: source.format,
    type: stored.complex ? `complex ${stored.type}` : stored.type,
    shape: stored.shape,
    array,
    axes,
    notes,
    warnings: [],
    files: (output) =>
      source.writers(output).map(({ suffix, write, header }) => ({
        name: output + suffix,
        encode: ({ data }) => write(toStored(output, data)),
        encodePieces: header && ((pieces) => inPieces(output, header, pieces)),
      })),
  };
}
