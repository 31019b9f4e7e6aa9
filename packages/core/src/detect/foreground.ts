// Which pixels of each frame differ from the background. Leaves and water have several looks, so a pixel's misfit is
// compared with its misfits in other frames, and not with zero (the k nearest neighbours of Zivkovic and van der Heijden 2006).

import { evenlySpread } from "../arrays/grid.js";
import { joined } from "../arrays/permute.js";
import { range, sizeOf } from "../arrays/shape.js";
import { median, quantile, selectInPlace, sum } from "../arrays/statistics.js";
import type { FloatArray, NumericArray, Shape } from "../arrays/types.js";
import { helper, loop, parallelLoop } from "../loops/index.js";
import type { Verdict } from "./cells.js";

/** In noise levels, which are twice the usual distance: from where a pixel speaks for foreground, and from where its neighbours cannot overrule it. */
const THRESHOLD = 5;
const CERTAIN = 15;
/** A look belongs to the background if a pixel has it in more than so many of so many frames, or in half of a shorter clip. */
const LOOKS = { frames: 30, alike: 10 };
/** The usual distance is read on so many pixels, at a quantile that leaves the foreground room. */
const USUAL = { pixels: 499, share: 0.4 };
/** Below this score a pixel is surely background, and a rough distance will do. */
const QUIET = 3;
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

/** Each pixel's misfits in a few frames. A hole has none. */
interface Looks {
  readonly video: Video;
  readonly count: number;
  readonly misfits: Float32Array;
  /** For each pixel, the distance of a misfit of zero. */
  readonly radii: Float32Array;
}

export const MOST_CHANNELS = 4;
/** The misfit that is being looked at. */
const own = new Float32Array(MOST_CHANNELS);
const distances = new Float32Array(LOOKS.frames);
const TASK_PIXELS = 1024;
/** The frames that are scored at once, a task each. */
const BATCH = 16;

const frameAt = ({ video, count }: Looks, n: number): number => (((n + 0.5) * video.frames) / count) | 0;

/** Takes up a pixel's misfit in a frame, and returns its root mean square. */
function look(
  { values, background, height, width, channels }: Video,
  frame: number,
  pixel: number,
  misfit: Float32Array,
): number {
  let squares = 0;
  for (let channel = 0, cell = (frame * height * width + pixel) * channels; channel < channels; channel++, cell++) {
    const difference = values[cell] - background[cell];
    misfit[channel] = Number.isNaN(difference) ? 0 : difference;
    squares += misfit[channel] * misfit[channel];
  }
  return channels === 1 ? Math.abs(misfit[0]) : Math.sqrt(squares / channels);
}

/** How far one must go from a misfit, to meet a background's share of the pixel's looks. */
const distance = helper(
  ({ video: { channels }, count, misfits }: Looks, pixel: number, misfit: Float32Array): number => {
    const alike = Math.min(LOOKS.alike, (count - 1) >> 1);
    if (channels === 1) {
      // Grey looks are in order, so the nearest ones lie side by side.
      let first = pixel * count;
      for (let left = count - alike; left > 1; left -= left >> 1) {
        const next = first + (left >> 1);
        first += (left >> 1) & -(misfit[0] - misfits[next - 1] > misfits[next + alike] - misfit[0]);
      }
      return Math.max(misfit[0] - misfits[first], misfits[first + alike] - misfit[0]);
    }
    for (let n = 0, at = pixel * count * channels; n < count; n++) {
      let squares = 0;
      for (let channel = 0; channel < channels; channel++) squares += (misfit[channel] - misfits[at++]) ** 2;
      distances[n] = squares;
    }
    return Math.sqrt(selectInPlace(distances.subarray(0, count), alike) / channels);
  },
  () => [LOOKS, distances, selectInPlace],
);

const gatherLooks = parallelLoop(
  (task: number, looks: Looks): void => {
    const { video, count, misfits, radii } = looks;
    const { channels } = video;
    for (let pixel = task * TASK_PIXELS; pixel < Math.min(radii.length, (task + 1) * TASK_PIXELS); pixel++) {
      for (let n = 0; n < count; n++) {
        look(video, frameAt(looks, n), pixel, own);
        let at = pixel * count + n;
        for (; channels === 1 && at > pixel * count && misfits[at - 1] > own[0]; at--) misfits[at] = misfits[at - 1];
        for (let channel = 0; channel < channels; channel++) misfits[at * channels + channel] = own[channel];
      }
      radii[pixel] = distance(looks, pixel, own.fill(0));
    }
  },
  () => [TASK_PIXELS, distance, frameAt, look, own],
);

const usualDistance = loop(
  (looks: Looks): number => {
    const all = new Float64Array(looks.count);
    const usualAt = (pixel: number): number => {
      for (let n = 0; n < looks.count; n++) {
        look(looks.video, frameAt(looks, n), pixel, own);
        all[n] = distance(looks, pixel, own);
      }
      return quantile(all, USUAL.share);
    };
    return median(evenlySpread(looks.radii.length, USUAL.pixels).map(usualAt));
  },
  () => [USUAL, distance, evenlySpread, frameAt, look, median, own, quantile],
);

/** In noise levels. It is 0 where the background is met exactly. */
const scoreOf = helper(
  (looks: Looks, frame: number, pixel: number, noise: number, misfit: Float32Array): number => {
    const size = look(looks.video, frame, pixel, misfit);
    const radius = looks.radii[pixel];
    if (size + radius < QUIET * noise) return size && Math.max(size, radius) / noise;
    return size && distance(looks, pixel, misfit) / noise;
  },
  () => [QUIET, distance, look],
);

/** out[n] = the sum of the `source` within `reach` steps of `stride` from n. */
function sumWindows(out: Float32Array, source: Float32Array, stride: number, reach: number): void {
  out.set(source);
  for (let shift = stride; shift <= reach * stride; shift += stride) {
    for (let n = shift; n < out.length; n++) out[n] += source[n - shift];
    for (let n = shift; n < out.length; n++) out[n - shift] += source[n];
  }
}

interface Terms {
  readonly noise: number;
  readonly sensitivity: number;
  /** Of a pixel's neighbourhood. */
  readonly reach: number;
}

/** The foreground of a batch of frames. Each frame has room for all its pixels, of which `counts` are used. */
interface Found {
  readonly pixels: Int32Array;
  readonly scores: Float32Array;
  readonly counts: Int32Array;
}

const judgeFrame = parallelLoop(
  (task: number, first: number, looks: Looks, { noise, sensitivity, reach }: Terms, found: Found): void => {
    const [{ width }, { length }] = [looks.video, looks.radii];
    const scores = found.scores.subarray(task * length, (task + 1) * length);
    const [votes, partial, totals] = [new Float32Array(length), new Float32Array(length), new Float32Array(length)];
    for (let pixel = 0; pixel < length; pixel++) scores[pixel] = scoreOf(looks, first + task, pixel, noise, own);
    for (let pixel = 0; pixel < length; pixel++) {
      const vote = (scores[pixel] * sensitivity) / THRESHOLD - 1;
      // No opinion counts against.
      votes[pixel] = vote > 1 ? 1 : vote > 0 || vote < 0 ? vote : -1;
    }
    for (let row = 0; row < length; row += width)
      sumWindows(partial.subarray(row, row + width), votes.subarray(row, row + width), 1, reach);
    sumWindows(totals, partial, width, reach);
    let count = 0;
    for (let pixel = 0; pixel < length; pixel++) {
      // A pixel's own vote counts twice, and a narrow lead is not enough: that would widen every object by a pixel.
      if (!((totals[pixel] + votes[pixel] > 1 && scores[pixel] > 0.01) || scores[pixel] * sensitivity > CERTAIN))
        continue;
      found.pixels[task * length + count] = pixel;
      scores[count++] = scores[pixel];
    }
    found.counts[task] = count;
  },
  () => [CERTAIN, THRESHOLD, own, scoreOf, sumWindows],
);

/** The observed cells of those pixels. */
const cellsIn = loop(
  (
    { values, height, width, channels }: Video,
    first: number,
    { pixels, scores, counts }: Found,
  ): Pick<Verdict, "flagged" | "scores"> => {
    const most = sum(counts) * channels;
    const [flagged, theirs] = [new Float64Array(most), new Float32Array(most)];
    let count = 0;
    for (let n = 0; n < counts.length; n++)
      for (let at = n * height * width; at < n * height * width + counts[n]; at++)
        for (
          let channel = 0, cell = ((first + n) * height * width + pixels[at]) * channels;
          channel < channels;
          channel++, cell++
        ) {
          flagged[count] = cell;
          theirs[count] = scores[at];
          count += +!Number.isNaN(values[cell]);
        }
    return { flagged: flagged.subarray(0, count), scores: theirs.subarray(0, count) };
  },
  () => [sum],
);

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
  const [size, count] = [height * width, Math.min(LOOKS.frames, frames)];
  const looks = {
    video,
    count,
    misfits: new Float32Array(size * count * video.channels),
    radii: new Float32Array(size),
  };
  gatherLooks(Math.ceil(size / TASK_PIXELS), looks);
  const reach = shape.length < 3 ? 0 : Math.min(height, width) >= LARGE_FRAME ? 2 : 1;
  const terms = { noise: Math.max(2 * usualDistance(looks), resolution), sensitivity, reach };
  const room = size * Math.min(BATCH, frames);
  const [pixels, scores] = [new Int32Array(room), new Float32Array(room)];
  const parts = range(Math.ceil(frames / BATCH)).map((batch) => {
    const found = { pixels, scores, counts: new Int32Array(Math.min(BATCH, frames - batch * BATCH)) };
    judgeFrame(found.counts.length, batch * BATCH, looks, terms, found);
    return cellsIn(video, batch * BATCH, found);
  });
  return { flagged: joined(parts.map((part) => part.flagged)), scores: joined(parts.map((part) => part.scores)) };
}
