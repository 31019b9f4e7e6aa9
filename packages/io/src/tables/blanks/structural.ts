// Structural blanks: where the calendar or another column predicts that a series has no reading, none was lost.

import { matchNames } from "@lowrank/core";
import type { ReadOptions } from "../../dataset.js";
import { levelAt } from "../roles/key.js";
import { median } from "../samples.js";
import { betweenOwnSteps, outsideOwnHours } from "./by-calendar.js";
import { findConditions, underCondition } from "./by-condition.js";
import { countOf, type Lines, type Placed, readingMasks } from "./lines.js";
import { watch } from "./pattern.js";

/** Returns the reasons, by the names of their columns. */
export function leaveStructural(
  table: Placed,
  lines: Lines,
  { schema, fillSilent }: ReadOptions,
  leaveEmpty: Uint8Array,
): Map<string, string> {
  const { names, data, keys, placement } = table;
  const isTimed = lines.times !== undefined;
  const isAcross = isTimed && !keys[keys.length - 1].time;
  const masks = readingMasks(lines.all, data);
  const counts = masks.map(countOf);
  const usualCount = fillSilent ? 0 : median(counts);
  const reasons = new Map<string, string>();
  const asked = (schema?.fields ?? []).flatMap((field) => [field, ...(field.levels ?? [])]).filter(({ fill }) => fill);
  const isToFill = (cell: number): boolean => {
    const place = Math.floor(cell / names.length);
    const labels =
      asked.length > 0 ? keys.slice(0, -1).map(({ label }, axis) => label(levelAt(keys, axis, place))) : [];
    return asked.some(({ name }) => matchNames(name, [names[cell % names.length], ...labels]).length > 0);
  };
  let conditions: ReturnType<typeof findConditions> | undefined;
  for (const [nth, line] of lines.all.entries()) {
    const { first, stride, length } = line;
    const name = isAcross ? "" : names[first % names.length];
    if (counts[nth] === 0 || counts[nth] === length || isToFill(first)) continue;
    const watched = watch(line, masks[nth]);
    // Without a time, the rows that a long table lacks say nothing.
    if (!isAcross && (isTimed || keys.length === 1)) conditions ??= findConditions(table, isTimed);
    // Among columns that are years, a row with fewer figures than the others still holds the same quantity.
    const mayBeSlower = !isAcross || 2 * counts[nth] > usualCount;
    const patterns = [
      isTimed && ((mayBeSlower && betweenOwnSteps(watched, usualCount)) || outsideOwnHours(watched, lines)),
      conditions && underCondition(watched, table, conditions, isTimed),
    ];
    for (const { has, reason } of patterns.filter((pattern) => !!pattern)) {
      for (let at = 0, cell = first; at < length; at++, cell += stride) {
        if (leaveEmpty[cell] || watched.isRead(at) || !has(at)) continue;
        leaveEmpty[cell] = 1;
        // Of a row that is absent and stays so, the user need not hear.
        if (!reasons.has(name) && placement.owners[Math.floor(cell / names.length)] >= 0) reasons.set(name, reason);
      }
    }
  }
  return reasons;
}
