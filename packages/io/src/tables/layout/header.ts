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

function numbersOf(body: Body, row: number): number[] {
  return body.numeric.map((column) => body.cells.roughValue(row, column)).filter((value) => !Number.isNaN(value));
}

/** Years, wavelengths and sensor numbers can head columns too. They differ from the data below in some way. */
function isNumericHeader(body: Body, row: number, underHeader: boolean): boolean {
  const { words, dated } = body.profile(row);
  const values = numbersOf(body, row);
  const below = body.sample.filter((other) => other > row).slice(0, 30);
  const valuesBelow = below.map((other) => numbersOf(body, other));
  const unlikeData = (test: (values: number[]) => boolean): boolean =>
    test(values) && share(valuesBelow, (other) => other.length > 1 && test(other)) < 0.2;
  if (dated || new Set(values).size < values.length) return false;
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

/** The largest table in the file, with the rows that head it. */
export function findBlock(body: Body, headerLine: number | undefined): Block {
  if (headerLine !== undefined) return askedBlock(body, headerLine);
  const { grid } = body.cells;
  const blocks = [{ headers: [] as number[], start: 0, end: grid.rowCount, size: 0, firstFull: -1 }];
  const searched = Math.min(grid.rowCount, SEARCHED_ROWS, 20 + Math.floor(100_000 / body.width));
  let afterBlank = false;
  for (let row = 0; row < searched; row++) {
    const profile = body.profile(row);
    const { filled, numbers, words, dated } = profile;
    const block = blocks[blocks.length - 1];
    const fits = !body.isComment(row) || Math.abs(grid.width(row) - body.width) <= Number(grid.separator === " ");
    const names = fits && !dated && words.length > numbers && 2 * words.length >= body.numeric.length;
    const repeats = block.headers.some((header) => body.numeric.every((column) => grid.sameCell(row, header, column)));
    if (names && !repeats && block.start === row && block.headers.length > 0) {
      block.headers.push(row);
      block.start++;
    } else if (names && !repeats && (block.firstFull < 0 || afterBlank)) {
      block.end = row;
      blocks.push({ headers: [row], start: row + 1, end: grid.rowCount, size: 0, firstFull: -1 });
    } else if (!body.isComment(row)) {
      if (body.isData(profile)) block.size++;
      const headsDates = dated === false && block.headers.length === 0 && numbers >= body.numeric.length;
      if (block.firstFull < 0 && (body.isFull(profile) || (headsDates && filled > 2))) block.firstFull = row;
    }
    afterBlank = filled === 0;
  }
  blocks[blocks.length - 1].size += grid.rowCount - searched;

  const block = blocks.reduce((largest, next) => (next.size >= largest.size && next.size > 0 ? next : largest));
  const { headers, firstFull, end } = block;
  const isNamed = (row: number): boolean =>
    row + 1 === firstFull && body.profile(row).words.length === body.numeric.length;
  if (firstFull >= 0 && !headers.some(isNamed) && isNumericHeader(body, firstFull, headers.length > 0)) {
    return { headers: [firstFull], start: firstFull + 1, end };
  }
  let { start } = block;
  if (headers.length === 0) {
    const isTitle = (row: number): boolean => {
      const profile = body.profile(row);
      return grid.width(row) < body.width || (!body.isData(profile) && profile.filled < body.width);
    };
    while (start < firstFull && isTitle(start)) start++;
  }
  return { headers, start, end };
}

/** The names of the columns, and the row that gives them. An unnamed column has an empty name. */
export function columnNames(body: Body, { headers }: Block): { names: string[]; row?: number } {
  const { grid } = body.cells;
  if (headers.length === 0) return { names: [] };
  // Of a title, group names, names and units, the names are the most varied.
  const variety = (row: number): number => new Set(grid.texts(row).filter(Boolean)).size;
  const row = headers.reduce((best, next) => (variety(next) > variety(best) ? next : best));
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
