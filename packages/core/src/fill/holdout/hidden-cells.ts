import { evenlySpread, type GridValues, pick, type Sample, sampleAt, subsample } from "../../arrays/grid.js";
import type { Random } from "../../arrays/random.js";
import { drawPositions } from "../../arrays/sample.js";
import { sizeOf, stridesOf } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { sum } from "../../arrays/statistics.js";
import { planeAxes } from "../../schema/bound.js";
import type { Survey } from "../survey.js";
import { findGaps, forEachGapCell, type Gaps, movedBlocks, movedGaps, NO_GAPS } from "./gaps.js";

/** Observed cells that are hidden from the fits, to judge them. */
export interface Holdout extends Sample {
  /** 1 for a cell that imitates a gap, 0 for a scattered one. */
  readonly inGap: Uint8Array;
  /** The real gaps, and the share of the holes that lie in them. */
  readonly gaps: Gaps;
  readonly gapShare: number;
}

const SHARE = 0.07;
const SMALL_DATA = { cells: 300, share: 0.15 };
const MOST_CELLS = 16_000;
/** Too few to judge by. */
const FEWEST_CELLS = 8;
/** A kind of hole rarer than this is not imitated. */
const RARE = 0.05;
/** Some cells are always scattered: they set the noise level by which outliers are judged. */
const MOST_IN_GAPS = 0.85;
const MOST_BLOCKS = 100;

/** A slice along a time axis is always filled, so it may be emptied. */
export function drawHoldout(grid: GridValues, survey: Survey, random: Random): Holdout {
  const { shape, indices, values } = grid;
  const { observed, fillable, timeAxes } = survey;
  const wanted = Math.min(
    MOST_CELLS,
    Math.max(SHARE * observed, Math.min(SMALL_DATA.cells, SMALL_DATA.share * observed)),
  );
  const holes = sizeOf(fillable.map(sum)) - observed;
  const gaps = indices || holes <= 0 ? NO_GAPS : findGaps(grid, fillable, random);
  const inGaps = Math.min(1, sum(gaps.runs.map((gap) => gap.length)) / Math.max(1, holes));
  const gapShare = inGaps < RARE ? 0 : inGaps > 1 - RARE ? 1 : inGaps;

  // Every slice keeps most of its cells.
  const spare = survey.counts.map((counts, axis) =>
    timeAxes.includes(axis) ? counts.slice() : counts.map((count) => Math.floor(count / 3)),
  );
  const strides = stridesOf(shape);
  const at = new Int32Array(shape.length);
  const take = (position: number): boolean => {
    for (let axis = 0; axis < at.length; axis++) {
      at[axis] = indices ? indices[axis][position] : Math.floor(position / strides[axis]) % shape[axis];
      if (spare[axis][at[axis]] < 1) return false;
    }
    for (let axis = 0; axis < at.length; axis++) spare[axis][at[axis]]--;
    return true;
  };

  const imitated = new Set<number>();
  if (gapShare > 0) {
    const cellsInGaps = Math.min(gapShare, MOST_IN_GAPS) * wanted;
    // Where blocks find no room, as in a picture that is mostly mask, their pieces do.
    for (const moved of gaps.areBlocks ? [movedBlocks, movedGaps] : [movedGaps]) {
      const copies = moved(shape, gaps, random, planeAxes(survey.schema) !== undefined);
      const attempts = moved === movedBlocks ? MOST_BLOCKS : 4 * wanted;
      for (let attempt = 0; attempt < attempts && imitated.size < cellsInGaps; attempt++) {
        forEachGapCell(copies.next().value, (position) => {
          const isWanted =
            imitated.size < 1.1 * cellsInGaps && Number.isFinite(values[position]) && !imitated.has(position);
          if (isWanted && take(position)) imitated.add(position);
        });
      }
    }
  }
  const missing = wanted - imitated.size;
  const drawn = missing > 0 ? drawPositions(values, missing / observed, random) : new Float64Array(0);
  const scattered = drawn.filter(imitated.size > 0 ? (position) => !imitated.has(position) && take(position) : take);
  const chosen = imitated.size > 0 ? Float64Array.from([...imitated, ...scattered]).sort() : scattered;
  const positions = chosen.length < FEWEST_CELLS ? new Float64Array(0) : chosen;
  const inGap = new Uint8Array(positions.length);
  if (positions.length > 0) for (const position of imitated) inGap[firstAtLeast(positions, position)] = 1;
  return { ...sampleAt(grid, positions), inGap, gaps, gapShare };
}

export function thinHoldout(holdout: Holdout, limit: number): Holdout {
  const chosen = evenlySpread(holdout.values.length, limit);
  return { ...holdout, ...subsample(holdout, chosen), inGap: new Uint8Array(pick(holdout.inGap, chosen)) };
}

/** Whether more of the real holes lie in long gaps than are scattered. */
export const isMostlyGaps = ({ gapShare }: Holdout): boolean => gapShare > 0.5;
