// What every estimator must do, whatever its method.
import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { cellsAt } from "../src/arrays/shape.js";
import { takeSlices } from "../src/arrays/tensor.js";
import { baselines } from "../src/fill/blend/baselines.js";
import { blendOf } from "../src/fill/blend/blend.js";
import { alone } from "../src/fill/blend/members.js";
import { predictorOf } from "../src/fill/blend/predictor.js";
import { loadBlend } from "../src/fill/blend/stored.js";
import { ESTIMATORS } from "../src/fill/estimators/list.js";
import { SavedReader } from "../src/fill/estimators/saved.js";
import { holdOut } from "../src/fill/holdout/hold-out.js";
import { scaleNewSlices, unscaleValues } from "../src/fill/scaling.js";
import { survey } from "../src/fill/survey.js";
import { Run } from "../src/run/run.js";
import { inferSchema } from "../src/schema/infer/index.js";
import { damage, holesOf, lowRank, mapCells, meanError } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const [ROWS, COLUMNS] = [300, 8];
/** Each estimator gets the table in a form that suits it. */
const axesFor = ({ name }) => [
  { kind: /mixture|trees|factorization/.test(name) ? "category" : "time" },
  { kind: "variable" },
];
function gridFor({ name }, { data: values, shape }) {
  return name === "factorization" ? { values, ...cellsAt(shape, [...values.keys()]) } : { values, shape };
}
const asked = { method: "auto", lowRankOnly: false };
const levels = lowRank([2, COLUMNS], 2).data;
const truth = mapCells(
  { data: new Float64Array(ROWS * COLUMNS), shape: [ROWS, COLUMNS] },
  (_, [row, column]) => levels[column] * (5 + Math.sin(row / 9)) + levels[COLUMNS + column] * Math.cos(row / 23),
);
const given = damage(truth, { holes: 0.2, noise: 0.005 });
const holes = holesOf(given);

const surveyed = (grid, estimator, run) => survey(grid, inferSchema(grid, { axes: axesFor(estimator) }), run);

async function fitWith(estimator, array, options = {}) {
  const run = new Run({ backend, ...options });
  const problem = holdOut(surveyed(gridFor(estimator, array), estimator, run), asked, run);
  const { medians: start } = await baselines(problem, run);
  const fit = await estimator.fit(problem, run, start);
  const estimate = await blendOf(problem, alone(fit), start.heldOut);
  const predictor = await predictorOf(estimate, run);
  return { ...predictor, data: unscaleValues(problem.grid, problem.scaling, Float64Array.from(estimate.expected)) };
}

describe.each(ESTIMATORS)("$name", (estimator) => {
  let plain;
  beforeAll(async () => {
    plain = await fitWith(estimator, given);
  });
  const errorOf = (filled) => meanError(holes, filled, truth);

  test("gives the same bytes twice", async () => {
    expect((await fitWith(estimator, given)).data).toEqual(plain.data);
    expect(backend.liveBuffers + backend.singlePrecision.liveBuffers).toBe(0);
  });

  test("leaves the problem as it was, so that it can run beside another", async () => {
    const run = new Run({ backend });
    const problem = holdOut(surveyed(gridFor(estimator, given), estimator, run), asked, run);
    const [before, { medians: start }] = [problem.grid.values.slice(), await baselines(problem, run)];
    const fill = async () => (await (await estimator.fit(problem, run.part(estimator.name), start)).finish()).expected;
    const [first, second] = await Promise.all([fill(), fill()]);
    expect(second).toEqual(first);
    expect(problem.grid.values).toEqual(before);
  });

  test("does not depend on the columns' units", async () => {
    const unit = ([, column]) => 2 ** (7 * column - 20);
    const { data } = await fitWith(
      estimator,
      mapCells(given, (value, at) => value * unit(at)),
    );
    const back = mapCells({ ...given, data }, (value, at) => value / unit(at));
    expect(meanError(holes, back, plain)).toBeLessThan(1e-6);
  });

  test("fills as well with the columns in another order", async () => {
    const mirror = ({ data }) => mapCells(given, (_, [row, column]) => data[row * COLUMNS + COLUMNS - 1 - column]);
    const ratio = errorOf(mirror(await fitWith(estimator, mirror(given)))) / errorOf(plain);
    expect(Math.abs(Math.log(ratio))).toBeLessThan(0.2);
  });

  test("is not upset by an empty row and column", async () => {
    const { data } = await fitWith(
      estimator,
      mapCells(given, (value, [row, column]) => (row === 50 || column === 3 ? Number.NaN : value)),
    );
    const others = holes.filter((cell) => cell % COLUMNS !== 3);
    expect(meanError(others, { data }, truth)).toBeLessThan(1.5 * meanError(others, plain, truth));
  });

  test("fills new rows once it is saved and loaded", async () => {
    const { saved, noise, problem: old } = plain;
    const { data: values, shape } = takeSlices(given, 0, 0, 100);
    const run = new Run({ backend });
    const found = surveyed({ values, shape }, estimator, run);
    const problem = holdOut(found, asked, run, {
      loss: old.loss,
      scaling: scaleNewSlices(old.scaling, found.sample, 0),
    });
    const newNoise = { ...noise, levels: noise.levels.with(0, noise.levels[0].slice(0, 100)) };
    const opened = loadBlend(new SavedReader(structuredClone(saved)));
    const { medians: start } = await baselines(problem, run);
    const fit = await (opened.mix?.members[0].model ?? opened.plain).extend(problem, run, 0, newNoise, start);
    const data = unscaleValues(problem.grid, problem.scaling, Float64Array.from((await fit.finish()).expected));
    const first = holes.filter((cell) => cell < values.length);
    expect(meanError(first, { data }, truth)).toBeLessThan(1.5 * meanError(first, plain, truth));
  });

  test.skipIf(estimator.name === "medians")("stops when it is cancelled, and frees its buffers", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort(new Error("enough")) };
    await expect(fitWith(estimator, given, options)).rejects.toThrow("enough");
    expect(backend.liveBuffers + backend.singlePrecision.liveBuffers).toBe(0);
  });
});
