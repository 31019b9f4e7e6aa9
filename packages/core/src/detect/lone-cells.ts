// Whether a cell that the model did not expect is wrong, or the model is.

import { cellsWhere, sampleAt, sliceAt, slicesAt, slicingOf } from "../arrays/grid.js";
import { countObserved } from "../arrays/slices.js";
import { loop } from "../loops/index.js";
import { type Outliers, outliersOf, type Verdict } from "./cells.js";
import { STATUS } from "./flags.js";
import type { Screening } from "./screen.js";
import { SKILL, type SkillTable, skillAt } from "./skill.js";

/** Gives each flagged cell a status: replaced, kept, or untouched if it is not even worth listing. */
export type OutlierRule = (
  screening: Screening,
  verdict: Verdict,
  skills: SkillTable,
  sensitivity: number,
) => Uint8Array;

/** In spreads: a smaller misfit does no harm. */
export const SLIGHT = 0.5;
/** Even a slight misfit counts if it is this many noise levels. From the second on, no doubt is left. */
const GLARING = { score: 50, beyondDoubt: 1e4 };

/** A cell goes if it cannot be a reading, or if a model of at least the `needed` skill contradicts it clearly. */
const contradictions = loop(
  (
    { values, expected, flagged, scores }: Outliers,
    skills: SkillTable,
    sensitivity: number,
    needed: number,
  ): Uint8Array =>
    new Uint8Array(flagged.length).map((_, n) => {
      const [skill, spread, centre, reach] = skillAt(skills, flagged[n]);
      if (skill === SKILL.exact) return STATUS.replaced;
      const value = values[flagged[n]];
      if (!Number.isFinite(value) || Math.abs(value - centre) > reach) return STATUS.replaced;
      const isGlaring =
        skill === SKILL.complete ||
        sensitivity * scores[n] > GLARING.score ||
        (skill > SKILL.none && scores[n] > GLARING.beyondDoubt);
      if (sensitivity * Math.abs(value - expected[flagged[n]]) < SLIGHT * spread && !isGlaring) return STATUS.untouched;
      return skill >= needed ? STATUS.replaced : STATUS.kept;
    }),
  () => [GLARING, SKILL, SLIGHT, STATUS, skillAt],
);

export const replaceContradicted: OutlierRule = (_, verdict, skills, sensitivity) =>
  contradictions(outliersOf(verdict), skills, sensitivity, SKILL.good);

/** A rare value is no slip, so it takes a model that leaves nothing but noise. */
export const replaceImpossible: OutlierRule = (_, verdict, skills, sensitivity) =>
  contradictions(outliersOf(verdict), skills, sensitivity, SKILL.complete);

/** A new slice is fitted to its own cells. If half of them disagree with the fit, it is the fit that has failed. */
export const sparingFailedSlices =
  (rule: OutlierRule, axis: number): OutlierRule =>
  (screening, verdict, ...rest) => {
    const { input, flagged } = verdict;
    const [observed, doubted] = [input, sampleAt(input, flagged)].map((cells) => countObserved(cells)[axis]);
    const slices = slicesAt(slicingOf(input, axis), flagged);
    return rule(screening, verdict, ...rest).map((status, n) =>
      status && 2 * doubted[slices[n]] >= observed[slices[n]] && Number.isFinite(input.values[flagged[n]])
        ? STATUS.kept
        : status,
    );
  };

const certainties = loop(
  ({ values, flagged }: Outliers, skills: SkillTable): Uint8Array =>
    new Uint8Array(flagged.length).map((_, n) =>
      skillAt(skills, flagged[n])[0] === SKILL.exact || !Number.isFinite(values[flagged[n]])
        ? STATUS.replaced
        : STATUS.untouched,
    ),
  () => [SKILL, STATUS, skillAt],
);

/**
 * Where the other cells of a row all but give each one, a glaring misfit needs no detector to bear it out. But a row
 * with several misfits may have been fitted to its wrong cell. Returns places among the flagged.
 */
export function glaringAmong({ input, flagged, scores }: Verdict, skills: SkillTable, sensitivity: number): Int32Array {
  if (input.indices) return new Int32Array();
  const rows = flagged.map((cell) => cell - sliceAt(skills.slicing, cell) * skills.slicing.stride);
  const misfits = new Map<number, number>();
  for (const row of rows) misfits.set(row, (misfits.get(row) ?? 0) + 1);
  return cellsWhere(
    flagged.length,
    (n) =>
      misfits.get(rows[n]) === 1 &&
      sensitivity * scores[n] > GLARING.score &&
      skillAt(skills, flagged[n])[0] > SKILL.none,
  );
}

/** Where a detector has looked, only an exact model has more to say: what a fit cannot follow is mostly real. */
export const deferToDetector =
  (otherwise: OutlierRule): OutlierRule =>
  (screening, verdict, skills, sensitivity) => {
    if (screening.isRiddled) return replaceContradicted(screening, verdict, skills, sensitivity);
    return screening.isExamined
      ? certainties(outliersOf(verdict), skills)
      : otherwise(screening, verdict, skills, sensitivity);
  };
