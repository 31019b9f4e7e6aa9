import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, expect, test } from "vitest";
import { background, Random } from "../src/index.js";
import { indexOf } from "./naive.js";
import { f1 } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

/** A dark square crosses a textured scene while the light changes. */
function clip(shape, noise) {
  const random = new Random(1);
  const pixels = shape.slice(1).reduce((a, b) => a * b);
  const scene = Array.from({ length: pixels }, () => 120 + 80 * random.uniform());
  const moving = new Set();
  const data = Uint8Array.from({ length: shape[0] * pixels }, (_, cell) => {
    const [frame, row, column] = indexOf(shape, cell);
    if (row >= 8 && row < 14 && column >= frame && column < frame + 6) moving.add(cell);
    return Math.round(
      (moving.has(cell) ? 15 : scene[cell % pixels] * (1 + 0.2 * Math.sin(frame / 4))) + noise * random.normal(),
    );
  });
  return { frames: { data, shape }, moving };
}

test.each([
  { shape: [30, 24, 36], noise: 0 },
  { shape: [30, 24, 36], noise: 2 },
  { shape: [30, 24, 36, 3], noise: 2 },
])("the foreground of $shape under noise $noise is exactly where sparse is nonzero", async ({ shape, noise }) => {
  const { frames, moving } = clip(shape, noise);
  const { sparse, lowrank, cleaned } = await background(frames, { backend });
  expect(
    f1(
      [...sparse.data.keys()].filter((cell) => sparse.data[cell] !== 0),
      moving,
    ),
  ).toBe(1);
  expect(lowrank.shape).toEqual(shape);
  expect(cleaned.data.every((value) => value > 80)).toBe(true);
});

test("what is not a clip is refused", async () => {
  await expect(background({ data: new Uint8Array(18), shape: [2, 3, 3] }, { backend })).rejects.toThrow(/at least 3/);
  await expect(background({ data: new Uint8Array(600), shape: [4, 5, 3, 10] }, { backend })).rejects.toThrow(
    /colours last/,
  );
});

test("a long clip, whose background is found on a sample, follows a light that changes over part of the scene", async () => {
  const [shape, random] = [[280, 40, 48], new Random(2)];
  const scene = Array.from({ length: 40 * 48 }, () => 100 + 60 * random.uniform());
  const truth = Float64Array.from(
    { length: 280 * scene.length },
    (_, cell) =>
      scene[cell % scene.length] * (1 + 0.4 * +(cell % 48 > 20) * Math.sin(Math.floor(cell / scene.length) / 30)),
  );
  const isMoving = (cell) =>
    Math.abs((cell % 48) - (Math.floor(cell / scene.length) % 48)) < 3 && cell % scene.length < 480;
  const data = Uint8Array.from(truth, (value, cell) => Math.round((isMoving(cell) ? 10 : value) + random.normal()));
  const { lowrank, summary } = await background({ data, shape }, { backend });
  expect(summary.rank).toEqual([2, 2]);
  expect(lowrank.data.reduce((sum, value, cell) => sum + Math.abs(value - truth[cell]), 0) / truth.length).toBeLessThan(
    0.4,
  );
});
