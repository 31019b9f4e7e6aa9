// The events that a page lists, and that its reader can rule on.
import type { AxisHint, CleanEvent, CoordinateList, NdArray } from "@lowrank/core";
import type { Reported } from "./cells.js";
import type { EventPayload } from "./payload.js";
import { unravel } from "./thinning.js";

const MOST_EVENTS = 1000;
/** A review needs every label whole, so long labels leave room for fewer events. */
const MOST_CHARACTERS = 100_000;

const fullLabel = (hints: readonly AxisHint[], axis: number, index: number): string =>
  hints[axis]?.label?.(index) ?? String(index);

/** The name that events give to the series through a cell. */
export const seriesName = (hints: readonly AxisHint[], along: number, cell: readonly number[]): string =>
  cell.flatMap((index, axis) => (axis === along ? [] : fullLabel(hints, axis, index))).join("/");

export function listEvents(
  input: NdArray | CoordinateList,
  result: Reported,
  hints: readonly AxisHint[],
  along: number,
): EventPayload[] {
  const indicesOf = (cell: number): number[] =>
    "data" in input ? unravel(input.shape, cell) : input.indices.map((indices) => indices[cell]);
  const lone = (cell: number, n: number): CleanEvent => {
    const at = fullLabel(hints, along, indicesOf(cell)[along]);
    const place = {
      series: seriesName(hints, along, indicesOf(cell)),
      start: at,
      end: at,
      firstCell: cell,
      lastCell: cell,
    };
    return { ...place, cells: 1, kind: "spike", action: "replaced", score: result.anomalies.score[n] };
  };
  const events =
    result.events?.slice(0, MOST_EVENTS) ?? Array.from(result.anomalies.cell.subarray(0, MOST_EVENTS), lone);
  let characters = 0;
  return events
    .filter(({ series, start, end }) => {
      characters += series.length + start.length + end.length;
      return characters <= MOST_CHARACTERS;
    })
    .map(({ firstCell, lastCell, score, ...event }) => ({
      ...event,
      score: Number.isFinite(score) ? Number(score.toPrecision(3)) : null,
      first: indicesOf(firstCell),
      last: indicesOf(lastCell)[along],
    }));
}
