// A signal as the Hankel matrix whose cell (i, j) is sample i + j. Products with it are correlations, done by FFT on
// the host: the signal is no larger than the factors, and the matrix is never formed.
import { type ComplexVector, complexZeros, fourierPair } from "../arrays/fft.js";
import { range } from "../arrays/shape.js";
import { mapMatrices } from "../arrays/stacks.js";
import { add, crossProduct, dot, multiply, zeros } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import type { TubalFactors } from "../models/tubal.js";
import type { Gradient } from "./observations.js";

/** Adds first · second, or first · conj(second) for a sign of −1, to the total. */
function addProduct(total: ComplexVector, first: ComplexVector, second: ComplexVector, sign: number): ComplexVector {
  for (let n = 0; n < total.real.length; n++) {
    total.real[n] += first.real[n] * second.real[n] - sign * first.imaginary[n] * second.imaginary[n];
    total.imaginary[n] += first.imaginary[n] * second.real[n] + sign * first.real[n] * second.imaginary[n];
  }
  return total;
}

/** Samples of a signal, NaN where unobserved. A model is one complex matrix left · rightᴴ, as stacks of two slices. */
export class HankelObservations {
  /** The share of samples that is observed. */
  readonly share: number;
  private readonly padded: number;
  private readonly fourier: ReturnType<typeof fourierPair>;
  /** How many cells hold each sample. */
  private readonly weights: Float64Array;

  constructor(
    private readonly signal: ComplexVector,
    rows: number,
  ) {
    const { length } = signal.real;
    this.share = range(length).filter((n) => this.isObserved(n)).length / length;
    this.padded = 2 ** Math.ceil(Math.log2(length));
    this.fourier = fourierPair(this.padded);
    this.weights = signal.real.map((_, n) => Math.min(n + 1, length - n, rows, length - rows + 1));
  }

  private isObserved(sample: number): boolean {
    return !Number.isNaN(this.signal.real[sample] + this.signal.imaginary[sample]);
  }

  /** The spectrum of each column of the left factor, and of each conjugated column of the right one. */
  private spectra({ left, right }: TubalFactors): ComplexVector[][] {
    return [left, right].map(({ data, shape: [, rows, rank] }, side) =>
      range(rank).map((column) => {
        const vector = complexZeros(this.padded);
        for (let row = 0; row < rows; row++) {
          vector.real[row] = data[row * rank + column];
          vector.imaginary[row] = (side === 0 ? 1 : -1) * data[(rows + row) * rank + column];
        }
        return this.fourier.forward(vector);
      }),
    );
  }

  /** H · right and Hᴴ · left for the Hankel matrix H of a padded signal, which is overwritten. */
  private products(signal: ComplexVector, model: TubalFactors, spectra: ComplexVector[][]): Tensor[] {
    const spectrum = this.fourier.forward(signal);
    return [model.left, model.right].map(({ shape }, side) => {
      const [, rows, rank] = shape;
      const product = zeros(shape);
      spectra[1 - side].forEach((other, column) => {
        const { real, imaginary } = this.fourier.inverse(addProduct(complexZeros(this.padded), spectrum, other, -1));
        for (let row = 0; row < rows; row++) {
          product.data[row * rank + column] = real[row];
          product.data[(rows + row) * rank + column] = (side === 0 ? 1 : -1) * imaginary[row];
        }
      });
      return product;
    });
  }

  /** The signal whose Hankel matrix is nearest to the model: the mean of each skew diagonal. */
  signalOf(model: TubalFactors, [left, right] = this.spectra(model)): ComplexVector {
    const total = left.reduce(
      (partial, column, n) => addProduct(partial, column, right[n], 1),
      complexZeros(this.padded),
    );
    const { real, imaginary } = this.fourier.inverse(total);
    return {
      real: this.weights.map((weight, n) => real[n] / weight),
      imaginary: this.weights.map((weight, n) => imaginary[n] / weight),
    };
  }

  /** Products with the Hankel matrix of the observed samples, divided by their share. */
  observedProducts(probe: TubalFactors): TubalFactors {
    const scaled = complexZeros(this.padded);
    for (const part of ["real", "imaginary"] as const) {
      scaled[part].set(this.signal[part].map((value, n) => (this.isObserved(n) ? value / this.share : 0)));
    }
    const [left, right] = this.products(scaled, probe, this.spectra(probe));
    return { left, right };
  }

  /** The squared misfit on observed skew diagonals over their share, plus the squared distance from a Hankel matrix. */
  gradient(model: TubalFactors): Gradient {
    const spectra = this.spectra(model);
    const estimate = this.signalOf(model, spectra);
    const derivative = complexZeros(this.padded);
    let [misfitEnergy, hankelEnergy, energy] = [0, 0, 0];
    for (const part of ["real", "imaginary"] as const) {
      estimate[part].forEach((value, n) => {
        const misfit = this.isObserved(n) ? value - this.signal[part][n] : 0;
        derivative[part][n] = misfit / this.share - value;
        misfitEnergy += (this.weights[n] * misfit * misfit) / this.share;
        hankelEnergy += this.weights[n] * value * value;
      });
    }
    const own = mapMatrices(0, [model.left, model.right], (factors) => {
      const grams = factors.map((factor) => crossProduct(factor, factor));
      energy = dot(grams[0], grams[1]) / 2;
      return factors.map((factor, side) => multiply(factor, grams[1 - side]));
    });
    // Below this share of the energy, the difference is rounding and would mislead a step rule.
    const distance = Math.max(0, energy - hankelEnergy - 1e-13 * energy);
    const parts = this.products(derivative, model, spectra).map((product, side) => add(product, own[side]));
    return { value: (misfitEnergy + distance) / 2, parts };
  }
}
