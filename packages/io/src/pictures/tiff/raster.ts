// The samples of one page, to and from its strips or tiles.
import { InputError, sizeOf } from "@lowrank/core";
import { recode } from "../../arrays/coding.js";
import {
  allocate,
  type ElementType,
  elementSize,
  isElementType,
  type StoredArray,
  swapBytes,
} from "../../arrays/stored.js";
import { bytesOf } from "../../bytes/views.js";
import { corrupt, take } from "../../faults.js";
import { checkExpansion, checkShape } from "../../limits.js";
import { unpackSamples } from "../picture.js";
import { compress, decompress, predict, undoPrediction } from "./codecs.js";
import type { Page } from "./directory.js";

const [YCBCR, JPEG] = [6, 7];
const LARGEST_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;

function packSamples(samples: Uint8Array, perRow: number, bits: number): Uint8Array {
  const rowBytes = Math.ceil((perRow * bits) / 8);
  const packed = new Uint8Array((rowBytes * samples.length) / perRow);
  for (let at = 0; at < samples.length; at++) {
    const bit = (at % perRow) * bits;
    packed[Math.floor(at / perRow) * rowBytes + (bit >> 3)] |= samples[at] << (8 - bits - (bit & 7));
  }
  return packed;
}

/** The elements that GDAL's tag marks as holes. Older versions spell the largest float32 with too few digits. */
export function noDataOf(written: string, type: ElementType): number[] {
  const text = written.trim();
  const value = /^[+-]?nan$/i.test(text) ? Number.NaN : Number(text.replace(/inf(inity)?$/i, "Infinity"));
  if (text === "" || (Number.isNaN(value) && !/nan/i.test(text))) return [];
  if (type !== "float32") return [value];
  const isLargest = Math.abs(Math.abs(value) / LARGEST_FLOAT32 - 1) < 1e-5;
  return [...new Set([...(isLargest ? [Math.sign(value) * LARGEST_FLOAT32] : []), Math.fround(value)])];
}

export class Raster {
  readonly type: ElementType;
  readonly bits: number;
  /** Samples lie in planes of their own, or side by side as channels. */
  readonly shape: readonly [planes: number, height: number, width: number, channels: number];
  private readonly compression: number;
  private readonly predictor: number;
  private readonly isTiled: boolean;
  private readonly block: { readonly width: number; readonly height: number };

  constructor(readonly page: Page) {
    const [[width], [height], [bits = 1], [format = 1], [compression = 1], [predictor = 1], [samples = 1], [planar]] = (
      ["width", "height", "bits", "sampleFormat", "compression", "predictor", "samples", "planar"] as const
    ).map((tag) => page.numbers(tag));
    const type = bits === 1 || bits === 2 || bits === 4 ? "uint8" : `${["", "uint", "int", "float"][format]}${bits}`;
    if (!isElementType(type) || (page.numbers("photometric")[0] === YCBCR && compression !== JPEG)) {
      throw new InputError(
        `its kind of TIFF sample, of ${bits} bits, is not supported; save it as grey or RGB with 8, 16 or 32 bits`,
      );
    }
    [this.type, this.bits, this.compression, this.predictor] = [type, bits, compression, predictor];
    this.shape = planar === 2 ? [samples, height, width, 1] : [1, height, width, samples];
    this.isTiled = page.numbers("tileWidth").length > 0;
    this.block = this.isTiled
      ? { width: page.numbers("tileWidth")[0], height: page.numbers("tileHeight")[0] }
      : { width, height: Math.min(height, page.numbers("rowsPerStrip")[0] ?? height) };
    for (const shape of [this.shape, [this.block.height, this.block.width, this.shape[3]]]) {
      if (checkShape(shape) === 0) throw corrupt("a page has no size");
      checkExpansion(elementSize(type) * sizeOf(shape), page.file.bytes.length);
    }
  }

  /** Each strip or tile, with the stretch of the page's bytes that each of its rows covers. */
  private *blocks(data: StoredArray["data"]): Generator<{ offset: number; size?: number; rows: Uint8Array[] }> {
    const [planes, height, width, channels] = this.shape;
    const [bytes, pixel, places] = [bytesOf(data), elementSize(this.type) * channels, this.page.blocks()];
    let index = 0;
    for (let plane = 0; plane < planes; plane++) {
      for (let top = 0; top < height; top += this.block.height) {
        for (let left = 0; left < width; left += this.block.width) {
          if (index >= places.length) throw corrupt("a page lacks some of its strips or tiles");
          const rows = Array.from({ length: Math.min(this.block.height, height - top) }, (_, y) => {
            const start = ((plane * height + top + y) * width + left) * pixel;
            return bytes.subarray(start, start + Math.min(this.block.width, width - left) * pixel);
          });
          yield { ...places[index++], rows };
        }
      }
    }
  }

  private get swapsBytes(): boolean {
    return !this.page.file.littleEndian && this.predictor !== 3;
  }

  /** What a strip or tile holds that the file leaves out: GDAL's value for no data, or else zero. */
  private absentElement(noData: readonly number[]): Uint8Array {
    const zero = { type: this.type, shape: [1], data: allocate(this.type, 1) };
    const [value = 0] = noData;
    return bytesOf((recode(zero, {}, Float64Array.of(Number.NaN), value) ?? zero).data);
  }

  async read(noData: readonly number[] = []): Promise<StoredArray> {
    const { type, shape, bits } = this;
    const [size, perRow] = [elementSize(type), this.block.width * shape[3]];
    const [data, absent] = [allocate(type, sizeOf(shape)), this.absentElement(noData)];
    for (const { offset, size: packedSize, rows } of this.blocks(data)) {
      if (packedSize === 0 && offset === 0) {
        for (const row of rows) for (let at = 0; at < row.length; at++) row[at] = absent[at % size];
        continue;
      }
      const needed = rows.length * Math.ceil((perRow * bits) / 8);
      const packed = take(this.page.file.bytes, offset, packedSize ?? needed, "a page");
      let content = await decompress(packed, this.compression, needed);
      if (content.length < needed) throw corrupt("a page has too little data");
      if (bits < 8) content = unpackSamples(content, rows.length, perRow, bits);
      if (this.swapsBytes) swapBytes(content, size);
      for (const [y, target] of rows.entries()) {
        const row = content.subarray(y * perRow * size, (y + 1) * perRow * size);
        undoPrediction(row, this.predictor, size, shape[3]);
        target.set(row.subarray(0, target.length));
      }
    }
    return { type, shape, data };
  }

  /** The strips or tiles for other samples, packed as the page's are. One that was left out stays so if it can. */
  async write({ data }: StoredArray, noData: readonly number[] = []): Promise<Uint8Array[]> {
    const { type, shape, bits } = this;
    const [size, perRow, absent] = [elementSize(type), this.block.width * shape[3], this.absentElement(noData)];
    const blocks: Uint8Array[] = [];
    for (const { size: packedSize, rows } of this.blocks(data)) {
      if (packedSize === 0 && rows.every((row) => row.every((byte, at) => byte === absent[at % size]))) {
        blocks.push(new Uint8Array(0));
        continue;
      }
      const count = this.isTiled ? this.block.height : rows.length;
      let content: Uint8Array = new Uint8Array(count * perRow * size);
      for (const [y, source] of rows.entries()) {
        const row = content.subarray(y * perRow * size, (y + 1) * perRow * size);
        row.set(source);
        predict(row, this.predictor, size, shape[3]);
      }
      if (this.swapsBytes) swapBytes(content, size);
      if (bits < 8) content = packSamples(content, perRow, bits);
      blocks.push(await compress(content, this.compression, content.length / count));
    }
    return blocks;
  }
}
