// An array in memory that is larger than one tile. It goes through the driver for blocks, and is put together again.

import type { GridValues } from "../../arrays/grid.js";
import { isNarrow, joined } from "../../arrays/permute.js";
import { range } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { locator } from "../../blocks/boxes.js";
import { Passes } from "../../blocks/passes.js";
import { copyShared, cut, wholeBox } from "../../blocks/tiles.js";
import { withRemoved } from "../../detect/judge.js";
import { screen } from "../../detect/screen.js";
import { bounds, conformalWidths } from "../../result/intervals.js";
import type { Outcome } from "../../result/result.js";
import type { CleanOptions } from "../../run/options.js";
import { inferSchema } from "../../schema/infer/index.js";
import { driveBlocks } from "./driver.js";
import { USUAL_COVERAGE } from "./parts.js";
export async function cleanHeldInBlocks(given: GridValues, options: CleanOptions): Promise<Outcome> {
  const { shape, values } = given;
  const [all, schema] = [wholeBox(shape), inferSchema(given, options)];
  const passes = new Passes(
    { shape, read: (box) => cut(values, all, box) },
    { ...options, memory: Number.POSITIVE_INFINITY },
  );
  const [expected, widths] = range(2).map(() => new (isNarrow(values) ? Float32Array : Float64Array)(values.length));
  const marks = new Uint8Array(values.length);
  const replaced: { cells: Float64Array; scores: Float32Array }[] = [];
  const { whole, stretches, ...driven } = await driveBlocks(passes, schema, options, ({ box, verdict, margins }) => {
    copyShared(verdict.expected, box, expected, all);
    copyShared(verdict.marks, box, marks, all);
    copyShared(margins(), box, widths, all);
    replaced.push({ cells: verdict.flagged.map(locator(shape, box)), scores: verdict.scores });
  });

  const flagged = joined(replaced.map(({ cells }) => cells)).sort();
  const scores = new Float32Array(flagged.length);
  for (const part of replaced)
    for (const [n, cell] of part.cells.entries()) scores[firstAtLeast(flagged, cell)] = part.scores[n];
  const { input } = screen(given, whole.knowledge, options, all, []);
  const { predictor, sampled, isNonNegative } = whole;
  const { holesFilled } = driven.summary;
  const verdict = withRemoved({
    ...sampled,
    given,
    input,
    expected,
    marks,
    flagged,
    scores,
    stretches,
    holesFilled,
    isNonNegative,
    signedAxes: [],
  });
  // The margins were kept at one coverage. The sample's errors say how much wider those of another are.
  const widthAt = (coverage: number): number => conformalWidths(predictor, sampled, coverage).scattered;
  const interval: Outcome["interval"] = (coverage) => {
    const factor = widthAt(coverage) / widthAt(options.coverage ?? USUAL_COVERAGE) || 1;
    const scaled = widths.map((width) => factor * width);
    return (side) => bounds(verdict, scaled, side);
  };
  return { ...driven, verdict, shape, interval };
}
