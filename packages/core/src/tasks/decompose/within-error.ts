// A Tucker model within a relative error. Holes are filled, and the filled array is held to the error that the observed
// cells may have, so that they have no more. Filling again with that model leaves more of it to them.
import { innerProduct } from "../../arrays/loops.js";
import { sizeOf } from "../../arrays/shape.js";
import { withoutNaN } from "../../arrays/statistics.js";
import { asFloat64 } from "../../arrays/tensor.js";
import type { NdArray } from "../../arrays/types.js";
import { compress, numbersIn } from "../../methods/hooi.js";
import { predictionsAt } from "../../methods/sparse-part.js";
import type { TuckerModel } from "../../models/tucker.js";
import type { Run } from "../../run/run.js";
import type { Iterate } from "../../solvers/driver.js";
import { countOf, findOutliers, without } from "./cells.js";
import type { Request } from "./options.js";
import { search } from "./search.js";

/** The filling stops once a round makes the model smaller by less than this share. */
const LEAST_SAVING = 0.01;

export async function withinError(
  array: NdArray,
  error: number,
  { backend, seed, signal, iterations, loss }: Request,
  run: Run,
): Promise<{ model: TuckerModel; outliers: Float64Array }> {
  const { shape } = array;
  const isWhole = loss === "squared" && countOf(array) === sizeOf(shape);
  const first = isWhole ? undefined : await search(array, { model: "tucker", loss: "huber" }, run);
  let fills = first && (await predictionsAt(backend, first.model, array));
  const outliers = fills && loss === "huber" ? findOutliers(array, fills, run) : new Float64Array(0);
  const values = asFloat64((isWhole ? array : (without(array, outliers) as NdArray)).data);
  const observed = isWhole ? values : withoutNaN(values);
  const allowed = error ** 2 * innerProduct(observed, observed);
  const onIteration = (iterate: Iterate<TuckerModel>): void => run.record(iterate.loss);
  const sizeOfModel = ({ core }: TuckerModel): number => numbersIn(shape, core.shape);
  for (let best: TuckerModel | undefined; ; ) {
    run.begin("Compressing", 0.5);
    const data = fills?.map((fill, n) => (Number.isNaN(values[n]) ? fill : values[n])) ?? values;
    const model = await compress({ data, shape }, allowed, { backend, seed, signal, iterations, onIteration });
    signal?.throwIfAborted();
    const saving = best ? 1 - sizeOfModel(model) / sizeOfModel(best) : 1;
    best = best && saving < 0 ? best : model;
    if (isWhole || saving < LEAST_SAVING) return { model: best, outliers };
    fills = await predictionsAt(backend, model, array);
  }
}
