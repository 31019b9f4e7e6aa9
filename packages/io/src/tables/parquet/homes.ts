// Which file of a partitioned table each row lies in.

import type { Table } from "../table.js";
import { NewLabels } from "../write/new-labels.js";
import type { OutputRow } from "../write/output-rows.js";
import { outputRows } from "../write/output-rows.js";
import type { Partition } from "./spell.js";

/** By row of the grid, whose first holds the names. */
export function ownersOf(partitions: readonly Partition[]): number[] {
  return [0, ...partitions.flatMap(({ file }, at) => new Array<number>(file.rowCount).fill(at))];
}

const isSame = (a: string | undefined, b: string | undefined): boolean =>
  a !== undefined && (a === b || (a !== "" && Number(a) === Number(b)));

/** The file of each new row, by the place of its first value. Undefined if some row has none that it surely belongs in. */
export function homesOf(partitions: readonly Partition[], table: Table): Map<number, number> | undefined {
  const homes = new Map<number, number>();
  if (table.plan.added === 0 || partitions[0].labels.size === 0) return homes;
  const [owners, newLabels] = [ownersOf(partitions), new NewLabels(table)];
  const labels = partitions.map((partition) => [...partition.labels.values()]);
  const firstLevel = partitions[0].file.columns.length;
  const settle = (planned: OutputRow, neighbours: readonly number[]): boolean => {
    const wanted = labels[0].map((_, level) => {
      const label = newLabels.at(planned, firstLevel + level);
      if (label !== undefined) return typeof label === "string" ? label : labels[owners[label]][level];
      const [before, after] = neighbours.map((home) => labels[home][level]);
      return before === after ? before : undefined;
    });
    const suits = (home: number): boolean => wanted.every((label, level) => isSame(label, labels[home][level]));
    const home = neighbours.find(suits) ?? [...labels.keys()].find(suits);
    if (home !== undefined) homes.set(planned.first, home);
    return home !== undefined;
  };
  const waiting: OutputRow[] = [];
  for (const planned of outputRows(table)) {
    if (planned.added) waiting.push(planned);
    else if (!waiting.splice(0).every((added) => settle(added, [owners[added.row], owners[planned.row]])))
      return undefined;
  }
  return waiting.every((added) => settle(added, [owners[added.row]])) ? homes : undefined;
}
