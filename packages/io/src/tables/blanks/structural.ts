// Structural blanks: where the calendar or another column predicts that a series has no reading, none was lost.

import { matchNames } from "@lowrank/core";
import type { ReadOptions } from "../../dataset.js";
import { levelAt } from "../roles/combinations.js";
import { entriesOf } from "../roles/from-schema.js";
import { median, once } from "../samples.js";
import { betweenOwnSteps, outsideOwnHours } from "./by-calendar.js";
import { findConditions, underCondition } from "./by-condition.js";
import type { Clock, Line, Placed } from "./lines.js";

/** Returns the reasons, by the names of their columns. */
export function leaveStructural(
  table: Placed,
  lines: readonly Line[],
  clock: Clock | undefined,
  { schema, fillSilent }: ReadOptions,
  leaveEmpty: Uint8Array,
): Map<string, string> {
  const { names, keys, placement, time } = table;
  const [isTimed, isAcross] = [clock !== undefined, clock !== undefined && !time];
  const usualCount = fillSilent ? 0 : median(lines.map(({ count }) => count));
  const reasons = new Map<string, string>();
  const asked = entriesOf(schema).filter(({ fill }) => fill);
  const isToFill = (cell: number): boolean => {
    const place = Math.floor(cell / names.length);
    const labels =
      asked.length > 0 ? keys.slice(0, -1).map(({ label }, axis) => label(levelAt(keys, axis, place))) : [];
    return asked.some(({ name }) => matchNames(name, [names[cell % names.length], ...labels]).length > 0);
  };
  // Without a time, the rows that a long table lacks say nothing.
  const conditions = once(() => (!isAcross && (isTimed || keys.length === 1) ? findConditions(table, isTimed) : []));
  for (const line of lines) {
    const { first, stride, length, count, mask } = line;
    const name = isAcross ? "" : names[first % names.length];
    if (count === 0 || count === length || isToFill(first)) continue;
    // Among columns that are years, a row with fewer figures than the others still holds the same quantity.
    const mayBeSlower = !isAcross || 2 * count > usualCount;
    const patterns = [
      clock && ((mayBeSlower && betweenOwnSteps(line, usualCount)) || outsideOwnHours(line, clock)),
      underCondition(line, table, conditions(), isTimed),
    ];
    for (const { has, reason } of patterns.filter((pattern) => !!pattern)) {
      for (let at = 0, cell = first; at < length; at++, cell += stride) {
        if (leaveEmpty[cell] || mask[at] || !has(at)) continue;
        leaveEmpty[cell] = 1;
        // Of a row that is absent and stays so, the user need not hear.
        if (!reasons.has(name) && placement.owners[Math.floor(cell / names.length)] >= 0) reasons.set(name, reason);
      }
    }
  }
  return reasons;
}
