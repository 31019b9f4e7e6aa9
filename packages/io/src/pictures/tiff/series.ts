// How a file's pages form arrays. OME, ImageJ and tifffile each say so in the first page's description.
import { type Shape, sizeOf } from "@lowrank/core";
import { take } from "../../faults.js";
import { checkAxes, checkShape } from "../../limits.js";
import { Page } from "./directory.js";

export interface Series {
  readonly name: string;
  readonly pages: readonly Page[];
  /** The axes along which the pages, and then their planes, lie. None has length 1. */
  readonly arrangement: Shape;
}

function planesOf(page: Page): number {
  return page.numbers("planar")[0] === 2 ? Math.max(1, page.numbers("samples")[0] ?? 1) : 1;
}

function seriesOf(name: string, pages: readonly Page[], lengths: Shape): Series {
  const arrangement = lengths.filter((length) => length > 1);
  checkAxes(arrangement.length + 3);
  return { name, pages, arrangement };
}

const xmlAttribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}=(["'])(.*?)\\1`).exec(tag)?.[2];

/** One image of OME-TIFF. Undefined if some of its planes are not in this file. */
function omeSeries(xml: string, index: number, pages: readonly Page[], uuid: string | undefined): Series | undefined {
  const [pixels = ""] = /<(?:\w+:)?Pixels\s[^>]*>/.exec(xml) ?? [];
  const samples = Number(xmlAttribute(xml, "SamplesPerPixel") ?? 1);
  const axes = [...(xmlAttribute(pixels, "DimensionOrder") ?? "XYCZT").slice(2)]
    .reverse()
    .map(
      (letter) =>
        [letter, Number(xmlAttribute(pixels, `Size${letter}`) ?? 1) / (letter === "C" ? samples : 1)] as const,
    );
  const lengths = axes.map(([, length]) => length);
  const count = sizeOf(lengths);
  const owners = Array.from(xml.matchAll(/<(?:\w+:)?UUID[^>]*>([^<]+)/g), ([, owner]) => owner.trim());
  if (
    !(Number.isInteger(count) && count > 0 && count <= pages.length) ||
    (uuid && owners.some((owner) => owner !== uuid))
  )
    return undefined;
  const placed = new Array<Page | undefined>(count).fill(undefined);
  for (const entry of xml.match(/<(?:\w+:)?TiffData\b[^>]*>/g) ?? [""]) {
    const number = (name: string, usual: number): number => Number(xmlAttribute(entry, name) ?? usual);
    const first = axes.reduce((at, [letter, length]) => at * length + number(`First${letter}`, 0), 0);
    const planes = number("PlaneCount", number("NumPlanes", xmlAttribute(entry, "IFD") ? 1 : count));
    for (let n = 0; n < planes && first >= 0 && first + n < count; n++) placed[first + n] = pages[number("IFD", 0) + n];
  }
  if (!placed.every((page) => page !== undefined)) return undefined;
  return seriesOf(`image${index}`, placed, [...lengths, planesOf(placed[0])]);
}

function omeImages(description: string, pages: readonly Page[]): Series[] | undefined {
  const [head, ...images] = description.split(/<(?:\w+:)?Image[\s>]/);
  if (!/<(\w+:)?OME\b/.test(head) || images.length === 0) return undefined;
  const all = images.map((xml, index) => omeSeries(xml, index, pages, xmlAttribute(head, "UUID")));
  return all.every((series) => series !== undefined) ? all : undefined;
}

/** The axes that ImageJ or tifffile describe, without those of a page itself. */
function describedAxes(description: string, page: Page): Shape | undefined {
  if (/^(ImageJ|SCIFIO)=/.test(description)) {
    const count = (name: string): number => Number(new RegExp(`^${name}=(\\d+)`, "m").exec(description)?.[1] ?? 1);
    const lengths = ["frames", "slices", "channels"].map(count);
    return sizeOf(lengths) > 1 ? lengths : [count("images")];
  }
  const shape = /"shape": \[([\d, ]+)\]/.exec(description)?.[1].split(",").map(Number);
  const hasChannels =
    (page.numbers("samples")[0] ?? 1) > planesOf(page) || (shape?.at(-1) === 1 && page.numbers("width")[0] > 1);
  return shape?.slice(0, hasChannels ? -3 : -2);
}

/** A large stack may have one directory only, with the data of the other pages right after its own. */
function followingPages(page: Page, count: number): Page[] {
  const blocks = page.blocks();
  const size = blocks.reduce((sum, block) => sum + (block.size ?? 0), 0);
  if ((page.numbers("compression")[0] ?? 1) !== 1 || size === 0) return [page];
  take(page.file.bytes, blocks[0].offset, checkShape([count]) * size, "the stack");
  return Array.from({ length: count }, (_, at) => new Page(page.file, page.fields, at * size));
}

/** `pages` are those at full size. */
export function findSeries(pages: readonly Page[]): Series[] {
  const [first] = pages;
  const [description, planes] = [first.text("description"), planesOf(first)];
  const ome = omeImages(description, pages);
  if (ome) return ome;
  const axes = describedAxes(description, first) ?? [];
  const count = sizeOf(axes);
  const goesOn = pages.length === 1 && count > planes && /^images=|"truncated": true/m.test(description);
  const all = goesOn ? followingPages(first, count / planes) : pages;
  return [seriesOf("", all, count === all.length * planes ? axes : [all.length, planes])];
}
