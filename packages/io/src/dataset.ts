import type { AxisHint, CoordinateList, NdArray, Shape, Warning } from "@lowrank/core";

/** A file's bytes in pieces, so that large data is never copied to be joined. */
export type Chunks = Iterable<Uint8Array>;

/** The results that have a value for each cell of the input. */
export type ArrayOutput = "cleaned" | "lowrank" | "sparse" | "lower" | "upper";

/** A file that holds one result. */
export interface ArrayFile {
  /** Such as `cleaned.csv`, or `cleaned/frame1.png` for a folder of frames. */
  readonly name: string;
  readonly encode: (array: NdArray) => Chunks | Promise<Chunks>;
}

interface DatasetBase {
  /** The format's usual name, such as `CSV`. */
  readonly format: string;
  /** The type of a cell in the file, such as `uint16`. */
  readonly type: string;
  /** The shape in the file. That of `array` has one more axis for complex numbers. */
  readonly shape: Shape;
  /** One entry per axis of the data, to be passed on to `clean`. */
  readonly axes: readonly AxisHint[];
  /** What was inferred while reading, in sentences. */
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
  /** The files that give a result back in the form in which the input came. */
  readonly files: (output: ArrayOutput) => readonly ArrayFile[];
}

export interface DenseDataset extends DatasetBase {
  readonly kind: "dense";
  readonly array: NdArray;
}

export interface CoordinateDataset extends DatasetBase {
  readonly kind: "coordinates";
  readonly list: CoordinateList;
}

/** A file as it was understood: its numbers, their labels, and the way back to its format. */
export type Dataset = DenseDataset | CoordinateDataset;

/** Everything is inferred unless it is given here. */
export interface ReadOptions {
  /** Values that mark a hole, such as `-9999`. In a table they may be words. */
  readonly missing?: readonly (number | string)[];
  /** Which array of the file, or which sheet of a workbook. */
  readonly variable?: string;
}
