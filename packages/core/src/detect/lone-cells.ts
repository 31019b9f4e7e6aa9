// Whether a cell that the model did not expect is wrong, or the model is.

import { sampleAt, sliceFinder } from "../arrays/grid.js";
import { countObserved } from "../arrays/slices.js";
import type { EventAction } from "./candidates.js";
import type { Verdict } from "./cells.js";
import type { Screening } from "./screen.js";
import { SKILL, type Skill } from "./skill.js";

/** Rules on a flagged cell, given its misfit in noise levels. It gives nothing if the cell is not even worth listing. */
export type CellRule = (cell: number, score: number) => EventAction | undefined;

/** Makes the rule for one grid. */
export type OutlierRule = (
  screening: Screening,
  outliers: Verdict,
  skillAt: (cell: number) => Skill,
  sensitivity: number,
) => CellRule;

/** In spreads: a smaller misfit does no harm. */
export const SLIGHT = 0.5;
/** Even a slight misfit counts if it is this many noise levels. From the second on, no doubt is left. */
const GLARING = { score: 50, beyondDoubt: 1e4 };

/** A cell goes if it cannot be a reading, or if a model that has shown its skill contradicts it clearly. */
export const replaceContradicted: OutlierRule =
  (_, { input, expected }, skillAt, sensitivity) =>
  (cell, score) => {
    const known = skillAt(cell);
    const value = input.values[cell];
    if (known[0] === SKILL.exact || !Number.isFinite(value)) return "replaced";
    const [skill, spread, centre, reach] = known;
    if (Math.abs(value - centre) > reach || (skill > SKILL.none && score > GLARING.beyondDoubt)) return "replaced";
    const isGlaring = skill === SKILL.complete || sensitivity * score > GLARING.score;
    if (sensitivity * Math.abs(value - expected[cell]) < SLIGHT * spread && !isGlaring) return undefined;
    return skill > SKILL.none ? "replaced" : "kept";
  };

/** A rare value is no slip. A cell goes only if it cannot be a reading, or a model that leaves nothing but noise contradicts it. */
export const replaceImpossible: OutlierRule = (screening, outliers, skillAt, sensitivity) => {
  const contradicted = replaceContradicted(screening, outliers, skillAt, sensitivity);
  return (cell, score) => {
    const [[skill, , centre, reach], action] = [skillAt(cell), contradicted(cell, score)];
    const isCertain = skill >= SKILL.complete || Math.abs(outliers.input.values[cell] - centre) > reach;
    return action && (isCertain || !Number.isFinite(outliers.input.values[cell]) ? action : "kept");
  };
};

/** A new slice is fitted to its own cells. If half of them disagree with the fit, it is the fit that has failed. */
export const sparingFailedSlices =
  (outlierRule: OutlierRule, axis: number): OutlierRule =>
  (screening, outliers, ...rest) => {
    const [rule, { input, flagged }] = [outlierRule(screening, outliers, ...rest), outliers];
    const [observed, doubted] = [input, sampleAt(input, flagged)].map((cells) => countObserved(cells)[axis]);
    const sliceOf = sliceFinder(input, axis);
    return (cell, score) => {
      const [action, slice] = [rule(cell, score), sliceOf(cell)];
      return action && 2 * doubted[slice] >= observed[slice] && Number.isFinite(input.values[cell]) ? "kept" : action;
    };
  };

/** Where a detector has looked, only an exact model has more to say: what a fit cannot follow is mostly real. */
export const deferToDetector =
  (otherwise: OutlierRule): OutlierRule =>
  (screening, outliers, skillAt, sensitivity) => {
    if (screening.isRiddled) return replaceContradicted(screening, outliers, skillAt, sensitivity);
    if (!screening.isExamined) return otherwise(screening, outliers, skillAt, sensitivity);
    return (cell) =>
      skillAt(cell)[0] === SKILL.exact || !Number.isFinite(outliers.input.values[cell]) ? "replaced" : undefined;
  };
