// Which pixels of each frame differ from the background.
import { Collector } from "../arrays/collector.js";
import { sizeOf } from "../arrays/shape.js";
import { median, selectInPlace } from "../arrays/statistics.js";
import type { FloatArray, NumericArray, Shape } from "../arrays/types.js";
import type { Verdict } from "./cells.js";

/** In noise levels: from where a pixel speaks for foreground, and from where its neighbours cannot overrule it. */
const THRESHOLD = 5;
const CERTAIN = 15;
/** Frames sampled for each pixel's noise level. */
const NOISE_FRAMES = 64;
/** A pixel's noise is read at this quantile of its misfits, so that the foreground may cover it most of the time. */
const QUIET = { share: 0.25, deviation: 0.3186 };
/** Frames this many pixels across get a 5 x 5 neighbourhood, smaller ones 3 x 3. */
const LARGE_FRAME = 64;

interface Video {
  readonly frames: number;
  readonly height: number;
  readonly width: number;
  readonly channels: number;
  readonly values: NumericArray;
  readonly background: FloatArray;
}

/** The root mean square misfit of each pixel of one frame, over its channels. A hole has none. */
function frameMisfits({ values, background, channels }: Video, frame: number, out: Float32Array): void {
  for (let pixel = 0, cell = frame * out.length * channels; pixel < out.length; pixel++) {
    let squares = 0;
    for (let channel = 0; channel < channels; channel++, cell++) squares += (values[cell] - background[cell]) ** 2 || 0;
    out[pixel] = Math.sqrt(squares / channels);
  }
}

/** Each pixel's noise level, which is never below the typical pixel's: leaves and screens get more room. */
function pixelNoise(video: Video, resolution: number): Float32Array {
  const [pixels, count] = [video.height * video.width, Math.min(NOISE_FRAMES, video.frames)];
  const misfits = new Float32Array(count * pixels);
  for (let n = 0; n < count; n++)
    frameMisfits(video, Math.floor(((n + 0.5) * video.frames) / count), misfits.subarray(n * pixels, (n + 1) * pixels));
  const history = new Float32Array(count);
  const levels = new Float32Array(pixels).map((_, pixel) => {
    for (let n = 0; n < count; n++) history[n] = misfits[n * pixels + pixel];
    return selectInPlace(history, Math.floor(QUIET.share * count)) / QUIET.deviation;
  });
  const typical = Math.max(median(levels), resolution);
  // Part of a high level is the foreground's own doing, so only its square root is believed.
  return levels.map((level) => Math.sqrt(typical * Math.max(level, typical)));
}

/** Sums over a window along the rows of a matrix, written transposed: two calls make a box filter. */
function sumWindows(source: Float32Array, rows: number, columns: number, reach: number, out: Float32Array): void {
  for (let row = 0; row < rows; row++) {
    let total = 0;
    for (let column = -reach; column < columns; column++) {
      if (column + reach < columns) total += source[row * columns + column + reach];
      if (column > reach) total -= source[row * columns + column - reach - 1];
      if (column >= 0) out[column * rows + row] = total;
    }
  }
}

/**
 * Objects are compact and noise is not, so each pixel votes by its misfit and its neighbourhood decides.
 * `shape` is frames x height x width, with channels last if there are any.
 */
export function findForeground(
  values: NumericArray,
  background: FloatArray,
  shape: Shape,
  resolution: number,
  sensitivity: number,
): Pick<Verdict, "flagged" | "scores"> {
  const [frames, height, width = 1] = shape;
  const video = { frames, height, width, channels: sizeOf(shape.slice(3)), values, background };
  const noise = pixelNoise(video, resolution);
  const reach = shape.length < 3 ? 0 : Math.min(height, width) >= LARGE_FRAME ? 2 : 1;
  const [scores, votes, partial, totals] = [0, 1, 2, 3].map(() => new Float32Array(height * width));
  const [flagged, flaggedScores] = [new Collector(), new Collector()];
  for (let frame = 0; frame < frames; frame++) {
    frameMisfits(video, frame, scores);
    for (let pixel = 0; pixel < scores.length; pixel++) {
      scores[pixel] /= noise[pixel];
      votes[pixel] = Math.min(2, (scores[pixel] * sensitivity) / THRESHOLD) - 1 || -1;
    }
    sumWindows(votes, height, width, reach, partial);
    sumWindows(partial, width, height, reach, totals);
    for (let pixel = 0; pixel < scores.length; pixel++) {
      // A pixel's own vote counts twice, and a narrow lead is not enough: that would widen every object by a pixel.
      if (!((totals[pixel] + votes[pixel] > 1 && scores[pixel] > 0.01) || scores[pixel] * sensitivity > CERTAIN))
        continue;
      for (
        let channel = 0, cell = (frame * scores.length + pixel) * video.channels;
        channel < video.channels;
        channel++, cell++
      ) {
        if (Number.isNaN(values[cell])) continue;
        flagged.push(cell);
        flaggedScores.push(scores[pixel]);
      }
    }
  }
  return { flagged: flagged.values, scores: new Float32Array(flaggedScores.values) };
}
