import { helper, loop } from "../loops/index.js";
import { type Slicing, sliceAt } from "./grid.js";
import { countUp } from "./sorting.js";
import type { NumericArray } from "./types.js";

/** Items that are joined into groups (union-find). */
export class Groups {
  private readonly parents: Int32Array;

  /** `count` starts as the number of the items that take part, each a group of its own. */
  constructor(
    items: number,
    public count: number,
  ) {
    this.parents = countUp(new Int32Array(items));
  }

  join(first: number, second: number): void {
    this.count -= +link(this.parents, first, second);
  }

  /** Joins the item of each cell's slice along one axis with that along another, whose items follow, until one group is left. */
  joinSlices(values: NumericArray, first: Slicing, second: Slicing): void {
    this.count = linkSlices(this.parents, this.count, values, first, second);
  }
}

function rootOf(parents: Int32Array, item: number): number {
  let at = item;
  while (parents[at] !== at) at = parents[at] = parents[parents[at]];
  return at;
}

/** Returns whether they were apart. */
const link = helper(
  (parents: Int32Array, first: number, second: number): boolean => {
    const a = rootOf(parents, first);
    const b = rootOf(parents, second);
    parents[a] = b;
    return a !== b;
  },
  () => [rootOf],
);

const linkSlices = loop(
  (parents: Int32Array, count: number, values: NumericArray, first: Slicing, second: Slicing): number => {
    let left = count;
    for (let n = 0; n < values.length && left > 1; n++)
      if (Number.isFinite(values[n])) left -= +link(parents, sliceAt(first, n), first.length + sliceAt(second, n));
    return left;
  },
  () => [link, sliceAt],
);
