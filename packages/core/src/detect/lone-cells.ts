// Whether a cell that the model did not expect is wrong, or the model is.
import { sampleAt } from "../arrays/grid.js";
import { stridesOf } from "../arrays/shape.js";
import { countObserved } from "../arrays/slices.js";
import { includes } from "../arrays/sorting.js";
import type { Verdict } from "./cells.js";
import type { EventAction } from "./findings.js";
import type { Screening } from "./screen.js";
import { type Credential, SKILL } from "./skill.js";

/** Rules on a flagged cell, given its misfit in noise levels. It gives nothing if the cell is not even worth listing. */
export type CellRule = (cell: number, score: number) => EventAction | undefined;

/** In spreads: a smaller misfit does no harm, and a larger one need not jump out of its series. */
const CHANGE = { slight: 0.5, gross: 3 };
/** Even a slight misfit counts if it is this many noise levels, and jumps out this clearly. From the last on, it need not. */
const GLARING = { score: 50, jump: 7, beyondDoubt: 1e4 };

export function loneCellRule(
  { input, timeline, jumps }: Screening,
  { expected, flagged }: Verdict,
  credentialAt: (cell: number) => Credential,
  sensitivity: number,
): CellRule {
  const stride = stridesOf(input.shape)[timeline?.axis ?? 0];
  return (cell, score) => {
    const credential = credentialAt(cell);
    const value = input.values[cell];
    if (credential[0] === SKILL.exact || !Number.isFinite(value)) return "replaced";
    const [skill, spread, centre, reach] = credential;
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
}

/** A new slice is fitted to its own cells. If half of them disagree with the fit, it is the fit that has failed. */
export function sparingFailedSlices(rule: CellRule, { input, flagged }: Verdict, axis: number): CellRule {
  const [observed, doubted] = [input, sampleAt(input, flagged)].map((cells) => countObserved(cells)[axis]);
  const stride = stridesOf(input.shape)[axis];
  return (cell, score) => {
    const [action, slice] = [rule(cell, score), Math.floor(cell / stride) % input.shape[axis]];
    return action && 2 * doubted[slice] >= observed[slice] && Number.isFinite(input.values[cell]) ? "kept" : action;
  };
}
