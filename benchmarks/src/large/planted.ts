// Arrays of Tucker rank 5 that are written, and checked, one fibre at a time.
import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { Random, type Shape } from "@lowrank/core";

const RANK = 5;
const HEADER_BYTES = 128;
const [HOLES, OUTLIERS, NOISE] = [0.3, 0.02, 0.1];

export class Planted {
  private readonly random = new Random(1);
  private readonly core = this.random.normalTensor([RANK, RANK, RANK]).data;
  private readonly factors: Float64Array[];

  constructor(readonly shape: Shape) {
    this.factors = shape.map((length) => this.random.normalTensor([length, RANK]).data);
  }

  /** The core contracted with row `i` of the first factor and row `j` of the second. */
  private weights(i: number, j: number): Float64Array {
    const [core, [first, second], weights] = [this.core, this.factors, new Float64Array(RANK)];
    for (let a = 0, n = 0; a < RANK; a++) {
      for (let b = 0; b < RANK; b++) {
        const product = first[i * RANK + a] * second[j * RANK + b];
        for (let c = 0; c < RANK; c++) weights[c] += product * core[n++];
      }
    }
    return weights;
  }

  private finish(weights: Float64Array, k: number): number {
    const last = this.factors[2];
    let value = 0;
    for (let c = 0; c < RANK; c++) value += weights[c] * last[k * RANK + c];
    return value;
  }

  at(i: number, j: number, k: number): number {
    return this.finish(this.weights(i, j), k);
  }

  /** A float32 `.npy` file with holes, outliers and even noise. */
  writeDense(path: string): void {
    const [rows, columns, layers] = this.shape;
    const text = `{'descr': '<f4', 'fortran_order': False, 'shape': (${this.shape.join(", ")}), }`;
    const descriptor = openSync(path, "w");
    writeFileSync(descriptor, `\x93NUMPY\x01\x00\x76\x00${text.padEnd(HEADER_BYTES - 11)}\n`, "latin1");
    const row = new Float32Array(columns * layers);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < columns; j++) this.fillFibre(row.subarray(j * layers, (j + 1) * layers), this.weights(i, j));
      writeFileSync(descriptor, row);
    }
    closeSync(descriptor);
  }

  private fillFibre(fibre: Float32Array, weights: Float64Array): void {
    for (let k = 0; k < fibre.length; k++) {
      const draw = this.random.uniform();
      const error = (draw < OUTLIERS ? 100 : NOISE) * (2 * ((draw * 4096) % 1) - 1);
      fibre[k] = draw > 1 - HOLES ? Number.NaN : this.finish(weights, k) + error;
    }
  }

  /** The relative error of a cleaned float32 file, on the cells that were holes in 200 fibres of the input. */
  errorOfFills(inputPath: string, cleanedPath: string): number {
    const [rows, columns, layers] = this.shape;
    const [descriptors, random] = [[inputPath, cleanedPath].map((path) => openSync(path, "r")), new Random(2)];
    let [misfit, energy] = [0, 0];
    for (let fibre = 0; fibre < 200; fibre++) {
      const [i, j] = [random.integer(rows), random.integer(columns)];
      const [input, cleaned] = descriptors.map((descriptor) => {
        const values = new Float32Array(layers);
        readSync(descriptor, values, 0, values.byteLength, HEADER_BYTES + (i * columns + j) * values.byteLength);
        return values;
      });
      for (const k of input.keys()) {
        if (!Number.isNaN(input[k])) continue;
        misfit += (cleaned[k] - this.at(i, j, k)) ** 2;
        energy += this.at(i, j, k) ** 2;
      }
    }
    for (const descriptor of descriptors) closeSync(descriptor);
    return Math.sqrt(misfit / energy);
  }

  /** A `.tns` file of about so many cells at random, with their exact values. */
  writeList(path: string, count: number): void {
    const [rows, columns, layers] = this.shape;
    const [size, descriptor] = [rows * columns * layers, openSync(path, "w")];
    const skip = (): number => this.random.failures(count / size);
    let lines: string[] = [];
    for (let cell = skip(); cell < size; cell += 1 + skip()) {
      const [i, j, k] = [Math.floor(cell / layers / columns), Math.floor(cell / layers) % columns, cell % layers];
      if (lines.push(`${i + 1} ${j + 1} ${k + 1} ${this.at(i, j, k).toPrecision(10)}\n`) < 10_000) continue;
      writeFileSync(descriptor, lines.join(""));
      lines = [];
    }
    writeFileSync(descriptor, lines.join(""));
    closeSync(descriptor);
  }
}
