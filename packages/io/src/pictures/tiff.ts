import { InputError, type Shape, sizeOf } from "@lowrank/core";
import { decode } from "../arrays/coding.js";
import { elementsOf, isElementType, swapBytes } from "../arrays/stored.js";
import { latin1, viewOf } from "../bytes/views.js";
import { corrupt, take } from "../faults.js";
import { checkAxes, checkExpansion, checkShape } from "../limits.js";
import { type Frames, type Picture, stack, unpackSamples, withAlpha } from "./picture.js";
import { decompress, undoDifferences, undoFloatDifferences } from "./tiff-codecs.js";

// TIFF 6.0 and BigTIFF. The JavaScript libraries misread signed, big-endian or planar data without an error.
const TAGS = {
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
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileSizes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  noData: 42113,
};
/** Bytes per value of the field types that those tags use: byte, text, short, long and long8. */
const FIELD_SIZES: Record<number, number> = { 1: 1, 2: 1, 3: 2, 4: 4, 16: 8 };
const YCBCR = 6;

/** A page's tags, each as a list of numbers that is empty if the tag is absent. */
type Page = (tag: keyof typeof TAGS) => number[];

function listPages(bytes: Uint8Array): Page[] {
  const littleEndian = bytes[0] === 0x49;
  const integer = (at: number, size: number): number => {
    const view = viewOf(take(bytes, at, size, "the list of pages"));
    if (size === 8) return Number(view.getBigUint64(0, littleEndian));
    return size === 1 ? bytes[at] : view[size === 4 ? "getUint32" : "getUint16"](0, littleEndian);
  };
  const [pointer, counter, entry] = integer(2, 2) === 43 ? [8, 8, 20] : [4, 2, 12];
  const values = (field: number | undefined): number[] => {
    const size = field && FIELD_SIZES[integer(field + 2, 2)];
    if (!size) return [];
    const length = integer(field + 4, pointer);
    const start = size * length <= pointer ? field + 4 + pointer : integer(field + 4 + pointer, pointer);
    take(bytes, start, size * length, "a tag");
    return Array.from({ length }, (_, at) => integer(start + at * size, size));
  };

  const pages = new Map<number, Page>();
  for (let at = integer(pointer, pointer); at !== 0; ) {
    if (pages.has(at)) throw corrupt("its list of pages runs in a circle");
    const end = at + counter + integer(at, counter) * entry;
    const fields = new Map<number, number>();
    for (let field = at + counter; field < end; field += entry) fields.set(integer(field, 2), field);
    pages.set(at, (tag) => values(fields.get(TAGS[tag])));
    at = integer(end, pointer);
  }
  if (pages.size === 0) throw corrupt("it has no page");
  // Thumbnails, masks and the coarser levels of a pyramid are no frames.
  return [...pages.values()].filter((page, index) => index === 0 || !(page("subfileType")[0] & 5));
}

/** A page whose samples lie in separate planes is read as one grey frame per plane. */
function planeCount(page: Page): number {
  return page("planar")[0] === 2 ? Math.max(1, page("samples")[0] ?? 1) : 1;
}

async function readPlane(bytes: Uint8Array, page: Page, plane: number): Promise<Picture> {
  const [[width], [height], [bits = 1], [format = 1], [compression = 1], [predictor = 1]] = (
    ["width", "height", "bits", "sampleFormat", "compression", "predictor"] as const
  ).map(page);
  const channels = (page("samples")[0] ?? 1) / planeCount(page);
  const type = bits === 1 || bits === 2 || bits === 4 ? "uint8" : `${["", "uint", "int", "float"][format]}${bits}`;
  if (!isElementType(type) || (page("photometric")[0] === YCBCR && compression !== 7)) {
    throw new InputError(
      `its kind of TIFF sample, of ${bits} bits, is not supported; save it as grey or RGB with 8, 16 or 32 bits`,
    );
  }
  const size = Math.ceil(bits / 8);
  const tiled = page("tileWidth").length > 0;
  const [blockWidth, blockHeight] = tiled
    ? [page("tileWidth")[0], page("tileHeight")[0]]
    : [width, Math.min(height, page("rowsPerStrip")[0] ?? height)];
  for (const shape of [
    [height, width, channels],
    [blockHeight, blockWidth, channels],
  ]) {
    if (checkShape(shape) === 0) throw corrupt("a page has no size");
    checkExpansion(size * sizeOf(shape), bytes.length);
  }
  const [offsets, sizes] = tiled
    ? [page("tileOffsets"), page("tileSizes")]
    : [page("stripOffsets"), page("stripSizes")];
  const across = Math.ceil(width / blockWidth);
  const blocks = across * Math.ceil(height / blockHeight);
  if (offsets.length < (plane + 1) * blocks) throw corrupt("a page lacks some of its strips or tiles");

  const pixel = size * channels;
  const out = new Uint8Array(width * height * pixel);
  for (let block = 0; block < blocks; block++) {
    const [top, left] = [Math.floor(block / across) * blockHeight, (block % across) * blockWidth];
    const rows = Math.min(blockHeight, height - top);
    const needed = rows * Math.ceil((blockWidth * channels * bits) / 8);
    const packed = take(bytes, offsets[plane * blocks + block], sizes[plane * blocks + block] ?? needed, "a page");
    let content = await decompress(packed, compression, needed);
    if (content.length < needed) throw corrupt("a page has too little data");
    if (bits < 8) content = unpackSamples(content, rows, blockWidth * channels, bits);
    if (bytes[0] !== 0x49 && predictor !== 3) swapBytes(content, size);
    for (let y = 0; y < rows; y++) {
      const row = content.subarray(y * blockWidth * pixel, (y + 1) * blockWidth * pixel);
      if (predictor > 1) (predictor === 3 ? undoFloatDifferences : undoDifferences)(row, size, channels);
      out.set(row.subarray(0, (width - left) * pixel), ((top + y) * width + left) * pixel);
    }
  }
  const picture = { width, height, channels, data: decode({ type, shape: [], data: elementsOf(out, type) }).data };
  // Extra samples of kind 1 and 2 are alpha.
  return channels > 1 && page("extraSamples").at(-1) ? withAlpha(picture) : picture;
}

/** How the frames are arranged. ImageJ and tifffile say so in the description. */
function frameShape(description: string, pages: number, planes: number): Shape {
  const imagej = ["frames", "slices", "channels"].map((name) =>
    Number(new RegExp(`^${name}=(\\d+)`, "m").exec(description)?.[1] ?? 1),
  );
  const shaped = /"shape": \[([\d, ]+)\]/.exec(description)?.[1].split(",").map(Number) ?? [];
  const candidates = [imagej, shaped.slice(0, -2), shaped.slice(0, -3), [pages, planes]];
  const shape = candidates.find((lengths) => sizeOf(lengths) === pages * planes)?.filter((length) => length > 1) ?? [];
  checkAxes(shape.length + 3);
  return shape;
}

/** The samples as stored: a palette or an inverted scale is not applied. */
export async function decodeTiff(bytes: Uint8Array): Promise<Frames & { noData?: number }> {
  const pages = listPages(bytes);
  const text = (tag: keyof typeof TAGS): string => latin1(Uint8Array.from(pages[0](tag)));
  const planes = planeCount(pages[0]);
  const count = pages.length * planes;
  const read = (frame: number): Promise<Picture> => readPlane(bytes, pages[Math.floor(frame / planes)], frame % planes);
  const frames =
    count === 1 ? await read(0) : await stack(count, (frame) => `page ${Math.floor(frame / planes)}`, read);
  const noData = Number.parseFloat(text("noData"));
  return {
    ...frames,
    arrangement: frameShape(text("description"), pages.length, planes),
    noData: Number.isNaN(noData) ? undefined : noData,
  };
}
