// The fused sweep. The data goes by in tiles of BAND rows by one panel of columns. A tile's derivative is formed in
// registers, lives in a scratch area that stays in cache, and feeds both gradients before the next tile replaces it.
// Rows, columns and rank are padded there to whole register tiles. Code for the edges would take long to compile.

import type { SweepFormulas } from "@lowrank/core";
import { at, below, choose, type Int, minus, plus, quotient, smaller, times } from "../language/integers.js";
import type { Program } from "../language/program.js";
import type { Vector, Vectors } from "../language/vectors.js";
import { blocksOfTask, type Kernel, kernel } from "./kernel.js";
import { addVector, copyRun, dotTile, productTile, TILE_HEIGHT, tileWidth, upTo } from "./tiles.js";

export const BAND = 16;
/** Sums along rows stay spread over lanes until this many rows have met every panel, as adding up lanes is slow. */
const GROUP = 16 * BAND;
/** The data is fetched this many rows ahead: two rows of four while D is formed, and two with the left gradient. */
const AHEAD = 8;
const PANEL_BYTES = 1024;
/** One cache line more than a panel, so that the rows of the scratch area fall into different cache sets. */
const PITCH = PANEL_BYTES + 64;

/** Where a thread's scratch area has the tile's derivative, a row of NaN, and the tally of each column. */
const SCRATCH = { derivative: 0, holes: BAND * PITCH, columnTally: (BAND + 1) * PITCH, ranks: (BAND + 2) * PITCH };
/** Then each unit of rank has a row of `right` and one of its gradient. The lanes of the group's rows come last. */
const RANK_ROWS = { right: SCRATCH.ranks, gradient: SCRATCH.ranks + PITCH };
const RANK_PITCH = 2 * PITCH;
/** A row's vectors of lanes: the sums of the value and the tally, then its left gradient. The rank is padded by one. */
const ROW_SUMS = 2;

export const sweepScratchBytes = (rank: number, { size }: Vectors): number =>
  SCRATCH.ranks + (rank + 1) * RANK_PITCH + GROUP * (ROW_SUMS + rank + 1) * size;

const NAMES = [
  ...["observed", "left", "right", "rows", "columns", "rank", "rowBlock", "columnBlock", "scratch", "scratchBytes"],
  // One copy of these per block of columns,
  ...["leftGradient", "rowValues", "rowTally"],
  // and one of these per block of rows.
  ...["rightGradient", "columnTally"],
] as const;

export type SweepArgument = (typeof NAMES)[number];

interface Rows {
  readonly start: Int;
  readonly rowStride: Int;
}

/** Where one tile lies. */
interface Tile {
  readonly scratch: Int;
  readonly rank: Int;
  readonly rows: Int;
  /** The panel's width in bytes, padded. */
  readonly width: Int;
  readonly left: Rows;
  readonly lanes: Rows;
}

const roundUp = (value: Int, unit: number): Int => times(quotient(plus(value, unit - 1), unit), unit);
const rowOf = ({ start, rowStride }: Rows, row: Int): Int => plus(start, times(row, rowStride));

export const sweepKernel = (formulas: SweepFormulas): Kernel<SweepArgument> =>
  kernel(NAMES, (p, a) => {
    const { vectors } = p;
    const { bytes, size } = vectors;
    const [columns, rows] = blocksOfTask(p, [a.columns, a.columnBlock], [a.rows, a.rowBlock]);
    const scratch = p.int(plus(a.scratch, times(p.thread, a.scratchBytes)));
    const rank = p.int(a.rank);
    const cell = (matrix: Int, row: Int, column: Int): Int =>
      plus(matrix, times(plus(times(row, a.columns), column), bytes));
    const ofRank = (k: Int, part: number): Int => plus(scratch, times(k, RANK_PITCH), part);
    const lanes = {
      start: p.int(ofRank(plus(rank, 1), SCRATCH.ranks)),
      rowStride: p.int(times(plus(rank, ROW_SUMS + 1), size)),
    };
    const rowEnd = p.int(plus(rows.first, rows.count));
    const columnEnd = p.int(plus(columns.first, columns.count));
    p.for(scratch, plus(scratch, PANEL_BYTES), size, (here) =>
      p.emit(vectors.store(at(here, SCRATCH.holes), vectors.constant(Number.NaN))),
    );

    p.for(rows.first, rowEnd, GROUP, (group) => {
      const groupRows = p.int(smaller(GROUP, minus(rowEnd, group)));
      p.clear(lanes.start, times(roundUp(groupRows, TILE_HEIGHT), lanes.rowStride));

      p.for(columns.first, columnEnd, PANEL_BYTES / bytes, (panel) => {
        const count = p.int(smaller(PANEL_BYTES / bytes, minus(columnEnd, panel)));
        const width = p.int(roundUp(times(count, bytes), TILE_HEIGHT * size));
        // What is summed down the columns goes on from where the earlier groups left it.
        const carried = p.int(choose(below(rows.first, group), count, 0));
        const forColumnSums = (visit: (own: Int, result: Int) => void): void => {
          p.for(0, rank, 1, (k) =>
            visit(ofRank(k, RANK_ROWS.gradient), cell(a.rightGradient, plus(times(rows.index, rank), k), panel)),
          );
          if (formulas.tally) visit(plus(scratch, SCRATCH.columnTally), cell(a.columnTally, rows.index, panel));
        };
        forColumnSums((own, result) => copyPadded(p, result, own, carried, width, 0));
        p.for(0, plus(rank, 1), 1, (k) => {
          const source = cell(a.right, smaller(k, minus(rank, 1)), panel);
          copyPadded(p, source, ofRank(k, RANK_ROWS.right), count, width, 0);
        });

        p.for(0, groupRows, BAND, (band) => {
          const first = p.int(plus(group, band));
          const tile = {
            scratch,
            rank,
            width,
            rows: p.int(smaller(BAND, minus(groupRows, band))),
            left: { start: p.int(plus(a.left, times(first, rank, bytes))), rowStride: p.int(times(rank, bytes)) },
            lanes: { ...lanes, start: p.int(rowOf(lanes, band)) },
          };
          const observed = { start: p.int(cell(a.observed, first, panel)), rowStride: p.int(times(a.columns, bytes)) };
          // The last panel is padded with holes, in the place that its derivative then takes.
          p.when(below(times(count, bytes), width), () => {
            p.for(0, tile.rows, 1, (row) =>
              copyPadded(p, rowOf(observed, row), plus(scratch, times(row, PITCH)), count, width, Number.NaN),
            );
            p.set(observed.start, scratch);
            p.set(observed.rowStride, PITCH);
          });
          p.for(0, tile.rows, TILE_HEIGHT, (row) => {
            formDerivative(p, tile, row, formulas, observed);
            addLeftGradient(p, tile, row, observed);
          });
          addRightGradient(p, tile);
        });
        forColumnSums((own, result) => copyRun(p, own, result, count));
      });

      p.for(0, groupRows, 1, (row) => {
        const [own, outputRow] = [rowOf(lanes, row), plus(times(columns.index, a.rows), group, row)].map((n) =>
          p.int(n),
        );
        const addUp = (vector: Int, result: Int, position: Int): void => {
          const sum = vectors.sumLanes(p.vector(vectors.load(at(own, times(vector, size)))));
          p.emit(vectors.storeOne(at(result, times(position, bytes)), sum));
        };
        addUp(0, a.rowValues, outputRow);
        if (formulas.tally) addUp(1, a.rowTally, outputRow);
        p.for(0, rank, 1, (k) => addUp(plus(k, ROW_SUMS), a.leftGradient, plus(times(outputRow, rank), k)));
      });
    });
  });

/** Fills `width` bytes with `count` numbers, and then with the padding. */
function copyPadded(p: Program, source: Int, target: Int, count: Int, width: Int, padding: number): void {
  const { vectors } = p;
  const [from, to] = [p.int(source), p.int(target)];
  p.for(0, width, vectors.size, (offset) => {
    const inside = vectors.firstLanes(minus(count, quotient(offset, vectors.bytes)));
    const value = vectors.select(inside, vectors.load(at(from, offset)), vectors.constant(padding));
    p.emit(vectors.store(at(to, offset), value));
  });
}

/** D = derivative(left · right, observed) for the rows from `first` on, with the value and the tally summed on the way. */
function formDerivative(p: Program, tile: Tile, first: Int, formulas: SweepFormulas, observed: Rows): void {
  const { vectors } = p;
  const { derivative, value, tally } = formulas;
  const summed = tally ? [value, tally] : [value];
  const width = tileWidth(vectors);
  // A row past the end is read as all holes, and its factor as the last row's.
  const isInside = (row: number): Int => below(plus(first, row), tile.rows);
  const left = {
    start: p.int(rowOf(tile.left, first)),
    rowStride: tile.left.rowStride,
    innerStride: vectors.bytes,
    lastRow: minus(tile.rows, plus(first, 1)),
  };
  const sources = upTo(TILE_HEIGHT).map((row) =>
    p.int(choose(isInside(row), rowOf(observed, plus(first, row)), plus(tile.scratch, SCRATCH.holes))),
  );
  const rowSums = upTo(TILE_HEIGHT).map((row) => p.int(rowOf(tile.lanes, plus(first, row))));
  const upcoming = [0, 1].map((row) => p.int(rowOf(observed, plus(first, AHEAD + row))));
  p.for(0, tile.width, width * vectors.size, (offset) => {
    const here = p.int(plus(tile.scratch, offset));
    const right = { start: plus(here, RANK_ROWS.right), innerStride: RANK_PITCH };
    for (const start of upcoming)
      for (let line = 0; line < width * vectors.size; line += 64) p.prefetch(at(plus(start, offset), line));
    const predictions = productTile(p, { height: TILE_HEIGHT, width, inner: tile.rank }, left, right);
    const target = p.int(plus(here, times(first, PITCH)));
    predictions.forEach((rowPredictions, row) => {
      const source = p.int(plus(sources[row], offset));
      const terms = rowPredictions.map((prediction, vector) => {
        const shift = vector * vectors.size;
        const observation = p.vector(vectors.load(at(source, shift)));
        const seen = p.vector(vectors.apply("equal", observation, observation));
        const results = p.evaluate([derivative, ...summed], (index) => (index === 0 ? prediction : observation));
        const [slope, ...sums] = results.map((result): Vector => p.vector(vectors.and(result, seen)));
        p.emit(vectors.store(at(target, row * PITCH + shift), slope));
        if (tally) addVector(p, at(here, SCRATCH.columnTally + shift), sums[1]);
        return sums;
      });
      for (const which of summed.keys()) {
        const total = terms.map((sums) => sums[which]).reduce((a, b) => vectors.apply("add", a, b));
        addVector(p, at(rowSums[row], which * vectors.size), total);
      }
    });
  });
}

/** Covers the rank, padded by at most one, with as wide tiles as the registers hold, and then with pairs. */
function forRankTiles(p: Program, rank: Int, tile: (k: Int, count: number) => void): void {
  const k = p.int(0);
  for (let count = tileWidth(p.vectors); count >= 2; count /= 2) {
    p.while(below(plus(k, count - 2), rank), () => {
      tile(k, count);
      p.advance(k, count);
    });
  }
}

/** rightGradient += leftᵀ · D */
function addRightGradient(p: Program, tile: Tile): void {
  const { bytes, size } = p.vectors;
  forRankTiles(p, tile.rank, (k, height) => {
    const left = { start: plus(tile.left.start, times(k, bytes)), rowStride: bytes, innerStride: tile.left.rowStride };
    p.for(tile.scratch, plus(tile.scratch, tile.width), TILE_HEIGHT * size, (here) => {
      const target = p.int(plus(here, times(k, RANK_PITCH)));
      const home = (row: number, vector: number) => at(target, RANK_ROWS.gradient + row * RANK_PITCH + vector * size);
      productTile(p, { height, width: TILE_HEIGHT, inner: tile.rows, home }, left, { start: here, innerStride: PITCH });
    });
  });
}

/** leftGradient += D · rightᵀ, for the rows from `first` on. */
function addLeftGradient(p: Program, tile: Tile, first: Int, observed: Rows): void {
  const { bytes, size } = p.vectors;
  const inner = p.int(quotient(tile.width, bytes));
  const derivative = { start: p.int(plus(tile.scratch, times(first, PITCH))), rowStride: PITCH, innerStride: size };
  forRankTiles(p, tile.rank, (k, width) => {
    const start = plus(tile.scratch, RANK_ROWS.right, times(k, RANK_PITCH));
    const targets = upTo(TILE_HEIGHT).map((row) => p.int(plus(rowOf(tile.lanes, plus(first, row)), times(k, size))));
    const home = (row: number, column: number) => at(targets[row], (ROW_SUMS + column) * size);
    const right = { start, rowStride: RANK_PITCH, innerStride: size };
    const upcoming = rowOf(observed, plus(first, AHEAD + 2, smaller(k, 1)));
    dotTile(p, { height: TILE_HEIGHT, width, inner, padded: true, home, upcoming }, derivative, right);
  });
}
