// The fused sweep. The data goes by in tiles of BAND rows by one panel of columns. A tile's derivative is formed in
// registers, lives in a scratch area that stays in cache, and feeds both gradients before the next tile replaces it.
// Rows, columns and rank are padded there to whole register tiles. Code for the edges would take long to compile.

import type { SweepFormulas } from "@lowrank/core";
import {
  type Address,
  at,
  below,
  choose,
  type Int,
  minus,
  plus,
  quotient,
  smaller,
  times,
} from "../language/integers.js";
import type { Program } from "../language/program.js";
import type { Vector } from "../language/vectors.js";
import { blocksOfTask, type Kernel, kernel } from "./kernel.js";
import { addOne, addVector, dotTile, productTile, TILE_HEIGHT, TILE_WIDTH, upTo } from "./tiles.js";

export const BAND = 16;
const PANEL_BYTES = 2048;
/** The gradients take the rank in pairs, and the right one takes TILE_HEIGHT vectors of columns with each. */
const PAIR = TILE_WIDTH;
/** One cache line more than a panel, so that the rows of the scratch area fall into different cache sets. */
const PITCH = PANEL_BYTES + 64;

/** The rows of a thread's scratch area. From `right` on, each unit of rank has a stretch of RANK_PITCH. */
const SCRATCH = {
  derivative: 0,
  inside: BAND,
  holes: BAND + 1,
  columnTally: BAND + 2,
  rowSums: BAND + 3,
  right: BAND + 4,
};
/** Where the first stretch has a row of `right`, its gradient, and the band's column of `left`. */
const RANK_ROWS = {
  right: SCRATCH.right * PITCH,
  gradient: (SCRATCH.right + 1) * PITCH,
  left: (SCRATCH.right + 2) * PITCH,
};
const RANK_PITCH = 2 * PITCH + 192;

export const sweepScratchBytes = (rank: number): number => SCRATCH.right * PITCH + (rank + 1) * RANK_PITCH;

const NAMES = [
  ...["observed", "left", "right", "rows", "columns", "rank", "rowBlock", "columnBlock", "scratch", "scratchBytes"],
  // One copy of these per block of columns,
  ...["leftGradient", "rowValues", "rowTally"],
  // and one of these per block of rows.
  ...["rightGradient", "columnTally"],
] as const;

export type SweepArgument = (typeof NAMES)[number];

/** Where one tile lies. */
interface Tile {
  readonly scratch: Int;
  readonly rank: Int;
  readonly rows: Int;
  /** The panel's width in bytes, padded. */
  readonly width: Int;
}

const roundUp = (value: Int, unit: number): Int => times(quotient(plus(value, unit - 1), unit), unit);

export const sweepKernel = (formulas: SweepFormulas): Kernel<SweepArgument> =>
  kernel(NAMES, (p, a) => {
    const { vectors } = p;
    const { bytes } = vectors;
    const [columns, rows] = blocksOfTask(p, [a.columns, a.columnBlock], [a.rows, a.rowBlock]);
    const scratch = p.int(plus(a.scratch, times(p.thread, a.scratchBytes)));
    const rank = p.int(a.rank);
    const cell = (matrix: Int, row: Int, column: Int): Int =>
      plus(matrix, times(plus(times(row, a.columns), column), bytes));
    const ofRank = (k: Int, part: number): Int => plus(scratch, times(k, RANK_PITCH), part);
    const rowEnd = p.int(plus(rows.first, rows.count));
    const columnEnd = p.int(plus(columns.first, columns.count));

    p.for(columns.first, columnEnd, PANEL_BYTES / bytes, (panel) => {
      const count = p.int(smaller(PANEL_BYTES / bytes, minus(columnEnd, panel)));
      const width = p.int(roundUp(times(count, bytes), TILE_HEIGHT * p.vectors.size));
      p.clear(plus(scratch, SCRATCH.columnTally * PITCH), minus(a.scratchBytes, SCRATCH.columnTally * PITCH));
      p.for(0, width, vectors.size, (offset) => {
        const here = p.int(plus(scratch, offset));
        p.emit(
          vectors.store(at(here, SCRATCH.inside * PITCH), vectors.firstLanes(minus(count, quotient(offset, bytes)))),
        );
        p.emit(vectors.store(at(here, SCRATCH.holes * PITCH), vectors.constant(Number.NaN)));
      });
      const runBytes = p.int(times(count, bytes));
      p.for(0, rank, 1, (k) => p.copy(ofRank(k, RANK_ROWS.right), cell(a.right, k, panel), runBytes));

      p.for(rows.first, rowEnd, BAND, (band) => {
        const tile = { scratch, rank, rows: p.int(smaller(BAND, minus(rowEnd, band))), width };
        const left = p.int(plus(a.left, times(band, rank, bytes)));
        p.for(0, times(tile.rows, bytes), bytes, (row) =>
          p.for(plus(scratch, row), plus(scratch, times(rank, RANK_PITCH)), RANK_PITCH, (target) => {
            p.emit(vectors.storeOne(at(target, RANK_ROWS.left), vectors.loadOne(at(left))));
            p.advance(left, bytes);
          }),
        );
        const outputRow = p.int(plus(times(columns.index, a.rows), band));
        const rowSums = [a.rowValues, a.rowTally].map((sums) => plus(sums, times(outputRow, bytes)));
        formDerivative(
          p,
          tile,
          formulas,
          { start: cell(a.observed, band, panel), rowStride: times(a.columns, bytes) },
          rowSums,
        );
        addRightGradient(p, tile);
        addLeftGradient(p, tile, p.int(plus(a.leftGradient, times(outputRow, rank, bytes))));
      });

      p.for(0, rank, 1, (k) =>
        p.copy(cell(a.rightGradient, plus(times(rows.index, rank), k), panel), ofRank(k, RANK_ROWS.gradient), runBytes),
      );
      if (formulas.tally)
        p.copy(cell(a.columnTally, rows.index, panel), plus(scratch, SCRATCH.columnTally * PITCH), runBytes);
    });
  });

/** D = derivative(left · right, observed), with the value and the tally summed on the way. */
function formDerivative(
  p: Program,
  tile: Tile,
  { derivative, value, tally }: SweepFormulas,
  observed: { start: Int; rowStride: Int },
  rowSumTargets: readonly Int[],
): void {
  const { vectors } = p;
  const summed = tally ? [value, tally] : [value];
  const rowSum = (start: Int, row: number, which: number): Address =>
    at(start, SCRATCH.rowSums * PITCH + (2 * row + which) * vectors.size);
  p.for(0, tile.rows, TILE_HEIGHT, (first) => {
    const left = {
      start: p.int(plus(tile.scratch, RANK_ROWS.left, times(first, vectors.bytes))),
      rowStride: vectors.bytes,
      innerStride: RANK_PITCH,
    };
    // A row past the end is read as all holes.
    const sources = upTo(TILE_HEIGHT).map((row) =>
      p.int(
        choose(
          below(plus(first, row), tile.rows),
          plus(observed.start, times(plus(first, row), observed.rowStride)),
          plus(tile.scratch, SCRATCH.holes * PITCH),
        ),
      ),
    );
    for (const row of upTo(TILE_HEIGHT))
      for (const which of summed.keys()) p.emit(vectors.store(rowSum(tile.scratch, row, which), vectors.constant(0)));
    p.for(0, tile.width, TILE_WIDTH * vectors.size, (offset) => {
      const here = p.int(plus(tile.scratch, offset));
      const right = { start: plus(here, RANK_ROWS.right), innerStride: RANK_PITCH };
      const predictions = productTile(p, { height: TILE_HEIGHT, width: TILE_WIDTH, inner: tile.rank }, left, right);
      const target = p.int(plus(here, times(first, PITCH)));
      predictions.forEach((rowPredictions, row) => {
        const source = p.int(plus(sources[row], offset));
        const terms = rowPredictions.map((prediction, vector) => {
          const shift = vector * vectors.size;
          const observation = p.vector(vectors.load(at(source, shift)));
          const inside = vectors.load(at(here, SCRATCH.inside * PITCH + shift));
          const seen = p.vector(vectors.and(vectors.apply("equal", observation, observation), inside));
          const results = p.evaluate([derivative, ...summed], (index) => (index === 0 ? prediction : observation));
          const [slope, ...sums] = results.map((result): Vector => p.vector(vectors.and(result, seen)));
          p.emit(vectors.store(at(target, row * PITCH + shift), slope));
          if (tally) addVector(p, at(here, SCRATCH.columnTally * PITCH + shift), sums[1]);
          return sums;
        });
        for (const which of summed.keys()) {
          const total = terms.map((sums) => sums[which]).reduce((a, b) => vectors.apply("add", a, b));
          addVector(p, rowSum(tile.scratch, row, which), total);
        }
      });
    });
    p.for(0, smaller(TILE_HEIGHT, minus(tile.rows, first)), 1, (row) => {
      for (const which of summed.keys()) {
        const lanes = p.vector(vectors.load(rowSum(plus(tile.scratch, times(row, 2 * vectors.size)), 0, which)));
        addOne(
          p,
          at(p.int(plus(rowSumTargets[which], times(plus(first, row), vectors.bytes)))),
          vectors.sumLanes(lanes),
        );
      }
    });
  });
}

/** rightGradient += leftᵀ · D */
function addRightGradient(p: Program, tile: Tile): void {
  const { vectors } = p;
  p.for(0, tile.rank, PAIR, (k) => {
    const stretch = p.int(plus(tile.scratch, times(k, RANK_PITCH)));
    const left = { start: plus(stretch, RANK_ROWS.left), rowStride: RANK_PITCH, innerStride: p.vectors.bytes };
    p.for(0, tile.width, TILE_HEIGHT * p.vectors.size, (offset) => {
      const right = { start: plus(tile.scratch, offset), innerStride: PITCH };
      const sums = productTile(p, { height: PAIR, width: TILE_HEIGHT, inner: tile.rows }, left, right);
      const target = p.int(plus(stretch, offset));
      sums.forEach((rowSums, row) => {
        for (const [vector, sum] of rowSums.entries())
          addVector(p, at(target, RANK_ROWS.gradient + row * RANK_PITCH + vector * vectors.size), sum);
      });
    });
  });
}

/** leftGradient += D · rightᵀ */
function addLeftGradient(p: Program, tile: Tile, gradient: Int): void {
  const { vectors } = p;
  const { bytes } = vectors;
  const size = { height: TILE_HEIGHT, width: PAIR, inner: p.int(quotient(tile.width, bytes)), padded: true };
  p.for(0, tile.rows, TILE_HEIGHT, (first) =>
    p.for(0, tile.rank, PAIR, (k) => {
      const derivative = {
        start: plus(tile.scratch, times(first, PITCH)),
        rowStride: PITCH,
        innerStride: vectors.size,
      };
      const right = {
        start: plus(tile.scratch, RANK_ROWS.right, times(k, RANK_PITCH)),
        rowStride: RANK_PITCH,
        innerStride: vectors.size,
      };
      dotTile(p, size, derivative, right).forEach(([sum, next], row) => {
        p.when(below(plus(first, row), tile.rows), () => {
          const target = p.int(plus(gradient, times(plus(times(plus(first, row), tile.rank), k), bytes)));
          addOne(p, at(target), sum);
          p.when(below(plus(k, 1), tile.rank), () => addOne(p, at(target, bytes), next));
        });
      });
    }),
  );
}
