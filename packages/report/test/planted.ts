import { Random } from "@lowrank/core";

/** A damaged array and the result that a perfect `clean` would give for it. */
export function plantedResult(shape, { holes = 0.1, outliers = 0.002, bounds = false } = {}) {
  const random = new Random(1);
  const wave = (axis, index) => 2 + Math.sin(index / (3 + 4 * axis));
  let truth = Float64Array.of(1);
  for (const [axis, length] of shape.entries()) {
    const outer = truth;
    truth = new Float64Array(outer.length * length).map(
      (_, n) => outer[Math.floor(n / length)] * wave(axis, n % length),
    );
  }
  const flagged = [];
  const data = truth.map((value, cell) => {
    if (random.uniform() < holes) return Number.NaN;
    return random.uniform() < outliers && flagged.push(cell) ? value + 20 : value;
  });
  const column = (of) => Float64Array.from(flagged, of);
  const shifted = (by) => (bounds ? { data: truth.map((value) => value + by), shape } : undefined);
  const result = {
    cleaned: { data: truth, shape },
    lowrank: { data: truth, shape },
    lower: shifted(-1),
    upper: shifted(1),
    anomalies: {
      cell: column((cell) => cell),
      observed: column((cell) => data[cell]),
      expected: column((cell) => truth[cell]),
      score: column(() => 40),
    },
    status: {
      data: Uint8Array.from(data, (value, cell) => (Number.isNaN(value) ? 1 : value === truth[cell] ? 0 : 2)),
      shape,
    },
    model: {
      shape,
      factors: shape.map((length, axis) => ({
        data: Float64Array.from({ length }, (_, index) => wave(axis, index)),
        shape: [length, 1],
      })),
      spectra: shape.map(() => Float64Array.of(100)),
    },
    summary: {
      shape,
      model: "tucker",
      rank: shape.map(() => 1),
      method: "auto",
      loss: "huber",
      backend: "js",
      iterations: 30,
      stopReason: "converged",
      holdoutError: 0.25,
      baselineError: 1.5,
      holesFilled: data.filter(Number.isNaN).length,
      cellsFlagged: flagged.length,
      outlierSlices: [],
      warnings: [],
      seconds: 1,
    },
    history: Array.from({ length: 30 }, (_, n) => ({
      stage: "fitting",
      iteration: n,
      loss: 2 ** -n,
      fraction: n / 30,
    })),
  };
  return { input: { data, shape }, result };
}
