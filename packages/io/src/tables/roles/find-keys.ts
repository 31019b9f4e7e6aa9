// The keys of a table, asked for or inferred, made ready to be its axes.

import { listSome, quote } from "../../faults.js";
import { checkAxes } from "../../limits.js";
import type { Findings } from "../findings.js";
import { type Layout, lineOf } from "../layout/layout.js";
import type { DraftTime } from "../time/time-key.js";
import type { Asked } from "./claims.js";
import type { Column } from "./columns.js";
import { countRepeats } from "./combinations.js";
import { inferKeys } from "./infer-keys.js";
import { determines, type Key, labelKey, recordKey, tidyKey } from "./key.js";
import { QUANTITY, UNIT } from "./vocabulary.js";

/** A wide table keeps its rows as they are. A name that comes twice does no harm there, but may be a mistake. */
function wideKey(layout: Layout, key: Key, findings: Findings): Key {
  const second = key.codes.findIndex((code, record) => key.records[code] !== record);
  if (second >= 0) {
    const level = key.codes[second];
    const lines = `lines ${lineOf(layout, key.records[level])} and ${lineOf(layout, second)}`;
    findings.warn(
      "duplicate-key",
      `${lines} have the same key, ${quote(key.label(level))}; each is cleaned as a row of its own`,
    );
  }
  return recordKey(layout, key.columns[0]);
}

/** Sorts the labels of a long table's keys, and merges stray spellings. `time` stays as it is. */
function tidyKeys(layout: Layout, found: readonly Key[], time: Key | undefined, findings: Findings): Key[] {
  const count = layout.rows.length;
  const keys = [...found];
  for (const [axis, key] of found.entries()) {
    if (key === time) continue;
    keys[axis] = tidyKey(layout, key, true);
    if (keys[axis].records.length === key.records.length) continue;
    // Labels such as "a" and "A" that meet in one cell are meant to differ.
    if (countRepeats(keys, count) > countRepeats(found, count)) keys[axis] = tidyKey(layout, key, false);
    else {
      const renamed = Array.from(key.records, (record, level) => [
        key.label(level),
        keys[axis].label(keys[axis].codes[record]),
      ]);
      const pairs = renamed.filter(([from, to]) => from !== to).map(([from, to]) => `${quote(from)} as ${quote(to)}`);
      if (pairs.length > 0) findings.note(`Read ${listSome(pairs, 3)}.`);
    }
  }
  return keys.filter((key) => key !== time).sort((a, b) => a.columns[0] - b.columns[0]);
}

/** The keys other than the time, and whether the time is one too. */
export function findKeys(
  layout: Layout,
  free: readonly Column[],
  time: DraftTime | undefined,
  asked: Asked,
  findings: Findings,
): { labels: Key[]; isLog: boolean } {
  let keys: Key[];
  if (asked.index) {
    keys = asked.index.filter((column) => free.includes(column)).map((column) => labelKey(layout, column));
    if (time) keys.push(time.key);
  } else {
    const labels = free.filter(({ kind }) => kind === "text" || kind === "identifier");
    // Of the columns that could be keys, the search always leaves the last as a value.
    const measures = [...free.filter(({ kind }) => kind === "measure"), ...(asked.value?.slice(0, 1) ?? [])];
    keys = inferKeys(layout, time, labels, measures);
    if (keys.some(({ columns }) => columns[0] === asked.value?.[0].index)) keys = inferKeys(layout, time, labels, []);
  }
  checkAxes(keys.length + 1);
  const isLog = keys.some((key) => key === time?.key);
  if (keys.length > 1) return { labels: tidyKeys(layout, keys, time?.key, findings), isLog };
  return { labels: isLog ? [] : [wideKey(layout, keys[0] ?? recordKey(layout), findings)], isLog };
}

/** Series are different quantities if each has a unit or a quantity's name, and most likely if each has its own clock. */
export function withKind(layout: Layout, key: Key, { time }: Key, others: readonly Column[]): Key {
  const { cells, rows } = layout;
  const tellsQuantity = ({ index, words }: Column): boolean =>
    (UNIT.test(words) || QUANTITY.test(words)) &&
    key.records.some((record) => !cells.grid.sameCell(rows[record], rows[0], index)) &&
    determines(layout, key, index);
  return time?.ownClocks || others.some(tellsQuantity) ? { ...key, kind: "variable" } : key;
}
