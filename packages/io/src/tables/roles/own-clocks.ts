// In a log where each sensor has its own clock, the time alone tells the rows apart, and yet they are not one series.

import type { Layout } from "../layout/layout.js";
import { countUp, median, share } from "../samples.js";
import type { DraftTime } from "../time/time-key.js";
import type { Column } from "./columns.js";
import type { Series } from "./combinations.js";
import { countRepeats, seriesOf, shareTimes } from "./combinations.js";
import type { Key } from "./key.js";
import { SERIES, wordsOf } from "./vocabulary.js";

const WATCHED_ROWS = 20_000;
const WATCHED_COLUMNS = 4;
const LEAST_ROWS_PER_SERIES = 5;

/** A record, the one before it among those that might be one series, and the one before it with the same label. */
type Turn = readonly [record: number, pooled: number, own: number];

function turnsOf(order: Int32Array, pooled: Series, split: Series): Turn[] {
  const [latest, latestOwn] = [pooled, split].map(({ count }) => new Int32Array(count).fill(-1));
  const turns: Turn[] = [];
  for (const record of order) {
    const [group, own] = [pooled.codes[record], split.codes[record]];
    if (latestOwn[own] >= 0) turns.push([record, latest[group], latestOwn[own]]);
    latest[group] = latestOwn[own] = record;
  }
  return turns;
}

const isSwitch = ([, pooled, own]: Turn): boolean => pooled !== own;

/** Whether a reading is far closer to the last one with its label than to the one just before it. */
function isSmootherApart({ cells, rows }: Layout, switches: readonly Turn[], { index }: Column): boolean {
  const values = switches
    .map((turn) => turn.map((record) => cells.roughValue(rows[record], index)))
    .filter((turn) => !turn.some(Number.isNaN));
  const jump = (from: 1 | 2): number => median(values.map((turn) => Math.abs(turn[0] - turn[from])));
  return values.length >= 10 && jump(2) < jump(1) / 2;
}

/** Whether each label comes back at an interval of its own. */
function keepsPace(groups: readonly Turn[][], times: Float64Array): boolean {
  return groups.every((turns) => {
    const gaps = turns.map(([record, , own]) => times[record] - times[own]);
    const usual = median(gaps);
    return share(gaps, (gap) => Math.abs(gap - usual) <= usual / 4) >= 0.7;
  });
}

/** Whether the file lists all rows of one label, then all of the next. */
function comesInBlocks({ codes, count }: Series): boolean {
  return codes.filter((code, record) => code !== codes[record - 1]).length === count;
}

/** Whether a label that the keys can do without still tells series apart. A remark such as "wet" does not. */
function splitsSeries(
  layout: Layout,
  draft: DraftTime,
  keys: readonly Key[],
  label: Key,
  measures: readonly Column[],
): boolean {
  const { key: time, times } = draft;
  const { length } = times;
  const pooled = seriesOf(keys, length);
  // Where the series share their times, a label that changes within one is a remark.
  if (pooled.count > 1 && shareTimes(length, pooled.count, time.records.length)) return false;
  const split = seriesOf([...keys, label], length);
  const isBlank = label.records.some((_, level) => label.label(level) === "");
  if (isBlank || split.count === pooled.count || length < LEAST_ROWS_PER_SERIES * split.count) return false;

  const watched = (WATCHED_ROWS / length) * time.records.length;
  const order = countUp(length)
    .filter((record) => time.codes[record] < watched)
    .sort((a, b) => times[a] - times[b] || a - b);
  const turns = turnsOf(order, pooled, split);
  const groups = Array.from({ length: split.count }, (): Turn[] => []);
  for (const turn of turns) groups[split.codes[turn[0]]].push(turn);
  const busy = groups.filter((group) => group.length >= LEAST_ROWS_PER_SERIES);
  const partsRepeats = countRepeats([time, ...keys], length) > 2 && countRepeats([time, ...keys, label], length) === 0;
  const even = draft.isEven();
  // On even steps a label that comes now and then is a remark, unless its rows come on top of the others.
  const takeTurns =
    even && !partsRepeats ? share(turns, isSwitch) >= 0.5 : busy.some((group) => share(group, isSwitch) >= 0.45);
  if (SERIES.test(wordsOf(label.name))) return takeTurns || partsRepeats || !even;
  const isSmoother = (column: Column): boolean => isSmootherApart(layout, turns.filter(isSwitch), column);
  return (
    takeTurns &&
    (partsRepeats ||
      keepsPace(busy, times) ||
      comesInBlocks(split) ||
      measures.slice(0, WATCHED_COLUMNS).some(isSmoother))
  );
}

/** The keys, and those of the spare labels that split their series further. */
export function withSeriesLabels(
  layout: Layout,
  time: DraftTime,
  keys: readonly Key[],
  spare: readonly Key[],
  measures: readonly Column[],
): readonly Key[] {
  const finestFirst = spare.toSorted((a, b) => b.records.length - a.records.length);
  const next = finestFirst.find((label) => splitsSeries(layout, time, keys, label, measures));
  if (!next) return keys;
  return withSeriesLabels(
    layout,
    time,
    [...keys, next],
    spare.filter((label) => label !== next),
    measures,
  );
}
