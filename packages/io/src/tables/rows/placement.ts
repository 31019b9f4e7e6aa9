import { InputError } from "@lowrank/core";
import { listSome, quote } from "../../faults.js";
import { checkShape, limits } from "../../limits.js";
import { type Layout, lineOf } from "../layout/layout.js";
import { gridSize, positions, renumber } from "../roles/combinations.js";
import type { Key } from "../roles/key.js";

/** Where each record's values go. With `width` values per record, they start at `width` times its place. */
export interface Placement {
  /** Whether the array has a place for every combination of keys, or is a list with one per record. */
  readonly dense: boolean;
  readonly size: number;
  readonly places: Int32Array;
  /** The first record in each place, or -1. */
  readonly owners: Int32Array;
  /** How many records repeat the hour in which the clocks went back. They share the places of the first pass. */
  readonly repeatedByClock: number;
}

/** Below this share of a large grid, absent rows are the rule, as with ratings, and are not filled. */
const LEAST_DENSITY = 0.05;
const SMALL_GRID = 100_000;

function duplicateError(layout: Layout, keys: readonly Key[], pairs: readonly [number, number][]): InputError {
  const [, record] = pairs[0];
  const lines = pairs.map((pair) => pair.map((each) => lineOf(layout, each)).join(" and "));
  const key = keys
    .map(({ name, label, codes, time }) => `${name} ${quote(time?.text(record) ?? label(codes[record]))}`)
    .join(", ");
  const more = pairs.length > 1 ? `, as do lines ${listSome(lines.slice(1), 3)}` : "";
  return new InputError(
    `lines ${lines[0]} have a duplicate key (${key})${more}; ` +
      "remove one of each, name all key columns with --index, or give --index none",
  );
}

export function placeRecords(layout: Layout, keys: readonly Key[], width: number, alwaysDense: boolean): Placement {
  const count = layout.rows.length;
  const full = gridSize(keys);
  const dense =
    alwaysDense ||
    keys.length === 1 ||
    full <= SMALL_GRID ||
    (count >= LEAST_DENSITY * full && full * width <= limits.cells);
  if (dense) checkShape([full, width]);
  const places = positions(keys, count);
  const size = dense ? full : renumber(places, (record) => places[record]);

  const time = keys.find((key) => key.time);
  const owners = new Int32Array(size).fill(-1);
  const repeated = new Set<number>();
  const duplicates: [number, number][] = [];
  for (let record = 0; record < count; record++) {
    const place = places[record];
    if (owners[place] < 0) owners[place] = record;
    else if (!repeated.has(place) && time?.time?.mayRepeat(time.codes[record])) repeated.add(place);
    else duplicates.push([owners[place], record]);
  }
  if (duplicates.length > 0) throw duplicateError(layout, keys, duplicates);
  return { dense, size, places, owners, repeatedByClock: repeated.size };
}
