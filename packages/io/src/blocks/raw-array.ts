import { closeSync, fsyncSync, ftruncateSync, openSync, readSync, writeSync } from "node:fs";
import { type Box, type Shape, sizeOf } from "@lowrank/core";
import { forEachRun } from "../arrays/boxes.js";
import { npyHeader } from "../arrays/npy.js";
import { allocate, type ElementType, elementSize, type StoredArray, swapBytes } from "../arrays/stored.js";
import { bytesOf } from "../bytes/views.js";
import { truncated } from "../faults.js";

/** Where and how an array lies in a file, uncompressed and in row-major order. */
export interface RawLayout {
  readonly path: string;
  readonly dataStart: number;
  readonly type: ElementType;
  readonly shape: Shape;
  readonly littleEndian: boolean;
}

/** An array in a file, read and written a box at a time. Several processes may write to different boxes. */
export class RawArray {
  private readonly descriptor: number;
  private buffer: StoredArray["data"] = new Uint8Array(0);

  constructor(
    readonly layout: RawLayout,
    private readonly mode: "r" | "r+" = "r",
  ) {
    this.descriptor = openSync(layout.path, mode);
  }

  /** Makes a `.npy` file of zeros. */
  static createNpy(path: string, type: ElementType, shape: Shape): void {
    const header = npyHeader({ type, shape });
    const descriptor = openSync(path, "w");
    try {
      writeSync(descriptor, header);
      ftruncateSync(descriptor, header.length + sizeOf(shape) * elementSize(type));
    } finally {
      closeSync(descriptor);
    }
  }

  /** Opens a file that `createNpy` made. */
  static openNpy(path: string, type: ElementType, shape: Shape): RawArray {
    return new RawArray({ path, type, shape, dataStart: npyHeader({ type, shape }).length, littleEndian: true }, "r+");
  }

  /** The elements are valid until the next read. */
  read(box: Box): StoredArray {
    const { type, littleEndian } = this.layout;
    const count = sizeOf(box.shape);
    if (this.buffer.length < count) this.buffer = allocate(type, count);
    const data = this.buffer.subarray(0, count);
    this.transfer(box, bytesOf(data), readSync);
    if (!littleEndian) swapBytes(bytesOf(data), elementSize(type));
    return { type, shape: box.shape, data };
  }

  write(box: Box, data: StoredArray["data"]): void {
    this.transfer(box, bytesOf(data), writeSync);
  }

  /** Waits until what was written is on the disk, where the other machines see it. */
  flush(): void {
    if (this.mode !== "r") fsyncSync(this.descriptor);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private transfer(
    box: Box,
    bytes: Uint8Array,
    move: (descriptor: number, bytes: Uint8Array, offset: number, length: number, position: number) => number,
  ): void {
    const { shape, type, dataStart, path } = this.layout;
    const size = elementSize(type);
    forEachRun(shape, box, (inWhole, inBox, length) => {
      for (let done = 0; done < length * size; ) {
        const wanted = Math.min(2 ** 30, length * size - done);
        const moved = move(this.descriptor, bytes, inBox * size + done, wanted, dataStart + inWhole * size + done);
        if (moved === 0) throw truncated(`${path} was shortened during the run`);
        done += moved;
      }
    });
  }
}
