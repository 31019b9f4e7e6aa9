// Stretches that show in a series by itself: entered and left by a jump, or far outside the bulk of its readings.

import { range } from "../../arrays/shape.js";
import { helper, loop } from "../../loops/index.js";
import type { Span } from "./innovations.js";
import type { Profile } from "./profile.js";
import { beyondBulk } from "./profile.js";

const SHORTEST = 4;
/** A jump is this many large steps. So many may lie inside a box. */
const JUMP = { size: 1.5, inside: 4 };
/** In ranges. */
const FAR = 0.8;
/** Of each sort, so many are tried for each thousand readings. */
const MOST = { least: 8, perThousand: 3 };

const mayBeBox = helper(
  (start: number, end: number, length: number): boolean => end - start >= SHORTEST && 3 * (end - start) < length,
  () => [SHORTEST],
);

/** The start, end and height of each box between two jumps, side by side. */
const boxesBetweenJumps = loop(
  ({ readings, largeStep }: Profile): Float64Array => {
    const stepAt = (n: number): number => readings[n] - readings[n - 1];
    const cuts = new Int32Array(readings.length);
    let [cutCount, count] = [0, 0];
    for (let n = 1; n < readings.length; n++) if (Math.abs(stepAt(n)) > JUMP.size * largeStep) cuts[cutCount++] = n;
    const boxes = new Float64Array(3 * (1 + JUMP.inside) * cutCount);
    for (let k = 0; k < cutCount; k++)
      for (let next = k + 1; next < Math.min(cutCount, k + 2 + JUMP.inside); next++) {
        const height = -stepAt(cuts[next]) * stepAt(cuts[k]);
        if (height > 0 && mayBeBox(cuts[k], cuts[next], readings.length))
          boxes.set([cuts[k], cuts[next], height], 3 * count++);
      }
    return boxes.subarray(0, 3 * count);
  },
  () => [JUMP, mayBeBox],
);

/** The same for the runs outside the bulk, whose height is their length. */
const boxesFarOut = loop(
  (profile: Profile): Float64Array => {
    const { readings } = profile;
    const boxes = new Float64Array(readings.length);
    let count = 0;
    for (let n = 0, start = 0; n <= readings.length; n++) {
      if (n < readings.length && beyondBulk(profile, readings[n]) > FAR) continue;
      if (mayBeBox(start, n, readings.length)) boxes.set([start, n, n - start], 3 * count++);
      start = n + 1;
    }
    return boxes.slice(0, 3 * count);
  },
  () => [FAR, beyondBulk, mayBeBox],
);

/** As entries of the series' trace, the highest first. */
export function boxesOf(profile: Profile): Span[] {
  return [boxesBetweenJumps(profile), boxesFarOut(profile)].flatMap((boxes) =>
    range(boxes.length / 3)
      .sort((a, b) => boxes[3 * b + 2] - boxes[3 * a + 2])
      .slice(0, MOST.least + (MOST.perThousand * profile.readings.length) / 1000)
      .map((n) => ({ start: boxes[3 * n] | 0, end: boxes[3 * n + 1] | 0 })),
  );
}
