import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Random } from "@lowrank/core";
import { renderReport } from "../src/index.js";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** Returns what writes a result's report and opens it. */
export function opener(open, folder) {
  let count = 0;
  return async ({ input, result, axes }, options?, context?) => {
    const path = join(folder, `${count++}.html`);
    writeFileSync(path, renderReport(input, result, { axes, ...options }));
    const page = await open(pathToFileURL(path).href, context);
    await page.locator("#convergence svg").waitFor();
    return page;
  };
}

export const timeAt = (step) => new Date(Date.UTC(2024, 0, 1, 0, 10 * step)).toISOString().slice(0, 16);

/** A table of true values by name, with NaN for a hole, and its result. A fault is `{ series, from, to, reads, ...event }`. */
export function seriesResult(columns, faults = []) {
  const names = Object.keys(columns);
  const shape = [columns[names[0]].length, names.length];
  const data = new Float64Array(shape[0] * shape[1]).map(
    (_, n) => columns[names[n % shape[1]]][Math.floor(n / shape[1])],
  );
  const [cleaned, status] = [data.map((value) => value || 0), Uint8Array.from(data, Number.isNaN)];
  const events = faults.map(({ series, from, to = from, reads, action = "replaced", ...more }) => {
    const [firstCell, lastCell] = [from, to].map((step) => step * shape[1] + names.indexOf(series));
    for (let cell = firstCell; cell <= lastCell; cell += shape[1]) {
      [data[cell], status[cell]] = [reads, action === "kept" ? 3 : 2];
      if (action === "kept") cleaned[cell] = reads;
    }
    const place = { series, start: timeAt(from), end: timeAt(to), cells: to - from + 1, firstCell, lastCell };
    return { ...place, kind: "spike", action, score: 9, ...more };
  });
  const { result } = plantedResult([2, 2], { holes: 0, outliers: 0 });
  Object.assign(result, { cleaned: { data: cleaned, shape }, status: { data: status, shape }, events });
  result.summary.eventAxis = 0;
  const axes = [
    { name: "time", kind: "time", label: timeAt },
    { name: "column", kind: "variable", label: (n) => names[n] },
  ];
  return { input: { data, shape }, result, axes };
}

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
