// The blanks of a column that another column predicts.

import { quote } from "../../faults.js";
import { columnName, type Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { labelKey } from "../roles/key.js";
import { NO_READING, wordsOf } from "../roles/vocabulary.js";
import type { Line, Placed } from "./lines.js";
import { type Blanks, isNoChance } from "./pattern.js";

/** A few people answer a question that was not put to them. */
const STRAY_SHARE = 0.02;
const MOST_LEVELS = 12;
const MOST_CONDITIONS = 24;
/** Ages and counts are told apart up to here. */
const MOST_COUNT = 120;

/** A column as levels, which may say that another column does not apply. */
interface Condition {
  readonly column: number;
  /** Each record's level, or -1. */
  readonly codes: Int32Array;
  readonly sizes: Int32Array;
  /** Whether only its lowest levels can say so, as with ages. */
  readonly isOrdered: boolean;
  readonly describe: (levels: readonly number[]) => string;
}

function conditionOf(layout: Layout, column: Column, isTimed: boolean): Condition | undefined {
  const { cells, rows } = layout;
  const { index, values } = column;
  const counted = (
    codes: Int32Array,
    count: number,
    isOrdered: boolean,
    describe: Condition["describe"],
  ): Condition => {
    const sizes = new Int32Array(count);
    for (const code of codes) sizes[code]++;
    return { column: index, codes, sizes, isOrdered, describe };
  };
  const distinct = new Set(column.texts()).size;
  if (distinct > 0 && distinct <= MOST_LEVELS) {
    const { codes, records, label } = labelKey(layout, column);
    // "offline" beside a blank confirms a hole, and so does a second blank.
    const saysNothing = Array.from(
      records,
      (_, level) => cells.isMissing(label(level)) || NO_READING.test(wordsOf(label(level))),
    );
    // But "none" is an answer, in a column of answers.
    for (const level of records.keys()) if (!isTimed && /^none$/i.test(label(level))) saysNothing[level] = false;
    const known = codes.map((code) => (saysNothing[code] ? -1 : code));
    if (records.length > 2 * MOST_LEVELS) return undefined;
    return counted(known, records.length, false, (levels) => levels.map((level) => quote(label(level))).join(" or "));
  }
  const isCount = !isTimed && values.length > 0 && values.every((value) => Number.isInteger(value) && value >= 0);
  if (column.kind !== "measure" || !(isCount || values.filter((value) => value === 0).length >= 3)) return undefined;
  const levelOf = (value: number): number =>
    Number.isNaN(value) ? -1 : isCount ? Math.min(MOST_COUNT, value) : Number(value !== 0);
  const codes = rows.map((row) => levelOf(cells.roughValue(row, index)));
  return counted(codes, MOST_COUNT + 1, true, (levels) => (levels.at(-1) ? `${levels.at(-1)} or less` : "0"));
}

export function findConditions({ layout, conditions }: Placed, isTimed: boolean): Condition[] {
  const found: Condition[] = [];
  for (const column of conditions) {
    const condition = found.length < MOST_CONDITIONS && conditionOf(layout, column, isTimed);
    if (condition) found.push(condition);
  }
  return found;
}

/** The rows in which another column says that this one does not apply, as with a question that was not asked. */
export function underCondition(
  line: Line,
  { layout, placement: { owners }, names }: Placed,
  conditions: readonly Condition[],
  isTimed: boolean,
): Blanks | undefined {
  const [{ first }, readings] = [line, line.readings()];
  const place = Math.floor(first / names.length);
  const found = conditions.flatMap(({ column, codes, sizes, isOrdered, describe }) => {
    if (columnName(layout, column) === names[first % names.length]) return [];
    const levelAt = (at: number): number => codes[owners[place + at]] ?? -1;
    const strays = sizes.map((size) => (STRAY_SHARE * size * line.length) / owners.length);
    const closed = new Set([...sizes.keys()].filter((level) => sizes[level] > 0));
    const [lowest] = closed;
    for (let nth = 0; nth < readings.length && (isOrdered ? closed.has(lowest) : closed.size > 0); nth++) {
      const level = levelAt(readings[nth]);
      if (strays[level]-- === 0) closed.delete(level);
    }
    const open = sizes.findIndex((size, level) => size > 0 && !closed.has(level));
    const levels = [...closed].filter((level) => !isOrdered || level < open);
    const has = (at: number): boolean => levels.includes(levelAt(at));
    const choices = conditions.length * (isOrdered ? sizes.length : 2 ** sizes.length);
    const holds = open >= 0 && levels.length > 0 && isNoChance(line, has, isTimed, choices);
    return holds ? [{ has, reason: `is blank where ${quote(columnName(layout, column))} is ${describe(levels)}` }] : [];
  });
  return found[0] && { has: (at) => found.some(({ has }) => has(at)), reason: found[0].reason };
}
