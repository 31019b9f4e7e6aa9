// A long record is worked on a part at a time, so that the memory for that does not grow with it.

import { range } from "./shape.js";

/** It answers for the steps from `start` up to `end`, and sees those from `from` up to `to`. */
export interface Segment {
  readonly from: number;
  readonly start: number;
  readonly end: number;
  readonly to: number;
}

/** Equal segments that answer for at most `longest` steps, and see `margin` more on either side. */
export function segmentsOf(length: number, longest: number, margin: number): Segment[] {
  const count = Math.ceil(length / longest);
  return range(count).map((n) => {
    const [start, end] = [n, n + 1].map((border) => Math.floor((border * length) / count));
    return { from: Math.max(0, start - margin), start, end, to: Math.min(length, end + margin) };
  });
}
