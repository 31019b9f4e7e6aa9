// Who has a say in a column's role: the user's flags first, and then each rule in turn.

import { InputError } from "@lowrank/core";
import type { ColumnRole, ReadOptions } from "../../dataset.js";
import { quote } from "../../faults.js";
import { columnName, type Layout, listColumns } from "../layout/layout.js";
import type { Column } from "./columns.js";
import { wordsOf } from "./vocabulary.js";

/** The columns that flags name. */
export interface Asked {
  readonly index?: readonly Column[];
  readonly value?: readonly Column[];
  readonly carry?: readonly Column[];
}

/** Gives each column its role once: the first claim holds. */
export class Claims {
  private readonly roles = new Map<number, Omit<ColumnRole, "name">>();

  constructor(private readonly columns: readonly Column[]) {}

  get free(): Column[] {
    return this.columns.filter(({ index }) => !this.roles.has(index));
  }

  add(columns: readonly { index: number }[], role: ColumnRole["role"], reason: string): void {
    for (const { index } of columns) if (!this.roles.has(index)) this.roles.set(index, { role, reason });
  }

  /** What nothing has claimed is carried through, for what it holds. */
  report(layout: Layout): ColumnRole[] {
    return this.columns
      .filter(({ index, kind }) => layout.names[index] || kind !== "empty" || this.roles.has(index))
      .map(({ index, reason }) => ({
        name: columnName(layout, index),
        role: "carried",
        reason,
        ...this.roles.get(index),
      }));
  }
}

/** The columns that a flag names: exactly, or in any letter case, or by number. */
function selectColumns(layout: Layout, columns: readonly Column[], asked: readonly string[]): Column[] {
  // A name may itself hold the comma at which the flag was split.
  const whole = columns.find(({ index }) => layout.names[index] === asked.join(","));
  if (whole && asked.length > 1) return [whole];
  const selected = asked.map((name) => {
    const column =
      columns.find(({ index }) => layout.names[index] === name.trim()) ??
      columns.find(({ words }) => words && words === wordsOf(name)) ??
      (/^\d+$/.test(name) ? columns[Number(name) - 1] : undefined);
    if (column) return column;
    throw new InputError(`it has no column ${quote(name)}; name some of ${listColumns(layout, [...columns.keys()])}`);
  });
  return [...new Set(selected)];
}

export function findAsked(layout: Layout, columns: readonly Column[], options: ReadOptions): Asked {
  const flags = ["index", "value", "carry"] as const;
  const [index, value, carry] = flags.map((flag) => options[flag] && selectColumns(layout, columns, options[flag]));
  const asked = { index, value, carry };
  for (const column of new Set([...(index ?? []), ...(carry ?? [])])) {
    const [first, second] = flags.filter((flag) => asked[flag]?.includes(column));
    if (second)
      throw new InputError(`${listColumns(layout, [column.index])} is in both --${first} and --${second}; choose one`);
  }
  return asked;
}
