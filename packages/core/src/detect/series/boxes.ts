// Stretches that show in a series by itself: entered and left by a jump, or far outside the bulk of its readings.

import { cellsWhere } from "../../fill/holdout/table.js";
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

/** As entries of the series' trace, the highest first. */
export function boxesOf(profile: Profile): Span[] {
  const { readings, largeStep } = profile;
  const stepAt = (n: number): number => readings[n] - readings[n - 1];
  const cuts = cellsWhere(readings.length, (n) => Math.abs(stepAt(n)) > JUMP.size * largeStep);
  const boxes = Array.from(cuts).flatMap((start, k) =>
    Array.from(cuts.subarray(k + 1, k + 2 + JUMP.inside), (end) => ({
      start,
      end,
      height: -stepAt(end) * stepAt(start),
    })),
  );
  const far: typeof boxes = [];
  for (let n = 0, start = 0; n <= readings.length; n++) {
    if (beyondBulk(profile, readings[n]) > FAR) continue;
    if (n > start) far.push({ start, end: n, height: n - start });
    start = n + 1;
  }
  return [boxes, far].flatMap((spans) =>
    spans
      .filter(({ start, end, height }) => height > 0 && end - start >= SHORTEST && 3 * (end - start) < readings.length)
      .sort((a, b) => b.height - a.height)
      .slice(0, MOST.least + (MOST.perThousand * readings.length) / 1000),
  );
}
