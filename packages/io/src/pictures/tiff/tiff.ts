import { InputError, type NumericArray } from "@lowrank/core";
import { chooseVariables, fieldsOf } from "../../arrays/variables.js";
import { type Contents, copyName, wholeOf } from "../../contents.js";
import type { Chunks, Dataset, ReadOptions } from "../../dataset.js";
import { type Frames, framesDataset, type Picture, stack } from "../picture.js";
import { listPages, type Page } from "./directory.js";
import { type Changes, holdsClasses, opaqueOf, PicturePage } from "./picture-page.js";
import { findSeries, type Series } from "./series.js";
import { writeTiff } from "./write.js";

export class Tiff {
  readonly series: readonly Series[];
  private readonly pages: readonly Page[];
  /** For each page at full size, the masks and smaller pages that come after it. */
  private readonly followers = new Map<Page, Page[]>();

  /** `noData` is the marker that a file beside it gives. */
  constructor(
    bytes: Uint8Array,
    private readonly noData = "",
  ) {
    this.pages = listPages(bytes);
    let latest: Page[] | undefined;
    for (const page of this.pages) {
      if (latest && (page.isReduced || page.isMask)) latest.push(page);
      else {
        latest = [];
        this.followers.set(page, latest);
      }
    }
    this.series = findSeries([...this.followers.keys()]);
  }

  private async picturePages({ pages }: Series): Promise<PicturePage[]> {
    const opaque = await opaqueOf(pages[0]);
    return pages.map(
      (page) => new PicturePage(page, this.followers.get(page) ?? [], pages[0].text("noData") || this.noData, opaque),
    );
  }

  /** A page whose samples lie in separate planes gives one grey frame per plane. */
  async frames(series = this.series[0]): Promise<Frames> {
    if (holdsClasses(series.pages[0]))
      throw new InputError(
        "its pixels are classes in a palette, and a value between two means nothing; save a photograph as RGB",
      );
    const pages = await this.picturePages(series);
    const [{ frameCount, raster }] = pages;
    let held: Picture[] = [];
    const read = async (frame: number): Promise<Picture> => {
      if (frame % frameCount === 0) held = await pages[frame / frameCount].frames();
      return held[Math.min(frame % frameCount, held.length - 1)];
    };
    if (pages.some((page) => page.frameCount !== frameCount))
      throw new InputError("its pages differ in their number of bands; make them alike");
    const count = pages.length * frameCount;
    const frames =
      count === 1 ? await read(0) : await stack(count, (frame) => `page ${Math.floor(frame / frameCount)}`, read);
    // A plane of alpha is no frame.
    const arrangement = frameCount < raster.shape[0] ? series.arrangement.with(-1, frameCount) : series.arrangement;
    return { ...frames, arrangement: arrangement.filter((length) => length > 1) };
  }

  /** The file with other values, which are laid out as the frames of their series are. */
  async rewrite(cleaned: (series: Series) => NumericArray | undefined): Promise<Chunks> {
    const changes: Changes = new Map();
    for (const series of this.series) {
      const values = cleaned(series);
      if (!values) continue;
      const size = values.length / series.pages.length;
      for (const [at, page] of (await this.picturePages(series)).entries())
        await page.putCleaned(values.subarray(at * size, (at + 1) * size), changes);
    }
    return writeTiff(this.pages, changes);
  }
}

export function readTiff(fileName: string, bytes: Uint8Array, options: ReadOptions, noData?: string): Contents {
  const tiff = new Tiff(bytes, noData);
  const read = async (series: Series): Promise<Dataset> => {
    const frames = await tiff.frames(series);
    const frameAxis = { name: "page", kind: undefined };
    return framesDataset({ format: "TIFF", frames, frameAxis, viewers: () => [], lossless: false }, options);
  };
  const images = tiff.series.map((series) => {
    const sides = (["height", "width"] as const).map((tag) => series.pages[0].numbers(tag)[0]);
    return { ...series, shape: [...series.arrangement, ...sides] };
  });
  return {
    fields: fieldsOf(images.length > 1 ? chooseVariables(images, options.variable).chosen : images, read),
    copies: [
      {
        name: copyName(fileName, ["tif", "tiff", "ome.tif", "ome.tiff", "gtiff", "btf", "tf8", "lsm"]),
        encode: (cleaned) =>
          tiff.rewrite(({ name }) => {
            const field = cleaned.get(name);
            return field && wholeOf(field);
          }),
      },
    ],
  };
}
