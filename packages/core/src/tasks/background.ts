import { sizeOf } from "../arrays/shape.js";
import { median } from "../arrays/statistics.js";
import type { NdArray } from "../arrays/types.js";
import { findForeground, MOST_CHANNELS } from "../detect/foreground.js";
import { InputError } from "../errors.js";
import { inWords } from "../methods/checks.js";
import type { CleanResult } from "../result/result.js";
import { resultOf } from "../result/result.js";
import type { CleanOptions } from "../run/options.js";
import { denseGrid } from "./checks.js";
import { cleanGrid } from "./clean.js";

const FEWEST_FRAMES = 3;

/**
 * Splits frames (the first axis) into background, in `lowrank`, and foreground, where `sparse` is nonzero. Frames are
 * grey, or have their colours on the last axis. Only the frame axis is low-rank, so every pixel keeps its detail.
 */
export async function background(frames: NdArray, options: CleanOptions): Promise<CleanResult> {
  const { values } = denseGrid(frames);
  const { shape } = frames;
  if (shape.length < 2 || shape.length > 4 || shape[3] > MOST_CHANNELS) {
    throw new InputError(
      `the shape is ${inWords(shape)}; give frames x height x width, with colours last if there are any`,
    );
  }
  if (shape[0] < FEWEST_FRAMES)
    throw new InputError(`there are ${shape[0]} frames on the first axis; give at least ${FEWEST_FRAMES}`);
  if (options.model === "tubal")
    throw new InputError("background has no tubal model; leave the model out, or use clean");
  const { sensitivity = 1, axes = [], method = "auto", loss = method === "auto" ? "huber" : undefined } = options;
  const matrix = { values, shape: [shape[0], sizeOf(shape.slice(1))] };
  const hints = [
    { name: "frames", ...axes[0], kind: "time", periods: [] },
    { name: "pixels", kind: "category" },
  ] as const;
  const rank = [options.rank ?? []].flat().slice(0, 1);
  const asked = { ...options, loss, rank, axes: hints, schema: { kind: "array" } } as const;
  const outcome = await cleanGrid(matrix, shape, asked, (expected, { isInteger, sample }) => {
    const resolution = isInteger ? 0.5 : 1e-4 * median(sample.values.map(Math.abs)) || 1e-30;
    return findForeground(values, expected, shape, resolution, sensitivity);
  });
  return resultOf({ ...outcome, summary: { ...outcome.summary, kind: "video" } }, options);
}
