import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, describe, expect, test } from "vitest";
import { apply, clean, modelFromArrays, modelToArrays, Random } from "../src/index.js";
import { indexOf } from "./naive.js";
import { f1 } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const PHOTO = [48, 56, 3];
const CLIP = [12, 32, 36];

/** Bytes with a little grain, from the light at each index. */
function draw(shape, lightAt, grain = 1) {
  const [random, length] = [new Random(1), shape.reduce((a, b) => a * b)];
  const at = (_, cell) => Math.round(lightAt(...indexOf(shape, cell)) + grain * random.normal());
  return { data: Uint8Array.from(Uint8ClampedArray.from({ length }, at)), shape };
}

const glow = (row, column, [y, x], width) => Math.exp(-((row - y) ** 2 + (column - x) ** 2) / (2 * width ** 2));
/** Shading, curved ripples and a disc with a soft edge. It has no low rank. */
const scene = (row, column, colour = 0) =>
  90 +
  15 * colour +
  35 * Math.sin(row / 9 + column / 13 + colour / 2) +
  12 * Math.sin((row * column) / 150) +
  50 / (1 + Math.exp(1.5 * (Math.hypot(row - 20, column - 24) - 10)));

const photo = draw(PHOTO, scene);
const clip = draw(CLIP, (frame, row, column) => scene(row, column + frame / 2));
const isOutside = ([row, column]) => Math.hypot(row - 24, column - 28) > 17;
const object = { ...photo, data: photo.data.map((value, cell) => (isOutside(indexOf(PHOTO, cell)) ? 0 : value)) };

/** `wrongAt` gives a cell's wrong value, or nothing. */
async function restore(truth, wrongAt, options = {}) {
  const data = truth.data.map((value, cell) => wrongAt(indexOf(truth.shape, cell), value) ?? value);
  const result = await clean({ data, shape: truth.shape }, { backend, ...options });
  const cells = [...data.keys()];
  const errorOf = (values) => Math.sqrt(cells.reduce((sum, cell) => sum + (values[cell] - truth.data[cell]) ** 2, 0));
  return {
    result,
    wrong: new Set(cells.filter((cell) => data[cell] !== truth.data[cell])),
    changed: cells.filter((cell) => result.cleaned.data[cell] !== data[cell]),
    errorLeft: errorOf(result.cleaned.data) / errorOf(data),
  };
}

describe("wrong cells", () => {
  test.each([
    ["salt and pepper", 0.3, (random) => (random.uniform() < 0.5 ? 0 : 255)],
    ["random values", 0.1, (random) => Math.floor(256 * random.uniform())],
  ])("%s in %d of the cells are found and mended", async (_, share, wrongValue) => {
    const random = new Random(2);
    const { result, wrong, changed, errorLeft } = await restore(photo, () =>
      random.uniform() < share ? wrongValue(random) : undefined,
    );
    expect(result.summary.kind).toBe("picture");
    expect(f1(changed, wrong)).toBeGreaterThan(0.95);
    expect(errorLeft).toBeLessThan(0.05);
    // Cells that touch make one event.
    expect(result.events.length).toBeLessThan(0.8 * wrong.size);
  });

  test("pepper is told from a black background", async () => {
    const random = new Random(2);
    const speck = () => (random.uniform() < 0.3 ? 255 * Math.round(random.uniform()) : undefined);
    const { wrong, changed, errorLeft } = await restore(object, speck, { schema: { kind: "picture" } });
    expect(f1(changed, wrong)).toBeGreaterThan(0.95);
    expect(errorLeft).toBeLessThan(0.15);
  });

  test("stay with a sensitivity of 0", async () => {
    const { changed } = await restore(photo, ([row, column]) => (row === 9 && column === 9 ? 255 : undefined), {
      sensitivity: 0,
    });
    expect(changed).toEqual([]);
  });
});

describe("wrong groups", () => {
  const random = new Random(3);
  const noisyFrame = ([frame]) => (frame === 5 ? Math.floor(256 * random.uniform()) : undefined);
  test.each([
    ["a dead column", photo, ([, column]) => (column === 40 ? 0 : undefined)],
    ["a stripe of two rows", photo, ([row], value) => (row === 35 || row === 36 ? value + 40 : undefined)],
    ["a frame of noise", clip, noisyFrame, { schema: { axes: [{ role: "time" }] } }],
  ])("%s is replaced whole, and nothing else", async (_, truth, wrongAt, options = {}) => {
    const { result, wrong, changed, errorLeft } = await restore(truth, wrongAt, options);
    expect(f1(changed, wrong)).toBeGreaterThan(0.98);
    expect(errorLeft).toBeLessThan(0.1);
    expect(result.events.length).toBeLessThan(10);
  });

  test("a frame of noise is only listed where the axis of time is a guess", async () => {
    const { result, changed } = await restore(clip, noisyFrame);
    expect(changed).toEqual([]);
    expect(result.events).toMatchObject([{ start: "5", end: "5", kind: "noise", action: "kept" }]);
  });
});

describe("an undamaged picture stays as it is", () => {
  const random = new Random(4);
  const stars = Array.from({ length: 12 }, () => [48, 56, 180].map((most) => most * random.uniform()));
  const starlight = (row, column) =>
    stars.reduce((sum, star) => sum + (40 + star[2]) * glow(row, column, star, 1.2), 0);
  test.each([
    ["a photograph", photo],
    ["a clip", clip],
    ["stars", draw(PHOTO, (row, column) => 12 + starlight(row, column), 2)],
    ["a burnt highlight", draw(PHOTO, (y, x, colour) => scene(y, x, colour) + 300 * glow(y, x, [30, 40], 1.5))],
    ["an object on black", object],
  ])("%s", async (_, picture) => {
    // As a picture's file says. A bare array of stars is too rough to be taken for one.
    const schema = { kind: picture === clip ? "video" : "picture" };
    expect((await restore(picture, () => undefined, { schema })).changed).toEqual([]);
  });

  test("where some of a pixel's colours are holes", async () => {
    const data = Float64Array.from(photo.data, (value) => (random.uniform() < 0.3 ? Number.NaN : value));
    const { summary } = await clean({ data, shape: PHOTO }, { backend });
    expect([summary.kind, summary.cellsFlagged]).toEqual(["picture", 0]);
  });
});

describe("maps of one rugged place under clouds", () => {
  const [random, shape] = [new Random(5), [30, 24, 28]];
  const ground = Array.from({ length: 24 * 28 }, () => 5 * random.normal());
  const days = Array.from({ length: shape[0] }, () => Array.from({ length: 6 }, () => random.uniform()));
  const cells = Array.from({ length: 30 * 24 * 28 }, (_, cell) => indexOf(shape, cell));
  const truth = cells.map(([day, y, x]) => {
    const [a, b, c, d] = days[day];
    return 2 * y + ground[28 * y + x] + Math.sin((a * y + b * x) / 4 + 6 * c) + d + 0.02 * random.normal();
  });
  const isCloudy = ([day, y, x]) => Math.hypot(y - 24 * days[day][4], x - 28 * days[day][5]) < 6;
  const data = Float64Array.from(truth, (value, cell) => (isCloudy(cells[cell]) ? Number.NaN : value));
  const axes = [{ role: "time" }, { role: "space" }, { role: "space" }];
  const errorOf = ({ cleaned }) => {
    const errors = [...cleaned.data].flatMap((value, cell) => (isCloudy(cells[cell]) ? value - truth[cell] : []));
    return errors.reduce((sum, error) => sum + Math.abs(error), 0) / errors.length;
  };

  test("keep what is sharp in every map, and lose what is so in one", async () => {
    const cell = data.findIndex((value, at) => at > 5000 && value > 0);
    const { anomalies } = await clean(
      { data: data.with(cell, 150), shape },
      { backend, schema: { kind: "maps", axes } },
    );
    expect([...anomalies.cell]).toEqual([cell]);
  });

  test("are filled far better than by each pixel's mean, with the error foreseen, and so by the saved model", async () => {
    const result = await clean({ data, shape }, { backend, schema: { kind: "maps", axes } });
    // Each pixel's mean misses by about 0.7.
    expect(errorOf(result)).toBeLessThan(0.1);
    expect(Math.abs(Math.log2(result.summary.holdoutError / errorOf(result)))).toBeLessThan(1);
    const model = modelFromArrays(modelToArrays(result.model));
    expect(errorOf(await apply(model, { data, shape }, { backend }))).toBeLessThan(0.2);
  });
});

test.each([Float64Array, Float32Array])("an odd line that an exact fit bears out stays, in %o", async (Values) => {
  const random = new Random(3);
  const [rows, columns] = [60, 50].map((length) =>
    Array.from({ length }, (_, n) => [1 + Math.sin(n / 9) ** 2, 1 + 0.05 * random.uniform() + n / length]),
  );
  rows[20] = [0.3, 0.4];
  const truth = Values.from(rows.flatMap(([a, b]) => columns.map(([c, d]) => a * c + b * d)));
  const data = truth.map((value) => (random.uniform() < 0.1 ? Number.NaN : value));
  const { cleaned, summary } = await clean({ data, shape: [60, 50] }, { backend, schema: { kind: "picture" } });
  expect(summary.cellsFlagged).toBe(0);
  expect(Math.max(...truth.map((value, cell) => Math.abs(value - cleaned.data[cell])))).toBeLessThan(1e-4);
});
