// Register tiles: the inner loops of every matrix product. Strides are in bytes.

import { type Address, at, atMost, below, equal, type Int, minus, plus, smaller, times } from "../language/integers.js";
import type { Program, Variable } from "../language/program.js";
import type { Vector, Vectors } from "../language/vectors.js";

/** 4 x 2 sums and their 6 operands just fit the 16 vector registers of x86-64. */
export const TILE_HEIGHT = 4;
const TILE_WIDTH = 2;
/** The vectors in a row of a product's tile. Processors with 512-bit vectors have 32 registers. */
export const tileWidth = ({ size }: Vectors): number => (size === 64 ? 4 : TILE_WIDTH);

export interface Strided {
  readonly start: Int;
  readonly rowStride: Int;
  /** The distance between the terms of one sum. */
  readonly innerStride: Int;
  /** If the tile may reach past the last row: that one, which is read in place of those after it. */
  readonly lastRow?: Int;
}

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Covers `count` items with tiles of `size`, and what is left with one smaller tile. Each size gets its own code. */
export function forTiles(p: Program, count: Int, size: number, tile: (first: Variable, size: number) => void): void {
  const [first, end] = [p.int(0), p.int(count)];
  p.while(atMost(plus(first, size), end), () => {
    tile(first, size);
    p.advance(first, size);
  });
  for (let rest = 1; rest < size; rest++) p.when(equal(minus(end, first), rest), () => tile(first, rest));
}

interface TileShape {
  readonly height: number;
  readonly width: number;
  readonly inner: Int;
  /** Where each sum is kept, if it is added to and does not start from zero. */
  readonly home?: (row: number, column: number) => Address;
}

const startSums = (p: Program, { height, width, home }: TileShape): Variable[][] =>
  upTo(height).map((row) =>
    upTo(width).map((column) => p.vector(home ? p.vectors.load(home(row, column)) : p.vectors.constant(0))),
  );

function endSums(p: Program, { home }: TileShape, sums: Variable[][]): Variable[][] {
  if (home)
    for (const [row, rowSums] of sums.entries())
      for (const [column, sum] of rowSums.entries()) p.emit(p.vectors.store(home(row, column), sum));
  return sums;
}

function accumulate(
  p: Program,
  sums: Variable[][],
  left: (row: number) => Vector,
  right: (column: number) => Vector,
): void {
  const columns = sums[0].map((_, column) => p.vector(right(column)));
  sums.forEach((rowSums, row) => {
    const factor = p.vector(left(row));
    for (const [column, sum] of rowSums.entries()) p.set(sum, p.vectors.multiplyAdd(factor, columns[column], sum));
  });
}

/** A pointer that walks along the rows of a tile, and the address of each row from it. */
function walk(p: Program, { start, rowStride, lastRow }: Omit<Strided, "innerStride">, height: number) {
  const pointer = p.int(start);
  const offsets = upTo(height).map((row) => times(lastRow && row > 0 ? smaller(row, lastRow) : row, rowStride));
  const held = offsets.map((offset) => (typeof offset === "number" ? offset : p.int(offset)));
  return { pointer, row: (row: number): Address => at(pointer, held[row]) };
}

const hold = (p: Program, value: Int): Int => (typeof value === "number" ? value : p.int(value));

/** `height` rows by `width` vectors of left · right, where the rows of `right` are contiguous. */
export function productTile(
  p: Program,
  shape: TileShape,
  left: Strided,
  right: Omit<Strided, "rowStride">,
): Variable[][] {
  const { load, loadSplat, size } = p.vectors;
  const { height, inner } = shape;
  const sums = startSums(p, shape);
  const [a, b] = [walk(p, left, height), p.int(right.start)];
  const [aStep, bStep] = [hold(p, left.innerStride), hold(p, right.innerStride)];
  const remaining = p.int(inner);
  p.while(remaining, () => {
    accumulate(
      p,
      sums,
      (row) => loadSplat(a.row(row)),
      (column) => load(at(b, column * size)),
    );
    p.advance(a.pointer, aStep);
    p.advance(b, bStep);
    p.advance(remaining, -1);
  });
  return endSums(p, shape, sums);
}

/**
 * The dot products of `height` contiguous rows of `left` with `width` of `right`, each still spread over the lanes.
 * `innerStride` is one vector, or 0 to repeat the first. A row as long from `upcoming` on is fetched meanwhile.
 */
export function dotTile(
  p: Program,
  shape: TileShape & { readonly padded?: boolean; readonly upcoming?: Int },
  left: Strided,
  right: Strided,
): Variable[][] {
  const { vectors } = p;
  const { height, width, inner, padded } = shape;
  const sums = startSums(p, shape);
  const [a, b] = [walk(p, left, height), walk(p, right, width)];
  const [aStep, bStep] = [hold(p, left.innerStride), hold(p, right.innerStride)];
  const remaining = p.int(inner);
  const upcoming = shape.upcoming && p.int(shape.upcoming);
  p.while(below(vectors.lanes - 1, remaining), () => {
    accumulate(
      p,
      sums,
      (row) => vectors.load(a.row(row)),
      (column) => vectors.load(b.row(column)),
    );
    p.advance(a.pointer, aStep);
    p.advance(b.pointer, bStep);
    if (upcoming) {
      p.prefetch(at(upcoming));
      p.advance(upcoming, vectors.size);
    }
    p.advance(remaining, -vectors.lanes);
  });
  if (!padded) {
    p.when(remaining, () => {
      const mask = p.vector(vectors.firstLanes(remaining));
      const rest = (address: Address): Vector => vectors.and(vectors.load(address), mask);
      accumulate(
        p,
        sums,
        (row) => rest(a.row(row)),
        (column) => rest(b.row(column)),
      );
    });
  }
  return endSums(p, shape, sums);
}

export function addOne(p: Program, address: Address, value: Vector): void {
  const { vectors } = p;
  p.emit(vectors.storeOne(address, vectors.apply("add", vectors.loadOne(address), value)));
}

export function addVector(p: Program, address: Address, value: Vector): void {
  const { vectors } = p;
  p.emit(vectors.store(address, vectors.apply("add", vectors.load(address), value)));
}

/** Stores the first `count` lanes of a variable. What lies beyond may be another thread's. */
export function storeLanes(p: Program, target: Int, value: Vector, count: Int): void {
  const { vectors } = p;
  const [address, lanes] = [at(p.int(target)), p.int(count)];
  p.when(
    atMost(vectors.lanes, lanes),
    () => p.emit(vectors.store(address, value)),
    () => p.emit(vectors.storeFirst(address, value, lanes)),
  );
}

/** Copies `count` numbers. */
export function copyRun(p: Program, source: Int, target: Int, count: Int): void {
  const { load, lanes, bytes } = p.vectors;
  const [from, to, length] = [p.int(source), p.int(target), p.int(count)];
  p.for(0, length, lanes, (n) => {
    storeLanes(p, p.int(plus(to, times(n, bytes))), p.vector(load(at(from, times(n, bytes)))), minus(length, n));
  });
}
