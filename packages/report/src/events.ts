// The events that a page lists, and that its reader can overrule.
import type { AxisHint, CleanEvent, CoordinateList, NdArray } from "@lowrank/core";
import { bytesOf } from "./packing.js";
import type { EventPayload } from "./payload.js";
import type { Reported } from "./reported.js";
import { unravel, within } from "./thinning.js";

const MOST_EVENTS = 2000;
/** A review needs every label whole, so long labels leave room for fewer events. */
const EVENT_BYTES = 600_000;

export const fullLabel = (hints: readonly AxisHint[], axis: number, index: number): string =>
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
    const place = { series: seriesName(hints, along, indicesOf(cell)), start: at, end: at };
    const score = result.anomalies.score[n];
    const ruled = { kind: "spike", action: "replaced", reason: "", by: "lowrank" } as const;
    return { ...place, ...ruled, firstCell: cell, lastCell: cell, cells: 1, score };
  };
  const all = result.events ?? Array.from(result.anomalies.cell.subarray(0, MOST_EVENTS), lone);
  const embed = ({ firstCell, lastCell, score, ...event }: CleanEvent): EventPayload => ({
    ...event,
    score: Number.isFinite(score) ? Number(score.toPrecision(3)) : null,
    first: indicesOf(firstCell),
    last: indicesOf(lastCell),
  });
  // The next review takes the place of the last, so it must hold all that the last one said.
  const chosen = new Set([...all.filter(({ by }) => by === "review"), ...all.slice(0, MOST_EVENTS)]);
  const fitting = bytesOf([...chosen]) <= EVENT_BYTES ? chosen : new Set(within([...chosen], EVENT_BYTES, bytesOf));
  return all.filter((event) => fitting.has(event)).map(embed);
}
