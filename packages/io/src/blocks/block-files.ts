// The files of a run in blocks: the input, or a copy of it that reads quickly, and one `.npy` file per result.

import { join } from "node:path";
import {
  type BlockSource,
  type Box,
  type CleanedBlock,
  type NdArray,
  type NumericArray,
  type Shape,
  sizeOf,
} from "@lowrank/core";
import { missingNumbers } from "../arrays/array-dataset.js";
import { chunkBoxes } from "../arrays/boxes.js";
import { type Coding, decode, restore } from "../arrays/coding.js";
import { allocate, type ElementType, elementSize, type StoredArray } from "../arrays/stored.js";
import type { ArrayOutput, ReadOptions } from "../dataset.js";
import { ArrayOnDisk } from "./array-on-disk.js";
import type { LargeArray } from "./large-array.js";
import { RawArray } from "./raw-array.js";

export type BlockOutput = ArrayOutput;
type FileName = BlockOutput | "input";

/** Reads an array once, in the order that is cheapest, with NaN at its holes. */
export function forEachBlock(
  array: LargeArray,
  options: Pick<ReadOptions, "missing">,
  visit: (values: NumericArray, box: Box) => void,
): Promise<void> {
  const coding = { missing: missingNumbers(options) };
  return array.readBoxes(chunkBoxes(array), (box, stored) => visit(decode(stored, coding).data, box));
}

/** Reads an array's blocks and writes their results. One process calls `create`, then each calls `open`. */
export class BlockFiles implements BlockSource {
  readonly shape: Shape;
  private readonly coding: Coding;
  private readonly types = new Map<FileName, ElementType>();
  private readonly files = new Map<FileName, RawArray>();
  private latest?: { stored: StoredArray; given: NdArray };

  constructor(
    private readonly array: LargeArray,
    private readonly folder: string,
    private readonly outputs: readonly BlockOutput[],
    options: Pick<ReadOptions, "missing"> = {},
  ) {
    const { type, shape, raw } = array;
    this.shape = shape;
    this.coding = { missing: missingNumbers(options) };
    const { data } = decode({ type, shape: [0], data: allocate(type, 0) }, this.coding);
    const modelType = data instanceof Float32Array || data.BYTES_PER_ELEMENT < 4 ? "float32" : "float64";
    if (!raw) this.types.set("input", type);
    for (const name of outputs)
      this.types.set(name, name === "cleaned" ? type : name === "status" || name === "flags" ? "uint8" : modelType);
  }

  /** The size of the array in its own type. */
  get inputBytes(): number {
    return sizeOf(this.shape) * elementSize(this.array.type);
  }

  /** What the files will take on the disk. */
  get diskBytes(): number {
    return [...this.types.values()].reduce((bytes, type) => bytes + sizeOf(this.shape) * elementSize(type), 0);
  }

  pathOf(name: FileName): string {
    return join(this.folder, `${name}.npy`);
  }

  create(): void {
    for (const [name, type] of this.types) RawArray.createNpy(this.pathOf(name), type, this.shape);
  }

  /** `rows` are those that this process will read. */
  async open(rows: Box): Promise<void> {
    const { array } = this;
    for (const [name, type] of this.types) this.files.set(name, RawArray.openNpy(this.pathOf(name), type, this.shape));
    if (array.raw) this.files.set("input", new RawArray(array.raw));
    else await array.readBoxes(chunkBoxes(array, rows), (box, { data }) => this.file("input").write(box, data));
  }

  read(box: Box): NumericArray {
    const stored = this.file("input").read(box);
    this.latest = { stored, given: decode(stored, this.coding) };
    return this.latest.given.data;
  }

  /** Takes the results of the box that was read last. */
  write(block: CleanedBlock): void {
    if (!this.latest) throw new Error("a block has to be read before its results are written");
    const { stored, given } = this.latest;
    for (const name of this.outputs) {
      const data = name === "cleaned" ? restore(stored, this.coding, given.data, block.cleaned).data : block[name];
      if (!data) throw new Error(`the block has no ${name}; give a coverage`);
      this.file(name).write(block.box, data);
    }
  }

  /** A box of the input or of a result, as numbers. It is valid until the next read of that file. */
  readBack(name: FileName, box: Box): NumericArray {
    return decode(this.file(name).read(box), name === "input" || name === "cleaned" ? this.coding : {}).data;
  }

  /** A whole result, in memory of its own. */
  readWhole(name: BlockOutput): NdArray {
    const { shape } = this;
    const file = new RawArray(this.file(name).layout);
    try {
      return decode(file.read({ start: shape.map(() => 0), shape }));
    } finally {
      file.close();
    }
  }

  /** A result that stays readable after these files are closed or moved. */
  openResult(name: BlockOutput): ArrayOnDisk {
    return new ArrayOnDisk(this.file(name).layout);
  }

  flush(): void {
    for (const file of this.files.values()) file.flush();
  }

  close(): void {
    for (const file of this.files.values()) file.close();
    this.files.clear();
  }

  private file(name: FileName): RawArray {
    const file = this.files.get(name);
    if (!file) throw new Error(`the file of ${name} is not open`);
    return file;
  }
}
