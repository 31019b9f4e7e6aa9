import type { Layout } from "../layout/layout.js";
import { shareAgainstTrend } from "../samples.js";
import type { DraftTime } from "../time/time-key.js";
import type { Column } from "./columns.js";
import { countRepeats, gridSize } from "./combinations.js";
import { type Key, labelKey, recordKey } from "./key.js";
import { isNamedFlag } from "./marks.js";
import { withSeriesLabels } from "./own-clocks.js";

const MOST_CANDIDATES = 10;
const MOST_NUMERIC_KEYS = 4;

/** Finds the columns that tell the rows of a table apart. One key makes a wide table, and several make a long one. */
class KeySearch {
  private readonly count: number;
  private readonly known = new Map<string, number>();

  constructor(private readonly layout: Layout) {
    this.count = layout.rows.length;
  }

  repeats(keys: readonly Key[]): number {
    const id = keys.map(({ columns }) => columns[0]).join();
    const repeats = this.known.get(id) ?? countRepeats(keys, this.count);
    this.known.set(id, repeats);
    return repeats;
  }

  /** So few repeats are mistakes or clock changes, and no sign that another key is needed. */
  isNegligible(repeats: number): boolean {
    return repeats <= Math.max(this.count > 20 ? 2 : 0, 0.05 * this.count);
  }

  /** Whether a column can be an axis of a long table: it has several levels, and they recur. */
  recurs({ records }: Key): boolean {
    return records.length > 1 && records.length <= 0.75 * this.count;
  }

  /** Drops each key that the others can do without: copies, groupings and remarks. */
  prune(time: readonly Key[], candidates: readonly Key[]): Key[] {
    let keys = [...time, ...candidates];
    const least = this.repeats(keys);
    for (const key of candidates.toReversed().sort((a, b) => b.records.length - a.records.length)) {
      const rest = keys.filter((other) => other !== key);
      if (this.isNegligible(this.repeats(rest) - least)) keys = rest;
    }
    return keys;
  }

  /** Drops each key that only groups the levels of the others, as a unit does sensors. */
  withoutGroupings(keys: readonly Key[]): Key[] {
    return keys.reduce<Key[]>(
      (kept, key) => {
        const rest = kept.filter((other) => other !== key);
        return this.repeats(rest) === this.repeats(kept) ? rest : kept;
      },
      [...keys],
    );
  }

  /** Whether the records avoid each other far better than if they were scattered over the grid by chance. */
  formGrid(keys: readonly Key[], leastEvidence: number): boolean {
    const size = gridSize(keys);
    const byChance = this.count + size * Math.expm1(-this.count / size);
    return keys.length > 1 && byChance >= leastEvidence && this.repeats(keys) <= 0.25 * byChance;
  }

  /** Keys such as i, j and k look like measures. They stand at one end of the table, and they form a grid. */
  withNumericKeys(time: readonly Key[], labels: readonly Key[], measures: readonly Column[]): Key[] | undefined {
    const { cells, rows } = this.layout;
    for (const side of [measures, measures.toReversed()]) {
      const extra: Key[] = [];
      for (const column of side.slice(0, Math.min(MOST_NUMERIC_KEYS, side.length - 1))) {
        if (rows.some((row) => !cells.grid.locate(row, column.index))) break;
        const key = labelKey(this.layout, column);
        if (!this.recurs(key)) break;
        extra.push(key);
        const keys = this.prune(time, [...labels, ...extra]);
        if (this.formGrid(keys, 10) && this.repeats(keys) <= 0.02 * this.count) return keys;
      }
    }
    return undefined;
  }
}

export function inferKeys(
  layout: Layout,
  time: DraftTime | undefined,
  labelColumns: readonly Column[],
  measures: readonly Column[],
): Key[] {
  const search = new KeySearch(layout);
  const count = layout.rows.length;
  // A date that never changes is only a remark.
  const fixed = time && time.key.records.length > 1 ? [time.key] : [];
  const timeSuffices = fixed.length > 0 && search.isNegligible(search.repeats(fixed));
  const isFlag = (column: Column): boolean => isNamedFlag(column, fixed.length > 0);
  const candidates = labelColumns.toSorted((a, b) => Number(isFlag(a)) - Number(isFlag(b))).slice(0, MOST_CANDIDATES);
  const labels = candidates.map((column) => labelKey(layout, column));
  const recurring = labels.filter((key) => search.recurs(key));
  if (time && recurring.length > 1 && !time.isEven()) {
    // A rating is placed by its user and its film. When it was given is a remark.
    const timeless = search.prune([], recurring);
    if (search.repeats(timeless) === 0 && search.formGrid(timeless, 10)) return timeless;
  }

  const keys = search.prune(fixed, recurring);
  if (time && fixed.length > 0 && search.isNegligible(search.repeats(keys))) {
    const spare = recurring.filter((key) => !keys.includes(key) && !isFlag(candidates[labels.indexOf(key)]));
    const series = withSeriesLabels(layout, time, keys.slice(1), spare, measures);
    if (series.length >= keys.length) return [...fixed, ...search.withoutGroupings(series)];
    if (timeSuffices && shareAgainstTrend(time.key.codes) === 0) return fixed;
  }
  const repeats = search.repeats(keys);
  if (!search.isNegligible(repeats)) {
    const extended = search.withNumericKeys(fixed, recurring, measures);
    if (extended) return extended;
  }
  // With one column of values a wide table is no use, so less evidence will do.
  if (search.formGrid(keys, 3) || (keys.length > 1 && measures.length === 1 && repeats <= 0.1 * count)) return keys;

  const naming = labels.filter(({ records }) => records.length > 0.75 * count);
  const name = naming.find(({ kind }) => kind === "category") ?? naming[0];
  // Beside a name for each row, dates in no order are a property, such as the day of installation.
  const isProperty = name && (name.kind === "category" || !timeSuffices);
  if (fixed.length > 0 && !isProperty && (time?.hasDates || repeats <= 0.1 * count)) return keys;
  return [name ?? recordKey(layout)];
}
