/** Items that are joined into groups (union-find). */
export class Groups {
  private readonly parents: Int32Array;

  /** `count` starts as the number of the items that take part, each a group of its own. */
  constructor(
    items: number,
    public count: number,
  ) {
    this.parents = new Int32Array(items).map((_, item) => item);
  }

  join(first: number, second: number): void {
    const a = this.root(first);
    const b = this.root(second);
    if (a !== b) this.count--;
    this.parents[a] = b;
  }

  private root(item: number): number {
    const { parents } = this;
    let at = item;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  }
}
