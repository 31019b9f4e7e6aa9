// Independent, slow answers that the tests compare with.
import { Random } from "../src/arrays/random.js";

export const indexOf = (shape, cell) =>
  shape.map((length, axis) => Math.floor(cell / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % length);

/** A Tucker model's cells, straight from the definition. */
export function naiveTucker({ core, factors }) {
  const shape = factors.map((factor) => factor.shape[0]);
  const terms = Array.from(core.data, (_, entry) => indexOf(core.shape, entry));
  const data = Float64Array.from({ length: shape.reduce((a, b) => a * b, 1) }, (_, cell) => {
    const at = indexOf(shape, cell);
    const term = (entry) => factors.reduce((p, { data }, k) => p * data[at[k] * core.shape[k] + terms[entry][k]], 1);
    return core.data.reduce((sum, value, entry) => sum + value * term(entry), 0);
  });
  return { data, shape };
}

export function randomTucker(shape, rank, random = new Random(1)) {
  const factors = shape.map((length, axis) => random.normalTensor([length, rank[axis]]));
  return { kind: "tucker", core: random.normalTensor(rank), factors };
}

export function relativeError(actual, expected) {
  let [misfit, size] = [0, 0];
  for (let n = 0; n < expected.length; n++) {
    misfit += (actual[n] - expected[n]) ** 2;
    size += expected[n] ** 2;
  }
  return Math.sqrt(misfit / size);
}

/** The cells of a dense array that are not holes. */
export function listOf({ data, shape }) {
  const cells = [...data.keys()].filter((cell) => !Number.isNaN(data[cell]));
  const indices = shape.map((_, axis) => Int32Array.from(cells, (cell) => indexOf(shape, cell)[axis]));
  return { shape, indices, values: Float64Array.from(cells, (cell) => data[cell]) };
}
