/** A cache line. Blocks are whole lines, so threads never share one and kernels may write whole vectors. */
const ALIGNMENT = 64;
/** Kernels may read this far past the end of a block, so as much must follow the last one of a region. */
export const OVERREAD_BYTES = 512;

export const wholeLines = (bytes: number): number => Math.ceil(Math.max(1, bytes) / ALIGNMENT) * ALIGNMENT;

export interface Region {
  start: number;
  size: number;
}

export type ViewType<View> = new (buffer: ArrayBuffer, offset: number, length: number) => View;

/** A best-fit allocator, so that small blocks do not break up the room of large ones. Where its memory comes from is left to each backend. */
export abstract class Heap {
  private readonly sizes = new Map<number, number>();
  /** Sorted by address. */
  private readonly gaps: Region[] = [];

  /** Valid until the next allocation. */
  abstract view<View>(type: ViewType<View>, address: number, length: number): View;

  /** More memory, starting on a cache line. It is asked again until a gap has this many bytes. */
  protected abstract grow(bytes: number): Region;

  allocate(bytes: number): number {
    const size = wholeLines(bytes);
    let gap: Region | undefined;
    for (const some of this.gaps) if (some.size >= size && !(gap && gap.size <= some.size)) gap = some;
    if (!gap) {
      this.addGap(this.grow(size));
      return this.allocate(size);
    }
    const { start } = gap;
    gap.start += size;
    gap.size -= size;
    if (gap.size === 0) this.gaps.splice(this.gaps.indexOf(gap), 1);
    this.sizes.set(start, size);
    return start;
  }

  release(start: number): void {
    this.addGap({ start, size: this.sizes.get(start) ?? 0 });
    this.sizes.delete(start);
  }

  private addGap(freed: Region): void {
    const { gaps } = this;
    const position = gaps.findLastIndex((gap) => gap.start < freed.start) + 1;
    gaps.splice(position, 0, freed);
    for (const first of [position, position - 1]) {
      const [gap, next] = [gaps[first], gaps[first + 1]];
      if (gap && next && gap.start + gap.size === next.start) gap.size += gaps.splice(first + 1, 1)[0].size;
    }
  }
}
