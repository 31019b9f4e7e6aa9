// Gradients and Gram products add over blocks. That is all that streaming and a team of processes need.

import { sizeOf } from "../arrays/shape.js";
import type { Shape, Tensor } from "../arrays/types.js";
import type { Expression } from "../backend/expression.js";
import { SUM } from "../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import type { Loss } from "../losses/loss.js";
import type { TuckerModel } from "../models/tucker.js";
import { DenseObservations, denseUnfoldings } from "../observations/dense.js";
import type { Observations, TuckerGradient, Unfoldings } from "../observations/observations.js";
import { addAt, cutModel, cutRows } from "./boxes.js";
import { fingerprint, type Passes } from "./passes.js";
import type { Box } from "./types.js";

/** An array for each block. The first ones stay on the backend, as far as there is room; the others are made anew. */
class BlockCache {
  private readonly kept = new Map<Box, DeviceArray>();

  constructor(
    private readonly keeper: Scope,
    private room: number,
    private readonly make: (scope: Scope, box: Box) => Promise<DeviceArray>,
  ) {}

  async get(scope: Scope, box: Box): Promise<DeviceArray> {
    const kept = this.kept.get(box);
    if (kept) return kept;
    const array = await this.make(scope, box);
    const bytes = bytesOf(scope, box);
    if (bytes > this.room) return array;
    this.room -= bytes;
    this.kept.set(box, this.keeper.adopt(array, scope));
    return array;
  }
}

const bytesOf = ({ backend }: Scope, { shape }: Box): number => (sizeOf(shape) * backend.precision) / 8;

const keyOf = ({ core, factors }: TuckerModel, loss: Loss): number =>
  fingerprint([core.data, ...factors.map(({ data }) => data), loss.parameters]);

/** An array that is read a block at a time, by one process or several. The observations last as long as the scope. */
export class BlockObservations implements Observations {
  readonly shape: Shape;
  readonly splitAxis = 0;
  private readonly data: BlockCache;

  constructor(
    private readonly scope: Scope,
    private readonly passes: Passes,
    blocks: { load(scope: Scope, box: Box): Promise<DeviceArray> },
    readonly count: number,
  ) {
    this.shape = passes.shape;
    this.data = new BlockCache(scope, passes.room, (inner, box) => blocks.load(inner, box));
  }

  async gradient(model: TuckerModel, loss: Loss, tally?: Expression): Promise<TuckerGradient> {
    const { shape, passes } = this;
    const rank = model.core.shape;
    const lengths = [1, sizeOf(rank), ...shape.map((length, axis) => length * rank[axis]), ...(tally ? shape : [])];
    const [[value], core, ...perAxis] = await passes.total(keyOf(model, loss), lengths, async (sums) => {
      for (const box of passes.blocks) {
        const part = await withScope(this.scope.backend, async (scope) =>
          (await this.block(scope, box)).gradient(cutModel(model, box), loss, tally),
        );
        sums[0][0] += part.value;
        addAt(sums[1], 0, part.core.data);
        for (const [axis, first] of box.start.entries()) {
          addAt(sums[2 + axis], first * rank[axis], part.factors[axis].data);
          if (part.tallies) addAt(sums[2 + shape.length + axis], first, part.tallies[axis]);
        }
      }
    });
    return {
      value,
      core: { data: core, shape: rank },
      factors: model.factors.map((factor, axis) => ({ data: perAxis[axis], shape: factor.shape })),
      tallies: tally && perAxis.slice(shape.length),
    };
  }

  async unfoldings(keeper: Scope, model: TuckerModel, loss: Loss): Promise<Unfoldings> {
    const { shape, passes } = this;
    const { backend } = keeper;
    const key = keyOf(model, loss);
    const dataBytes = passes.blocks.reduce((bytes, box) => bytes + bytesOf(keeper, box), 0);
    const derivatives = new BlockCache(keeper, passes.room - dataBytes, async (scope, box) =>
      (await this.block(scope, box)).derivativeAt(scope, cutModel(model, box), loss),
    );
    let diagonals: Promise<Float64Array[]> | undefined;
    return {
      async gramDiagonal(axis) {
        diagonals ??= passes.total(key, shape, async (sums) => {
          for (const box of passes.blocks) {
            await withScope(backend, async (scope) => {
              const unfoldings = denseUnfoldings(backend, await derivatives.get(scope, box));
              for (const [k, first] of box.start.entries()) addAt(sums[k], first, await unfoldings.gramDiagonal(k));
            });
          }
        });
        return (await diagonals)[axis];
      },
      gramTimes: async (axis, probe) => {
        const [data] = await passes.total(key + fingerprint([probe.data]), [probe.data.length], async ([image]) => {
          for (const line of linesAlong(passes.blocks, axis)) await this.addGram(image, derivatives, line, axis, probe);
        });
        return { data, shape: probe.shape };
      },
    };
  }

  private async block(scope: Scope, box: Box): Promise<DenseObservations> {
    return new DenseObservations(scope.backend, await this.data.get(scope, box), sizeOf(box.shape));
  }

  /** Adds Dₖ · (Dₖᵀ · probe) for one line of blocks along axis k. The bracket is a sum over the line. */
  private addGram(
    image: Float64Array,
    derivatives: BlockCache,
    line: readonly Box[],
    axis: number,
    probe: Tensor,
  ): Promise<void> {
    const { backend } = this.scope;
    const { team } = this.passes;
    return withScope(backend, async (outer) => {
      // The last block serves both halves.
      const lastBox = line[line.length - 1];
      const last = await derivatives.get(outer, lastBox);
      const derivativeOf = async (scope: Scope, box: Box): Promise<DeviceArray> =>
        box === lastBox ? last : derivatives.get(scope, box);
      const project = (scope: Scope, array: DeviceArray, box: Box): DeviceArray =>
        scope.modeProduct(array, axis, scope.upload(cutRows(probe, box, axis)), { transpose: true });

      let projected = project(outer, last, lastBox);
      for (const box of line.slice(0, -1)) {
        await withScope(backend, async (scope) => {
          const before = projected;
          projected = outer.map(SUM, [before, project(scope, await derivativeOf(scope, box), box)]);
          outer.free(before);
        });
      }
      if (axis === this.splitAxis && team.size > 1) {
        const shared = await outer.download(projected);
        await team.sum(shared.data);
        projected = outer.upload(shared);
      }
      for (const box of line) {
        const { data } = await withScope(backend, async (scope) =>
          scope.download(scope.sliceProducts(await derivativeOf(scope, box), projected, axis)),
        );
        addAt(image, box.start[axis] * probe.shape[1], data);
      }
    });
  }
}

/** Groups the blocks that differ only along the axis. */
function linesAlong(blocks: readonly Box[], axis: number): Iterable<Box[]> {
  const lines = new Map<string, Box[]>();
  for (const box of blocks) {
    const name = box.start.with(axis, 0).join();
    if (!lines.get(name)?.push(box)) lines.set(name, [box]);
  }
  return lines.values();
}
