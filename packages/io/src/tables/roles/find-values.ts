// Of the columns that are no keys, which are readings. The others are claimed to be carried through.

import { quote } from "../../faults.js";
import type { Layout } from "../layout/layout.js";
import { yearInName } from "../time/time-header.js";
import type { Claims } from "./claims.js";
import type { Column } from "./columns.js";
import { determines, type Key } from "./key.js";
import { findMarks } from "./marks.js";

/** Claims what is fixed for a series, such as a sensor's height, and returns the columns that are left to clean. */
export function inferValues(layout: Layout, claims: Claims, keys: readonly Key[]): Column[] {
  const measures = claims.free.filter(({ kind }) => kind === "measure");
  if (keys.length > 1) {
    const owners = measures.map(({ index }) => keys.find((key) => !key.time && determines(layout, key, index)));
    if (owners.every(Boolean)) return measures;
    for (const [at, key] of owners.entries())
      if (key) claims.add([measures[at]], "carried", `fixed for each ${quote(key.name)}`);
    return measures.filter((_, at) => !owners[at]);
  }
  // An empty column among the values is a sensor that gave nothing, which the user should hear about.
  const [first, last] = [measures[0]?.index, measures.at(-1)?.index ?? 0];
  const isSilent = ({ kind, index }: Column): boolean =>
    kind === "empty" &&
    (layout.names[index]
      ? index > first || yearInName(layout.names[index]) !== undefined
      : index > first && index < last);
  return claims.free.filter((column) => column.kind === "measure" || isSilent(column));
}

/** Claims the unnamed numbers before the first reading that never change, such as a station's number. */
export function claimPreface({ cells: { grid }, rows }: Layout, claims: Claims): void {
  const measures = claims.free.filter(({ kind }) => kind === "measure");
  const isFixed = ({ index, words }: Column): boolean =>
    /^(unnamed \d+)?$/.test(words) && rows.every((row) => grid.sameCell(row, rows[0], index));
  const first = measures.findIndex((column) => !isFixed(column));
  claims.add(measures.slice(0, Math.max(0, first)), "carried", "has no name and never changes");
}

/** Claims the counters and flags, unless that would leave nothing to clean. */
export function claimMarks(
  layout: Layout,
  claims: Claims,
  seriesKeys: Key[] | undefined,
  hasValues: boolean,
): Set<number> {
  const { free } = claims;
  const marks = findMarks(layout, free, seriesKeys);
  const measures = free.filter(({ kind }) => kind === "measure");
  if (!hasValues && measures.every(({ index }) => marks.has(index)))
    for (const { index } of measures) marks.delete(index);
  for (const [index, reason] of marks) claims.add([{ index }], "carried", reason);
  return new Set(marks.keys());
}
