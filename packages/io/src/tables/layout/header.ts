import { InputError } from "@lowrank/core";
import { isEvenlySpaced, isMonotonic, isYear, share } from "../samples.js";
import type { Body } from "./body.js";

const SEARCHED_ROWS = 500;

/** A table within a file, which may hold smaller ones above and below. */
export interface Block {
  /** The rows that head it. */
  readonly headers: readonly number[];
  /** The rows in which its data lies: `start` up to, but without, `end`. */
  readonly start: number;
  readonly end: number;
}

/** How many different names a row has for the columns. Numbers, and fields beyond the last column, count against it. */
function variety(body: Body, row: number): number {
  const texts = body.cells.grid.texts(row);
  const oddities = body.profile(row).numbers + texts.slice(body.width).filter(Boolean).length;
  return new Set(texts.slice(0, body.width).filter(Boolean)).size - oddities / (oddities + 1);
}

function numbersOf(body: Body, row: number): number[] {
  return body.numeric.map((column) => body.cells.roughValue(row, column)).filter((value) => !Number.isNaN(value));
}

/** Years, wavelengths and sensor numbers can head columns too. They differ from the data below in some way. */
function isNumericHeader(body: Body, row: number, underHeader: boolean): boolean {
  const profile = body.profile(row);
  const { words, dated } = profile;
  const values = numbersOf(body, row);
  const below = body.sample.filter((other) => other > row).slice(0, 30);
  const valuesBelow = below.map((other) => numbersOf(body, other));
  const unlikeData = (test: (values: number[]) => boolean): boolean =>
    test(values) && share(valuesBelow, (other) => other.length > 1 && test(other)) < 0.2;
  if (dated || !body.isAsLong(profile) || new Set(values).size < values.length) return false;
  if (values.length >= 2 && unlikeData((list) => list.every(isYear) && isMonotonic(list))) return true;
  if (underHeader || below.length === 0) return false;

  const { grid } = body.cells;
  const wordsBelow = new Set(below.flatMap((other) => body.profile(other).words));
  const emptyCorner = !grid.locate(row, 0) && share(below, (other) => grid.locate(other, 0)) === 1;
  return (
    dated === false ||
    words.some((word) => !wordsBelow.has(word)) ||
    (emptyCorner && (body.numeric[0] !== 0 || values[0] === 0 || (values.length > 3 && isMonotonic(values)))) ||
    unlikeData((list) => isEvenlySpaced(list) && (list.length > 3 || list[0] === 0)) ||
    (values.length >= 7 && unlikeData(isMonotonic)) ||
    (values.length >= 4 && unlikeData((list) => list.every(Number.isInteger)))
  );
}

function askedBlock({ cells: { grid } }: Body, line: number): Block {
  if (line === 0) return { headers: [], start: 0, end: grid.rowCount };
  for (let row = 0; row < grid.rowCount; row++) {
    if (grid.line(row) === line) return { headers: [row], start: row + 1, end: grid.rowCount };
  }
  throw new InputError(`no row starts on line ${line}; give --header the line that names the columns`);
}

/** Whether a row could name the columns, or give their units. A note with numbers is told by its length. */
function isHeading(body: Body, row: number): boolean {
  const { grid } = body.cells;
  const { numbers, words, dated, reach } = body.profile(row);
  if (dated || words.length <= numbers || 2 * words.length < body.numeric.length) return false;
  if (body.isComment(row)) return Math.abs(grid.width(row) - body.width) <= Number(grid.separator === " ");
  return !body.cells.kinds(row).includes("number") || (reach >= body.reach && reach <= body.longest);
}

/** Splits the top of the file into tables. Each starts with its headings, which notes and units may lie between. */
function findBlocks(body: Body): (Block & { size: number; firstFull: number })[] {
  const { grid } = body.cells;
  const open = (headers: number[], start: number) => ({ headers, start, end: grid.rowCount, size: 0, firstFull: -1 });
  const blocks = [open([], 0)];
  const searched = Math.min(grid.rowCount, SEARCHED_ROWS, 60 + Math.floor(100_000 / body.width));
  let lastBlank = -1;
  for (let row = 0; row < searched; row++) {
    const profile = body.profile(row);
    const { filled, numbers, dated } = profile;
    const block = blocks[blocks.length - 1];
    const { headers, start, firstFull, size } = block;
    const repeats = headers.some((header) => body.numeric.every((column) => grid.sameCell(row, header, column)));
    if (!repeats && isHeading(body, row)) {
      // One row of values under names of its own says where the station is.
      const endsMetadata = headers.length > 0 && row === start + 1 && body.profile(start).numbers > 0;
      const isNames = endsMetadata && numbers === 0 && variety(body, row) >= Math.max(3, body.reach);
      if (headers.length > 0 && size === 0 && lastBlank < start && !isNames) {
        headers.push(row);
        block.start = row + 1;
        continue;
      }
      if (firstFull < 0 || lastBlank === row - 1 || isNames) {
        block.end = row;
        blocks.push(open([row], row + 1));
        continue;
      }
    }
    if (filled === 0) lastBlank = row;
    const isNote = size === 0 && body.isPreamble(row);
    if (body.isComment(row) || (isNote && !body.isAsLong(profile))) continue;
    if (body.isData(profile) && !isNote) block.size++;
    const headsDates = dated === false && headers.length === 0 && numbers >= body.numeric.length && filled > 2;
    if (firstFull < 0 && (body.isFull(profile) || headsDates)) block.firstFull = row;
  }
  blocks[blocks.length - 1].size += grid.rowCount - searched;
  return blocks;
}

/** The largest table in the file, with the rows that head it. */
export function findBlock(body: Body, headerLine: number | undefined): Block {
  const { grid } = body.cells;
  const skipping = (block: Block, isNote: (row: number) => boolean): Block => {
    let { start } = block;
    while (start < block.end && (isNote(start) || body.isPreamble(start) || body.isComment(start))) start++;
    return { ...block, start };
  };
  const isBlank = (row: number): boolean => body.profile(row).filled === 0;
  if (headerLine !== undefined) return skipping(askedBlock(body, headerLine), isBlank);

  const block = findBlocks(body).reduce((largest, next) =>
    next.size >= largest.size && next.size > 0 ? next : largest,
  );
  const { headers, firstFull, end } = block;
  const isNamed = (row: number): boolean =>
    row + 1 === firstFull && body.profile(row).words.length === body.numeric.length;
  if (firstFull >= 0 && !headers.some(isNamed) && isNumericHeader(body, firstFull, headers.length > 0))
    return skipping({ headers: [firstFull], start: firstFull + 1, end }, isBlank);
  if (headers.length > 0) return skipping(block, isBlank);
  return skipping(block, (row) => {
    const profile = body.profile(row);
    return row < firstFull && (grid.width(row) < body.width || (!body.isData(profile) && profile.filled < body.width));
  });
}

/** The names of the columns, and the row that gives them. An unnamed column has an empty name. */
export function columnNames(body: Body, { headers }: Block): { names: string[]; row?: number } {
  const { grid } = body.cells;
  if (headers.length === 0) return { names: [] };
  // Of a title, group names, names and units, the names are the most varied.
  const row = headers.reduce((best, next) => (variety(body, next) > variety(body, best) ? next : best));
  let names = grid.texts(row);
  if (names[0] === "#" && names.length > body.width) names.shift();
  else if (names[0].startsWith("# ")) names[0] = names[0].slice(2);
  // R leaves out the name of the column of row names.
  const lastIsUsed = body.sample.some((other) => grid.locate(other, body.width - 1));
  const firstIsLabel = body.numeric[0] !== 0 || body.sample.every((other) => grid.locate(other, 0) && grid.quoted);
  if (names.length === body.width - 1 && lastIsUsed && firstIsLabel) {
    if (body.sample.every((other) => other === row || grid.width(other) === body.width)) names.unshift("");
  }

  const given = names.filter(Boolean);
  if (new Set(given).size < given.length && row > 0 && grid.width(row - 1) > 1) {
    let group = "";
    names = names.map((name, column) => {
      group = grid.text(row - 1, column) || group;
      return name && `${group} ${name}`.trim();
    });
  }
  return { names, row };
}
