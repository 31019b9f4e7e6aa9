import { at, below, type Int, minus, plus, smaller, times } from "../language/integers.js";
import type { Program } from "../language/program.js";
import type { Vector } from "../language/vectors.js";
import { blocksOfTask, type Kernel, kernel } from "./kernel.js";
import { dotTile, forTiles, productTile, storeLanes, TILE_HEIGHT, tileWidth } from "./tiles.js";

const NAMES = [
  ...["left", "leftItemStride", "leftRowStride", "leftInnerStride"],
  ...["right", "rightItemStride", "rightColumnStride", "rightInnerStride"],
  ...["result", "batch", "rows", "inner", "columns"],
  ...["batchBlock", "rowBlock", "innerBlock", "columnBlock"],
] as const;

export type ProductArgument = (typeof NAMES)[number];

/** The columns of `right` that are multiplied together, in bytes. They stay in cache while the rows go by. */
const PANEL_BYTES = 512;

interface ProductBlock {
  readonly left: Int;
  readonly right: Int;
  readonly result: Int;
  readonly resultStride: Int;
  readonly rows: Int;
  readonly inner: Int;
  readonly columns: Int;
}

/** Runs `multiply` on this task's block of each product. Each block along `inner` writes a result of its own. */
function forBlocks(p: Program, a: Record<ProductArgument, Int>, multiply: (block: ProductBlock) => void): void {
  const { bytes } = p.vectors;
  const [columns, rows, inner, batch] = blocksOfTask(
    p,
    [a.columns, a.columnBlock],
    [a.rows, a.rowBlock],
    [a.inner, a.innerBlock],
    [a.batch, a.batchBlock],
  );
  const resultStride = p.int(times(a.columns, bytes));
  p.for(batch.first, plus(batch.first, batch.count), 1, (item) => {
    const left = plus(
      a.left,
      times(item, a.leftItemStride),
      times(rows.first, a.leftRowStride),
      times(inner.first, a.leftInnerStride),
    );
    const right = plus(
      a.right,
      times(item, a.rightItemStride),
      times(columns.first, a.rightColumnStride),
      times(inner.first, a.rightInnerStride),
    );
    const resultRow = plus(times(plus(times(inner.index, a.batch), item), a.rows), rows.first);
    const result = plus(a.result, times(resultRow, resultStride), times(columns.first, bytes));
    const sizes = { rows: rows.count, inner: inner.count, columns: columns.count };
    multiply({ left: p.int(left), right: p.int(right), result: p.int(result), resultStride, ...sizes });
  });
}

/** For a right operand whose rows are contiguous: each number of `left` multiplies whole vectors of it. */
export const productKernel: Kernel<ProductArgument> = kernel(NAMES, (p, a) =>
  forBlocks(p, a, (block) => {
    const { bytes, lanes, size, store } = p.vectors;
    p.for(0, block.columns, PANEL_BYTES / bytes, (panel) => {
      const end = p.int(smaller(block.columns, plus(panel, PANEL_BYTES / bytes)));
      forTiles(p, block.rows, TILE_HEIGHT, (row, height) => {
        const start = p.int(plus(block.left, times(row, a.leftRowStride)));
        const left = { start, rowStride: a.leftRowStride, innerStride: a.leftInnerStride };
        const column = p.int(panel);
        const tile = (width: number, put: (target: Int, sum: Vector, vector: number) => void): void => {
          const right = { start: plus(block.right, times(column, bytes)), innerStride: a.rightInnerStride };
          const sums = productTile(p, { height, width, inner: block.inner }, left, right);
          const target = p.int(plus(block.result, times(row, block.resultStride), times(column, bytes)));
          for (const rowSums of sums) {
            for (const [vector, sum] of rowSums.entries()) put(target, sum, vector);
            p.advance(target, block.resultStride);
          }
          p.advance(column, width * lanes);
        };
        // A tile is taken as soon as its last vector holds anything, as narrower tiles load more for each product.
        for (let width = tileWidth(p.vectors); width >= 1; width /= 2) {
          p.while(below(plus(column, (width - 1) * lanes), end), () =>
            tile(width, (target, sum, vector) => {
              if (vector < width - 1) p.emit(store(at(target, vector * size), sum));
              else storeLanes(p, plus(target, vector * size), sum, minus(end, plus(column, vector * lanes)));
            }),
          );
        }
      });
    });
  }),
);

/** For operands that are both contiguous along `inner`: each result is a dot product. */
export const dotKernel: Kernel<ProductArgument> = kernel(NAMES, (p, a) =>
  forBlocks(p, a, (block) => {
    const { vectors } = p;
    const operand = (start: Int, first: Int, rowStride: Int, innerStride: Int) => ({
      start: plus(start, times(first, rowStride)),
      rowStride,
      innerStride: times(innerStride, vectors.lanes),
    });
    forTiles(p, block.rows, TILE_HEIGHT, (row, height) =>
      forTiles(p, block.columns, tileWidth(vectors), (column, width) => {
        const left = operand(block.left, row, a.leftRowStride, a.leftInnerStride);
        const right = operand(block.right, column, a.rightColumnStride, a.rightInnerStride);
        const sums = dotTile(p, { height, width, inner: block.inner }, left, right);
        const target = p.int(plus(block.result, times(row, block.resultStride), times(column, vectors.bytes)));
        for (const rowSums of sums) {
          for (const [n, sum] of rowSums.entries())
            p.emit(vectors.storeOne(at(target, n * vectors.bytes), vectors.sumLanes(sum)));
          p.advance(target, block.resultStride);
        }
      }),
    );
  }),
);
