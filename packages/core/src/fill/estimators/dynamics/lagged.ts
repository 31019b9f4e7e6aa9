// The rows of a table at several lags, side by side. They are formed on the backend a piece at a time.

import { range } from "../../../arrays/shape.js";
import type { Tensor } from "../../../arrays/types.js";
import type { DeviceIndices } from "../../../backend/backend.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";
import { loop } from "../../../loops/index.js";

/** A piece stays in the cache. */
const PIECE_CELLS = 1 << 17;

const sourcesOf = loop((first: number, count: number, stride: number, offsets: Int32Array): Int32Array => {
  const sources = new Int32Array(count * offsets.length);
  for (let n = 0, at = 0; n < count; n++)
    for (let k = 0; k < offsets.length; k++) sources[at++] = first + n * stride + offsets[k];
  return sources;
});

export class Lagged {
  private readonly pieces: { readonly from: number; readonly to: number; readonly sources: DeviceIndices }[];

  /** Its row `n` holds the table's rows `n · stride + offset`, for each offset. It lasts as long as the scope. */
  constructor(
    private readonly scope: Scope,
    offsets: readonly number[],
    readonly count: number,
    width: number,
    stride = 1,
  ) {
    const step = Math.ceil(PIECE_CELLS / (width * offsets.length));
    this.pieces = range(Math.ceil(count / step)).map((n) => {
      const [from, to] = [n * step, Math.min(count, (n + 1) * step)];
      const sources = sourcesOf(from * stride, to - from, stride, Int32Array.from(offsets));
      return { from, to, sources: scope.uploadIndices(sources) };
    });
  }

  async forEachPiece(
    table: DeviceArray,
    visit: (scope: Scope, piece: DeviceArray, from: number, to: number) => Promise<void>,
  ): Promise<void> {
    for (const { from, to, sources } of this.pieces)
      await withScope(this.scope.backend, (scope) => {
        const { buffer } = scope.gather(table, sources);
        return visit(scope, { buffer, shape: [to - from, buffer.length / (to - from)] }, from, to);
      });
  }

  /** Its product with a filter, written to `out`. */
  times(table: Tensor, filter: DeviceArray, out: Float64Array): Promise<void> {
    const columns = filter.shape[1];
    return withScope(this.scope.backend, (outer) =>
      this.forEachPiece(outer.upload(table), (scope, piece, from, to) =>
        scope.downloadInto(out.subarray(from * columns, to * columns), scope.multiply(piece, filter)),
      ),
    );
  }
}
