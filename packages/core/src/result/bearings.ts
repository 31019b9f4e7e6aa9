// Bearings go through the stages unwound, and come back in their own turn.

import type { GridValues } from "../arrays/grid.js";
import type { Judgement } from "../detect/judge.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { type Bearing, wind } from "../schema/angles.js";
import { FREE } from "../schema/bounds.js";

/** `given` is the input before it was unwound. */
export function woundBack(
  predictor: Predictor,
  verdict: Judgement,
  given: GridValues,
  bearings: readonly Bearing[],
): [Predictor, Judgement] {
  if (bearings.length === 0) return [predictor, verdict];
  wind({ ...given, values: verdict.expected }, bearings);
  // Codes for "no reading" stay holes.
  const values = Float64Array.from(given.values, (value, cell) =>
    Number.isNaN(verdict.input.values[cell]) ? Number.NaN : value,
  );
  const { facts } = predictor;
  const lines = facts?.lines.map((own, n) => (bearings.some(({ line }) => line === n) ? FREE : own)) ?? [];
  return [
    { ...predictor, facts: facts && { ...facts, lines } },
    { ...verdict, given, input: { ...given, values } },
  ];
}
