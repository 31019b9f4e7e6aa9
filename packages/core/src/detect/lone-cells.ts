// Whether a cell that the model did not expect is wrong, or the model is.

import { sampleAt, sliceFinder } from "../arrays/grid.js";
import { stridesOf } from "../arrays/shape.js";
import { countObserved } from "../arrays/slices.js";
import { includes } from "../arrays/sorting.js";
import { rowAxisOf } from "../schema/bound.js";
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

/** In spreads: a smaller misfit does no harm, and a larger one need not jump out of its series. */
const CHANGE = { slight: 0.5, gross: 3 };
/** Even a slight misfit counts if it is this many noise levels, and jumps out this clearly. From the last on, it need not. */
const GLARING = { score: 50, jump: 7, beyondDoubt: 1e4 };

/** A cell goes if a model that has shown its skill contradicts it clearly. */
export const replaceContradicted: OutlierRule = (
  { schema, jumps },
  { input, expected, flagged },
  skillAt,
  sensitivity,
) => {
  const stride = stridesOf(input.shape)[rowAxisOf(schema)];
  return (cell, score) => {
    const known = skillAt(cell);
    const value = input.values[cell];
    if (known[0] === SKILL.exact || !Number.isFinite(value)) return "replaced";
    const [skill, spread, centre, reach] = known;
    // In a stretch each cell vouches for the next. The examination of the series has had its say on those.
    const isLone = !jumps || [-2, -1, 1, 2].filter((steps) => includes(flagged, cell + steps * stride)).length < 2;
    if (isLone && (Math.abs(value - centre) > reach || (skill > SKILL.none && score > GLARING.beyondDoubt)))
      return "replaced";
    const change = (sensitivity * Math.abs(value - expected[cell])) / spread;
    const jump = jumps ? sensitivity * (jumps.get(cell) ?? Number.NaN) : Number.POSITIVE_INFINITY;
    const isGlaring = (skill === SKILL.complete || sensitivity * score > GLARING.score) && jump > GLARING.jump;
    if (change < CHANGE.slight && !isGlaring) return undefined;
    const isSeconded = jump > 0 || (jump === 0 && isLone && change > CHANGE.gross);
    return skill > SKILL.none && isSeconded ? "replaced" : "kept";
  };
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
export const deferToDetector: OutlierRule = (screening, outliers, skillAt, sensitivity) => {
  if (!screening.isExamined) return replaceContradicted(screening, outliers, skillAt, sensitivity);
  return (cell) =>
    skillAt(cell)[0] === SKILL.exact || !Number.isFinite(outliers.input.values[cell]) ? "replaced" : undefined;
};
