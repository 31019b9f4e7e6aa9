// The noise of counts grows with the count, and that of their square roots does not. A Gaussian model suits the roots.

import { arrayLike } from "../../../arrays/permute.js";
import type { FloatArray, Shape } from "../../../arrays/types.js";
import { loop } from "../../../loops/index.js";
import type { NoiseModel } from "../../../noise/noise-model.js";
import { addingMean, type MeanPicture } from "./mean-picture.js";

/** `positions` are those of the values, unless they are a whole array. */
type Conversion = <Values extends FloatArray>(values: Values, positions?: Float64Array) => Values;

const unchanged: Conversion = (values) => values;

/** Negative outliers keep their sign. */
const takeRoots = loop((roots: FloatArray, values: FloatArray): void => {
  for (let n = 0; n < roots.length; n++) roots[n] = values[n] < 0 ? -Math.sqrt(-values[n]) : Math.sqrt(values[n]);
});

const takeSquares = loop((values: FloatArray, roots: FloatArray): void => {
  for (let n = 0; n < values.length; n++) values[n] = roots[n] * Math.abs(roots[n]);
});

const copyingBy =
  (convert: typeof takeRoots): Conversion =>
  (values) => {
    const converted = arrayLike(values);
    convert(converted, values);
    return converted;
  };

/** From scaled values to what the model describes, and back. */
export function conversionsOf(onRoots: boolean, mean: MeanPicture | undefined, shape: Shape): [Conversion, Conversion] {
  if (mean) return [addingMean(mean, shape, -1), addingMean(mean, shape, 1)];
  return onRoots ? [copyingBy(takeRoots), copyingBy(takeSquares)] : [unchanged, unchanged];
}

/** The noise of the roots, as it is near the typical value of 1. */
export function noiseOfRoots(noise: NoiseModel): NoiseModel {
  const levels = noise.levels.with(
    0,
    noise.levels[0].map((level) => (level * Math.sqrt(1 + noise.growth)) / 2),
  );
  return { ...noise, levels, growth: 0 };
}
