// An angle jumps from 359 to 0 where nothing happens. So it is unwound before anything is fitted to it.

import { type GridValues, pick } from "../arrays/grid.js";
import { seriesOf } from "../arrays/lines.js";
import { mean, median } from "../arrays/statistics.js";
import type { FloatArray } from "../arrays/types.js";
import { type BoundSchema, fieldFinder, rowAxisOf, timelineOf } from "./bound.js";

export const TURN = 360;
/** How much of the way the unwinding follows each reading. A lone wild one then slips no turn. */
const FOLLOWING = 0.5;

/** One series of an angle. */
export interface AngleSeries {
  /** The axis that it runs along, and which of the lines along that it is. */
  readonly axis: number;
  readonly line: number;
  /** 0, or −180 for a longitude or a phase. */
  readonly lowest: number;
  /** The middle of its unwound values. New rows are unwound to lie near it. */
  readonly centre?: number;
}

const wrapped = (angle: number, lowest: number): number => angle - TURN * Math.floor((angle - lowest) / TURN);

export function angleSeries(schema: BoundSchema, grid: GridValues): AngleSeries[] {
  if (grid.indices || schema.fields.every(({ quantity }) => quantity !== "angle")) return [];
  const [axis, fieldOf] = [rowAxisOf(schema), fieldFinder(schema, grid)];
  return [...seriesOf(grid.shape, { axis }).starts].flatMap((first, line) => {
    const { quantity, bounds } = schema.fields[fieldOf(first)];
    return quantity === "angle" ? { axis, line, lowest: bounds?.minimum ?? 0 } : [];
  });
}

/** Adds whole turns to each reading, to bring it near to those before it, or among records near to the mean direction. */
export function unwind(
  grid: GridValues,
  schema: BoundSchema,
  found: readonly AngleSeries[],
): { grid: GridValues; angles: AngleSeries[] } {
  if (found.length === 0) return { grid, angles: [] };
  const [values, all] = [new Float64Array(grid.values), seriesOf(grid.shape, found[0])];
  const following = timelineOf(schema) ? FOLLOWING : 0;
  const angles = found.map((angle) => {
    const { lowest } = angle;
    const cells = all.cells(angle.line).filter((cell) => values[cell] >= lowest && values[cell] <= lowest + TURN);
    const radians = pick(values, cells).map((value) => (2 * Math.PI * value) / TURN);
    let near = (TURN * Math.atan2(mean(radians.map(Math.sin)), mean(radians.map(Math.cos)))) / (2 * Math.PI);
    for (const cell of cells) {
      values[cell] = wrapped(values[cell], near - TURN / 2);
      near += following * (values[cell] - near);
    }
    const middle = median(pick(values, cells)) || 0;
    const centre = wrapped(middle, angle.centre === undefined ? lowest : angle.centre - TURN / 2);
    for (const cell of cells) values[cell] += TURN * Math.round((centre - middle) / TURN);
    return { ...angle, centre };
  });
  return { grid: { ...grid, values }, angles };
}

/** Brings values back into their turn, in place. */
export function wind({ shape, values }: GridValues<FloatArray>, angles: readonly AngleSeries[]): void {
  const all = angles.length > 0 ? seriesOf(shape, angles[0]) : undefined;
  for (const { line, lowest } of angles)
    for (const cell of all?.cells(line) ?? []) values[cell] = wrapped(values[cell], lowest);
}

/** The grid with its angles in the turns in which `unwound` has them, or the readings before those that it lacks. */
export function unwoundLike(grid: GridValues, unwound: GridValues, angles: readonly AngleSeries[]): GridValues {
  if (angles.length === 0) return grid;
  const [values, all] = [new Float64Array(grid.values), seriesOf(grid.shape, angles[0])];
  for (const { line, lowest, centre = 0 } of angles) {
    let near = centre;
    for (const cell of all.cells(line)) {
      if (!Number.isNaN(unwound.values[cell])) near = unwound.values[cell];
      if (values[cell] >= lowest && values[cell] <= lowest + TURN)
        values[cell] = wrapped(values[cell], near - TURN / 2);
    }
  }
  return { ...grid, values };
}
