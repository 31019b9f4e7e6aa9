// Bearings go through the stages unwound, and come back in their own turn.

import type { GridValues } from "../../arrays/grid.js";
import { type Bearing, wind } from "../1-survey/bearings.js";
import { FREE } from "../1-survey/facts.js";
import type { Predictor } from "../4-blend/predictor.js";
import type { Judgement } from "../5-judge/judge.js";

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
