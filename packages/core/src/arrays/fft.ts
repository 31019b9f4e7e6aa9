export interface ComplexVector {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export const complexZeros = (length: number): ComplexVector => ({
  real: new Float64Array(length),
  imaginary: new Float64Array(length),
});

/** The discrete Fourier transform of a length that is a power of two, and its inverse. Both work in place. */
export function fourierPair(length: number): Record<"forward" | "inverse", (vector: ComplexVector) => ComplexVector> {
  const angles = Float64Array.from({ length: length / 2 }, (_, n) => (-2 * Math.PI * n) / length);
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  const reversed = new Int32Array(length);
  for (let n = 1; n < length; n++) reversed[n] = (reversed[n >> 1] >> 1) | (n & 1 ? length >> 1 : 0);

  function transform(real: Float64Array, imaginary: Float64Array, factor: number): void {
    for (const part of [real, imaginary]) {
      const source = part.slice();
      for (let n = 0; n < length; n++) part[n] = factor * source[reversed[n]];
    }
    for (let half = 1, stride = length >> 1; half < length; half *= 2, stride >>= 1) {
      for (let start = 0; start < length; start += 2 * half) {
        for (let low = start, high = start + half, turn = 0; low < start + half; low++, high++, turn += stride) {
          const turnedReal = real[high] * cosines[turn] - imaginary[high] * sines[turn];
          const turnedImaginary = real[high] * sines[turn] + imaginary[high] * cosines[turn];
          real[high] = real[low] - turnedReal;
          imaginary[high] = imaginary[low] - turnedImaginary;
          real[low] += turnedReal;
          imaginary[low] += turnedImaginary;
        }
      }
    }
  }
  return {
    forward(vector) {
      transform(vector.real, vector.imaginary, 1);
      return vector;
    },
    inverse(vector) {
      // Exchanging the two parts conjugates the transform.
      transform(vector.imaginary, vector.real, 1 / length);
      return vector;
    },
  };
}
