import { gridSize } from "../roles/combinations.js";
import type { Key } from "../roles/key.js";
import { countUp } from "../samples.js";
import type { Placement } from "./placement.js";

/** One key as the file runs through it. */
interface Loop {
  readonly stride: number;
  readonly levels: Int32Array;
}

/** The levels of a key in the order of its fullest pass, and then any others as they first appear. */
function orderOfAppearance({ codes, records }: Key, slower: readonly Key[]): Int32Array {
  let [best, bestLength] = [0, 0];
  for (let start = 0, end = 1; end <= codes.length; end++) {
    if (end < codes.length && slower.every((key) => key.codes[end] === key.codes[start])) continue;
    if (end - start > bestLength) [best, bestLength] = [start, end - start];
    start = end;
  }
  const ranks = records.map((record) => codes.length + record);
  for (let record = best + bestLength - 1; record >= best; record--) ranks[codes[record]] = record;
  return countUp(records.length).sort((a, b) => ranks[a] - ranks[b]);
}

/** The keys from the slowest to the fastest, each with its levels in the file's own order. */
function nesting(keys: readonly Key[]): Loop[] {
  const changes = keys.map(({ codes }) =>
    codes.reduce((sum, code, at) => sum + Number(at > 0 && code !== codes[at - 1]), 0),
  );
  const axes = [...keys.keys()].sort((a, b) => changes[a] - changes[b]);
  const rises = keys.map(() => 0);
  const falls = keys.map(() => 0);
  for (let record = 1; record < keys[0].codes.length; record++) {
    for (const axis of axes) {
      const step = keys[axis].codes[record] - keys[axis].codes[record - 1];
      if (step === 0) continue;
      (step > 0 ? rises : falls)[axis]++;
      break;
    }
  }
  return axes.map((axis, depth) => {
    const { records, time } = keys[axis];
    let levels: Int32Array = countUp(records.length);
    if (time && falls[axis] > 3 * rises[axis]) levels.reverse();
    else if (!time && falls[axis] > 0)
      levels = orderOfAppearance(
        keys[axis],
        axes.slice(0, depth).map((slower) => keys[slower]),
      );
    return { stride: gridSize(keys.slice(axis + 1)), levels };
  });
}

function visit(loops: readonly Loop[], base: number, action: (place: number) => void): void {
  const [{ levels, stride }, ...inner] = loops;
  for (const level of levels) {
    if (inner.length > 0) visit(inner, base + level * stride, action);
    else action(base + level * stride);
  }
}

/** Whether each series runs through time in one direction, whatever lies between its rows. */
function isInTimeOrder(keys: readonly Key[], { places, owners, size }: Placement): boolean {
  const { time, records } = keys[keys.length - 1];
  if (!time) return true;
  const latest = new Int32Array(size / records.length).fill(-1);
  let [rises, falls] = [false, false];
  for (let record = 0; record < places.length; record++) {
    const place = places[record];
    if (owners[place] !== record) continue;
    const series = Math.floor(place / records.length);
    if (latest[series] >= 0 && place > latest[series]) rises = true;
    if (latest[series] >= 0 && place < latest[series]) falls = true;
    latest[series] = place;
  }
  return !(rises && falls);
}

export interface RowPlan {
  /** Whether the records were out of time order. Otherwise they keep their order. */
  readonly sorted: boolean;
  readonly added: number;
  /** The rows of data to write: a record, or `~place` for a row that the file lacks. */
  readonly order: () => Int32Array;
}

/** `newRows` is 1 on the places that get one. */
export function planRows(keys: readonly Key[], placement: Placement, newRows: Uint8Array): RowPlan {
  const { dense, places } = placement;
  const sorted = dense && !isInTimeOrder(keys, placement);
  const added = newRows.reduce((sum, isNew) => sum + isNew, 0);
  let order: Int32Array | undefined;
  return {
    sorted,
    added,
    order() {
      order ??= sorted || added > 0 ? orderRows(keys, placement, sorted, newRows) : countUp(places.length);
      return order;
    },
  };
}

/** A new row follows the one that would come before it in a complete file. */
function orderRows(keys: readonly Key[], placement: Placement, sorted: boolean, newRows: Uint8Array): Int32Array {
  const { places, owners, size } = placement;
  const inGrid = new Int32Array(size);
  const ranks = new Int32Array(size);
  let count = 0;
  visit(nesting(keys), 0, (place) => {
    ranks[place] = count;
    if (owners[place] >= 0) inGrid[count++] = owners[place];
    else if (newRows[place]) inGrid[count++] = ~place;
  });

  const records = countUp(places.length);
  if (sorted) records.sort((a, b) => ranks[places[a]] - ranks[places[b]] || a - b);
  const order = new Int32Array(count + placement.repeatedByClock);
  let length = 0;
  const addNewRows = (from: number): void => {
    for (let rank = from; rank < count && inGrid[rank] < 0; rank++) order[length++] = inGrid[rank];
  };
  addNewRows(0);
  for (const record of records) {
    order[length++] = record;
    if (owners[places[record]] === record) addNewRows(ranks[places[record]] + 1);
  }
  return order;
}
