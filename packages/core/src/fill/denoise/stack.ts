// A noisy cube holds a few spectra. It is projected on those, and the picture of each is denoised (FastHyDe, by Zhuang and
// Bioucas-Dias 2018). Each band's noise is what the other bands cannot predict of it (Bioucas-Dias and Nascimento 2008).

import { pseudoInverse, symmetricEigen } from "../../arrays/decompositions.js";
import { innerProduct } from "../../arrays/loops.js";
import { permute } from "../../arrays/permute.js";
import { axisFirst, longAxes, range } from "../../arrays/shape.js";
import { DEVIATION_PER_MEDIAN, mean, median, sum } from "../../arrays/statistics.js";
import { asFloat64, scale, scaleSlices, takeSlices, transpose } from "../../arrays/tensor.js";
import type { FloatArray, Tensor } from "../../arrays/types.js";
import { withScope } from "../../backend/scope.js";
import { absoluteErrors } from "../../noise/misfits.js";
import type { Run } from "../../run/run.js";
import { planeAxes } from "../../schema/bound.js";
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
const ABOVE_NOISE = 1.02;
const NOISE_ROUNDS = 3;
/** If fills miss by less than this many deviations of the noise, they are denoised with the rest. */
const MOSTLY_NOISE = 1.4;

/**
 * The spectra that stand above the noise. The regression leaves some of the other bands' noise in each, so each band's
 * noise is measured again on what those spectra leave.
 */
function factorAnalysis(
  covariance: Tensor,
  noise: Float64Array,
  pixels: number,
  rounds = NOISE_ROUNDS,
): { noise: Float64Array; vectors: Tensor; count: number } {
  const [bands, whitening] = [noise.length, noise.map((level) => 1 / level)];
  const { values, vectors } = symmetricEigen(scaleSlices(scaleSlices(covariance, 0, whitening), 1, whitening));
  const count = values.filter((value) => value > ABOVE_NOISE * (1 + Math.sqrt(bands / pixels)) ** 2).length;
  if (rounds === 0 || count > MOST_SPECTRA * bands) return { noise, vectors, count };
  const measured = noise.map((level, band) => {
    const shares = vectors.data.slice(band * bands + count, (band + 1) * bands).map((entry) => entry ** 2);
    return level * (Math.sqrt(innerProduct(shares, values.subarray(count)) / sum(shares)) || 1);
  });
  return factorAnalysis(covariance, measured, pixels, rounds - 1);
}

/** Undefined unless the array is a stack of pictures that are noisy mixes of a few. Values are scaled. */
export async function denoiseStack(fitted: Predictor, run: Run): Promise<FloatArray | undefined> {
  const { problem, expected, filling } = fitted;
  const { schema } = problem.survey;
  const plane: readonly number[] = planeAxes(schema) ?? [];
  const [axis, more] = longAxes(schema.shape).filter((some) => !plane.includes(some));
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
  const first = means.map((_, band) => Math.sqrt(pixels / (pixels - bands) / precision[band * (bands + 1)]));
  if (!first.every((level) => level > 0 && level < Infinity)) return undefined;
  const { noise, vectors, count } = factorAnalysis(covariance, first, pixels);
  const whitening = noise.map((level) => 1 / level);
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
  const keepsFills = !(miss < MOSTLY_NOISE * median(noise));
  return expected.map((value, cell) => (keepsFills && Number.isNaN(given[cell]) ? value : denoised[cell]));
}
