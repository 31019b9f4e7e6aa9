import type { ComplexVector } from "../arrays/fft.js";
import { Random } from "../arrays/random.js";
import { identity } from "../arrays/tensor.js";
import type { NumericArray } from "../arrays/types.js";
import { InputError } from "../errors.js";
import type { TubeTransform } from "../models/transforms.js";
import { leadingTubal, type TubalModel, zeroTubal } from "../models/tubal.js";
import { HankelObservations } from "../observations/hankel.js";
import { descend } from "../solvers/descent.js";
import type { Fit } from "../solvers/driver.js";
import { randomStart } from "../solvers/random-start.js";
import { scaledMethod } from "../solvers/scaled.js";
import { constantStep } from "../solvers/steps.js";
import { tubalFamily } from "../solvers/tubal-family.js";
import { checkFinite, checkOptions, singleRank } from "./checks.js";
import type { ScaledOptions } from "./options.js";
import { givenStart, stoppingOf } from "./setup.js";

/** Evenly spaced samples, with NaN for those that are missing. A real signal needs no imaginary part. */
export interface Signal {
  readonly real: NumericArray;
  readonly imaginary?: NumericArray;
}

export interface HankelOptions extends Omit<ScaledOptions<TubalModel>, "deleteDiagonal"> {
  /** The Hankel matrix's number of rows. It is square, or nearly so, by default. */
  readonly rows?: number;
}

export interface HankelFit extends Fit<TubalModel> {
  /** Every sample, as the model has it. */
  readonly signal: ComplexVector;
}

/**
 * ScaledGD for a signal that is a sum of `rank` complex exponentials (Tong, section 2.4.1). The model is the complex
 * Hankel matrix, as an array whose last axis holds the real and the imaginary part.
 */
export async function hankelCompletion({ real, imaginary }: Signal, options: HankelOptions): Promise<HankelFit> {
  checkOptions(options);
  const { length } = real;
  const { rows = Math.ceil(length / 2) } = options;
  const signal = { real: Float64Array.from(real), imaginary: Float64Array.from(imaginary ?? new Float64Array(length)) };
  if (signal.imaginary.length !== length) {
    throw new InputError(
      `The signal has ${length} real parts and ${signal.imaginary.length} imaginary ones; give one of each per sample`,
    );
  }
  for (const part of Object.values(signal)) checkFinite(part, "Sample", { holes: true });
  if (!(Number.isInteger(rows) && rows >= 1 && rows <= length)) {
    throw new InputError(`rows is ${rows}; it must be a whole number from 1 to the signal's length, ${length}`);
  }
  const observations = new HankelObservations(signal, rows);
  if (observations.share === 0) throw new InputError("No sample is observed; give at least one value");

  const shape = [rows, length - rows + 1, 2];
  const rank = singleRank(shape, options.rank);
  const transform: TubeTransform = { matrix: identity(2), real: 0, gain: Math.SQRT2 };
  const family = tubalFamily(shape, rank, transform);
  const spectral = { shape, rank, transform, random: new Random(options.seed) };
  const observedNorm = (): number => Math.sqrt(2 * observations.gradient(zeroTubal(shape, transform)).value) || 1;
  const start = options.start
    ? givenStart(family, options.start)
    : options.randomStart
      ? randomStart(family, observedNorm(), spectral.random)
      : await leadingTubal(async (probe) => observations.observedProducts(probe), spectral);
  const method = scaledMethod(family, async (model) => observations.gradient(model), options);
  const fit = await descend(method, constantStep(options.step, family.step, 1), start, stoppingOf(options));
  return { ...fit, signal: observations.signalOf(fit.model) };
}
