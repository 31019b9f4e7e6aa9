import type { Box, NdArray, NumericArray, Shape } from "@lowrank/core";
import { wholeBox } from "../arrays/boxes.js";
import { decode } from "../arrays/coding.js";
import { typeOf } from "../arrays/stored.js";
import { RawArray, type RawLayout } from "./raw-array.js";

/** A result that waits in a file, and is read a box at a time. */
export class ArrayOnDisk {
  readonly shape: Shape;
  private readonly file: RawArray;

  constructor(layout: RawLayout) {
    this.shape = layout.shape;
    this.file = new RawArray(layout);
  }

  /** Moves an array out of memory. */
  static store(path: string, { data, shape }: NdArray): ArrayOnDisk {
    const flat = shape.length > 0 ? shape : [1];
    RawArray.createNpy(path, typeOf(data), flat);
    const file = RawArray.openNpy(path, typeOf(data), flat);
    try {
      file.write(wholeBox(flat), data);
    } finally {
      file.close();
    }
    return new ArrayOnDisk(file.layout);
  }

  /** The values are valid until the next read. */
  read(box: Box): NumericArray {
    return decode(this.file.read(box)).data;
  }

  close(): void {
    this.file.close();
  }
}
