import { sizeOf, stridesOf } from "@lowrank/core";
import { type BlockArray, makeArray } from "./blocks.js";
import type { Block, Device } from "./device.js";
import { addToView, readView, type View, zeros } from "./kernels/moves.js";

type Extent<Axis extends string> = Readonly<Record<Axis, number>>;

/** An operation whose results are sums over its named axes. Each array is row-major over some of those axes. */
export interface TiledOperation<Axis extends string> {
  readonly lengths: Extent<Axis>;
  /** An axis over which the results are not sums, and which is never halved. */
  readonly unsplit?: NoInfer<Axis>;
  readonly inputs: readonly (readonly [BlockArray, readonly NoInfer<Axis>[]])[];
  readonly outputs: readonly (readonly NoInfer<Axis>[])[];
  /** The largest temporary block that a tile needs. */
  readonly workspace?: (lengths: Extent<Axis>) => number;
  /** The operation on one tile, where each array is a single block. */
  readonly run: (inputs: Block[], lengths: Extent<Axis>, starts: Extent<Axis>) => Block[];
}

/** Runs the operation at once if it fits the device. Otherwise halves it until it does, and adds up the tiles. */
export function runTiled<Axis extends string>(device: Device, operation: TiledOperation<Axis>): BlockArray[] {
  const { lengths: whole, unsplit, inputs, outputs, workspace, run } = operation;
  const allAxes = Object.keys(whole) as Axis[];
  const along = (axes: readonly Axis[], extent: Extent<Axis>): number[] => axes.map((axis) => extent[axis]);

  const axisToHalve = (lengths: Extent<Axis>): Axis | undefined => {
    const tooLarge = [...inputs.map(([, axes]) => axes), ...outputs].find(
      (axes) => sizeOf(along(axes, lengths)) > device.limit,
    );
    const candidates = tooLarge ?? ((workspace?.(lengths) ?? 0) > device.limit ? allAxes : []);
    return candidates.filter((axis) => axis !== unsplit).sort((a, b) => lengths[b] - lengths[a])[0];
  };

  const origin = Object.fromEntries(allAxes.map((axis) => [axis, 0])) as Extent<Axis>;
  if (!axisToHalve(whole)) {
    const blocks = inputs.map(([array]) => array.blocks[0]);
    return run(blocks, whole, origin).map((block) => ({ length: block.length, blocks: [block] }));
  }

  const results = outputs.map((axes) => makeArray(device, sizeOf(along(axes, whole)), (size) => zeros(device, size)));
  const visit = (lengths: Extent<Axis>, starts: Extent<Axis>): void => {
    const axis = axisToHalve(lengths);
    if (axis) {
      const half = Math.ceil(lengths[axis] / 2);
      visit({ ...lengths, [axis]: half }, starts);
      visit({ ...lengths, [axis]: lengths[axis] - half }, { ...starts, [axis]: starts[axis] + half });
      return;
    }
    const viewOf = (axes: readonly Axis[]): View => {
      const strides = stridesOf(along(axes, whole));
      const offset = along(axes, starts).reduce((sum, start, n) => sum + start * strides[n], 0);
      return { lengths: along(axes, lengths), strides, offset };
    };
    const tiles = inputs.map(([array, axes]) => readView(device, array, viewOf(axes)).blocks[0]);
    const terms = run(tiles, lengths, starts);
    for (const [n, axes] of outputs.entries()) addToView(device, results[n], viewOf(axes), terms[n]);
    device.free(...tiles, ...terms);
  };
  visit(whole, origin);
  return results;
}
