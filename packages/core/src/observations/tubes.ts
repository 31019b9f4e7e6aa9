import { permute } from "../arrays/permute.js";
import { range } from "../arrays/shape.js";
import { sortCells } from "../arrays/sorting.js";
import { add, zeros } from "../arrays/tensor.js";
import type { CoordinateList } from "../arrays/types.js";
import type { DeviceIndices } from "../backend/backend.js";
import type { Expression } from "../backend/expression.js";
import { PRODUCT } from "../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import { narrowGradient, widenFactors } from "../models/tubal.js";
import type { TubalGradient } from "./observations.js";

/** Cells per batch of tubes. It bounds the temporary arrays, which hold a row of each factor for each cell. */
const BATCH_CELLS = 1 << 16;

interface TubeBatch {
  /** Each tube's row and column. */
  readonly places: readonly DeviceIndices[];
  /** The listed cells' positions among the batch's tubes, laid end to end. */
  readonly positions: DeviceIndices;
  readonly observed: DeviceArray;
}

function uploadTubes(scope: Scope, list: CoordinateList): TubeBatch[] {
  const [rows, columns, depths] = list.indices;
  const length = list.shape[2];
  const batches: { places: number[][]; positions: number[]; values: number[] }[] = [];
  let previous = -1;
  for (const cell of sortCells(list, [1, 0])) {
    if (previous < 0 || rows[cell] !== rows[previous] || columns[cell] !== columns[previous]) {
      const isFull = previous < 0 || batches[batches.length - 1].places[0].length * length >= BATCH_CELLS;
      if (isFull) batches.push({ places: [[], []], positions: [], values: [] });
      for (const axis of [0, 1]) batches[batches.length - 1].places[axis].push(list.indices[axis][cell]);
    }
    const { places, positions, values } = batches[batches.length - 1];
    positions.push((places[0].length - 1) * length + depths[cell]);
    values.push(list.values[cell]);
    previous = cell;
  }
  return batches.map(({ places, positions, values }) => ({
    places: places.map((along) => scope.uploadIndices(Int32Array.from(along))),
    positions: scope.uploadIndices(Int32Array.from(positions)),
    observed: scope.upload({ data: Float64Array.from(values), shape: [values.length] }),
  }));
}

/** The tubal model's gradient on a list of cells. Only the tubes that hold a listed cell are formed. */
export function listedTubes(lasting: Scope, list: CoordinateList): TubalGradient {
  let batches: TubeBatch[] | undefined;
  return (model, loss, tally) =>
    withScope(lasting.backend, async (outer) => {
      batches ??= uploadTubes(lasting, list);
      const wide = widenFactors(model);
      const [length, , width] = wide.left.shape;
      const factors = [wide.left, wide.right].map((factor) => outer.upload(permute(factor, [1, 0, 2])));
      const transform = outer.upload(model.transform.matrix);
      const totals = factors.map(({ shape }) => zeros(shape));
      let tallies = list.shape.map((slices) => zeros([slices]));
      let value = 0;
      for (const { places, positions, observed } of batches) {
        await withScope(lasting.backend, async (scope) => {
          const tubes = places[0].count;
          const shaped = ({ buffer }: DeviceArray, ...shape: number[]): DeviceArray => ({ buffer, shape });
          const rows = factors.map((factor, side) => scope.gather(factor, places[side]));
          const spectra = scope.sumSlices(shaped(scope.map(PRODUCT, rows), tubes * length, width), 0);
          const estimate = shaped(scope.multiply(shaped(spectra, tubes, length), transform), tubes * length);
          const cells = [scope.gather(estimate, positions), observed];
          value += await scope.sum(loss.value, cells, loss.parameters);
          const inTubes = (expression: Expression): DeviceArray =>
            shaped(
              scope.scatter(scope.map(expression, cells, loss.parameters), positions, tubes * length),
              tubes,
              length,
            );
          if (tally) {
            const terms = inTubes(tally);
            const byTube = scope.sumSlices(terms, 0);
            const sums = [
              ...places.map((place, axis) => scope.scatter(byTube, place, list.shape[axis])),
              scope.sumSlices(terms, 1),
            ];
            tallies = await Promise.all(sums.map(async (part, axis) => add(tallies[axis], await scope.download(part))));
          }

          const bySpectra = scope.multiply(inTubes(loss.derivative), transform, { transposeRight: true });
          const spread = scope.fillSlices(bySpectra, [tubes * length, width], 0);
          for (const side of range(2)) {
            const byRows = scope.map(PRODUCT, [rows[1 - side], spread]);
            totals[side] = add(
              totals[side],
              await scope.download(scope.scatter(byRows, places[side], list.shape[side])),
            );
          }
        });
      }
      const [left, right] = totals.map((total) => permute(total, [1, 0, 2]));
      const gradient = narrowGradient(model, { left, right });
      return { value, parts: [gradient.left, gradient.right], tallies: tally && tallies.map(({ data }) => data) };
    });
}
