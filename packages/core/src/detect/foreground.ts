// Which pixels of each frame differ from the background. Leaves and water have several looks, so a pixel's misfit is
// compared with its misfits in other frames, and not with zero (the k nearest neighbours of Zivkovic and van der Heijden 2006).

import { Collector } from "../arrays/collector.js";
import { evenlySpread } from "../arrays/grid.js";
import { range, sizeOf } from "../arrays/shape.js";
import { median, quantile, selectInPlace } from "../arrays/statistics.js";
import type { FloatArray, NumericArray, Shape } from "../arrays/types.js";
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
class Looks {
  private readonly count: number;
  private readonly misfits: Float32Array;
  private readonly own: Float32Array;
  private readonly distances: Float32Array;
  /** For each pixel, the distance of a misfit of zero. */
  private readonly radii: Float32Array;

  constructor(private readonly video: Video) {
    const { frames, height, width, channels } = video;
    const [pixels, count] = [height * width, Math.min(LOOKS.frames, frames)];
    this.count = count;
    [this.misfits, this.own, this.distances] = [pixels * count * channels, channels, count].map(
      (length) => new Float32Array(length),
    );
    for (let n = 0; n < count; n++)
      for (let pixel = 0; pixel < pixels; pixel++) {
        this.look(this.frameAt(n), pixel);
        for (let channel = 0; channel < channels; channel++)
          this.misfits[(pixel * count + n) * channels + channel] = this.own[channel];
      }
    for (let pixel = 0; pixel < pixels && channels === 1; pixel++)
      this.misfits.subarray(pixel * count, (pixel + 1) * count).sort();
    this.own.fill(0);
    this.radii = new Float32Array(pixels).map((_, pixel) => this.distance(pixel));
  }

  private frameAt(n: number): number {
    return Math.floor(((n + 0.5) * this.video.frames) / this.count);
  }

  /** Takes up a pixel's misfit in a frame, and returns its root mean square. */
  look(frame: number, pixel: number): number {
    const { values, background, height, width, channels } = this.video;
    let squares = 0;
    for (let channel = 0, cell = (frame * height * width + pixel) * channels; channel < channels; channel++, cell++) {
      const misfit = values[cell] - background[cell];
      this.own[channel] = Number.isNaN(misfit) ? 0 : misfit;
      squares += this.own[channel] * this.own[channel];
    }
    return channels === 1 ? Math.abs(this.own[0]) : Math.sqrt(squares / channels);
  }

  /** How far one must go from the misfit that was taken up, to meet a background's share of the pixel's looks. */
  private distance(pixel: number): number {
    const { count, misfits, own, distances } = this;
    const alike = Math.min(LOOKS.alike, (count - 1) >> 1);
    if (own.length === 1) {
      // Grey looks are in order, so the nearest ones lie side by side.
      let first = pixel * count;
      for (let left = count - alike; left > 1; left -= left >> 1) {
        const next = first + (left >> 1);
        first += (left >> 1) & -(own[0] - misfits[next - 1] > misfits[next + alike] - own[0]);
      }
      return Math.max(own[0] - misfits[first], misfits[first + alike] - own[0]);
    }
    for (let n = 0, at = pixel * count * own.length; n < count; n++) {
      let squares = 0;
      for (let channel = 0; channel < own.length; channel++) squares += (own[channel] - misfits[at++]) ** 2;
      distances[n] = squares;
    }
    return Math.sqrt(selectInPlace(distances, alike) / own.length);
  }

  usualDistance(): number {
    const at = (pixel: number, n: number): number => {
      this.look(this.frameAt(n), pixel);
      return this.distance(pixel);
    };
    return median(
      evenlySpread(this.radii.length, USUAL.pixels).map((pixel) =>
        quantile(
          range(this.count).map((n) => at(pixel, n)),
          USUAL.share,
        ),
      ),
    );
  }

  /** In noise levels. It is 0 where the background is met exactly. */
  score(frame: number, pixel: number, noise: number): number {
    const size = this.look(frame, pixel);
    const radius = this.radii[pixel];
    if (size + radius < QUIET * noise) return size && Math.max(size, radius) / noise;
    return size && this.distance(pixel) / noise;
  }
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
  const looks = new Looks(video);
  const noise = Math.max(2 * looks.usualDistance(), resolution);
  const reach = shape.length < 3 ? 0 : Math.min(height, width) >= LARGE_FRAME ? 2 : 1;
  const [scores, votes, partial, totals] = [0, 1, 2, 3].map(() => new Float32Array(height * width));
  const [flagged, flaggedScores] = [new Collector(), new Collector()];
  for (let frame = 0; frame < frames; frame++) {
    for (let pixel = 0; pixel < scores.length; pixel++) {
      scores[pixel] = looks.score(frame, pixel, noise);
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
