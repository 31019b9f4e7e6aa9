// Series that take turns, as a meter's day and night registers do: while one counts, the other has no reading to lose.

import type { Run } from "../samples.js";
import { runsOf } from "../samples.js";
import { DAY, modulo, WEEK } from "../time/moment.js";
import type { Line, Placed } from "./lines.js";

/** The stretches of slots in which a series is observed, each from its start up to its end. */
type Runs = readonly Run[];

const MOST_SERIES = 300;
/** Series that alternate faster than this are merely on different clocks. */
const SHORTEST_TURN = 3;

/** Whether, of two series that never meet, one often starts just where the other stops. */
function takeTurns(...pair: [Runs, Runs]): boolean {
  const next = [0, 0];
  const observed = [0, 0];
  let [end, previous, switches, handovers] = [0, -1, 0, 0];
  while (next[0] < pair[0].length || next[1] < pair[1].length) {
    const starts = next.map((at, side) => pair[side][at]?.[0] ?? Number.POSITIVE_INFINITY);
    const side = Number(starts[1] < starts[0]);
    if (previous === 1 - side) {
      switches++;
      if (starts[side] === end) handovers++;
    }
    [end, previous] = [pair[side][next[side]++][1], side];
    observed[side] += end - starts[side];
  }
  const hasLongTurns = observed[0] + observed[1] >= SHORTEST_TURN * (switches + 1) && Math.min(...observed) >= 6;
  return hasLongTurns && handovers >= Math.max(2, switches / 3);
}

/** Calls `leave` for each hole that lies in another series' turn. Where none has a reading, habit says whose it is. */
function findOutOfTurn(
  count: number,
  slots: Float64Array,
  isObserved: (series: number, slot: number) => boolean,
  leave: (series: number, slot: number) => void,
): void {
  if (count < 2 || count > MOST_SERIES) return;
  const known: Runs[] = [];
  const runs = (series: number): Runs => (known[series] ??= runsOf(slots.length, (slot) => isObserved(series, slot)));
  // Most series soon meet, which is far cheaper to find.
  const meet = (series: number, other: number): boolean =>
    slots.some((_, slot) => isObserved(series, slot) && isObserved(other, slot));
  const all = Array.from({ length: count }, (_, series) => series);
  const measured = all.filter((series) => meet(series, series));
  for (const series of measured) {
    const rivals = measured.filter((other) => !meet(series, other) && takeTurns(runs(series), runs(other)));
    if (rivals.length === 0) continue;
    const isTaken = (slot: number): boolean => rivals.some((rival) => isObserved(rival, slot));
    const [weekly, daily] = [WEEK, DAY].map((cycle) => {
      const votes = new Map<number, number>();
      for (const [slot, time] of slots.entries()) {
        const vote = isObserved(series, slot) ? 1 : -Number(isTaken(slot));
        if (vote !== 0) votes.set(modulo(time, cycle), vote + (votes.get(modulo(time, cycle)) ?? 0));
      }
      return votes;
    });
    for (const [slot, time] of slots.entries()) {
      const habit = weekly.get(modulo(time, WEEK)) ?? daily.get(modulo(time, DAY)) ?? 0;
      if (!isObserved(series, slot) && (habit <= 0 || isTaken(slot))) leave(series, slot);
    }
  }
}

/** In a long table, series may take turns at having a row, or at having a value in it. */
export function leaveOutOfTurn(
  { keys, placement, names, data }: Placed,
  all: readonly Line[],
  times: Float64Array,
  leaveEmpty: Uint8Array,
): boolean {
  const cellOf = (line: number, at: number): number => all[line].first + at * all[line].stride;
  const isRead = (line: number, at: number): boolean => !Number.isNaN(data[cellOf(line, at)]);
  const hasRow = (series: number, at: number): boolean => placement.owners[series * times.length + at] >= 0;
  let found = false;
  const leave = (start: number, count: number): void => {
    leaveEmpty.fill(1, start, start + count);
    found = true;
  };
  findOutOfTurn(all.length, times, isRead, (line, at) => leave(cellOf(line, at), 1));
  if (keys.length > 1)
    findOutOfTurn(all.length / names.length, times, hasRow, (series, at) =>
      leave(cellOf(series * names.length, at), names.length),
    );
  return found;
}
