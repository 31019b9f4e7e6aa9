// The boxes of an array that is never held whole, judged by the model of all of it.

import { isNarrow } from "../../arrays/permute.js";
import type { NumericArray } from "../../arrays/types.js";
import { cutSlices, locator } from "../../blocks/boxes.js";
import type { Passes } from "../../blocks/passes.js";
import type { Box } from "../../blocks/types.js";
import { located } from "../../detect/block-events.js";
import type { Judgement } from "../../detect/judge.js";
import { judge, predictionOf } from "../../detect/judge.js";
import type { Knowledge, Screening } from "../../detect/screen.js";
import { screen } from "../../detect/screen.js";
import { cutSkills } from "../../detect/skill.js";
import type { Predictor } from "../../fill/blend/predictor.js";
import type { Surface } from "../../fill/estimators/estimator.js";
import { loadModel } from "../../fill/estimators/list.js";
import { SavedReader } from "../../fill/estimators/saved.js";
import { cutScaling } from "../../fill/scaling.js";
import { KINDS } from "../../kinds/list.js";
import type { Part } from "../../result/blocks.js";
import type { Widths } from "../../result/intervals.js";
import { conformalWidths, margins } from "../../result/intervals.js";
import type { Run } from "../../run/run.js";
import { knownTimeAxes, lineAxes } from "../../schema/bound.js";

/** Intervals are kept at this coverage, unless another is asked for. */
export const USUAL_COVERAGE = 0.9;

/** What is known of the whole array once its sample is fitted. */
export interface Whole {
  readonly passes: Passes;
  readonly knowledge: Knowledge;
  readonly predictor: Predictor;
  /** The judgement on the sample. */
  readonly sampled: Judgement;
  readonly surface: Surface;
  /** No cell that is kept is negative. */
  readonly isNonNegative: boolean;
}

/** Angles stay as they are, as the model of the whole array saw them. */
export async function screenBox(
  { passes, knowledge }: Pick<Whole, "passes" | "knowledge">,
  box: Box,
  run: Run,
): Promise<Screening> {
  const values = box.shape.includes(0) ? new Float64Array(0) : await passes.readAsGiven(box);
  return screen({ shape: box.shape, values }, knowledge, run.options, box, []);
}

async function judgeBox(whole: Whole, box: Box, run: Run): Promise<Omit<Part, "done">> {
  const { passes, predictor, sampled, surface } = whole;
  const screening = await screenBox(whole, box, run);
  const { values } = screening.given;
  const scaling = cutScaling(predictor.problem.scaling, box);
  const noise = { ...predictor.noise, levels: cutSlices(predictor.noise.levels, box) };
  const prediction = {
    ...predictionOf(predictor),
    expected: await surface.within(
      run.backend,
      box,
      new (isNarrow(values) ? Float32Array : Float64Array)(values.length),
    ),
    scaling,
    noise,
    known: cutSlices(predictor.problem.survey.fillable, box),
    mayClamp: whole.isNonNegative,
    signedAxes: [],
    skills: () => sampled.skills && cutSkills(sampled.skills, box),
  };
  const verdict = judge(screening, prediction, run, KINDS[screening.schema.kind]);
  const widths = (): Widths => conformalWidths(predictor, sampled, run.options.coverage ?? USUAL_COVERAGE);
  return {
    box,
    verdict: { ...verdict, stretches: located(verdict.stretches, locator(passes.shape, box)) },
    margins: () => margins({ problem: { grid: box, scaling }, noise }, verdict, widths()),
  };
}

function hasNegative(values: NumericArray): boolean {
  for (let n = 0; n < values.length; n++) if (values[n] < 0) return true;
  return false;
}

export async function wholeOf(
  passes: Passes,
  knowledge: Knowledge,
  predictor: Predictor,
  sampled: Judgement,
  run: Run,
): Promise<Whole> {
  const plain = loadModel(new SavedReader(predictor.saved)).surface as Surface;
  const surface = plain.bridged(
    [...knownTimeAxes(knowledge.schema), ...lineAxes(knowledge.schema)],
    predictor.problem.counts,
  );
  const whole = { passes, knowledge, predictor, sampled, surface, isNonNegative: sampled.isNonNegative };
  if (!sampled.isNonNegative) return whole;
  const [[exceptions]] = await passes.total(predictor.noise.threshold, [1], async ([found]) => {
    for (const box of passes.blocks)
      if (!found[0] && hasNegative(await passes.read(box)))
        found[0] = Number(!(await judgeBox(whole, box, run)).verdict.isNonNegative);
  });
  return { ...whole, isNonNegative: exceptions === 0 };
}

export async function* partsOf(whole: Whole, run: Run, boxes = whole.passes.blocks): AsyncGenerator<Part> {
  for (const [n, box] of boxes.entries()) yield { ...(await judgeBox(whole, box, run)), done: (n + 1) / boxes.length };
}
