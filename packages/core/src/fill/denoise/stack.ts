// A noisy cube holds a few spectra. It is projected on those, and the picture of each is denoised (FastHyDe, by Zhuang and
// Bioucas-Dias 2018). Each band's noise is what the other bands cannot predict of it (Bioucas-Dias and Nascimento 2008).

import { pseudoInverse, symmetricEigen } from "../../arrays/decompositions.js";
import { permute } from "../../arrays/permute.js";
import { axisFirst, range } from "../../arrays/shape.js";
import { DEVIATION_PER_MEDIAN, mean, median } from "../../arrays/statistics.js";
import { asFloat64, scale, scaleSlices, takeSlices, transpose } from "../../arrays/tensor.js";
import type { FloatArray, Tensor } from "../../arrays/types.js";
import { withScope } from "../../backend/scope.js";
import { absoluteErrors } from "../../noise/misfits.js";
import type { Run } from "../../run/run.js";
import { axesWith } from "../../schema/bound.js";
import type { Predictor } from "../blend/predictor.js";
import { revealed } from "../holdout/problem.js";
import { completed } from "../holdout/table.js";
import { denoisePictures } from "./sliding-dct.js";

const BANDS = { fewest: 8, most: 512 };
/** The spectra must be this few, as a share of the bands, and the pixels this many times the bands. */
const MOST_SPECTRA = 1 / 3;
const PIXELS_PER_BAND = 4;
/** A picture's windows take 36 times its memory, several times over. */
const MOST_PIXELS = 300_000;
/** A spectrum is kept if its variance is this many times the most that noise has (Marchenko and Pastur 1967). */
const ABOVE_NOISE = 1.05;
/** If fills miss by less than this many deviations of the noise, they are denoised with the rest. */
const MOSTLY_NOISE = 1.4;

/** Undefined unless the array is a stack of pictures that are noisy mixes of a few. Values are scaled. */
export async function denoiseStack(fitted: Predictor, run: Run): Promise<FloatArray | undefined> {
  const { problem, expected, filling } = fitted;
  const { schema } = problem.survey;
  const [plane, [axis, more]] = [axesWith(schema, "space"), axesWith(schema, "band", "time", "colour", "entity")];
  const [bands, pixels] = [schema.shape[axis], expected.length / schema.shape[axis]];
  const suits = plane.length === 2 && more === undefined && bands >= BANDS.fewest && bands <= BANDS.most;
  if (!suits || fitted.isBare || pixels < PIXELS_PER_BAND * bands || pixels > MOST_PIXELS) return undefined;

  const { shape, values: given } = revealed(problem).grid;
  const order = axisFirst(shape.length, axis);
  const { data, shape: turned } = permute({ data: completed(asFloat64(given), expected), shape }, order);
  const means = Float64Array.from(range(bands), (band) => mean(data.subarray(band * pixels, (band + 1) * pixels)));
  const centred = { data: data.map((value, cell) => value - means[Math.floor(cell / pixels)]), shape: [bands, pixels] };
  const times = (left: Tensor, right: Tensor, transposeRight = false): Promise<Tensor> =>
    withScope(run.backend, (scope) =>
      scope.download(scope.multiply(scope.upload(left), scope.upload(right), { transposeRight })),
    );
  const covariance = scale(await times(centred, centred, true), 1 / pixels);
  const precision = pseudoInverse(covariance).data;
  const noise = means.map((_, band) => Math.sqrt(pixels / (pixels - bands) / precision[band * (bands + 1)]));
  if (!noise.every((level) => level > 0 && level < Infinity)) return undefined;
  const whitening = noise.map((level) => 1 / level);
  const { values, vectors } = symmetricEigen(scaleSlices(scaleSlices(covariance, 0, whitening), 1, whitening));
  const count = values.filter((value) => value > ABOVE_NOISE * (1 + Math.sqrt(bands / pixels)) ** 2).length;
  if (count === 0 || count > MOST_SPECTRA * bands) return undefined;

  run.begin("Denoising", 0.5);
  const spectra = takeSlices(vectors, 1, 0, count);
  const weights = await times(transpose(scaleSlices(spectra, 0, whitening)), centred);
  const pictures = await denoisePictures(run.fastBackend, {
    ...weights,
    shape: [count, ...plane.map((side) => shape[side])],
  });
  const rebuilt = (await times(scaleSlices(spectra, 0, noise), { ...pictures, shape: weights.shape })).data;
  const back = range(shape.length).map((own) => order.indexOf(own));
  const denoised = permute(
    { data: rebuilt.map((value, cell) => value + means[Math.floor(cell / pixels)]), shape: turned },
    back,
  ).data;
  const miss = DEVIATION_PER_MEDIAN * median(absoluteErrors(filling.heldOut, problem.holdout.values));
  const keepsFills = schema.kind !== "cube" || !(miss < MOSTLY_NOISE * median(noise));
  return expected.map((value, cell) => (keepsFills && Number.isNaN(given[cell]) ? value : denoised[cell]));
}
