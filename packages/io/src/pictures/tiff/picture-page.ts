// A page at full size, with what marks its holes and the smaller pages that repeat it.
import { type NumericArray, sizeOf } from "@lowrank/core";
import { decode, recode } from "../../arrays/coding.js";
import { allocate, type StoredArray } from "../../arrays/stored.js";
import { corrupt } from "../../faults.js";
import type { Picture } from "../picture.js";
import { canCompress } from "./codecs.js";
import { type Page, TAGS } from "./directory.js";
import { noDataOf, Raster } from "./raster.js";

/** New strips or tiles, by page. */
export type Changes = Map<Page, Uint8Array[]>;

/** The samples, and which of them mark the holes. */
interface Samples {
  readonly stored: StoredArray;
  readonly values: NumericArray;
  /** How many of a pixel's samples are data. */
  readonly bands: number;
  /** The position of a pixel's sample. */
  readonly place: (pixel: number, band: number) => number;
  readonly mask?: StoredArray;
  /** 0 on the pixels that the mask or alpha hides. */
  readonly shown?: Uint8Array;
}

/** The element that stands for opaque, if the last sample is alpha. GDAL calls any fourth band of bytes so. */
export async function opaqueOf(page: Page): Promise<number | undefined> {
  const raster = new Raster(page);
  const [planes, height, width, channels] = raster.shape;
  if (planes * channels === 1 || !page.numbers("extraSamples").at(-1)) return undefined;
  const { data } = decode(await raster.read());
  const first = planes > 1 ? (planes - 1) * height * width : channels - 1;
  const counts = new Map(
    (raster.type.startsWith("float") ? [1, 255] : [2 ** raster.bits - 1, 2 ** (raster.bits - 1) - 1, 255]).map(
      (value) => [value, 0],
    ),
  );
  let visible = 0;
  for (let at = first; at < data.length; at += channels) {
    if (data[at] !== 0) visible++;
    if (counts.has(data[at])) counts.set(data[at], Number(counts.get(data[at])) + 1);
  }
  // Most of what a true alpha shows is opaque.
  return [...counts].find(([, count]) => count > visible / 2)?.[0];
}

/** Whether its samples are classes. A palette that only tints a scale changes little from one entry to the next. */
export function holdsClasses(page: Page): boolean {
  const colours = page.numbers("photometric")[0] === 3 ? page.numbers("palette") : [];
  const entries = colours.length / 3;
  const brightest = colours.reduce((most, value) => Math.max(most, value), 0);
  // The first and the last entry may mark what is out of range.
  const isInner = (at: number): boolean => at % entries > 1 && at % entries < entries - 1;
  return colours.some((value, at) => isInner(at) && Math.abs(value - colours[at - 1]) > brightest / 4);
}

/** A smaller page's samples: those of the pixel at the middle of each of its own. */
function shrink({ type, shape: [, height, width], data: full }: StoredArray, shape: Raster["shape"]): StoredArray {
  const [planes, rows, columns, channels] = shape;
  const data = allocate(type, sizeOf(shape));
  for (let plane = 0, at = 0; plane < planes; plane++) {
    for (let row = 0; row < rows; row++) {
      const first = (plane * height + Math.floor(((row + 0.5) * height) / rows)) * width;
      for (let column = 0; column < columns; column++) {
        const pixel = first + Math.floor(((column + 0.5) * width) / columns);
        for (let channel = 0; channel < channels; channel++) data[at++] = full[pixel * channels + channel];
      }
    }
  }
  return { type, shape, data };
}

export class PicturePage {
  readonly raster: Raster;
  readonly noData: readonly number[];
  private readonly mask?: Raster;
  private readonly smaller: readonly Page[];

  /** `followers` are the masks and smaller pages that come after it. `noData` holds unless the page has its own. */
  constructor(
    page: Page,
    followers: readonly Page[],
    noData: string,
    private readonly opaque: number | undefined,
  ) {
    const all = [...followers, ...(page.children.get(TAGS.subPages) ?? [])];
    const mask = all.find(({ isMask, isReduced }) => isMask && !isReduced);
    this.raster = new Raster(page);
    this.noData = noDataOf(page.text("noData") || noData, this.raster.type);
    this.mask = mask && new Raster(mask);
    this.smaller = all.filter(({ isReduced }) => isReduced);
    if (this.mask && this.mask.shape.slice(1, 3).join() !== this.raster.shape.slice(1, 3).join())
      throw corrupt("its mask has another size than its picture");
  }

  /** How many frames it gives: one for each plane of data. */
  get frameCount(): number {
    const [planes] = this.raster.shape;
    return planes > 1 && this.opaque !== undefined ? planes - 1 : planes;
  }

  private async samples(): Promise<Samples> {
    const [planes, height, width, channels] = this.raster.shape;
    const [stored, mask] = [await this.raster.read(this.noData), await this.mask?.read()];
    const values = decode(stored).data;
    const bands = planes * channels - Number(this.opaque !== undefined);
    const place = (pixel: number, band: number): number =>
      planes > 1 ? band * height * width + pixel : pixel * channels + band;
    const isShown = (pixel: number): boolean =>
      (!mask || Boolean(mask.data[pixel * mask.shape[3]])) &&
      (this.opaque === undefined || values[place(pixel, bands)] !== 0);
    const shown =
      mask || this.opaque !== undefined
        ? new Uint8Array(height * width).map((_, pixel) => Number(isShown(pixel)))
        : undefined;
    return { stored, values, bands, place, mask, shown };
  }

  /** The samples as stored: a palette or an inverted scale is not applied. */
  async frames(): Promise<Picture[]> {
    const [planes, height, width, channels] = this.raster.shape;
    const { values, bands, place, shown: alpha } = await this.samples();
    const [pixels, common] = [height * width, { width, height, alpha, noData: this.noData }];
    if (planes > 1)
      return Array.from({ length: bands }, (_, band) => ({
        ...common,
        channels,
        data: values.subarray(band * pixels, (band + 1) * pixels),
      }));
    const data =
      bands === channels
        ? values
        : values.slice(0, pixels * bands).map((_, at) => values[place(Math.floor(at / bands), at % bands)]);
    return [{ ...common, channels: bands, data }];
  }

  /** `cleaned` is laid out as its frames are. A hidden pixel that is filled in every band is shown from now on. */
  async putCleaned(cleaned: NumericArray, changes: Changes): Promise<void> {
    const { stored, values, bands, place, mask, shown } = await this.samples();
    const { bits, shape, type } = this.raster;
    const pixels = sizeOf(shape.slice(1, 3));
    const cleanedAt = (pixel: number, band: number): number =>
      cleaned[shape[0] > 1 ? band * pixels + pixel : pixel * bands + band];
    const [wanted, newMask] = [Float64Array.from(values), mask?.data.slice()];
    const revealed: number[] = [];
    for (let pixel = 0; pixel < pixels; pixel++) {
      let isWhole = true;
      for (let band = 0; band < bands; band++) isWhole &&= !Number.isNaN(cleanedAt(pixel, band));
      if (shown?.[pixel] === 0 && !isWhole) continue;
      for (let band = 0; band < bands; band++) wanted[place(pixel, band)] = cleanedAt(pixel, band);
      if (shown?.[pixel] === 0) revealed.push(pixel);
    }
    for (const pixel of revealed) {
      if (this.opaque !== undefined) wanted[place(pixel, bands)] = this.opaque;
      if (newMask && this.mask) newMask[pixel * this.mask.shape[3]] = 2 ** this.mask.bits - 1;
    }
    // What was and stays a marker is no change.
    for (let at = 0; at < wanted.length; at++)
      if (wanted[at] === values[at] && this.noData.includes(values[at])) wanted[at] = Number.NaN;
    const hole = this.noData[0] ?? (type.startsWith("float") ? Number.NaN : undefined);
    const changed = recode(stored, { fill: this.noData, valid: bits < 8 ? [[0, 2 ** bits - 1]] : [] }, wanted, hole);
    if (changed) await this.change(this.raster, changed, changes);
    if (this.mask && mask && newMask && revealed.length > 0)
      await this.change(this.mask, { ...mask, data: newMask }, changes);
  }

  private async change(raster: Raster, after: StoredArray, changes: Changes): Promise<void> {
    const { page } = raster;
    const noData = page.isMask ? [] : this.noData;
    changes.set(page, await raster.write(after, noData));
    const kindOf = (other: Page): string =>
      [
        other.isMask,
        ...(["bits", "sampleFormat", "samples", "planar", "photometric"] as const).map(
          (tag) => other.numbers(tag)[0] ?? 1,
        ),
      ].join();
    for (const other of this.smaller) {
      if (kindOf(other) !== kindOf(page) || !canCompress(other.numbers("compression")[0] ?? 1)) continue;
      const small = new Raster(other);
      changes.set(other, await small.write(shrink(after, small.shape), noData));
    }
  }
}
