// What makes one hole harder than another: its series, and how far it lies from the nearest observed cells.

import { forEachRunOfHoles } from "../../arrays/holes.js";
import { axisView } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import type { AxisView, NumericArray } from "../../arrays/types.js";
import { helper, loop } from "../../loops/index.js";
import type { Problem } from "./problem.js";
import { recordTable, seriesTable } from "./table.js";

/** The edge of a gap or a lone hole, and then up to 4, up to 13 and more steps in. */
export const DEPTHS = 4;
const MOST_SERIES = 1000;

/** The axis along which depths are measured, and the series that are told apart: all those across it, or just one. */
export interface Layout {
  readonly axis: number;
  readonly series: number;
}

function layoutOf(problem: Problem): Layout {
  // The columns of records may run smoothly into each other, as the pixels of small pictures do.
  const table = (problem.timeAxes.length > 0 ? undefined : recordTable(problem)) ?? seriesTable(problem);
  return table && table.series <= MOST_SERIES ? table : { axis: problem.holdout.gaps.axis, series: 1 };
}

/** Visits each hole with its class, which is its series times `DEPTHS` plus its depth, and the run that it lies in. */
export const forEachHole = helper(
  (
    values: NumericArray,
    view: AxisView,
    series: number,
    visit: (position: number, stratum: number, run: number, length: number) => void,
  ): void => {
    const { length, after } = view;
    let run = 0;
    forEachRunOfHoles(values, view, (first, start, end, fibre) => {
      for (let at = start; at < end; at++) {
        const distance = Math.min(start > 0 ? at - start + 1 : length, end < length ? end - at : length);
        const depth = distance < 2 ? 0 : distance < 5 ? 1 : distance < 14 ? 2 : 3;
        visit(first + at * after, (fibre % series) * DEPTHS + depth, run, end - start);
      }
      run++;
    });
  },
  () => [DEPTHS, forEachRunOfHoles],
);

/** Of the held-out cells. */
export interface Strata extends Layout {
  readonly classes: Int32Array;
  /** Cells of one run of holes share a number, and together count for little more than one cell. */
  readonly stretches: Int32Array;
  readonly evidence: Float64Array;
}

const classify = loop(
  (values: NumericArray, view: AxisView, series: number, positions: Float64Array): Omit<Strata, keyof Layout> => {
    const [classes, stretches] = [new Int32Array(positions.length), new Int32Array(positions.length)];
    const [evidence, isHidden] = [new Float64Array(positions.length).fill(1), new Uint8Array(values.length)];
    for (const position of positions) isHidden[position] = 1;
    forEachHole(values, view, series, (position, stratum, run, length) => {
      if (!isHidden[position]) return;
      const n = firstAtLeast(positions, position);
      [classes[n], stretches[n], evidence[n]] = [stratum, run, Math.min(1, 3 / length)];
    });
    return { classes, stretches, evidence };
  },
  () => [firstAtLeast, forEachHole],
);

export function strataOf(problem: Problem, { axis, series } = layoutOf(problem)): Strata {
  const { grid, holdout } = problem;
  return { axis, series, ...classify(grid.values, axisView(grid.shape, axis), series, holdout.positions) };
}
