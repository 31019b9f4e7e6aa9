// The fused sweep. The data goes by in tiles of BAND rows by one panel of columns. A tile's derivative is formed in
// registers, lives in a scratch area that stays in cache, and feeds both gradients before the next tile replaces it.
import type { SweepFormulas } from "@lowrank/core";
import type { Code } from "../assembler/encoding.js";
import { at, type Int, minus, plus, quotient, smaller, times } from "../assembler/integers.js";
import type { Program } from "../assembler/program.js";
import { VECTOR_BYTES } from "../assembler/vectors.js";
import { blocksOfTask, type Kernel, kernel } from "./kernel.js";
import { addOne, addVector, copyRun, dotTile, forTiles, productTile, TILE_HEIGHT, TILE_WIDTH } from "./tiles.js";

export const BAND = 16;
const PANEL_BYTES = 2048;
const TILE_BYTES = TILE_WIDTH * VECTOR_BYTES;
/** One cache line more than a panel, so that the rows of the scratch area fall into different cache sets. */
const PITCH = PANEL_BYTES + 64;

/** The rows of a thread's scratch area. `right` and then its gradient follow, a row per rank each. */
const SCRATCH = { derivative: 0, inside: BAND, columnTally: BAND + 1, rowSums: BAND + 2, right: BAND + 3 };

export const sweepScratchBytes = (rank: number): number => (SCRATCH.right + 2 * rank) * PITCH;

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
  /** The panel's width in bytes, rounded up to whole register tiles. */
  readonly width: Int;
  /** The first row of `left`, and the distance to the next. */
  readonly left: Int;
  readonly leftStride: Int;
}

export const sweepKernel = (formulas: SweepFormulas): Kernel<SweepArgument> =>
  kernel(NAMES, (p, a) => {
    const { vectors } = p;
    const { bytes } = vectors;
    const [columns, rows] = blocksOfTask(p, [a.columns, a.columnBlock], [a.rows, a.rowBlock]);
    const scratch = p.int(plus(a.scratch, times(p.thread, a.scratchBytes)));
    const rank = p.int(a.rank);
    const leftStride = p.int(times(rank, bytes));
    const cell = (matrix: Int, row: Int, column: Int): Int =>
      plus(matrix, times(plus(times(row, a.columns), column), bytes));
    const scratchRow = (row: Int): Int => plus(scratch, times(row, PITCH));
    const rowEnd = p.int(plus(rows.first, rows.count));
    const columnEnd = p.int(plus(columns.first, columns.count));

    p.for(columns.first, columnEnd, PANEL_BYTES / bytes, (panel) => {
      const count = p.int(smaller(PANEL_BYTES / bytes, minus(columnEnd, panel)));
      const width = p.int(times(quotient(plus(times(count, bytes), TILE_BYTES - 1), TILE_BYTES), TILE_BYTES));
      p.for(SCRATCH.columnTally, plus(SCRATCH.right, times(rank, 2)), 1, (row) => {
        p.for(0, width, VECTOR_BYTES, (offset) =>
          p.emit(vectors.store(at(scratchRow(row), offset), vectors.constant(0))),
        );
      });
      p.for(0, width, VECTOR_BYTES, (offset) => {
        const inside = vectors.firstLanes(minus(count, quotient(offset, bytes)));
        p.emit(vectors.store(at(scratchRow(SCRATCH.inside), offset), inside));
      });
      p.for(0, rank, 1, (k) => copyRun(p, cell(a.right, k, panel), scratchRow(plus(SCRATCH.right, k)), count));

      p.for(rows.first, rowEnd, BAND, (band) => {
        const left = p.int(plus(a.left, times(band, leftStride)));
        const tile = { scratch, rank, rows: p.int(smaller(BAND, minus(rowEnd, band))), width, left, leftStride };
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
        addLeftGradient(p, tile, p.int(plus(a.leftGradient, times(outputRow, leftStride))));
      });

      p.for(0, rank, 1, (k) => {
        const target = cell(a.rightGradient, plus(times(rows.index, rank), k), panel);
        copyRun(p, scratchRow(plus(SCRATCH.right, rank, k)), target, count);
      });
      if (formulas.tally) copyRun(p, scratchRow(SCRATCH.columnTally), cell(a.columnTally, rows.index, panel), count);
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
  const rowSum = (row: number, which: number) =>
    at(tile.scratch, SCRATCH.rowSums * PITCH + (2 * row + which) * VECTOR_BYTES);
  const forRowSums = (height: number, visit: (row: number, which: number) => void): void => {
    for (let row = 0; row < height; row++) for (const which of summed.keys()) visit(row, which);
  };
  const rowStride = p.int(observed.rowStride);
  forTiles(p, tile.rows, TILE_HEIGHT, (first, height) => {
    const left = {
      start: p.int(plus(tile.left, times(first, tile.leftStride))),
      rowStride: tile.leftStride,
      innerStride: vectors.bytes,
    };
    const firstObserved = p.int(plus(observed.start, times(first, rowStride)));
    forRowSums(height, (row, which) => p.emit(vectors.store(rowSum(row, which), vectors.constant(0))));
    p.for(0, tile.width, TILE_BYTES, (offset) => {
      const here = p.int(plus(tile.scratch, offset));
      const right = { start: plus(here, SCRATCH.right * PITCH), innerStride: PITCH };
      const predictions = productTile(p, { height, width: TILE_WIDTH, inner: tile.rank }, left, right);
      const source = p.int(plus(firstObserved, offset));
      const target = p.int(plus(here, times(first, PITCH)));
      predictions.forEach((rowPredictions, row) => {
        const terms = rowPredictions.map((prediction, vector) => {
          const shift = vector * VECTOR_BYTES;
          const observation = p.vector(vectors.load(at(source, shift)));
          const inside = vectors.load(at(here, SCRATCH.inside * PITCH + shift));
          const seen = p.vector(vectors.and(vectors.apply("equal", observation, observation), inside));
          const results = p.evaluate([derivative, ...summed], (index) => (index === 0 ? prediction : observation));
          const [slope, ...sums] = results.map((result): Code => p.vector(vectors.and(result, seen)));
          p.emit(vectors.store(at(target, row * PITCH + shift), slope));
          if (tally) addVector(p, at(here, SCRATCH.columnTally * PITCH + shift), sums[1]);
          return sums;
        });
        for (const which of summed.keys()) {
          addVector(
            p,
            rowSum(row, which),
            terms.map((sums) => sums[which]).reduce((a, b) => vectors.apply("add", a, b)),
          );
        }
        p.advance(source, rowStride);
      });
    });
    forRowSums(height, (row, which) => {
      const target = at(plus(rowSumTargets[which], times(first, vectors.bytes)), row * vectors.bytes);
      addOne(p, target, vectors.sumLanes(p.vector(vectors.load(rowSum(row, which)))));
    });
  });
}

/** rightGradient += leftᵀ · D */
function addRightGradient(p: Program, tile: Tile): void {
  const { bytes } = p.vectors;
  forTiles(p, tile.rank, TILE_HEIGHT, (first, height) => {
    const left = { start: p.int(plus(tile.left, times(first, bytes))), rowStride: bytes, innerStride: tile.leftStride };
    const gradient = p.int(plus(tile.scratch, times(plus(SCRATCH.right, tile.rank, first), PITCH)));
    p.for(0, tile.width, TILE_BYTES, (offset) => {
      const right = { start: plus(tile.scratch, offset), innerStride: PITCH };
      const sums = productTile(p, { height, width: TILE_WIDTH, inner: tile.rows }, left, right);
      const target = p.int(plus(gradient, offset));
      sums.forEach((rowSums, row) => {
        for (const [vector, sum] of rowSums.entries())
          addVector(p, at(target, row * PITCH + vector * VECTOR_BYTES), sum);
      });
    });
  });
}

/** leftGradient += D · rightᵀ */
function addLeftGradient(p: Program, tile: Tile, gradient: Int): void {
  const { bytes } = p.vectors;
  const inner = p.int(quotient(tile.width, bytes));
  const scratchRows = (first: Int) => ({
    start: plus(tile.scratch, times(first, PITCH)),
    rowStride: PITCH,
    innerStride: VECTOR_BYTES,
  });
  forTiles(p, tile.rows, TILE_HEIGHT, (row, height) =>
    forTiles(p, tile.rank, TILE_WIDTH, (k, width) => {
      const sums = dotTile(
        p,
        { height, width, inner, padded: true },
        scratchRows(row),
        scratchRows(plus(SCRATCH.right, k)),
      );
      const target = p.int(plus(gradient, times(row, tile.leftStride), times(k, bytes)));
      for (const rowSums of sums) {
        for (const [n, sum] of rowSums.entries()) addOne(p, at(target, n * bytes), sum);
        p.advance(target, tile.leftStride);
      }
    }),
  );
}
