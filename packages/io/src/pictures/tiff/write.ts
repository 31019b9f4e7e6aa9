// A TIFF file again, with all of its tags and some new strips or tiles.
import { join, latin1, totalLength, viewOf } from "../../bytes/views.js";
import { take } from "../../faults.js";
import { checkBytes } from "../../limits.js";
import { BLOCK_TAGS, type Page, TAGS, type TiffBytes, type TiffField } from "./directory.js";
import type { Changes } from "./picture-page.js";

const [LONG, LONG8] = [4, 16];
/** These point at unused space, of which there is none afterwards. */
const FREE_TAGS = [288, 289];

const even = (size: number): number => size + (size % 2);

/** Uncompressed data keeps its place, and so does all that a maker's own tags point at. */
function inPlace({ bytes }: TiffBytes, pages: readonly Page[], changes: Changes): Uint8Array | undefined {
  const edits = [...changes].flatMap(([page, blocks]) => {
    const [places, isPlain] = [page.blocks(), (page.numbers("compression")[0] ?? 1) === 1];
    return blocks.map((block, at) => ({ block, ...places[at], isPlain }));
  });
  if (!edits.every(({ block, size = block.length, isPlain }) => isPlain && block.length <= size)) return undefined;
  const copy = bytes.slice();
  for (const { block, offset } of edits) copy.set(block, offset);
  for (const page of changes.size > 0 ? pages : []) {
    const xml = page.fields.get(TAGS.gdalMetadata)?.value();
    if (xml) copy.set(withoutStatistics(xml), xml.byteOffset - bytes.byteOffset);
  }
  return copy;
}

class Rebuilder {
  private readonly pages: Page[];
  private readonly blocks = new Map<Page, Uint8Array[]>();
  private readonly directoryAt = new Map<Page, number>();
  private readonly blocksAt = new Map<Page, number[]>();

  constructor(
    private readonly file: TiffBytes,
    private readonly chain: readonly Page[],
    changes: Changes,
  ) {
    const withChildren = (page: Page): Page[] => [page, ...[...page.children.values()].flat().flatMap(withChildren)];
    this.pages = chain.flatMap(withChildren);
    for (const page of this.pages) {
      const own = (): Uint8Array[] =>
        page.blocks().map(({ offset, size = 0 }) => take(file.bytes, offset, size, "a page"));
      this.blocks.set(page, changes.get(page) ?? own());
    }
  }

  private integers(values: readonly number[], size = this.file.pointer): Uint8Array {
    const bytes = new Uint8Array(size * values.length);
    const [view, { littleEndian }] = [viewOf(bytes), this.file];
    for (const [at, value] of values.entries()) {
      if (size === 8) view.setBigUint64(8 * at, BigInt(value), littleEndian);
      else view[size === 4 ? "setUint32" : "setUint16"](size * at, value, littleEndian);
    }
    return bytes;
  }

  /** A page's fields, of which those that point elsewhere say where that lies now. */
  private fieldsOf(page: Page): [number, TiffField][] {
    const fields = new Map(page.fields);
    const set = (tag: number, values: number[]): void => {
      const type = this.file.pointer === 8 ? LONG8 : LONG;
      if (values.length > 0) fields.set(tag, { type, count: values.length, value: () => this.integers(values) });
      else fields.delete(tag);
    };
    for (const tag of FREE_TAGS) fields.delete(tag);
    const xml = fields.get(TAGS.gdalMetadata);
    if (xml) fields.set(TAGS.gdalMetadata, { ...xml, value: () => withoutStatistics(xml.value()) });
    for (const [tag, children] of page.children)
      set(
        tag,
        children.map((child) => this.directoryAt.get(child) ?? 0),
      );
    const [tags, blocks = []] = [BLOCK_TAGS.find(([tag]) => fields.has(TAGS[tag])), this.blocks.get(page)];
    if (tags) {
      set(TAGS[tags[0]], this.blocksAt.get(page) ?? blocks.map(() => 0));
      set(
        TAGS[tags[1]],
        blocks.map(({ length }) => length),
      );
    }
    return [...fields].sort(([a], [b]) => a - b);
  }

  /** A directory, followed by the values that do not fit in it. */
  private directory(page: Page, next: Page | undefined): Uint8Array[] {
    const { pointer, counter } = this.file;
    const fields = this.fieldsOf(page);
    const [entries, values]: Uint8Array[][] = [[this.integers([fields.length], counter)], []];
    let end = (this.directoryAt.get(page) ?? 0) + counter + fields.length * (4 + 2 * pointer) + pointer;
    for (const [tag, { type, count, value }] of fields) {
      const bytes = value();
      entries.push(this.integers([tag, type], 2), this.integers([count]));
      if (bytes.length <= pointer) entries.push(bytes, new Uint8Array(pointer - bytes.length));
      else {
        entries.push(this.integers([end]));
        values.push(bytes, new Uint8Array(bytes.length % 2));
        end += even(bytes.length);
      }
    }
    return [...entries, this.integers([(next && this.directoryAt.get(next)) ?? 0]), ...values];
  }

  /** Directories come first and data from coarse to fine, as in a cloud-optimised GeoTIFF. */
  write(): Uint8Array[] {
    const { pages, chain, file } = this;
    let end = 2 * file.pointer;
    for (const page of pages) {
      this.directoryAt.set(page, end);
      end += totalLength(this.directory(page, undefined));
    }
    const widthOf = (page: Page): number => (page.isReduced ? (page.numbers("width")[0] ?? 0) : 2 ** 32);
    const inOrder = pages.toSorted((a, b) => widthOf(a) - widthOf(b));
    for (const page of inOrder) {
      const offsets = (this.blocks.get(page) ?? []).map(({ length }) => {
        end += length;
        return length > 0 ? end - length : 0;
      });
      this.blocksAt.set(page, offsets);
    }
    checkBytes(end);
    const following = new Map(chain.map((page, at) => [page, chain[at + 1]]));
    return [
      file.bytes.subarray(0, file.pointer),
      this.integers([2 * file.pointer]),
      ...pages.map((page) => join(this.directory(page, following.get(page)))),
      ...inOrder.flatMap((page) => this.blocks.get(page) ?? []),
    ];
  }
}

/** GDAL trusts the statistics that it finds, and computes them anew if there are none. They give way to as many spaces. */
export function withoutStatistics(xml: Uint8Array): Uint8Array {
  const stale = /<(Item|MDI)\s[^>]*"STATISTICS_[^>]*>[^<]*<\/\1>|<Histograms>.*?<\/Histograms>/gs;
  const copy = Uint8Array.from(xml);
  for (const { 0: text, index } of latin1(xml).matchAll(stale)) copy.fill(32, index, index + text.length);
  return copy;
}

export function writeTiff(pages: readonly Page[], changes: Changes): Uint8Array[] {
  const [{ file }] = pages;
  const patched = inPlace(file, pages, changes);
  return patched ? [patched] : new Rebuilder(file, pages, changes).write();
}
