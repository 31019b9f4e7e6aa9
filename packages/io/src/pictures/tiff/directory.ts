// The pages of TIFF 6.0 and BigTIFF, and their tags. No JavaScript library writes a file back with the tags it came with.
import { viewOf } from "../../bytes/views.js";
import { corrupt, take } from "../../faults.js";

export const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  description: 270,
  stripOffsets: 273,
  samples: 277,
  rowsPerStrip: 278,
  stripSizes: 279,
  planar: 284,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileSizes: 325,
  subPages: 330,
  extraSamples: 338,
  sampleFormat: 339,
  thumbnailOffset: 513,
  thumbnailSize: 514,
  gdalMetadata: 42112,
  noData: 42113,
};
type Tag = keyof typeof TAGS;

/** The tags that say where data lies, each with the one that gives its sizes. */
export const BLOCK_TAGS: readonly (readonly [Tag, Tag])[] = [
  ["tileOffsets", "tileSizes"],
  ["stripOffsets", "stripSizes"],
  ["thumbnailOffset", "thumbnailSize"],
];
/** The tags that point at further directories: smaller pages, Exif, GPS and Exif's own. */
const POINTER_TAGS = [TAGS.subPages, 34665, 34853, 40965];
/** Bytes per value, by the type of a field. */
const FIELD_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
const MOST_DEPTH = 3;

export interface TiffField {
  readonly type: number;
  readonly count: number;
  readonly value: () => Uint8Array;
}

export class TiffBytes {
  readonly littleEndian: boolean;
  /** The sizes of an offset, and of a directory's count of fields. */
  readonly pointer: number;
  readonly counter: number;

  constructor(readonly bytes: Uint8Array) {
    this.littleEndian = bytes[0] === 0x49;
    [this.pointer, this.counter] = this.integer(2, 2) === 43 ? [8, 8] : [4, 2];
  }

  integer(at: number, size: number, bytes = this.bytes): number {
    const view = viewOf(take(bytes, at, size, "the list of pages"));
    if (size === 8) return Number(view.getBigUint64(0, this.littleEndian));
    return size === 1 ? bytes[at] : view[size === 4 ? "getUint32" : "getUint16"](0, this.littleEndian);
  }
}

export class Page {
  /** The directories that its tags point at, by tag. */
  readonly children = new Map<number, Page[]>();

  constructor(
    readonly file: TiffBytes,
    readonly fields: ReadonlyMap<number, TiffField>,
    /** Added to the offsets of its data, for a page that has no directory of its own. */
    private readonly shift = 0,
  ) {}

  /** Empty if the tag is absent. */
  numbers(tag: Tag | number): number[] {
    const field = this.fields.get(typeof tag === "number" ? tag : TAGS[tag]);
    if (!field) return [];
    const [size, value] = [FIELD_SIZES[field.type], field.value()];
    return Array.from({ length: field.count }, (_, at) => this.file.integer(at * size, size, value));
  }

  text(tag: Tag): string {
    return new TextDecoder().decode(this.fields.get(TAGS[tag])?.value()).replace(/\0+$/, "");
  }

  /** Where its strips or tiles lie. The size is undefined if the file leaves it out. */
  blocks(): { offset: number; size?: number }[] {
    const [offsets, sizes] = BLOCK_TAGS.find(([tag]) => this.fields.has(TAGS[tag]))?.map((tag) =>
      this.numbers(tag),
    ) ?? [[], []];
    return offsets.map((offset, at) => ({ offset: offset + this.shift, size: sizes[at] }));
  }

  /** A thumbnail, or a coarser level of a pyramid. */
  get isReduced(): boolean {
    return (this.numbers("subfileType")[0] & 1) > 0;
  }

  get isMask(): boolean {
    return (this.numbers("subfileType")[0] & 4) > 0;
  }
}

function readFields(file: TiffBytes, start: number, count: number): Map<number, TiffField> {
  const { bytes, pointer } = file;
  const fields = new Map<number, TiffField>();
  for (let n = 0, at = start; n < count; n++, at += 4 + 2 * pointer) {
    const [type, length, slot] = [file.integer(at + 2, 2), file.integer(at + 4, pointer), at + 4 + pointer];
    const size = FIELD_SIZES[type] * length;
    const value = (): Uint8Array => take(bytes, size <= pointer ? slot : file.integer(slot, pointer), size, "a tag");
    // Readers are to pass over a type that they do not know.
    if (FIELD_SIZES[type]) fields.set(file.integer(at, 2), { type, count: length, value });
  }
  return fields;
}

/** The pages of a file, in order. */
export function listPages(bytes: Uint8Array): Page[] {
  const file = new TiffBytes(bytes);
  const { pointer, counter } = file;
  const seen = new Set<number>();
  const readPage = (at: number, depth: number): [page: Page, next: number] => {
    seen.add(at);
    const count = file.integer(at, counter);
    const page = new Page(file, readFields(file, at + counter, count));
    for (const tag of POINTER_TAGS.filter((tag) => page.fields.has(tag))) {
      const offsets = page.numbers(tag).filter((offset) => offset > 0 && depth < MOST_DEPTH && !seen.has(offset));
      page.children.set(
        tag,
        offsets.map((offset) => readPage(offset, depth + 1)[0]),
      );
    }
    return [page, file.integer(at + counter + count * (4 + 2 * pointer), pointer)];
  };
  const pages: Page[] = [];
  const chain = new Set<number>();
  for (let at = file.integer(pointer, pointer); at !== 0; ) {
    if (chain.has(at)) throw corrupt("its list of pages runs in a circle");
    chain.add(at);
    const [page, next] = readPage(at, 0);
    pages.push(page);
    at = next;
  }
  if (pages.length === 0) throw corrupt("it has no page");
  return pages;
}
