// A patch of one map that the maps before and after contradict, such as a cloud that its mask missed. What came and went
// by itself fades towards its rim. What covered the view ends at once.

import { Collector } from "../../arrays/collector.js";
import type { GridValues } from "../../arrays/grid.js";
import { cellsWhere, pick } from "../../arrays/grid.js";
import { axisView, stridesOf } from "../../arrays/shape.js";
import { clamp, deviationAt, median, selectInPlace } from "../../arrays/statistics.js";
import type { Group } from "./groups.js";
import { excess } from "./groups.js";
import { regionsOf } from "./regions.js";

/** Maps so many steps away may stand in for those that are missing. */
const REACH = 3;
/** In usual misfits: from where a cell belongs to a patch, and what the rim of a patch must reach. */
const BAR = { cell: 5, rim: 8 };
/** A cell on the rim of a patch keeps this share of the excess of the next one in. */
const SHARP = 0.8;
const FEWEST_CELLS = 12;

/** Each cell's excess over the nearest observed ones in time, if it is as far from the others nearby. NaN if it has none. */
function excessInTime({ shape, values }: GridValues, axis: number): { excesses: Float32Array; usual: number } {
  const [{ length, after }, excesses, misfits] = [
    axisView(shape, axis),
    new Float32Array(values.length),
    new Collector(),
  ];
  const around = new Float64Array(2 * REACH);
  for (let cell = 0; cell < values.length; cell++) {
    const step = Math.floor(cell / after) % length;
    let [count, earlier, later] = [0, Number.NaN, Number.NaN];
    for (let n = REACH; n > 0; n--) {
      if (step - n >= 0 && Number.isFinite(values[cell - n * after]))
        around[count++] = earlier = values[cell - n * after];
      if (step + n < length && Number.isFinite(values[cell + n * after]))
        around[count++] = later = values[cell + n * after];
    }
    const own = excess(values[cell], earlier, later);
    excesses[cell] =
      own &&
      Math.sign(own) *
        clamp(Math.sign(own) * (values[cell] - selectInPlace(around.subarray(0, count), count >> 1)), 0, Math.abs(own));
    if (values[cell] !== earlier) misfits.push(values[cell] - (earlier + later) / 2);
  }
  return { excesses, usual: deviationAt(misfits.values, 0.75) };
}

export function findPatches(grid: GridValues, plane: readonly number[], time: number, sensitivity: number): Group[] {
  const { excesses, usual } = excessInTime(grid, time);
  const strides = stridesOf(grid.shape);
  return [-1, 1].flatMap((sign) => {
    const isOff = (cell: number): boolean => sign * excesses[cell] > BAR.cell * usual;
    return regionsOf(grid.shape, plane, Float64Array.from(cellsWhere(excesses.length, isOff))).flatMap(
      (cells): Group[] => {
        if (cells.length < FEWEST_CELLS) return [];
        const around = (cell: number): number[] =>
          plane
            .flatMap((axis) => [-1, 1].map((side) => sign * excesses[cell + side * strides[axis]]))
            .filter(Number.isFinite);
        const rim = cells.filter((cell) => Math.min(...around(cell)) <= BAR.cell * usual);
        const kept = median(rim.map((cell) => (sign * excesses[cell]) / Math.max(...around(cell))));
        const score = median(pick(excesses, rim).map(Math.abs)) / usual;
        return kept > SHARP && sensitivity * score > BAR.rim ? [{ cells, score, kind: "other", likeness: 0 }] : [];
      },
    );
  });
}
