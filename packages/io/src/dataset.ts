import type { AxisHint, CoordinateList, NdArray, NumericArray, SchemaPatch, Shape, Warning } from "@lowrank/core";

/** A file's bytes in pieces, so that large data is never copied to be joined. */
export type Chunks = Iterable<Uint8Array>;

/** The results that have a value for each cell of the input. */
export type ArrayOutput = "cleaned" | "lowrank" | "sparse" | "lower" | "upper" | "status" | "flags";

/** A file that holds one result. */
export interface ArrayFile {
  /** Such as `cleaned.csv`, or `cleaned/frame1.png` for a folder of frames. */
  readonly name: string;
  readonly encode: (array: NdArray) => Chunks | Promise<Chunks>;
  /** The same from one piece of the array after another, if the format allows. A chunk is valid as long as its piece. */
  readonly encodePieces?: (pieces: Iterable<NumericArray>) => Chunks;
}

/** What a column of a table was taken for. */
export interface ColumnRole {
  readonly name: string;
  /** A `carried` column comes back as it was. */
  readonly role: "time" | "key" | "value" | "carried";
  /** Set for a carried column of text whose holes are filled as a category's. */
  readonly quantity?: "category";
  /** Why, in a few words. */
  readonly reason: string;
  /** Why some of its blanks are no holes, and stay. */
  readonly blanks?: string;
}

/** A column of text, with an entry for each row of the array. Null is a hole. */
export interface CategoryColumn {
  readonly name: string;
  readonly texts: readonly (string | null)[];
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
  /**
   * For a table whose series' clocks differ: the time in a cell's own row, if it has one. The label of its position
   * along the time axis may be another series' time, a little off.
   */
  readonly timeAt?: (cell: number) => string | undefined;
  /** For a table: its columns, in their order. */
  readonly columns?: readonly ColumnRole[];
  /** For a table: the columns of text that its schema calls categories. */
  readonly categories?: readonly CategoryColumn[];
  /** For a table whose dates are such as 01/02/2025: the order in which they were read. */
  readonly dates?: DateOrder;
  /** For a list of cells: the index, 0 or 1, from which the file counts each axis. */
  readonly origins?: readonly number[];
  /** 1 on the cells of the array that must stay holes, such as 30 February or a row that is not missing. */
  readonly leaveEmpty?: Uint8Array;
  /** 1 on the readings that a column of flags rejects, as the schema names it. */
  readonly rejected?: Uint8Array;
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

export type DateOrder = "day-first" | "month-first" | "year-first";

/** Everything is inferred unless it is given here. */
export interface ReadOptions {
  /** Values that mark a hole, such as `-9999`. In a table they may be words. */
  readonly missing?: readonly (number | string)[];
  /** Which array of the file, or which sheet of a workbook. */
  readonly variable?: string;
  /** Tables: the key columns, by name or by number from 1. An empty list makes each row a record of its own. */
  readonly index?: readonly string[];
  /** Tables: the columns to clean. */
  readonly value?: readonly string[];
  /** Tables: columns to carry through as they are. */
  readonly carry?: readonly string[];
  /** Tables: the line that names the columns, from 1, or 0 if none does. */
  readonly header?: number;
  /** Tables: one character. A space stands for any run of spaces and tabs. */
  readonly separator?: string;
  readonly decimal?: "point" | "comma";
  /** Tables: the order of dates such as 01/02/03. */
  readonly dates?: DateOrder;
  /** Tables: a label that `TextDecoder` knows, such as `windows-1251`. */
  readonly encoding?: string;
  /**
   * Stretches of more steps than this in which no series is observed get no fill and no new rows. By default, a tenth
   * of the times that are present, and at least 3.
   */
  readonly maxGap?: number;
  /** Tables: what it says of the columns' roles and words for holes is followed. The rest is for `clean`. */
  readonly schema?: SchemaPatch;
  /** Tables: whether parts of the time, such as the day and the hour, are axes of their own, as for a model of format 1. */
  readonly timeInParts?: boolean;
  /** Tables: whether a series without any reading may be filled, as by a saved model that knows it. */
  readonly fillSilent?: boolean;
  /** What the cells are that a list or table leaves out. Holes by default, but zeros in a MATLAB sparse matrix. */
  readonly absent?: "hole" | "zero";
  /** Arrays and pictures: nonzero on the cells that are holes. It may lack the axes of frames and colours. */
  readonly mask?: NdArray;
}
